// Plans the undo of one change, or of the takeover that it is a part of. It does no I/O.
import { isOpenDispute } from "../audit/disputes.js";
import {
  changesFactors,
  trace,
  type FactorPeriod,
  type HistoryStep,
} from "../audit/factor-periods.js";
import { isRepair, issueOf, undoneBy, withRedemptions } from "../audit/history.js";
import type { AuditRecord } from "../audit/record.js";
import { takeoverAround } from "../audit/takeover.js";
import { planEdit, type Plan } from "../changes/plan.js";
import { versionOf } from "../model/view.js";
import { MfaError } from "../platform/errors.js";
import type * as z from "../platform/input/zod.js";
import { iso } from "../platform/time.js";
import { replayTheft, replayUndo, type Replay } from "./replay.js";
import { factorWords, planRollback, type RollbackPlan } from "./rollback-plan.js";
import type * as schemas from "./schemas.js";
import type { UserState } from "./user-state.js";

export type UndoInput = z.output<typeof schemas.undoMfaChange>;

/** The present factors that came after `record`, but for those that they had before it. */
function gainedSince(record: AuditRecord, steps: HistoryStep[]): FactorPeriod[] {
  const at = steps.findLastIndex((step) => step.record && step.record.time <= record.time);
  const had = new Set(steps[at - 1]?.present.map(({ identity }) => identity));
  const later = steps.slice(at + 1).flatMap(({ added }) => added);
  const present = steps.at(-1)?.present ?? [];
  return present.filter((period) => later.includes(period) && !had.has(period.identity));
}

function hasCodesSince(record: AuditRecord, { history, codes, now }: UserState): boolean {
  const later = history.slice(history.indexOf(record) + 1);
  const hasOwn =
    codes.own.length > 0 && later.some((one) => one.action === "generateRecoveryCodes");
  const issued = codes.issued && codes.issued.expiresAt > now ? codes.issued : null;
  return hasOwn || later.some(({ id }) => id === issued?.auditId);
}

/** To dispute a code, or its use, is to dispute both. */
function isDisputed({ reverted }: RollbackPlan, history: AuditRecord[]): boolean {
  const ids = reverted.flatMap((record) => [record.id, issueOf(record, history)]);
  return history.some(
    ({ action, details }) => action === "disputeMfaChange" && ids.includes(details.auditId ?? ""),
  );
}

function canBeUndone({ reverted, steps }: RollbackPlan): boolean {
  return steps.some(({ record, added, removed, edited }) => {
    if (!record || !reverted.includes(record)) return false;
    return added.length + edited.length > 0 || removed.some(({ held }) => held);
  });
}

function gainWarnings(gained: FactorPeriod[], hasCodes: boolean): string[] {
  const gains = gained.map(({ last }) => factorWords(last));
  if (hasCodes) gains.push("recovery codes");
  if (gains.length === 0) return [];
  return [
    `Since that change they have gained ${gains.join(" and ")}. If that may be someone else's, undo the change with the option that removes what they have gained (removeGainedSince).`,
  ];
}

/** The entries that are known not to be rightful: a thief's, and disputed ones that were not found honest. */
function repudiatedIn(history: AuditRecord[]): Set<string> {
  const undone = history.flatMap(undoneBy);
  const disputed = history.flatMap((record) => {
    const id = record.action === "disputeMfaChange" ? record.details.auditId : null;
    return id && (isOpenDispute(record) || undone.includes(id)) ? [id] : [];
  });
  // The later undo of a whole takeover names its other entries too.
  const alongside = history.map(undoneBy).filter((ids) => ids.some((id) => disputed.includes(id)));
  const stolen = history.filter(isRepair).flatMap(undoneBy);
  return withRedemptions([...stolen, ...disputed, ...alongside.flat()], history);
}

/**
 * An undo puts back only what was rightfully the user's before the change, with the label that it
 * rightfully had. Returns a warning for each factor that it drops from `state`.
 */
function dropUntrusted(state: Replay, steps: HistoryStep[], history: AuditRecord[]): string[] {
  const start = steps.findIndex(
    (step) => step.record && state.reverted.has(step.record.id) && changesFactors(step),
  );
  const before = replayTheft(steps.slice(0, Math.max(start, 0)), repudiatedIn(history));
  const present = steps.at(-1)?.present.map(({ identity }) => identity) ?? [];
  const warnings: string[] = [];
  for (const [identity, wanted] of state.wanted) {
    if (wanted.disturbedBy.length === 0) continue;
    const trusted = before.suspects.has(identity) ? undefined : before.wanted.get(identity);
    if (trusted) {
      wanted.look = trusted.look;
    } else if (present.includes(identity)) {
      wanted.disturbedBy = [];
    } else {
      state.wanted.delete(identity);
      warnings.push(
        `This does not put back ${factorWords(wanted.look)}, which may be a stranger's. Enrol it again if it is theirs.`,
      );
    }
  }
  return warnings;
}

