// Brings one user to where they would be without a stolen sign-in, and reads back what came of it.
import type { Call } from "../access/call.js";
import { asTarget } from "../access/target.js";
import { changesFactors, trace } from "../audit/factor-periods.js";
import { isRepair, undoneBy, withRedemptions } from "../audit/history.js";
import type { AuditRecord } from "../audit/record.js";
import { planEdit, type Plan } from "../changes/plan.js";
import { changeRecords, recordOf } from "../changes/record-only.js";
import { requestOf } from "../changes/request.js";
import { changeFactors } from "../changes/write-path.js";
import { traitsOf } from "../model/actions.js";
import { missingFrom, toChange } from "../model/view.js";
import type { HeldFactor } from "../platform/auth/account.js";
import { findAccountAgain } from "../platform/auth/reads.js";
import { MfaError } from "../platform/errors.js";
import { isSameUser, userKey, type UserRef } from "../platform/keys.js";
import { newDeadline } from "../platform/retry.js";
import { wholeSeconds } from "../platform/time.js";
import { exemptionFrom, exemptions } from "../stores/exemptions.js";
import { readUserState, type UserState } from "./user-state.js";
import { planRollback, type RollbackPlan } from "./rollback-plan.js";
import { replayTheft } from "./replay.js";
import { resultOf, resultWithoutAccount, type UndoResult } from "./undo-result.js";

export interface Theft {
  thief: UserRef;
  since: string;
  reason: string;
  /** A fresh one for each change, paced to Auth's quota. */
  newCall(this: void): Promise<Call>;
}

export function isStolen({ actor, time }: AuditRecord, { thief, since }: Theft): boolean {
  return actor.kind !== "cli" && isSameUser(actor, thief) && time >= since;
}

/** What an earlier run undid stays reverted, also if it was another thief's. */
export function planTheftRollback(stored: UserState, theft: Theft): RollbackPlan {
  const { account, history, retainedPhones, trailStart } = stored;
  const stolen = history.filter((record) => isStolen(record, theft)).map(({ id }) => id);
  const earlier = history.filter(isRepair).flatMap(undoneBy);
  const reverted = withRedemptions([...stolen, ...earlier], history);
  const isCutOff =
    trailStart !== null &&
    theft.since < trailStart &&
    (account.createdAt ?? 0) < Date.parse(trailStart);
  const steps = trace(history, retainedPhones, account.factors);
  return planRollback(stored, steps, replayTheft(steps, reverted, isCutOff));
}

/** Where Auth's rules forbid the right list, the thief's phones still go if they can. */
function nearestEdit(
  { account }: UserState,
  right: HeldFactor[],
): { edit: Plan; obstacle?: string } {
  const withoutReturning = missingFrom(missingFrom(account.factors, right), right);
  let obstacle: string | undefined;
  for (const factors of [right, withoutReturning]) {
    try {
      return { edit: planEdit(account, factors), obstacle };
    } catch (error) {
      if (!(error instanceof MfaError)) throw error;
      obstacle ??= error.message;
    }
  }
  return { edit: planEdit(account, account.factors), obstacle };
}

/** The plan revokes sessions if it changes anything, because whoever signed in meanwhile may not have been the user. */
export function planRepair(stored: UserState, rollback: RollbackPlan): Plan {
  const { reverted, factors, revokesCodes, signsOut, resetAt } = rollback;
  const { edit } = nearestEdit(stored, factors);
  const isChanged = toChange(stored.account, edit.after).changed;
  return {
    ...edit,
    revokesCodes: edit.revokesCodes || revokesCodes,
    opensWindow: false,
    resetAt,
    revokes: isChanged || revokesCodes || signsOut || resetAt !== undefined,
    details: { auditId: reverted.at(-1)?.id ?? null },
    takesBack: reverted.map(({ id }) => id),
  };
}

