// The whole numbers of removed phones, kept apart from the trail for an undo.
import type { DocumentReference, WriteBatch } from "firebase-admin/firestore";
import type { Account, HeldFactor } from "../platform/auth/account.js";
import { collection, db, fetched, type Expiring } from "../platform/firestore/database.js";
import { settings } from "../platform/settings/settings.js";
import { DAY } from "../platform/time.js";

interface RemovedPhonesDoc extends Expiring {
  accountCreatedAt: number | null;
  phones: HeldFactor[];
  removedAt: number;
  days: number;
}

export function removedPhonesRef(auditId: string): DocumentReference<RemovedPhonesDoc> {
  return collection<RemovedPhonesDoc>("mfaRemovedPhones").doc(auditId);
}

export function phonesToRetain(removed: HeldFactor[]): HeldFactor[] {
  return settings().MFA_UNDO_DAYS > 0 ? removed.filter(({ factorId }) => factorId === "phone") : [];
}

export function retainPhones(
  batch: WriteBatch,
  auditId: string,
  { createdAt }: Account,
  phones: HeldFactor[],
): void {
  const removedAt = Date.now();
  const days = settings().MFA_UNDO_DAYS;
  batch.create(removedPhonesRef(auditId), {
    schemaVersion: 1,
    accountCreatedAt: createdAt,
    phones,
    removedAt,
    days,
    deleteAt: new Date(removedAt + days * DAY),
  });
}

/** Numbers count as deleted once they expire, even if the TTL is late. Lowering MFA_UNDO_DAYS makes them expire sooner. */
export async function readRetainedPhones(
  auditIds: string[],
  account: Account,
): Promise<Map<string, HeldFactor[]>> {
  const kept = new Map<string, HeldFactor[]>();
  if (auditIds.length === 0) return kept;
  for (const snapshot of await fetched(db().getAll(...auditIds.map(removedPhonesRef)))) {
    const doc = snapshot.data() as RemovedPhonesDoc | undefined;
    if (doc?.accountCreatedAt !== account.createdAt) continue;
    const until = doc.removedAt + Math.min(doc.days, settings().MFA_UNDO_DAYS) * DAY;
    if (Date.now() < until) kept.set(snapshot.id, doc.phones);
  }
  return kept;
}
