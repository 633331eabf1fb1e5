// What the reports say about each day of a period: its figures, its gaps and changes of settings.
import type { EvidenceDay, EvidenceGap, SettingChange } from "../model/types/evidence.js";
import type { Report } from "../model/types/report.js";
import { counted } from "../model/words.js";
import { DAY } from "../platform/time.js";
import type { Period } from "./period.js";

/** The fields of a stored report that evidence reads. An earlier release stored fewer. */
export interface Summary extends Pick<
  Report,
  "id" | "status" | "source" | "scheduledFor" | "startedAt" | "coverage" | "admins" | "mfaEnabled"
> {
  policy: Omit<Report["policy"], "requiredClaim"> & { requiredClaim?: string | null };
  changes?: Record<string, { elsewhere: number }> | null;
  settings?: Report["settings"];
  helpDesk?: Report["helpDesk"];
  appAdmins?: Report["appAdmins"];
  notAsked?: Report["notAsked"];
}

export interface DayOfReports {
  date: string;
  /** Oldest first. */
  reports: Summary[];
}

export function byDay(summaries: Summary[], { dates, dateOf }: Period): DayOfReports[] {
  const days = new Map(dates.map((date): [string, Summary[]] => [date, []]));
  for (const summary of summaries) days.get(dateOf(summary.startedAt))?.push(summary);
  return [...days].map(([date, reports]) => ({ date, reports }));
}

function completeOf({ reports }: DayOfReports): Summary[] {
  return reports.filter(({ status }) => status === "complete");
}

/** Each report counts the changes since the one before, so a day's are the sum of its reports'. */
function changedElsewhereIn(complete: Summary[]): number | null {
  const groups = complete.flatMap(({ changes }) => Object.values(changes ?? {}));
  return groups.length === 0 ? null : groups.reduce((sum, { elsewhere }) => sum + elsewhere, 0);
}

/** The scheduled report stands for its day, so that a later one, run by hand, can't improve on it. */
export function describeDay(day: DayOfReports): EvidenceDay {
  const complete = completeOf(day);
  const report = complete.find(({ scheduledFor }) => scheduledFor) ?? complete[0];
  const failedRuns = day.reports.filter(({ status }) => status === "failed");
  const [failed] = failedRuns;
  const named = report ?? failed;
  return {
    date: day.date,
    status: report ? "complete" : failed ? "failed" : "missing",
    reportId: named?.id ?? null,
    source: named?.scheduledFor ? "schedule" : (named?.source ?? null),
    coverage: report?.coverage ?? null,
    exposedAdmins: report?.admins.unenrolled ?? null,
    changedElsewhere: changedElsewhereIn(complete),
    enforcement: report?.policy.enforcement ?? null,
    mfaEnabled: report?.mfaEnabled ?? null,
    failedRunCount: failedRuns.length,
  };
}

export interface GapContext {
  /** The last day of which retention may have removed audit entries. */
  trailExpiredUntil: string | null;
  /** For the reports that recorded no target of their own. */
  currentTarget: number | undefined;
}

interface GapRule {
  holds(day: DayOfReports, context: GapContext): boolean;
  text: string;
}

function isUnderTarget({ coverage, settings }: Summary, { currentTarget }: GapContext): boolean {
  const target = settings ? Number(settings.MFA_COVERAGE_TARGET) : currentTarget;
  return coverage !== null && coverage < (target ?? 0);
}

/** `claim` refuses no sign-in, and neither does `block` before the policy's first deadline. */
function isEnforced({ policy, startedAt }: Summary): boolean {
  const { enforcement, requiredFrom, graceDays } = policy;
  const firstDeadline = requiredFrom ? Date.parse(requiredFrom) + graceDays * DAY : 0;
  return enforcement === "block" && Date.parse(startedAt) >= firstDeadline;
}

