// The counterpart of the write path for changes that live in Firestore alone, such as exemptions.
import type { WriteBatch } from "firebase-admin/firestore";
import { announceEntry } from "../audit/announce.js";
import { auditRef, newRecord, type AuditRecord } from "../audit/record.js";
import type { Account } from "../platform/auth/account.js";
import { isTransient, MfaError } from "../platform/errors.js";
import { Conflict } from "../platform/firestore/database.js";
import { costsOf } from "./costs.js";
import type { LimitKind } from "./limits.js";
import { remember } from "./idempotency.js";
import type { ChangeRequest, Subject } from "./request.js";
import { endUnchanged, readWithoutLock, withLockedUser } from "./locked-change.js";

export interface RecordPlan<Result> {
  result: Result;
  /** Absent if there is nothing to do. */
  change?: {
    record: AuditRecord;
    write(batch: WriteBatch): void;
    /** The hourly limit that it counts toward. */
    countsAs?: LimitKind;
  };
}

/** The entry of a change that leaves the user's factors as they are. */
export function recordOf(
  { call, action, options }: ChangeRequest,
  account: Account,
  details?: AuditRecord["details"],
): AuditRecord {
  return newRecord({
    action,
    actor: call.actor,
    before: account,
    after: account,
    reason: options.reason,
    details,
  });
}

/** Locks the user, and commits what `decide` plans together with its audit entry. */
export async function changeRecords<Result extends object>(
  request: ChangeRequest,
  decide: (subject: Subject) => RecordPlan<Result> | Promise<RecordPlan<Result>>,
): Promise<Result> {
  if (request.options.dryRun) return (await decide(await readWithoutLock(request))).result;
  return withLockedUser(request, async (locked) => {
    const { result, change } = await decide(locked);
    if (!change) return endUnchanged(locked, result);
    const costs = await costsOf(locked, change.countsAs ? { [change.countsAs]: true } : {});
    const record = { ...change.record, approval: costs.approval };
    try {
      await locked.lease.commit((batch) => {
        change.write(batch.create(auditRef(record.id), record));
        remember(batch, request.repeat, result, true);
        costs.pay(batch);
      });
    } catch (error) {
      if (!isTransient(error) || error instanceof Conflict) throw error;
      await announceEntry({ ...record, outcome: "unknown" }, false);
      const message = "The change may or may not have been stored. Check the audit trail to see.";
      throw new MfaError("outcome-unknown", message, { auditId: record.id });
    }
    await Promise.all([announceEntry(record), costs.afterPaying()]);
    return result;
  });
}
