// Remembers, for each tenant that the last report had to skip, which report last read its users.
import type { DocumentReference, WriteBatch } from "firebase-admin/firestore";
import { collection, eachDoc, readDoc, type Stored } from "../../platform/firestore/database.js";
import { HOUR } from "../../platform/time.js";
import { hasAllRows, pack, scopeHeads, unpack } from "./chunks.js";
import { reports } from "./reports.js";

interface SuspendedDoc extends Stored {
  /** The entries of a `LastRead`, packed: there may be thousands. */
  tenants: Buffer;
}

/** By tenant: a report's id, or `null` if no report has read it. */
export type LastRead = Map<string, string | null>;

function ref(): DocumentReference<SuspendedDoc> {
  return collection<SuspendedDoc>("mfaCoverageState").doc("suspended");
}

export async function readLastRead(): Promise<LastRead> {
  const doc = await readDoc(ref());
  return new Map(doc && unpack<[string, string | null]>(doc.tenants));
}

export function saveLastRead(batch: WriteBatch, lastRead: LastRead): void {
  batch.set(ref(), { schemaVersion: 1, tenants: pack([...lastRead]) });
}

/** The tenants that are no longer skipped. `null` for one whose earlier rows are gone. */
export async function returnedTenants(
  lastRead: LastRead,
  suspended: string[],
  at: number,
): Promise<LastRead> {
  const skipped = new Set(suspended);
  const returned = [...lastRead].filter(([tenantId]) => !skipped.has(tenantId));
  const whole = new Set<string | null>();
  for (const reportId of new Set(returned.map(([, id]) => id))) {
    const report = reportId === null ? undefined : await readDoc(reports().doc(reportId));
    if (report && (await hasAllRows(report, at + 12 * HOUR))) whole.add(reportId);
  }
  return new Map(returned.map(([tenantId, id]) => [tenantId, whole.has(id) ? id : null]));
}

export async function usersIn(reportId: string, tenantId: string): Promise<number> {
  let users = 0;
  for await (const doc of eachDoc(scopeHeads(reportId, tenantId, "users")))
    users += doc.data().users;
  return users;
}