/** What an undo covers: entries, the factors gained since, and the first of the entries. */
interface Extent {
  ids: Set<string>;
  gained: FactorPeriod[];
  first: AuditRecord;
}

function extentOf(
  record: AuditRecord,
  stored: UserState,
  steps: HistoryStep[],
  isWhole: boolean,
): Extent {
  const { history, now } = stored;
  if (!isWhole) {
    const ids = withRedemptions([record.id], history);
    return { ids, gained: gainedSince(record, steps), first: record };
  }
  const dispute = history.find(
    ({ action, details }) => action === "disputeMfaChange" && details.auditId === record.id,
  );
  const { entries, gained } = takeoverAround(record, dispute?.time ?? iso(now), steps);
  const ids = withRedemptions([record.id, ...entries.map(({ id }) => id)], history);
  return { ids, gained, first: entries[0] ?? record };
}

/** `contain` may have been unable to write, so its entry counts only if nothing is left to do. */
function findEarlierUndo(
  { account, history }: UserState,
  ids: string[],
  rollback: RollbackPlan,
): AuditRecord | undefined {
  const isRight = versionOf(rollback.factors) === versionOf(account.factors);
  return history.find(
    (one) =>
      one.outcome === "succeeded" &&
      ids.every((id) => undoneBy(one).includes(id)) &&
      (isRight || !isRepair(one)),
  );
}

export function planUndo(stored: UserState, input: UndoInput): Plan {
  const { auditId, wholeTakeover = false } = input;
  const removeGainedSince = input.removeGainedSince ?? wholeTakeover;
  const { account, history } = stored;
  const record = history.find(({ id }) => id === auditId);
  if (!record) {
    const message = "That change failed, or was to an earlier account with this uid.";
    throw new MfaError("cannot-undo", message);
  }
  const steps = trace(history, stored.retainedPhones, account.factors);
  const { ids, gained, first } = extentOf(record, stored, steps, wholeTakeover);
  const state = replayUndo(steps, ids);
  const untrusted = dropUntrusted(state, steps, history);
  const rollback = planRollback(stored, steps, state);
  const changing = steps.flatMap((step) =>
    step.record && changesFactors(step) ? step.record.id : [],
  );
  const mainIds = [...ids].filter((id) => changing.includes(id));
  const earlier = findEarlierUndo(stored, mainIds.length > 0 ? mainIds : [auditId], rollback);

  const isCodesEntry = wholeTakeover && record.action === "generateRecoveryCodes";
  const hasCodes =
    hasCodesSince(first, stored) || (isCodesEntry && !earlier && stored.codes.own.length > 0);
  const warnings = earlier
    ? [`That change has been undone before, in entry ${earlier.id}. It is not undone again.`]
    : [...untrusted, ...rollback.losses.map(({ text }) => text)];
  if (!removeGainedSince) warnings.push(...gainWarnings(gained, hasCodes));
  const removesGains = removeGainedSince && (gained.length > 0 || hasCodes);
  const isAllUntrusted =
    untrusted.length > 0 && versionOf(rollback.factors) === versionOf(account.factors);
  if (!earlier && !removesGains && (isAllUntrusted || !canBeUndone(rollback))) {
    const nothing = "There is no change of factors in this entry to undo.";
    const hasCause = rollback.losses.length + untrusted.length > 0;
    throw new MfaError("cannot-undo", (hasCause ? warnings : [nothing, ...warnings]).join(" "));
  }

  const unwanted = removeGainedSince ? gained.map(({ held }) => held?.uid) : [];
  const factors = earlier ? account.factors : rollback.factors;
  const plan = planEdit(
    account,
    factors.filter(({ uid }) => !unwanted.includes(uid)),
  );
  const isIdle = earlier && !removesGains;
  const revokes = !isIdle && (removesGains || wholeTakeover || isDisputed(rollback, history));
  if (revokes && !plan.revokesCodes && account.passkeys.length > 0) {
    warnings.push("They have a passkey, which this leaves. Check that it is theirs.");
  }
  return {
    ...plan,
    // Someone who had no factor before the change is only back where they were, and gets no more time.
    opensWindow: plan.opensWindow && first.before.length > 0,
    revokesCodes: plan.revokesCodes || (removeGainedSince && hasCodes),
    revokes,
    warnings,
    details: { auditId },
    takesBack: [...ids],
  };
}
