import { announceEntry } from "../audit/announce.js";
import { auditRef, type OpenRecord } from "../audit/record.js";
import type { Change } from "../model/types/user.js";
import { MfaError } from "../platform/errors.js";
import { readDoc } from "../platform/firestore/database.js";
import { logFailure } from "../platform/log.js";
import { retry } from "../platform/retry.js";
import { applyPlan, type Outcome } from "./apply.js";
import { prepareFinalization, storeResult, withFinalization } from "./finalize.js";
import { recordIntent } from "./intent.js";
import { describePlan, type Plan } from "./plan.js";
import { withEffectOnCodes } from "./recovery-codes.js";
import type { ChangeRequest, Subject } from "./request.js";
import {
  endUnchanged,
  readWithoutLock,
  withLockedUser,
  type LockedChange,
} from "./locked-change.js";

/**
 * The one way in which factors change:
 *
 * 1. Lock the user, and read them.
 * 2. Have `decide` plan the change, on the user as they are now. It throws to refuse.
 * 3. Record the intent.
 * 4. Write to Auth, and check what became of the write.
 * 5. Record the outcome, with all that it entails.
 * 6. Answer.
 */
export async function changeFactors(
  request: ChangeRequest,
  decide: (subject: Subject) => Plan | Promise<Plan>,
): Promise<Change> {
  const makePlan = async (subject: Subject): Promise<Plan> =>
    withEffectOnCodes(await decide(subject));
  if (request.options.dryRun) return describePlan(await makePlan(await readWithoutLock(request)));
  return withLockedUser(request, async (locked) => {
    const plan = await makePlan(locked);
    const opened = await recordIntent(locked, plan);
    if (!opened) return endUnchanged(locked, describePlan(plan));
    const outcome = await applyPlan(
      locked.lease,
      plan,
      opened.intent.expected,
      request.call.deadline,
    );
    return answer(await recordOutcome(locked, plan, opened, outcome));
  });
}

interface Ended {
  outcome: Outcome;
  auditId: string;
  /** The result, if the change was made. */
  made: Change | null;
  isRecorded: boolean;
}

async function recordOutcome(
  { request: { call }, lease }: LockedChange,
  plan: Plan,
  opened: OpenRecord,
  outcome: Outcome,
): Promise<Ended> {
  const { record, write } = await prepareFinalization(opened, outcome, call.deadline);
  const made =
    outcome.outcome === "succeeded"
      ? withFinalization(describePlan(plan, outcome.seen), record)
      : null;
  const close = (): Promise<void> =>
    lease.release(
      (batch) => {
        write(batch);
        if (made) storeResult(batch, opened.intent, made);
      },
      record.unsettled ? record.id : null,
    );
  // If this fails, the entry stays open on the lease, for the next holder or the nightly job.
  const isRecorded = await logFailure("record an outcome", retry(call.deadline, close));
  // After slow answers, the next holder may have reconciled the entry, and changed the user again.
  // Then it is their finding that counts: what we saw may have been their work.
  const stored = isRecorded ? undefined : await readDoc(auditRef(record.id)).catch(() => undefined);
  if (stored && !stored.unsettled && stored.outcome !== outcome.outcome) {
    const landed =
      stored.outcome === "succeeded" ? withFinalization(describePlan(plan), stored) : null;
    return { outcome: { outcome: "unknown" }, auditId: record.id, made: landed, isRecorded: true };
  }
  await announceEntry(record, isRecorded);
  call.isLogged = true;
  return { outcome, auditId: record.id, made, isRecorded };
}

function answer({ outcome, auditId, made, isRecorded }: Ended): Change {
  if (outcome.outcome === "failed") throw outcome.error;
  if (!made) {
    const message = "The change may or may not have been made. Read the user again to see.";
    throw new MfaError("outcome-unknown", message, { auditId });
  }
  if (isRecorded) return made;
  const warning =
    "The audit entry may still read pending. The nightly job will record its outcome.";
  return { ...made, warnings: [...(made.warnings ?? []), warning] };
}
