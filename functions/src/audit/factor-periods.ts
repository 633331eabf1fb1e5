// Follows each factor through a user's history. The trail is masked, so two numbers may look alike,
// and one number may come back under another uid.
import { traitsOf } from "../model/actions.js";
import { isShownAs, maskFactors } from "../model/redact.js";
import type { MaskedFactor } from "../model/types/audit.js";
import type { HeldFactor } from "../platform/auth/account.js";
import { undoneBy } from "./history.js";
import { toEntry, type AuditRecord } from "./record.js";

/** One unbroken time for which a factor was on the account. */
export interface FactorPeriod {
  /** The same for all periods of one number, as far as that can be told. Never store or log it. */
  identity: string;
  first: MaskedFactor;
  last: MaskedFactor;
  /** The whole factor, if it is still on the account or its number is retained. */
  held?: HeldFactor;
  /** `null` if it came from outside mfa-admin. */
  addedBy: AuditRecord | null;
  removedBy?: AuditRecord | null;
}

/** What one entry did or, with no `record`, what happened outside mfa-admin between two. */
export interface HistoryStep {
  record: AuditRecord | null;
  added: FactorPeriod[];
  removed: FactorPeriod[];
  /** A label or a time was rewritten. */
  edited: { period: FactorPeriod; look: MaskedFactor }[];
  /** What was on the account afterwards. */
  present: FactorPeriod[];
}

function isAlike(a: MaskedFactor, b: MaskedFactor): boolean {
  return a.uid === b.uid && a.phoneNumber === b.phoneNumber;
}

function isEdited(was: MaskedFactor, now: MaskedFactor, isOutside: boolean): boolean {
  // One label can be masked differently from one entry to the next.
  const mayBeMasking = isOutside && `${was.displayName}${now.displayName}`.includes("*");
  const isRenamed = was.displayName !== now.displayName && !mayBeMasking;
  const isRedated = was.enrollmentTime !== null && was.enrollmentTime !== now.enrollmentTime;
  return isRenamed || isRedated;
}

/** The step from the periods `before` to the list `after`. */
function stepTo(
  before: FactorPeriod[],
  after: MaskedFactor[],
  record: AuditRecord | null,
): HistoryStep {
  const named = record ? toEntry(record).removed : [];
  const step: HistoryStep = { record, added: [], removed: [], edited: [], present: [] };
  for (const look of after) {
    const period = before.find(
      ({ last }) => isAlike(last, look) && !named.some((gone) => isAlike(gone, look)),
    );
    if (!period) {
      step.added.push({ identity: "", first: look, last: look, addedBy: record });
      continue;
    }
    if (isEdited(period.last, look, record === null)) step.edited.push({ period, look });
    period.last = look;
    step.present.push(period);
  }
  step.removed = before.filter((period) => !step.present.includes(period));
  for (const period of step.removed) period.removedBy = record;
  step.present.push(...step.added);
  return step;
}

/** The earlier period of the phone that an undo put back as `period`. */
function putBackFrom(period: FactorPeriod, earlier: FactorPeriod[]): FactorPeriod | undefined {
  const undone = period.addedBy ? undoneBy(period.addedBy) : [];
  const { uid, phoneNumber, enrollmentTime } = period.first;
  return earlier.find(({ removedBy, first, last, held }) => {
    if (!removedBy || !undone.includes(removedBy.id)) return false;
    if (held && period.held) return held.phoneNumber === period.held.phoneNumber;
    const isSameEnrolment = last.uid === uid || first.enrollmentTime === enrollmentTime;
    return last.phoneNumber === phoneNumber && isSameEnrolment;
  });
}

function identify(periods: FactorPeriod[]): void {
  periods.forEach((period, index) => {
    period.identity = putBackFrom(period, periods.slice(0, index))?.identity ?? `#${index}`;
  });
  const numbers = new Map<string, string>();
  for (const { identity, held } of periods) {
    if (held?.phoneNumber) numbers.set(identity, held.phoneNumber);
  }
  for (const period of periods) {
    period.identity = period.held?.phoneNumber ?? numbers.get(period.identity) ?? period.identity;
  }
}

/** `retainedPhones` holds the removed phones by entry. The last step leads to `factors`, the list as it is now. */
export function trace(
  history: AuditRecord[],
  retainedPhones: Map<string, HeldFactor[]>,
  factors: HeldFactor[],
): HistoryStep[] {
  const steps: HistoryStep[] = [];
  const advance = (
    after: MaskedFactor[],
    record: AuditRecord | null,
    whole: HeldFactor[],
  ): void => {
    const step = stepTo(steps.at(-1)?.present ?? [], after, record);
    for (const period of record ? step.removed : step.present) {
      period.held ??= whole.find((factor) => isShownAs(factor, period.last));
    }
    steps.push(step);
  };
  for (const record of history) {
    if (!traitsOf(record.action).hasCurrentFactors) continue;
    advance(record.before, null, []);
    advance(record.after, record, retainedPhones.get(record.id) ?? []);
  }
  advance(maskFactors(factors), null, factors);
  identify(steps.flatMap(({ added }) => added));
  return steps;
}

/** Whether a step added, removed or rewrote a factor. */
export function changesFactors({ added, removed, edited }: HistoryStep): boolean {
  return added.length + removed.length + edited.length > 0;
}

/**
 * The present factors that no entry explains, masked. One that is older than `trailStart` is left
 * out, because retention may have deleted the entry that added it.
 */
export function addedElsewhere(steps: HistoryStep[], trailStart: string | null): MaskedFactor[] {
  const unexplained = (steps.at(-1)?.present ?? []).filter(({ addedBy }) => addedBy === null);
  return unexplained
    .map(({ last }) => last)
    .filter(({ enrollmentTime }) => trailStart === null || (enrollmentTime ?? "") >= trailStart);
}
