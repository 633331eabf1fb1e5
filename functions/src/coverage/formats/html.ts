import type { Report } from "../../model/types/report.js";
import { coveredBy, counted, number, percent } from "../../model/words.js";
import { markup, type Markup } from "../../platform/text/markup.js";
import { readableTime } from "../../platform/time.js";
import { cautions } from "./cautions.js";
import { trendChart } from "./html-chart.js";
import * as sections from "./html-sections.js";
import { STYLE } from "./html-style.js";

/** Which kinds of factor are asked for, in a few words. */
function switchedOn({ mfaEnabled, mfaKinds }: Pick<Report, "mfaEnabled" | "mfaKinds">): string {
  if (!mfaEnabled) return mfaEnabled === null ? "Unknown" : "Off";
  if (!mfaKinds) return "On";
  if (mfaKinds.phone && mfaKinds.totp) return "SMS and TOTP";
  return mfaKinds.phone ? "SMS only" : "TOTP only";
}

function headline({ totals, coverage, coverageWithoutExemptions: bare }: Report): Markup {
  const { enrolled, unenrolled } = totals;
  const lead =
    coverage === null
      ? "No user is enrolled or unenrolled, so there is no coverage figure."
      : `${number(enrolled)} of the ${counted(enrolled + unenrolled, "user")} who could have a second factor ${enrolled === 1 ? "has" : "have"} one.`;
  return markup`<div class="headline"><strong>${percent(coverage)}</strong><div><p class="lead">${lead}${bare !== null && markup` Without exemptions, coverage is <b>${percent(bare)}</b>.`}</p>
<p class="soft">Coverage = enrolled ÷ (enrolled + unenrolled) = ${number(enrolled)} ÷ (${number(enrolled)} + ${number(unenrolled)}), rounded down. Disabled, exempt${totals.federated > 0 && ", federated"} and ineligible users are left out.</p></div></div>`;
}

function cards(report: Report): Markup {
  const { totals, admins, policy, mfaEnabled, sharedPhones } = report;
  const card = (value: string, label: string, isBad: boolean): Markup =>
    markup`<div class="card${isBad && " bad"}"><strong>${value}</strong>${label}</div>`;

  return markup`<div class="cards">${[
    card(number(totals.users), "Users in all", false),
    card(
      `${number(admins.unenrolled)} of ${number(admins.total)}`,
      "Admins without a factor",
      admins.unenrolled > 0,
    ),
    card(number(policy.overdue), "Overdue to enrol", policy.overdue > 0),
    sharedPhones &&
      card(number(sharedPhones.users), "Users on a shared phone", sharedPhones.users > 0),
    card(switchedOn(report), "Project's MFA setting", mfaEnabled === false),
  ]}</div>`;
}

function method({ id, source, policy, reminders, startedAt, finishedAt }: Report): Markup {
  const read =
    source === "export"
      ? "Made from a firebase auth:export file, which holds no exemptions or project settings."
      : `Users were read from Firebase Authentication between ${readableTime(startedAt)} and ${readableTime(finishedAt ?? startedAt)}.`;
  const from = policy.requiredFrom ? ` from ${policy.requiredFrom.slice(0, 10)}` : "";
  return markup`<footer><p>Policy: a factor is required for ${coveredBy(policy)}${from}, with ${counted(policy.graceDays, "day")} of grace; enforcement is “${policy.enforcement}”. ${reminders && `${counted(reminders.due, "user")} due a reminder, ${number(reminders.queued)} queued. `}Enrolled is not enforced: Firebase asks for a factor only where MFA is switched on, and never at a custom-token sign-in.</p>
<p>${read} Report ${id}, by mfa-admin.</p></footer>`;
}

/** One self-contained page, with no scripts. */
export function htmlPage(title: string, subject: string, body: Markup): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title} · ${subject}</title><style>${STYLE}</style></head>
<body><main><h1>${title}</h1><p class="soft">${subject}</p>
${body}
</main></body></html>
`.source;
}

/** `history` is the reports up to this one, oldest first. */
export function renderHtml(report: Report, history: Report[]): string {
  const subject = [report.projectId, readableTime(report.startedAt)].filter(Boolean).join(" · ");
  const body = markup`${headline(report)}
${cautions(report).map((caution) => markup`<p class="caution">${caution}</p>`)}
${cards(report)}
<h2>Trend</h2>${trendChart(history)}
${sections.statusSection(report)}
${sections.adminsSection(report)}
${sections.otherStaffSection(report)}
${sections.sharedPhonesSection(report)}
${sections.breakdownSection(report)}
${sections.changesSection(report)}
${sections.exemptionsSection(report)}
${method(report)}`;
  return htmlPage("MFA coverage report", subject, body);
}
