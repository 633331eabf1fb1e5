// How far back the audit trail is whole.
import type { DocumentReference } from "firebase-admin/firestore";
import { collection, committed, readDoc, type Stored } from "../platform/firestore/database.js";
import { settings } from "../platform/settings/settings.js";
import { DAY, iso } from "../platform/time.js";

interface RetentionDoc extends Stored {
  deletedBefore: string;
}

function retentionRef(): DocumentReference<RetentionDoc> {
  return collection<RetentionDoc>("mfaCoverageState").doc("retention");
}

/** The time before which `MFA_AUDIT_RETENTION_DAYS` now deletes entries, if it is set. */
export function retentionCutoff(): string | null {
  const days = settings().MFA_AUDIT_RETENTION_DAYS;
  return days === undefined ? null : iso(Date.now() - days * DAY);
}

/** Entries before this time may have been deleted. `null` if none has been. */
export async function readTrailStart(): Promise<string | null> {
  const stored = (await readDoc(retentionRef()))?.deletedBefore ?? null;
  // The setting counts too, because release 1.3.0 deleted entries without storing the time.
  const cutoff = retentionCutoff();
  return (stored ?? "") > (cutoff ?? "") ? stored : cutoff;
}

/** Stores the start of the trail, so that it is still known when the setting has been changed. */
export async function storeTrailStart(): Promise<void> {
  const deletedBefore = await readTrailStart();
  if (deletedBefore) await committed(retentionRef().set({ schemaVersion: 1, deletedBefore }));
}
