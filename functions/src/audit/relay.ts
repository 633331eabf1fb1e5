import { committed, eachDoc } from "../platform/firestore/database.js";
import { randomId } from "../platform/keys.js";
import { logFailure } from "../platform/log.js";
import { canEnqueueLocally, enqueue } from "../platform/tasks.js";
import { announceEntry } from "./announce.js";
import { auditLog } from "./record.js";

/** Logs the entries that were made on the command line, whose own log goes nowhere. */
export async function relayEntries(until: number): Promise<void> {
  for await (const doc of eachDoc(auditLog().where("unlogged", "==", true))) {
    if (Date.now() > until) return;
    // An open entry is announced when it is reconciled.
    if (doc.data().unsettled) continue;
    await announceEntry(doc.data());
    await committed(doc.ref.update({ unlogged: false }));
  }
}

/** Has a deployed function relay them now, where a task can be queued. Otherwise the nightly job does. */
export async function requestRelay(): Promise<void> {
  if (!canEnqueueLocally()) return;
  await logFailure(
    "have this logged before the nightly job",
    enqueue("mfaCoverageTask", { relay: true }, 0, randomId()),
  );
}
