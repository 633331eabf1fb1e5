import type { ChangeGroup, Person, Report, Share } from "../../model/types/report.js";
import type { Status } from "../../model/types/status.js";
import { counted, number, percent, plain, STATUS_NAMES, tenantName } from "../../model/words.js";
import { markup, type Content, type Markup } from "../../platform/text/markup.js";
import { readableTime } from "../../platform/time.js";

const MEANINGS: Record<Status, string> = {
  enrolled: "Has a second factor of any kind.",
  unenrolled: "Could have one, but has none or has not verified their email.",
  exempt: "Has an exemption in force. Not part of coverage.",
  federated:
    "Signs in only through providers that ask for a factor themselves. Not part of coverage.",
  ineligible: "No email, or only phone or Game Center sign-in. Not part of coverage.",
  disabled: "Can't sign in. Not part of coverage.",
};
const STATUSES = Object.entries(STATUS_NAMES) as [Status, string][];

/** A heading that begins with `#` marks a column of numbers. */
export function table(headings: string[], rows: Content[][]): Markup {
  const kind = (at: number): string => (headings[at]?.startsWith("#") ? "n" : "t");
  const head = headings.map(
    (text, at) => markup`<th class="${kind(at)}">${text.replace("#", "")}</th>`,
  );
  const body = rows.map(
    (row) =>
      markup`<tr>${row.map((cell, at) => markup`<td class="${kind(at)}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<table><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table>`;
}

export function note(text: string): Markup {
  return markup`<p class="soft">${text}</p>`;
}

export function whole(text: string): Markup {
  return markup`<span class="whole">${text}</span>`;
}

function cutShort(shown: number, total: number): Content {
  return (
    total > shown && note(`Showing ${shown} of ${number(total)}. The CSV export has them all.`)
  );
}

const WHO = ["User", "Uid", "Tenant"];

function who({ uid, tenantId, email, displayName }: Person): Content[] {
  const name = displayName && markup`<bdi>${displayName}</bdi><br>`;
  return [
    markup`${name}${email ?? "No email"}`,
    markup`<span class="soft">${uid}</span>`,
    tenantId ?? "–",
  ];
}

export function statusSection({ totals, byFactor, smsOnly }: Report): Markup {
  const bar = STATUSES.map(
    ([status]) => markup`<span style="flex:${totals[status]};background:var(--${status})"></span>`,
  );
  const rows = STATUSES.filter(([status]) => status !== "federated" || totals.federated > 0).map(
    ([status, label]) => [
      markup`<span class="whole"><span class="key" style="background:var(--${status})"></span>${label}</span>`,
      markup`<span class="soft">${MEANINGS[status]}</span>`,
      number(totals[status]),
      percent(totals.users ? totals[status] / totals.users : null),
    ],
  );
  const kinds = `Of the enrolled, ${number(byFactor.phone)} have a phone and ${number(byFactor.totp)} an authenticator app (TOTP); ${number(smsOnly)} rely on SMS alone.`;
  return markup`<h2>Users by status</h2><div class="bar">${bar}</div>
${table(["Status", "Meaning", "#Users", "#Share"], rows)}${totals.enrolled > 0 && note(kinds)}`;
}

export function breakdownSection(report: Report): Content {
  if (report.totals.users === 0) return null;
  const headings = ["#Users", "#Enrolled", "#Unenrolled", "#Coverage"];
  const cells = ({ totals, coverage }: Share): string[] => [
    ...[totals.users, totals.enrolled, totals.unenrolled].map(number),
    percent(coverage),
  ];
  const providers = report.byProvider.map((share) => [share.providerId, ...cells(share)]);
  const tenants: Content[][] = report.byTenant.map((share) => [
    markup`${tenantName(share)}${share.suspended && markup` <span class="flag">Suspended</span>`}${share.mfaEnabled === false && markup` <span class="flag">MFA off</span>`}`,
    ...cells(share),
  ]);
  const others = counted(report.tenantCount + 1 - tenants.length, "smaller tenant");
  if (report.otherTenants) tenants.push([others, ...cells(report.otherTenants)]);
  return markup`<h2>By sign-in provider</h2>${table(["Provider", ...headings], providers)}
${note("A user with several providers is counted under each.")}
${report.tenantCount > 0 && markup`<h2>By tenant</h2>${table(["Tenant", ...headings], tenants)}`}`;
}

export function adminsSection({ admins, exposedAdmins }: Report): Markup {
  const rows = exposedAdmins.map((admin) => [...who(admin), whole(admin.status)]);
  const none = admins.total
    ? "None: every enabled admin has one."
    : "No enabled user has the admin claim (MFA_ADMIN_CLAIM), so no admin was checked.";
  return markup`<h2>Admins without a second factor</h2>${
    rows.length > 0 ? table([...WHO, "Status"], rows) : note(none)
  }${cutShort(rows.length, admins.unenrolled)}`;
}

export function otherStaffSection({
  helpDesk,
  auditors,
  appAdmins,
  exposedStaff,
}: Report): Content {
  if (
    !helpDesk ||
    !auditors ||
    !exposedStaff ||
    helpDesk.total + auditors.total + (appAdmins?.total ?? 0) === 0
  )
    return null;
  const rows = exposedStaff.map((member) => [
    ...who(member),
    [member.helpDesk && "Help desk", member.auditor && "Auditor", member.appAdmin && "App admin"]
      .filter(Boolean)
      .join(", "),
  ]);
  const counts = `${number(helpDesk.unenrolled)} of ${counted(helpDesk.total, "help-desk agent")}, and ${number(auditors.unenrolled)} of ${counted(auditors.total, "auditor")}.`;
  const ofApp = appAdmins?.total
    ? ` Of the app's own admins, ${number(appAdmins.unenrolled)} of ${number(appAdmins.total)}.`
    : "";
  return markup`<h2>Other staff without a second factor</h2>${note(counts + ofApp)}${rows.length > 0 && table([...WHO, "Role"], rows)}`;
}

export function sharedPhonesSection({ sharedPhones }: Report): Content {
  if (!sharedPhones) return null;
  const { numbers, users, minUsers, listed } = sharedPhones;
  const heading = markup`<h2>Shared phones</h2>`;
  if (numbers === 0)
    return markup`${heading}${note(`No number is a factor of ${minUsers} or more enabled accounts.`)}`;
  const rows = listed.map(({ phoneNumber, sample, ...phone }) => [
    whole(phoneNumber),
    sample
      .map(({ uid, tenantId, email }) => plain(email ?? uid) + (tenantId ? ` (${tenantId})` : ""))
      .join(", ") + (phone.users > sample.length ? ", …" : ""),
    number(phone.users),
    number(phone.admins),
  ]);
  const lead = `${counted(users, "user")} share ${counted(numbers, "number")}, ${minUsers} or more to each. Whoever has such a phone passes the second factor of all its accounts.`;
  return markup`${heading}${note(lead)}${table(["Number", "Held by", "#Users", "#Admins"], rows)}${numbers > rows.length && note(`Showing the ${rows.length} largest.`)}`;
}

function changeList(
  title: string,
  { total, elsewhere, users }: ChangeGroup,
  tone = "flag",
): Content {
  if (total === 0) return null;
  const flag = markup`<span class="${tone} whole">Elsewhere</span>`;
  const rows = users.map((user) => [...who(user), user.elsewhere ? flag : whole("Audited")]);
  return markup`<h3>${title}: ${number(total)} (${number(elsewhere)} elsewhere)</h3>
${table([...WHO, "Made"], rows)}${cutShort(rows.length, total)}`;
}

export function changesSection({ changes, previous }: Report): Markup {
  const heading = markup`<h2>Changes since the last report</h2>`;
  if (!changes || !previous)
    return markup`${heading}${note("There are no earlier rows to compare with.")}`;
  const { enrolled, lost, swapped, newAdmins, usersAdded, usersRemoved } = changes;
  const quiet = enrolled.total + lost.total + swapped.total + newAdmins.total === 0;
  const legend = quiet
    ? "Nobody's factors changed, and nobody became an admin."
    : "“Elsewhere” means that the audit trail does not explain the change: the user made it in the app, or someone used the Firebase console or the Admin SDK.";
  return markup`${heading}<p>Since ${readableTime(previous.startedAt)}: ${counted(usersAdded, "user")} added, ${number(usersRemoved)} deleted.</p>
${note(legend)}${changeList("Lost their last factor", lost)}${changeList("Factors swapped", swapped)}${
    newAdmins.total > 0 &&
    markup`<h3>Became an admin: ${number(newAdmins.total)}</h3>${table(WHO, newAdmins.users.map(who))}${cutShort(newAdmins.users.length, newAdmins.total)}`
  }${changeList("Enrolled", enrolled, "soft")}`;
}

export function exemptionsSection({ exemptions }: Report): Markup {
  const rows = exemptions.listed.map(({ uid, tenantId, email, reason, author, expiresAt }) => [
    (email ?? uid) + (tenantId ? ` (${tenantId})` : ""),
    reason,
    author.email ?? author.uid,
    whole(expiresAt.slice(0, 10)),
  ]);
  return markup`<h2>Exemptions</h2>${
    rows.length > 0
      ? table(["User", "Reason", "Granted by", "Expires"], rows)
      : note("None is in force.")
  }${cutShort(rows.length, exemptions.total)}`;
}
