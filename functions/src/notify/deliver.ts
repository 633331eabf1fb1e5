import { RETRY_PERIOD } from "../audit/notice-queue.js";
import { auditRef, toEntry } from "../audit/record.js";
import { recordAttempt } from "../audit/undelivered.js";
import { readReport } from "../coverage/store/reports.js";
import type { AuditEntry } from "../model/types/audit.js";
import { findAccountAgain } from "../platform/auth/reads.js";
import { committed, readDoc } from "../platform/firestore/database.js";
import { log, logFailure } from "../platform/log.js";
import { newDeadline } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import type { Payloads } from "../platform/tasks.js";
import { enqueue } from "../platform/tasks.js";
import { iso } from "../platform/time.js";
import { policyStatusOf } from "../policy/status.js";
import { newLink } from "../stores/dispute-links.js";
import { isMailbox, postWebhook, sendMail } from "./channels.js";
import type { Message } from "./message.js";
import { Undelivered } from "./refusals.js";
import { decisionNotice, reportSummary, staffAlerts } from "./staff-messages.js";
import { sendGathered } from "./throttle.js";
import { disputeClosed, readerOf, userNotice } from "./user-messages.js";

type Payload = Payloads["mfaNoticeTask"];

async function noticeOf(entry: AuditEntry): Promise<Message> {
  if (entry.action === "decideApproval") return decisionNotice(entry);
  const hasNoFactor = entry.after.length === 0;
  const needsAccount = hasNoFactor || settings().MFA_LANGUAGES.length > 1;
  // If Auth can't be read, a notice in the fallback language and without its deadline is better than none.
  const account = needsAccount ? await findAccountAgain(entry.target, 0).catch(() => null) : null;
  const reader = await readerOf(entry.target.tenantId, account);
  if (entry.action === "closeMfaDispute") return disputeClosed(reader, entry);
  const token = settings().MFA_ACCOUNT_PAGE ? await newLink(entry.id) : undefined;
  const policyStatus = account && hasNoFactor ? await policyStatusOf(account) : null;
  return userNotice(reader, entry, policyStatus, token);
}

/** Rejects when the queue should try again. After its last attempt, the nightly job takes over. */
export async function deliver(payload: Payload, isLastAttempt: boolean): Promise<void> {
  const send = async (sending: Promise<void>): Promise<"sent" | "failed"> => {
    try {
      await sending;
      return "sent";
    } catch (error) {
      if (!(error instanceof Undelivered)) throw error;
      const givenUp = error.fault === "recipient";
      const fields = { ...payload, error: error.message, givenUp };
      log(givenUp ? "ERROR" : "WARNING", "mfa.notice.failed", fields);
      if (givenUp) return "failed";
      throw error;
    }
  };

  if ("channel" in payload) {
    const { channel } = payload;
    const tellStaff = async (message: Message): Promise<void> => {
      if (channel !== "mail") return void (await send(postWebhook(message)));
      let outcome: "sent" | "failed" | "pending" = "pending";
      try {
        outcome = await send(sendMail(settings().MFA_SUMMARY_TO, message));
      } finally {
        await logFailure("record an attempt to send mail", recordAttempt(outcome));
      }
    };
    if ("alert" in payload)
      return sendGathered(payload, (alerts) => tellStaff(staffAlerts(alerts)));
    const report = await readReport(payload.reportId);
    await tellStaff(reportSummary(report)).catch((error: unknown) => {
      // A summary is not kept in the outbox, so it queues a new task for itself.
      if (!isLastAttempt || Date.now() - Date.parse(report.startedAt) > RETRY_PERIOD) throw error;
      return enqueue("mfaNoticeTask", payload, newDeadline(), [
        payload,
        iso(Date.now()).slice(0, 13),
      ]);
    });
    return;
  }
  const ref = auditRef(payload.auditId);
  const entry = await readDoc(ref);
  if (entry?.notice !== "pending") return;
  const address = (entry.noticeTo === undefined ? entry.target.email : entry.noticeTo) ?? "";
  const notice = isMailbox(address)
    ? await send(sendMail([address], await noticeOf(toEntry(entry))))
    : "no-address";
  await committed(
    ref.update({ notice, ...(notice === "failed" && { noticeFailedAt: iso(Date.now()) }) }),
  );
}
