// Step 5 of the write path: what an outcome entails.
import type { DocumentReference, WriteBatch } from "firebase-admin/firestore";
import { firstNoticeState } from "../audit/notice-queue.js";
import { auditRef, type AuditRecord, type Intent, type OpenRecord } from "../audit/record.js";
import { digestOfSet } from "../model/expectation.js";
import { maskFactors } from "../model/redact.js";
import type { MaskedFactor } from "../model/types/audit.js";
import type { Change } from "../model/types/user.js";
import type { Account } from "../platform/auth/account.js";
import { revokeSessions } from "../platform/auth/writes.js";
import { MfaError } from "../platform/errors.js";
import { hasLogService, logFailure } from "../platform/log.js";
import { DAY, iso } from "../platform/time.js";
import { approvals, type ApprovalDoc } from "../stores/approvals.js";
import { codesRef } from "../stores/recovery-codes.js";
import { removedPhonesRef } from "../stores/removed-phones.js";
import { openResetWindow, startOfLastHour } from "../stores/resets.js";
import type { Outcome } from "./apply.js";
import { slots } from "./limits.js";
import { requestRef } from "./idempotency.js";

/** The intent's labels were masked while the old numbers were still known, so they are reused. */
function maskSeen({ after: planned }: AuditRecord, seen: Account): MaskedFactor[] {
  return maskFactors(seen.factors).map((factor) => {
    const { displayName = factor.displayName } =
      planned.find(({ uid }) => uid === factor.uid) ?? {};
    return { ...factor, displayName };
  });
}

/** A change that failed has not used its approval. One that has expired since may be deleted. */
function approvalToRestore({ approval, time }: AuditRecord): DocumentReference<ApprovalDoc> | null {
  return approval && Date.now() - Date.parse(time) < DAY ? approvals().doc(approval.id) : null;
}

export interface Finalization {
  /** The audit record as it now stands. */
  record: AuditRecord;
  write(this: void, batch: WriteBatch): void;
}

/**
 * Once the outcome of a change is known: revokes sessions, and prepares the writes that
 * close it. The change's own caller and whoever reconciles it after a crash both call this.
 */
export async function prepareFinalization(
  opened: OpenRecord,
  result: Outcome,
  deadline: number,
): Promise<Finalization> {
  const { intent } = opened;
  const { outcome } = result;
  const seen = outcome === "failed" ? undefined : result.seen;
  const record: AuditRecord = {
    ...opened,
    outcome,
    finishedAt: iso(Date.now()),
    sessions: null,
    unlogged: !hasLogService(),
  };

  // A factor that may be gone is treated as gone.
  if (intent.revoke && outcome !== "failed" && seen !== null) {
    const revoked = await logFailure("revoke sessions", revokeSessions(opened.target, deadline));
    record.sessions = revoked ? "revoked" : "failed";
  }
  if (outcome === "failed") {
    record.error = result.error instanceof MfaError ? result.error.reason : "internal";
    record.after = opened.before;
    record.marks = null;
    record.added = [];
    record.removed = [];
    record.details = {};
  }
  if (seen) {
    record.after = maskSeen(opened, seen);
    // Auth chooses the uids of a new user's factors.
    if (intent.expected.creates) record.added = record.after;
    record.marks = opened.marks && { ...opened.marks, after: digestOfSet(seen.factors) };
    record.notice = intent.notify ? firstNoticeState() : null;
  }
  record.unsettled = outcome === "unknown" && seen === undefined;
  if (!record.unsettled) record.intent = null;

  const unspent = outcome === "failed" ? approvalToRestore(opened) : null;

  const write = (batch: WriteBatch): void => {
    batch.set(auditRef(record.id), record);
    if (outcome === "failed") {
      if (intent.requestKey) batch.delete(requestRef(intent.requestKey));
      if (intent.refundId) batch.delete(slots("removal").doc(intent.refundId));
      if (intent.additionRefundId) batch.delete(slots("addition").doc(intent.additionRefundId));
      if (intent.keepsPhones) batch.delete(removedPhonesRef(record.id));
      if (unspent) batch.update(unspent, { status: "approved" });
    }
    if (outcome !== "failed" && seen && intent.clears) batch.delete(codesRef(opened.target));
    if (outcome === "succeeded" && intent.opensWindow)
      openResetWindow(batch, result.seen, intent.selfServed);
    if (outcome === "succeeded" && intent.opensHour)
      openResetWindow(batch, result.seen, false, startOfLastHour());
    if (outcome === "succeeded" && intent.resetAt !== undefined)
      openResetWindow(batch, result.seen, false, intent.resetAt);
  };
  return { record, write };
}

/** Adds how a change ended to its result. */
export function withFinalization(change: Change, record: AuditRecord): Change {
  const warning =
    "The user's sessions could not be revoked. The nightly job will try again; " +
    "to do it sooner, make the same change with revokeSessions: true and a new requestId.";
  return {
    ...change,
    auditId: record.id,
    sessionsRevoked: record.sessions === "revoked",
    ...(record.sessions === "failed" && { warnings: [...(change.warnings ?? []), warning] }),
  };
}

/** Stores the result that repeats of the request will get. */
export function storeResult(batch: WriteBatch, intent: Intent, result: Change): void {
  if (intent.requestKey) batch.update(requestRef(intent.requestKey), { done: true, result });
}
