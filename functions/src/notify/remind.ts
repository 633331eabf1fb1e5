// Sends a batch of reminders. Each is claimed before it is sent, so no second delivery sends it too.
import type { DocumentReference } from "firebase-admin/firestore";
import { decide, policyOf } from "../model/policy.js";
import { sendsReminders, type Reminder } from "../model/reminders.js";
import type { Account } from "../platform/auth/account.js";
import { findAccountAgain } from "../platform/auth/reads.js";
import { hasReason } from "../platform/errors.js";
import { committed, fetched, untilNoConflict } from "../platform/firestore/database.js";
import { idFrom, randomId } from "../platform/keys.js";
import { log } from "../platform/log.js";
import { newDeadline, retry } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import type { Payloads } from "../platform/tasks.js";
import { MINUTE } from "../platform/time.js";
import { readAllowances } from "../stores/allowances.js";
import {
  batchRef,
  remindersIn,
  SENT_WITHIN,
  type BatchDoc,
  type Progress,
} from "../stores/reminders.js";
import { isMailbox, senderDomain, withMailer, type SendMail } from "./channels.js";
import { Undelivered } from "./refusals.js";
import { enrolmentReminder, readerOf } from "./user-messages.js";

/** Of the task's 9 minutes, so that none is cut off between a claim and its mail. */
const WORKING_TIME = 5 * MINUTE;

/** The user as they are now, if they are in grace with the same deadline. */
async function stillDue(reminder: Reminder): Promise<Account | null> {
  const account = await findAccountAgain(reminder, newDeadline()).catch((error: unknown) => {
    if (hasReason(error, "tenant-disabled")) return null;
    throw error;
  });
  if (!account) return null;
  const { state, enrollBy } = decide(
    account,
    await readAllowances(account),
    policyOf(settings()),
    Date.now(),
  );
  return state === "grace" && enrollBy === reminder.enrollBy ? account : null;
}

/** Moves one reminder on. Resolves to false if another delivery has done so. */
function move(
  ref: DocumentReference<BatchDoc>,
  index: number,
  from: Progress,
  to: Progress,
): Promise<boolean> {
  const mine = randomId(8);
  const deadline = newDeadline();
  return retry(deadline, () =>
    untilNoConflict(deadline, async () => {
      const snapshot = await fetched(ref.get());
      const { progress = [], writeId } = snapshot.data() ?? {};
      if (progress[index] !== from) return writeId === mine;
      await committed(
        ref.update(
          { progress: progress.with(index, to), writeId: mine },
          { lastUpdateTime: snapshot.updateTime },
        ),
      );
      return true;
    }),
  );
}

/** After this many unclear refusals in a row, the sender or the server is taken to be at fault. */
const MAX_UNCLEAR = 3;

async function sendBatch(
  { reportId, batch }: Payloads["mfaReminderTask"],
  doc: BatchDoc,
  send: SendMail,
): Promise<void> {
  const ref = batchRef(reportId, batch);
  const stopAt = Date.now() + WORKING_TIME;
  const all = [...remindersIn(doc).entries()];
  const first = (doc.stoppedAt ?? -1) + 1;
  let deferred: Undelivered | undefined;
  /** Refusals that were their recipients' own, if the server takes the next mail. */
  const unclear: [index: number, error: Undelivered][] = [];
  for (const [index, reminder] of [...all.slice(first), ...all.slice(0, first)]) {
    if (Date.now() - doc.at >= SENT_WITHIN) return;
    if (doc.progress[index] !== "waiting") continue;
    if (Date.now() >= stopAt) throw new Undelivered("The batch needs more time.");
    const account = await stillDue(reminder);
    const isOurs = await move(ref, index, "waiting", account ? "done" : "skipped");
    if (!isOurs || !account?.email || !isMailbox(account.email)) continue;
    const reader = await readerOf(account.tenantId, account);
    const messageId = `<${idFrom(reportId, batch, index)}@${senderDomain()}>`;
    try {
      await send([account.email], {
        ...enrolmentReminder(reader, reminder.enrollBy, account.emailVerified),
        messageId,
      });
      for (const [refused] of unclear.splice(0)) await move(ref, refused, "waiting", "done");
    } catch (error) {
      if (!(error instanceof Undelivered)) throw error;
      const { uid, tenantId } = reminder;
      const givenUp = error.fault === "recipient";
      log("WARNING", "mfa.reminder.failed", {
        reportId,
        uid,
        tenantId,
        error: error.message,
        givenUp,
      });
      if (givenUp) continue;
      await move(ref, index, "done", "waiting");
      if (error.fault === "mailbox") deferred = error;
      if (error.fault === "unclear") unclear.push([index, error]);
      if (error.fault === "sender" || unclear.length === MAX_UNCLEAR) {
        await committed(ref.update({ stoppedAt: index }));
        throw error;
      }
    }
  }
  deferred ??= unclear[0]?.[1];
  if (deferred) throw deferred;
}

/** Rejects when the queue should try again. What is never sent is due again the next night. */
export async function sendReminders(task: Payloads["mfaReminderTask"]): Promise<void> {
  const doc = (await fetched(batchRef(task.reportId, task.batch).get())).data();
  if (doc && sendsReminders(settings())) await withMailer((send) => sendBatch(task, doc, send));
}
