// The reminders of each night, in batches. A batch is a task's work, and then the record of it.
import type { CollectionReference, DocumentReference, WriteBatch } from "firebase-admin/firestore";
import type { Reminded, Reminder } from "../model/reminders.js";
import { collection, eachDoc, fetched, type Expiring } from "../platform/firestore/database.js";
import { userPath, type UserRef } from "../platform/keys.js";
import { DAY, HOUR } from "../platform/time.js";

const BATCH_SIZE = 100;

/** A batch is sent for this long. What is left then is due again, after a margin for a mail under way. */
export const SENT_WITHIN = 18 * HOUR;
const NIGHT = 20 * HOUR;

/** `done` also stands for an address that can't be mailed. `skipped` is for a user who was no longer due. */
export type Progress = "waiting" | "done" | "skipped";

export interface BatchDoc extends Expiring {
  /** When its report started, and the scheduled time that the report answers. */
  at: number;
  night: number;
  /** `Reminder[]`, as JSON. */
  reminders: string;
  /** Of each, in the same order. */
  progress: Progress[];
  /** Identifies the last write, for a writer that did not get its answer. */
  writeId: string;
  /** Where the last attempt broke off. The next begins after it, in case that address was the cause. */
  stoppedAt?: number;
}

function batches(): CollectionReference<BatchDoc> {
  return collection<BatchDoc>("mfaReminders");
}

export function batchRef(reportId: string, batch: number): DocumentReference<BatchDoc> {
  return batches().doc(`${reportId}-${batch}`);
}

export function remindersIn({ reminders }: BatchDoc): Reminder[] {
  return JSON.parse(reminders) as Reminder[];
}

export function batchNumbers(reminders: number): number[] {
  return Array.from({ length: Math.ceil(reminders / BATCH_SIZE) }, (_, batch) => batch);
}

export function addBatches(
  write: WriteBatch,
  reportId: string,
  reminders: Reminder[],
  { at, night }: Pick<BatchDoc, "at" | "night">,
): void {
  for (const batch of batchNumbers(reminders.length)) {
    const some = reminders.slice(batch * BATCH_SIZE, (batch + 1) * BATCH_SIZE);
    const deleteAt = new Date(Math.max(...some.map(({ enrollBy }) => enrollBy)) + 30 * DAY);
    const progress = some.map((): Progress => "waiting");
    write.set(batchRef(reportId, batch), {
      schemaVersion: 1,
      at,
      night,
      reminders: JSON.stringify(some),
      progress,
      writeId: "",
      deleteAt,
    });
  }
}

/** By this night's earlier reports: a schedule may fire more often than nightly, or be forced. */
export async function queuedInNight(night: number): Promise<number> {
  const query = batches()
    .where("night", ">", night - NIGHT)
    .where("night", "<", night + NIGHT)
    .select("progress");
  return (await fetched(query.get())).docs.reduce(
    (sum, doc) => sum + (doc.data() as BatchDoc).progress.length,
    0,
  );
}

/** Each user's last reminder in the `days` before `at`, whether sent or on its way. */
export async function loadReminded(
  at: number,
  days: number,
): Promise<(user: UserRef) => Reminded | undefined> {
  const last = new Map<string, Reminded>();
  for await (const doc of eachDoc(
    batches()
      .where("at", ">=", at - days * DAY)
      .orderBy("at"),
    50,
  )) {
    const batch = doc.data();
    for (const [index, reminder] of remindersIn(batch).entries()) {
      const progress = batch.progress[index];
      const stands = progress === "done" || (progress === "waiting" && at - batch.at < NIGHT);
      if (stands) last.set(userPath(reminder), reminder);
    }
  }
  return (user) => last.get(userPath(user));
}
