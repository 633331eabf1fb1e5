// Works out a finished report's alerts, and announces it in the log and to staff.
import type { DocumentReference, WriteBatch } from "firebase-admin/firestore";
import { staffChannels } from "../audit/notice-queue.js";
import { describeUndelivered } from "../audit/undelivered.js";
import { sendsReminders } from "../model/reminders.js";
import type { Alert, Report } from "../model/types/report.js";
import { counted, percent } from "../model/words.js";
import { eachConcurrently } from "../platform/concurrency.js";
import {
  collection,
  committed,
  Conflict,
  eachDoc,
  fetched,
  type Stored,
} from "../platform/firestore/database.js";
import { hasLogService, log, logFailure } from "../platform/log.js";
import { newDeadline } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import { enqueue } from "../platform/tasks.js";
import { readableTime } from "../platform/time.js";
import { batchNumbers, SENT_WITHIN } from "../stores/reminders.js";
import { sendHeartbeat } from "./heartbeat.js";
import { readReport } from "./store/reports.js";

/** These are about mfa-admin itself, so a failed report has them too. */
function healthAlerts({ missedSchedule, undeliveredMail }: Report): Alert[] {
  const alerts: Alert[] = [];
  if (missedSchedule) {
    const text = `The report that was scheduled for ${readableTime(missedSchedule)} did not run.`;
    alerts.push({ kind: "report-missed", text });
  }
  if (undeliveredMail)
    alerts.push({ kind: "mail-undelivered", text: describeUndelivered(undeliveredMail) });
  return alerts;
}

export function alertsFor(report: Report): Alert[] {
  const { status, error, coverage, admins, changes, sharedPhones, previous } = report;
  const alerts = healthAlerts(report);
  if (status === "failed")
    return [{ kind: "run-failed", text: `The run failed. ${error}` }, ...alerts];
  const target = settings().MFA_COVERAGE_TARGET;
  if (target !== undefined && coverage !== null && coverage < target) {
    const text = `Coverage is ${percent(coverage)}, under the target of ${percent(target)}.`;
    alerts.push({ kind: "under-target", text });
  }
  if (admins.unenrolled > 0) {
    const text = `${counted(admins.unenrolled, "admin")} without a second factor.`;
    alerts.push({ kind: "admin-without-factor", text });
  }
  if (changes && changes.lost.elsewhere > 0) {
    const text = `${counted(changes.lost.elsewhere, "user")} lost their last factor elsewhere.`;
    alerts.push({ kind: "factor-lost-elsewhere", text });
  }
  const sharedBefore = previous?.sharedPhoneUsers ?? 0;
  if (sharedPhones && sharedPhones.users > sharedBefore) {
    const text = `${counted(sharedPhones.users, "user")} share ${counted(sharedPhones.numbers, "phone number")}${sharedBefore > 0 ? `, up from ${counted(sharedBefore, "user")}` : ""}.`;
    alerts.push({ kind: "shared-phone", text });
  }
  return alerts;
}

/** Exists from the commit that ends a report until its alerts and reminders have been queued. */
interface PendingAnnouncementDoc extends Stored {
  /** The report's id. */
  owes: string;
  logged: boolean;
}

function pendingRef(reportId: string): DocumentReference<PendingAnnouncementDoc> {
  return collection<PendingAnnouncementDoc>("mfaCoverageState").doc(`announce-${reportId}`);
}

export function storeAnnouncement(batch: WriteBatch, reportId: string): void {
  batch.set(pendingRef(reportId), { schemaVersion: 1, owes: reportId, logged: false });
}

/** These alerts describe a state, so every later report raises them again. The others describe an event. */
const ONGOING: Alert["kind"][] = ["under-target", "admin-without-factor"];

/** A night's summary is always sent. Any other run's is, if it has an alert that is news. */
async function isWorthSending(report: Report): Promise<boolean> {
  if (report.scheduledFor) return true;
  const before = report.previous ? alertsFor(await readReport(report.previous.id)) : [];
  const isKnown = ({ kind }: Alert): boolean =>
    ONGOING.includes(kind) && before.some((alert) => alert.kind === kind);
  return !alertsFor(report).every(isKnown);
}

function logReport(report: Report): void {
  const { id: reportId, status, coverage, totals, admins } = report;
  const alerts = alertsFor(report);
  log("INFO", "mfa.coverage.summary", { reportId, status, coverage, totals, admins });
  if (alerts.length > 0) {
    log(status === "failed" ? "ERROR" : "WARNING", "mfa.coverage.alert", { reportId, alerts });
  }
}

/** Rejects if the queue does, so that the report's task is tried again. */
async function queueReminders({ id: reportId, startedAt, reminders }: Report): Promise<void> {
  if (!sendsReminders(settings()) || Date.now() - Date.parse(startedAt) >= SENT_WITHIN) return;
  await eachConcurrently(batchNumbers(reminders?.queued ?? 0), 8, (batch) =>
    enqueue("mfaReminderTask", { reportId, batch }, newDeadline()),
  );
}

/** Tells the log, and compliance staff, that a report has ended. Repeated calls announce it only once. */
export async function announceReport(reportId: string): Promise<void> {
  const pending = await fetched(pendingRef(reportId).get());
  if (!pending.exists) return;
  const report = await readReport(reportId);
  if (!hasLogService()) return logReport(report);
  if (!pending.data()?.logged) {
    const claim = committed(
      pending.ref.update({ logged: true }, { lastUpdateTime: pending.updateTime }),
    );
    // If we can't tell whether our claim was stored, we log anyway, because twice is better than never.
    const isOurs = await claim.then(
      () => true,
      (error: unknown) => !(error instanceof Conflict),
    );
    if (isOurs) logReport(report);
    if (isOurs && report.status === "complete" && report.scheduledFor) await sendHeartbeat();
  }
  // Each channel has a task, which retries by itself. The queue drops a second copy.
  const channels = (await isWorthSending(report)) ? staffChannels() : [];
  const queued = await Promise.all(
    channels.map((channel) =>
      logFailure(
        "queue the summary",
        enqueue("mfaNoticeTask", { reportId, channel }, newDeadline()),
      ),
    ),
  );
  await queueReminders(report);
  if (queued.every(Boolean))
    await logFailure("close an announcement", committed(pending.ref.delete()));
}

/** Announces the reports that the command line made, or whose announcement was cut short. */
export async function announcePendingReports(): Promise<void> {
  const pending = collection<PendingAnnouncementDoc>("mfaCoverageState").orderBy("owes");
  for await (const doc of eachDoc(pending)) await announceReport(doc.data().owes);
}