/** One report that found a fault makes its whole day a gap. */
const GAPS: Record<EvidenceGap["kind"], GapRule> = {
  "no-report": {
    holds: (day) => completeOf(day).length === 0,
    text: "There is no complete report",
  },
  "run-failed": {
    holds: ({ reports }) =>
      reports.some(({ status, scheduledFor }) => status === "failed" && scheduledFor),
    text: "A scheduled report failed",
  },
  "not-enforced": {
    holds: ({ reports }) => !reports.every(isEnforced),
    text: "Enrolment was not enforced at sign-in",
  },
  "mfa-off": {
    holds: (day) =>
      completeOf(day).some(({ mfaEnabled, notAsked }) => mfaEnabled === false || notAsked),
    text: "MFA, or a kind of factor, was switched off, so enrolled users were not asked for their second factor",
  },
  "admin-without-factor": {
    holds: (day) =>
      completeOf(day).some(({ admins, helpDesk, appAdmins }) =>
        [admins, helpDesk, appAdmins].some((group) => group?.unenrolled),
      ),
    text: "At least one admin, help-desk agent or admin of the app had no second factor",
  },
  "under-target": {
    holds: (day, context) => completeOf(day).some((report) => isUnderTarget(report, context)),
    text: "Coverage was under the target",
  },
  "trail-expired": {
    holds: ({ date }, { trailExpiredUntil }) => date <= (trailExpiredUntil ?? ""),
    text: "Retention has removed the audit trail, so exemptions, resets and disputes are not all listed",
  },
};

/** The runs of neighbouring items that meet `test`. */
export function runsOf<Item>(items: Item[], test: (item: Item) => boolean): Item[][] {
  const runs: Item[][] = [[]];
  for (const item of items) {
    if (test(item)) runs.at(-1)?.push(item);
    else runs.push([]);
  }
  return runs.filter(({ length }) => length > 0);
}

export function findGaps(days: DayOfReports[], context: GapContext): EvidenceGap[] {
  const gaps = (Object.entries(GAPS) as [EvidenceGap["kind"], GapRule][]).flatMap(([kind, rule]) =>
    runsOf(days, (day) => rule.holds(day, context)).map((run) => {
      const from = run[0]?.date ?? "";
      const to = run.at(-1)?.date ?? "";
      const when =
        from === to ? `On ${from}` : `From ${from} to ${to} (${counted(run.length, "day")})`;
      return { kind, from, to, text: `${when}: ${rule.text}.` };
    }),
  );
  return gaps.sort((a, b) => a.from.localeCompare(b.from));
}

/** What a report says about the settings. One of an earlier release has its policy only. */
function settingsIn({ settings, policy }: Summary): Record<string, string | null> {
  return (
    settings ?? {
      MFA_ENFORCE: policy.enforcement,
      MFA_REQUIRED_FOR: policy.requiredFor,
      MFA_REQUIRED_FROM: policy.requiredFrom,
      MFA_GRACE_DAYS: String(policy.graceDays),
      ...(policy.requiredClaim !== undefined && { MFA_REQUIRED_CLAIM: policy.requiredClaim }),
    }
  );
}

/** `summaries` are oldest first, and begin with the last report before the period. */
export function findSettingChanges(
  summaries: Summary[],
  { start, dateOf }: Period,
): SettingChange[] {
  const changes: SettingChange[] = [];
  const known = new Map<string, string | null>();
  let wasPolicyOnly = false;
  for (const summary of summaries) {
    for (const [setting, after] of Object.entries(settingsIn(summary))) {
      const before = known.get(setting);
      known.set(setting, after);
      // An earlier release recorded `paused` as `off`.
      const mayBeSame = wasPolicyOnly && before === "off" && after === "paused";
      if (before === undefined || before === after || mayBeSame || summary.startedAt < start)
        continue;
      changes.push({ date: dateOf(summary.startedAt), setting, before, after });
    }
    wasPolicyOnly = !summary.settings;
  }
  return changes;
}
