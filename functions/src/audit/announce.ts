// Logs an audit entry once its outcome is known, and queues its mail and alert.
import { quotedAction, roleWords } from "../model/words.js";
import { log, logFailure } from "../platform/log.js";
import type { StaffAlert } from "../platform/tasks.js";
import { raiseAlert } from "./alerts.js";
import { queueNotice } from "./notice-queue.js";
import { toEntry, type AuditRecord } from "./record.js";

function alertFor({
  id: auditId,
  time,
  action,
  actor,
  target,
  outcome,
  details,
  ofStaff,
}: AuditRecord): StaffAlert | null {
  const about = { time, actor, target, auditId };
  if (outcome === "failed") return null;
  if (action === "disputeMfaChange") {
    const text = `A user says that a change was not theirs: ${quotedAction(details.action)}. They are signed out, and their recovery codes are revoked. Their factors are as they were. Check who they are, undo the change if need be, and then close the dispute.`;
    return { kind: "change-disputed", ...about, text };
  }
  if (action === "requestApproval") {
    const text = `A second admin is asked to approve ${quotedAction(details.action)}.`;
    return { kind: "approval-requested", ...about, text, approvalId: details.approvalId ?? "" };
  }
  const what = quotedAction(action) + (details.role ? ` (${roleWords(details.role)})` : "");
  const was = outcome === "succeeded" ? "was" : "may have been";
  return ofStaff
    ? { kind: "staff-changed", ...about, text: `A member of staff ${was} changed: ${what}.` }
    : null;
}

/** Logs an entry, and queues its mail and alert. A mail that can't be queued is left to the nightly job. */
export async function announceEntry(record: AuditRecord, isStored = true): Promise<void> {
  log(record.outcome === "succeeded" ? "INFO" : "WARNING", "mfa.audit", toEntry(record));
  const alert = alertFor(record);
  await Promise.all([
    isStored &&
      record.notice === "pending" &&
      logFailure("queue a notice", queueNotice({ auditId: record.id })),
    alert && raiseAlert(alert),
  ]);
}
