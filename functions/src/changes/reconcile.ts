import { announceEntry } from "../audit/announce.js";
import { auditRef } from "../audit/record.js";
import type { Change } from "../model/types/user.js";
import { toChange } from "../model/view.js";
import { findAccountAgain } from "../platform/auth/reads.js";
import { MfaError } from "../platform/errors.js";
import { readDoc } from "../platform/firestore/database.js";
import { hasLogService } from "../platform/log.js";
import { outcomeOf, type Outcome } from "./apply.js";
import { prepareFinalization, storeResult, withFinalization } from "./finalize.js";
import type { Lease } from "./lease.js";
import { requestRef } from "./idempotency.js";

/** Finds out from Auth how an interrupted change ended, and finishes it. */
export async function reconcileInterrupted(
  lease: Lease,
  auditId: string,
  deadline: number,
): Promise<void> {
  const opened = await readDoc(auditRef(auditId));
  if (!opened?.unsettled) return lease.commit(() => undefined, null);
  const { intent } = opened;
  if (!intent) {
    // This is a change of role. The current claims don't show who set them, so its outcome stays unknown.
    const closed = { outcome: "unknown", unsettled: false, unlogged: !hasLogService() } as const;
    await lease.commit((batch) => batch.update(auditRef(auditId), closed), null);
    return announceEntry({ ...opened, ...closed });
  }

  const seen = await findAccountAgain(opened.target, deadline);
  const found = outcomeOf(intent.expected, seen);
  const result: Outcome =
    found === "unchanged"
      ? { outcome: "failed", error: new MfaError("service-unavailable", "It was interrupted.") }
      : found;

  const planned = intent.requestKey && (await readDoc(requestRef<Change>(intent.requestKey)));
  const { record, write } = await prepareFinalization({ ...opened, intent }, result, deadline);
  await lease.commit((batch) => {
    write(batch);
    if (planned && result.outcome === "succeeded") {
      // Auth chose a new user's factor uids, so the planned result would name the wrong ones.
      const change = intent.expected.creates ? toChange(null, result.seen) : planned.result;
      storeResult(batch, intent, withFinalization(change, record));
    }
  }, null);
  await announceEntry(record);
}
