// Finds mail that is not getting out. A dead SMTP server can't be reported by mail.
import type { DocumentReference } from "firebase-admin/firestore";
import type { UndeliveredMail } from "../model/types/report.js";
import { counted } from "../model/words.js";
import {
  collection,
  committed,
  eachDoc,
  readDoc,
  type Stored,
} from "../platform/firestore/database.js";
import { settings } from "../platform/settings/settings.js";
import { HOUR, iso } from "../platform/time.js";
import { alertOutbox } from "./alerts.js";
import { auditLog } from "./record.js";

const LONG_WAIT = 12 * HOUR;

/** A summary has no stored state of its own, so this stands for all mail to staff. */
interface StaffMailDoc extends Stored {
  waitingSince?: string | null;
  failedAt?: string;
}

function staffMailRef(): DocumentReference<StaffMailDoc> {
  return collection<StaffMailDoc>("mfaCoverageState").doc("mail");
}

/** Records how an attempt to send a summary or an alert ended. */
export async function recordAttempt(outcome: "sent" | "failed" | "pending"): Promise<void> {
  const now = iso(Date.now());
  const { waitingSince = null, failedAt } = (await readDoc(staffMailRef())) ?? {};
  if (outcome === "sent" && waitingSince === null) return;
  const doc: StaffMailDoc = {
    schemaVersion: 1,
    waitingSince: outcome === "pending" ? (waitingSince ?? now) : null,
  };
  const lastFailure = outcome === "failed" ? now : failedAt;
  if (lastFailure) doc.failedAt = lastFailure;
  await committed(staffMailRef().set(doc));
}

/** `since` is when the last report began. Resolves to `null` if all is well. */
export async function findUndeliveredMail(since: string): Promise<UndeliveredMail | null> {
  if (!settings().MFA_NOTIFY) return null;
  const longAgo = iso(Date.now() - LONG_WAIT);
  const found = { waiting: 0, failed: 0 };
  const notices = auditLog().where("notice", "in", ["pending", "failed"]);
  for await (const doc of eachDoc(notices.select("notice", "time", "noticeFailedAt"))) {
    const time = (doc.get("noticeFailedAt") ?? doc.get("time")) as string;
    if (doc.get("notice") === "pending" && time < longAgo) found.waiting++;
    if (doc.get("notice") === "failed" && time > since) found.failed++;
  }
  for await (const doc of eachDoc(alertOutbox().where("owed", "==", true))) {
    if (doc.data().channel === "mail" && doc.data().alert.time < longAgo) found.waiting++;
  }
  const { waitingSince, failedAt = "" } = (await readDoc(staffMailRef())) ?? {};
  if (waitingSince && waitingSince < longAgo) found.waiting ||= 1;
  if (failedAt > since) found.failed++;
  return found.waiting + found.failed > 0 ? found : null;
}

export function describeUndelivered({ waiting, failed }: UndeliveredMail): string {
  const parts = [
    waiting > 0 && `at least ${counted(waiting, "message")} waiting for over 12 hours`,
    failed > 0 && `${counted(failed, "message")} given up on since the last report`,
  ];
  return `Mail is not being delivered: ${parts.filter(Boolean).join(", and ")}.`;
}
