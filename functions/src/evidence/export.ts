// The evidence of a period, for an auditor. It reads summaries and the audit trail, and never rows.
import { readTrailStart } from "../audit/trail-start.js";
import { reports } from "../coverage/store/reports.js";
import type { Evidence } from "../model/types/evidence.js";
import type { ExportPart } from "../model/types/report.js";
import { app } from "../platform/app.js";
import { invalidInput } from "../platform/errors.js";
import { eachDoc, fetched } from "../platform/firestore/database.js";
import type * as z from "../platform/input/zod.js";
import { settings } from "../platform/settings/settings.js";
import { iso } from "../platform/time.js";
import { byDay, describeDay, findGaps, findSettingChanges, type Summary } from "./days.js";
import { renderEvidence } from "./html.js";
import { periodOf, type Period } from "./period.js";
import type * as schemas from "./schemas.js";
import { LONGEST_EXEMPTION, readTrail } from "./trail.js";

const FIELDS = [
  ...["id", "status", "source", "scheduledFor", "startedAt", "coverage", "admins", "mfaEnabled"],
  ...[
    "policy",
    "settings",
    "helpDesk",
    "appAdmins",
    "notAsked",
    "changes.enrolled.elsewhere",
    "changes.lost.elsewhere",
    "changes.swapped.elsewhere",
  ],
];

/** The period's reports, oldest first, after the last one before it. */
async function readSummaries({ start, end }: Period): Promise<Summary[]> {
  const before = reports().where("startedAt", "<", start).orderBy("startedAt", "desc").limit(1);
  const summaries = (await fetched(before.select(...FIELDS).get())).docs.map((doc) => doc.data());
  const during = reports()
    .where("startedAt", ">=", start)
    .where("startedAt", "<", end)
    .orderBy("startedAt");
  for await (const doc of eachDoc(during.select(...FIELDS))) summaries.push(doc.data());
  return summaries as Summary[];
}

function limitsOf(summaries: Summary[], trailStart: string | null, period: Period): string[] {
  const lastWithoutSettings = summaries.findLast((summary) => !summary.settings);
  const mayLackExemptions =
    trailStart && trailStart > iso(Date.parse(period.start) - LONGEST_EXEMPTION);
  return [
    lastWithoutSettings &&
      `The reports up to ${period.dateOf(lastWithoutSettings.startedAt)} were made by an earlier release, which recorded only the enrolment policy. Changes of other settings until then are unknown, and their coverage is compared with today's target.`,
    summaries.some(({ source, scheduledFor }) => source === "cli" && !scheduledFor) &&
      "A report that was run from the command line records the settings of the folder in which it was run, which may differ from the deployed ones.",
    mayLackExemptions &&
      `Retention removes audit entries from before ${period.dateOf(trailStart)}, so an exemption that was granted before then may be missing.`,
  ].filter((line) => typeof line === "string");
}

async function gather(from: string, to: string): Promise<Evidence> {
  const { MFA_TIME_ZONE, MFA_COVERAGE_TARGET } = settings();
  const period = periodOf(from, to, MFA_TIME_ZONE, Date.now());
  if (period.dates.length === 0)
    throw invalidInput({ path: "from", message: "It must not be in the future." });
  const [summaries, trail, trailStart] = await Promise.all([
    readSummaries(period),
    readTrail(period),
    readTrailStart(),
  ]);
  const days = byDay(summaries, period);
  const trailExpiredUntil = trailStart && period.dateOf(trailStart);
  return {
    from,
    to,
    days: days.map(describeDay),
    gaps: findGaps(days, { trailExpiredUntil, currentTarget: MFA_COVERAGE_TARGET }),
    settingChanges: findSettingChanges(summaries, period),
    ...trail,
    notes: [...trail.notes, ...limitsOf(summaries, trailStart, period)],
  };
}

export async function exportEvidence({
  from,
  to,
  format,
}: z.output<typeof schemas.exportEvidence>): Promise<Omit<ExportPart, "pageToken">> {
  const evidence = await gather(from, to);
  const isHtml = format === "html";
  const about = { projectId: app().options.projectId ?? "", timeZone: settings().MFA_TIME_ZONE };
  return {
    content: isHtml ? renderEvidence(evidence, about) : `${JSON.stringify(evidence)}\n`,
    contentType: `${isHtml ? "text/html" : "application/json"}; charset=utf-8`,
    fileName: `mfa-evidence-${from}-to-${to}.${format}`,
  };
}
