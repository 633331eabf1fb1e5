// `selftest` queues a task with a random id, and then looks for that id here.
import type { DocumentReference } from "firebase-admin/firestore";
import { collection, committed, readDoc, type Stored } from "../platform/firestore/database.js";

function probeRef(): DocumentReference<Stored & { probe: string }> {
  return collection<Stored & { probe: string }>("mfaCoverageState").doc("probe");
}

export async function answerProbe(probe: string): Promise<void> {
  await committed(probeRef().set({ schemaVersion: 1, probe }));
}

export async function readProbe(): Promise<string | undefined> {
  return (await readDoc(probeRef()))?.probe;
}
