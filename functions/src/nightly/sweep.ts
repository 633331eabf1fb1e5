// The nightly job's pass over changes that a crash or an outage left unfinished.
import type { Query } from "firebase-admin/firestore";
import { queuePendingAlerts } from "../audit/alerts.js";
import { RETRY_PERIOD, queueNotice } from "../audit/notice-queue.js";
import { auditLog, auditRef, type AuditRecord } from "../audit/record.js";
import { reconcileInterrupted } from "../changes/reconcile.js";
import { withLease } from "../changes/locked-change.js";
import { revokeSessions } from "../platform/auth/writes.js";
import { hasReason } from "../platform/errors.js";
import { committed, eachDoc } from "../platform/firestore/database.js";
import { log, logFailure } from "../platform/log.js";
import { newDeadline } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import { HOUR, iso } from "../platform/time.js";

function reconcileEntry({ id, target }: AuditRecord): Promise<void> {
  const deadline = newDeadline();
  return withLease(target, deadline, (lease) => reconcileInterrupted(lease, id, deadline));
}

async function revokeAgain({ id, target }: AuditRecord): Promise<void> {
  await revokeSessions(target, newDeadline()).catch((error: unknown) => {
    // A deleted user has no sessions left.
    if (!hasReason(error, "user-not-found", "tenant-not-found")) throw error;
  });
  await committed(auditRef(id).update({ sessions: "revoked" }));
}

async function queueAgain({ id, time }: AuditRecord): Promise<void> {
  const now = Date.now();
  if (time < iso(now - RETRY_PERIOD - HOUR)) {
    log("ERROR", "mfa.notice.failed", { auditId: id, givenUp: true });
    await committed(auditRef(id).update({ notice: "failed", noticeFailedAt: iso(now) }));
  } else if (time < iso(now - HOUR))
    await queueNotice({ auditId: id }, [id, iso(now).slice(0, 10)]);
}

/** Finishes what crashes and outages left undone. What is left at `until` waits for the next night. */
export async function sweepInterruptedChanges(until: number): Promise<void> {
  const sweep = async (
    what: string,
    query: Query<AuditRecord>,
    finish: (record: AuditRecord) => Promise<void>,
  ): Promise<void> => {
    for await (const doc of eachDoc(query)) {
      if (Date.now() > until) return;
      await logFailure(`${what} ${doc.id}`, finish(doc.data()));
    }
  };
  await sweep("reconcile", auditLog().where("unsettled", "==", true), reconcileEntry);
  await sweep("revoke sessions for", auditLog().where("sessions", "==", "failed"), revokeAgain);
  if (settings().MFA_NOTIFY) {
    await sweep("queue a notice for", auditLog().where("notice", "==", "pending"), queueAgain);
    await queuePendingAlerts(until);
  }
}