async function repairExemption(user: UserRef, theft: Theft): Promise<void> {
  const input = { ...asTarget(user), reason: theft.reason };
  const request = requestOf(await theft.newCall(), "removeExemption", input);
  await changeRecords(request, async ({ existing }) => {
    const account = existing();
    const { exemptionFrom: entry, reverted } = planTheftRollback(
      await readUserState(account),
      theft,
    );
    if (entry === undefined) return { result: {} };
    const auditId = reverted.findLast(({ action }) => traitsOf(action).setsExemption)?.id ?? null;
    const expiresAt = entry?.details.expiresAt;
    const ref = exemptions().doc(userKey(account));
    if (!entry || !expiresAt) {
      const record = recordOf(request, account, { auditId });
      return { result: {}, change: { record, write: (batch) => batch.delete(ref) } };
    }
    const record = recordOf({ ...request, action: "setExemption" }, account, {
      auditId,
      expiresAt,
    });
    const doc = exemptionFrom(entry, expiresAt, account);
    return { result: {}, change: { record, write: (batch) => batch.set(ref, doc) } };
  });
}

async function repairFactors(user: UserRef, theft: Theft): Promise<void> {
  const input = { ...asTarget(user), reason: theft.reason };
  const request = requestOf(await theft.newCall(), "undoMfaChange", input);
  await changeFactors(request, async ({ existing }) => {
    const stored = await readUserState(existing());
    return planRepair(stored, planTheftRollback(stored, theft));
  });
}

/** Whether the thief changed factors in an entry that no repair names yet. */
export function hasUnmarkedEntries(
  { history }: UserState,
  { reverted, steps }: RollbackPlan,
): boolean {
  const marked = history.filter(isRepair).flatMap(undoneBy);
  return steps.some((step) => {
    const { record } = step;
    return (
      record && reverted.includes(record) && changesFactors(step) && !marked.includes(record.id)
    );
  });
}

/** Where nothing had to be written, a later undo or `contain` must still know which entries were stolen. */
async function markStolenEntries(user: UserRef, theft: Theft): Promise<void> {
  const input = { ...asTarget(user), reason: theft.reason };
  const request = requestOf(await theft.newCall(), "undoMfaChange", input);
  await changeRecords(request, async ({ existing }) => {
    const stored = await readUserState(existing());
    const { details, takesBack } = planRepair(stored, planTheftRollback(stored, theft));
    const record = { ...recordOf(request, stored.account, details), takesBack };
    return { result: {}, change: { record, write: () => undefined } };
  });
}

async function look(user: UserRef): Promise<UserState | null> {
  const account = await findAccountAgain(user, newDeadline());
  return account && readUserState(account);
}

/** Describes how the user still differs from the rollback plan, if they do. */
export function shortfallOf(stored: UserState, rollback: RollbackPlan): string | undefined {
  const { obstacle } = nearestEdit(stored, rollback.factors);
  if (obstacle) return obstacle;
  if (rollback.signsOut) return "They could not be signed out. Run this again.";
  const isRight = !planRepair(stored, rollback).revokes && rollback.exemptionFrom === undefined;
  return isRight ? undefined : "They were changed again meanwhile. Run this again.";
}

/**
 * Resolves to the result of each of the thief's `entries` about one user, by its id. By now the thief's
 * codes and approvals are revoked. A user whom an earlier run has put right is only read.
 */
export async function rollBackUser(
  user: UserRef,
  entries: AuditRecord[],
  theft: Theft,
): Promise<[string, UndoResult][]> {
  let stored = await look(user);
  if (stored) {
    const due = planTheftRollback(stored, theft);
    const isExemptionWrong = due.exemptionFrom !== undefined;
    const needsWrite =
      planRepair(stored, due).revokes || stored.history.some((one) => one.unsettled);
    // The exemption first, so that no session outlasts it.
    if (isExemptionWrong) await repairExemption(user, theft);
    if (needsWrite) await repairFactors(user, theft);
    const needsMark = !needsWrite && hasUnmarkedEntries(stored, due);
    if (needsMark) await markStolenEntries(user, theft);
    if (isExemptionWrong || needsWrite || needsMark) stored = await look(user);
  }
  if (!stored) return entries.map((entry) => [entry.id, resultWithoutAccount(entry)]);
  const rollback = planTheftRollback(stored, theft);
  const found = { stored, rollback, shortfall: shortfallOf(stored, rollback) };
  return entries.map((entry) => [entry.id, resultOf(entry, found)]);
}

/** With the sign-in, a thief can add a factor of their own in the app. */
export async function ownFactorsGained(
  { thief, since }: Theft,
  deadline: number,
): Promise<HeldFactor[]> {
  const factors = (await findAccountAgain(thief, deadline))?.factors ?? [];
  return factors.filter(
    ({ enrolledAt }) => enrolledAt === null || enrolledAt >= wholeSeconds(Date.parse(since)),
  );
}
