import type { Report, StaffCount } from "../../model/types/report.js";
import { STATUSES } from "../../model/types/status.js";
import { coveredBy, counted, nameOf, number, percent, plain } from "../../model/words.js";
import { readableTime } from "../../platform/time.js";
import { cautions } from "./cautions.js";

const NAMED_ADMINS = 10;

function changeLines({ changes }: Report): string[] {
  if (!changes) return [];
  const { enrolled, lost, swapped, newAdmins } = changes;
  const line = (count: number, what: string, elsewhere = 0): string =>
    `  ${number(count)} ${what}${elsewhere > 0 ? ` (${number(elsewhere)} elsewhere)` : ""}`;
  return [
    "",
    "Since the last report:",
    line(enrolled.total, "enrolled", enrolled.elsewhere),
    line(lost.total, "lost their last factor", lost.elsewhere),
    line(swapped.total, "had factors swapped", swapped.elsewhere),
    line(newAdmins.total, "became an admin"),
  ];
}

function otherStaffLines({ helpDesk, auditors, appAdmins }: Report): string[] {
  const line = (who: string, count: StaffCount | null): string[] =>
    count?.total
      ? [`${who} without a factor: ${number(count.unenrolled)} of ${number(count.total)}`]
      : [];
  return [
    ...line("Help-desk agents", helpDesk),
    ...line("Auditors", auditors),
    ...line("The app's own admins", appAdmins),
  ];
}

const NAMED_PHONES = 5;

function sharedPhoneLines({ sharedPhones }: Report): string[] {
  if (!sharedPhones) return [];
  const { users, numbers, minUsers, listed } = sharedPhones;
  const named = listed.slice(0, NAMED_PHONES);
  return [
    `Users on a phone that ${minUsers} or more share: ${number(users)}`,
    ...named.map(
      (phone) =>
        `  ${phone.phoneNumber}: ${counted(phone.users, "user")}${phone.admins > 0 ? `, with ${counted(phone.admins, "admin")}` : ""}`,
    ),
    ...(numbers > named.length ? [`  and ${counted(numbers - named.length, "more number")}`] : []),
  ];
}

/** The summary for a terminal or a mail. */
export function renderText(report: Report, timeInWords = readableTime): string {
  const { totals, admins, policy, reminders } = report;
  const title = `MFA coverage report, ${timeInWords(report.startedAt)} (${report.id})`;
  if (report.status !== "complete") {
    return `${title}\n\nStatus: ${report.status}. ${plain(report.error ?? "")}\n`;
  }
  const width = number(totals.users).length;
  const named = report.exposedAdmins.slice(0, NAMED_ADMINS);
  const unnamed = admins.unenrolled - named.length;
  const basis = counted(totals.enrolled + totals.unenrolled, "user");
  return [
    title,
    "",
    `Coverage: ${percent(report.coverage)} (${number(totals.enrolled)} of ${basis} who could have a factor)`,
    ...(report.coverageWithoutExemptions === null
      ? []
      : [`Without exemptions: ${percent(report.coverageWithoutExemptions)}`]),
    "",
    ...[
      ...STATUSES.filter((status) => status !== "federated" || totals.federated > 0),
      "users" as const,
    ].map((status) => {
      const label = status === "users" ? "all users" : status;
      return `  ${label.padEnd(12)}${number(totals[status]).padStart(width)}`;
    }),
    "",
    `Admins without a factor: ${number(admins.unenrolled)} of ${number(admins.total)}`,
    ...named.map((admin) => `  ${nameOf(admin)}`),
    ...(unnamed > 0 ? [`  and ${number(unnamed)} more`] : []),
    ...otherStaffLines(report),
    `Overdue: ${number(policy.overdue)} (required for ${coveredBy(policy)}, enforcement ${policy.enforcement})`,
    ...(reminders?.due
      ? [`Reminders: ${number(reminders.due)} due, ${number(reminders.queued)} queued`]
      : []),
    ...sharedPhoneLines(report),
    ...changeLines(report),
    ...cautions(report).flatMap((caution) => ["", `Warning: ${caution}`]),
    "",
  ].join("\n");
}
