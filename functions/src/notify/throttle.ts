// Turns a flood of alerts into a few messages. An alert that comes too soon is not dropped, but joins the next message.
import { alertId, alertOutbox, threadOf } from "../audit/alerts.js";
import {
  collection,
  committed,
  db,
  fetched,
  putIfUnchanged,
  readDoc,
  untilNoConflict,
  type Expiring,
} from "../platform/firestore/database.js";
import { newDeadline } from "../platform/retry.js";
import { enqueue, type Channel, type StaffAlert } from "../platform/tasks.js";
import { DAY, iso, MINUTE } from "../platform/time.js";

/** Someone waits for the answer to a request. */
function quietAfter({ kind }: StaffAlert): number {
  return (kind === "approval-requested" ? 1 : 10) * MINUTE;
}

const MAX_GATHERED = 200;

/** A thread's last message. */
interface ThreadDoc extends Expiring {
  time: string;
  /** The alert whose task sends it. Release 1.1.0 stored none. */
  by?: string;
}

export interface AlertTask {
  alert: StaffAlert;
  channel: Channel;
  after?: string;
}

/** Resolves to `null` if this task may send now, and otherwise to the time of the message before. */
function claim({ alert, channel, after }: AlertTask): Promise<string | null> {
  const ref = collection<ThreadDoc>("mfaAlerts").doc(threadOf(alert, channel));
  const by = alertId(alert, channel);
  return untilNoConflict(newDeadline(), async () => {
    const snapshot = await fetched(ref.get());
    const last = snapshot.data();
    const isQuiet = last && Date.now() - Date.parse(last.time) < quietAfter(alert);
    if (isQuiet && last.by !== by && last.time !== after) return last.time;
    const batch = db().batch();
    const doc: ThreadDoc = {
      schemaVersion: 1,
      time: iso(Date.now()),
      by,
      deleteAt: new Date(Date.now() + DAY),
    };
    putIfUnchanged(batch, ref, doc, snapshot.updateTime);
    await committed(batch.commit());
    return null;
  });
}

/** Sends all pending alerts of the alert's thread, oldest first, now or when its quiet period is over. */
export async function sendGathered(
  task: AlertTask,
  send: (alerts: StaffAlert[]) => Promise<unknown>,
): Promise<void> {
  const { alert, channel } = task;
  const id = alertId(alert, channel);
  const own = await readDoc(alertOutbox().doc(id));
  if (own?.owed === false) return;
  const after = await claim(task);
  if (after !== null) {
    const dueAt = Date.parse(after) + quietAfter(alert);
    return enqueue("mfaNoticeTask", { alert, channel, after }, newDeadline(), [id, after], dueAt);
  }
  // It could not be stored, or an earlier release queued it.
  if (!own) await send([alert]);
  const pending = alertOutbox()
    .where("thread", "==", threadOf(alert, channel))
    .where("owed", "==", true);
  for (let isFull = true; isFull;) {
    const { docs } = await fetched(pending.limit(MAX_GATHERED).get());
    if (docs.length === 0) return;
    await send(docs.map((doc) => doc.data().alert).sort((a, b) => (a.time < b.time ? -1 : 1)));
    const batch = db().batch();
    for (const { ref } of docs) batch.update(ref, { owed: false });
    await committed(batch.commit());
    isFull = docs.length === MAX_GATHERED;
  }
}
