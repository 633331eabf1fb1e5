// The changes that may belong to one takeover. A user often disputes only its last step, such as new
// recovery codes, because that is the newest mail.
import { DAY, iso } from "../platform/time.js";
import { changesFactors, type FactorPeriod, type HistoryStep } from "./factor-periods.js";
import { undoneBy } from "./history.js";
import type { AuditRecord } from "./record.js";

/** How long before the disputed change a takeover may have begun. */
const LOOK_BACK = 7 * DAY;

export interface Takeover {
  /** When its first change was made. */
  since: string;
  /** The entries that changed factors from then until the dispute, and the disputed one. Oldest first. */
  entries: AuditRecord[];
  /** The present factors that came in that time, or from outside mfa-admin since. */
  gained: FactorPeriod[];
}

/** When a step changed the user's factors, as far as that can be told. */
function timeOf(step: HistoryStep): string | undefined {
  const { record, added } = step;
  if (!record)
    return added
      .flatMap(({ first }) => first.enrollmentTime ?? [])
      .sort()
      .at(-1);
  return changesFactors(step) && record.action !== "createMfaUser" ? record.time : undefined;
}

/** `disputedAt` is when the user spoke up. What staff did after that is not a part of it. */
export function takeoverAround(
  change: AuditRecord,
  disputedAt: string,
  steps: HistoryStep[],
): Takeover {
  const earliest = iso(Date.parse(change.time) - LOOK_BACK);
  const end = steps.findLastIndex(({ record }) => record && record.time <= change.time);
  // What came before an earlier undo has been dealt with.
  const lastUndo = steps.findLastIndex(
    ({ record }, at) => at < end && record && undoneBy(record).length > 0,
  );
  const found = steps.findIndex(
    (step, at) => at > lastUndo && at < end && (timeOf(step) ?? "") >= earliest,
  );
  const start = found >= 0 ? found : Math.max(end, 0);
  const first = steps[start];
  const since = (first && timeOf(first)) ?? change.time;

  const later = steps.slice(start);
  const entries = later.flatMap((step) => {
    const { record } = step;
    if (!record || record.time > disputedAt) return [];
    return record.id === change.id || timeOf(step) ? [record] : [];
  });
  // A factor that the first step merely reveals may be years old.
  const isOld = ({ first }: FactorPeriod): boolean => (first.enrollmentTime ?? "") < earliest;
  const gains = later.flatMap(({ record, added }) => {
    if (record) return entries.includes(record) ? added : [];
    return added === first?.added ? added.filter((period) => !isOld(period)) : added;
  });
  const had = new Set(steps[start - 1]?.present.map(({ identity }) => identity));
  const present = steps.at(-1)?.present ?? [];
  const gained = present.filter((period) => gains.includes(period) && !had.has(period.identity));
  return { since, entries, gained };
}
