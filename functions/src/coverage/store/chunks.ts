import { gunzipSync, gzipSync } from "node:zlib";
import { FieldPath, type CollectionReference, type Query } from "firebase-admin/firestore";
import type { Report, Row } from "../../model/types/report.js";
import { MfaError } from "../../platform/errors.js";
import { db, fetched, readDoc, type Expiring } from "../../platform/firestore/database.js";
import { toRow, type Detail, type Key } from "../counting/finding.js";
import { parseTally, type Tally } from "../counting/tally.js";
import { reports } from "./reports.js";
import type { SearchFilter } from "./search-filter.js";

/** Up to a page of users. */
export interface ChunkDoc extends Expiring {
  tenantId: string | null;
  lowest: string;
  highest: string;
  users: number;
  /** The page token that these users were read with: a hint for the next run. */
  token: string | null;
  /** A `Tally`, as JSON. */
  tally: string;
  /** `Key[]`, as gzipped JSON. */
  keys: Buffer;
  /** `Detail[]`, likewise, in the same order. */
  rows: Buffer;
  /** Their sealed numbers. Release 1.0.0 stored none. */
  phones?: Buffer;
  /** `Reminder[]`, as gzipped JSON: those that may come under the night's cap, if any. */
  due?: Buffer;
  /** Releases up to 1.1.0 stored none. */
  search?: SearchFilter;
}

export function chunksOf(reportId: string): CollectionReference<ChunkDoc> {
  const untyped: unknown = reports().doc(reportId).collection("mfaCoverageChunks");
  return untyped as CollectionReference<ChunkDoc>;
}

/** The chunks in order, with the named fields only. */
export function chunkHeads<Field extends keyof ChunkDoc>(
  reportId: string,
  ...fields: Field[]
): Query<Pick<ChunkDoc, Field>> {
  const query = chunksOf(reportId).orderBy(FieldPath.documentId());
  return query.select(...fields) as Query<Pick<ChunkDoc, Field>>;
}

/** Ids sort by scope and then by uid, so reading rows in order needs no index. */
export function scopePrefix(tenantId: string | null): string {
  return tenantId === null ? "p." : `t.${tenantId}.`;
}

export function pack(items: unknown[]): Buffer {
  return gzipSync(JSON.stringify(items), { level: 1 });
}

/** The chunks of one tenant, or of the project itself. */
export function scopeHeads<Field extends keyof ChunkDoc>(
  reportId: string,
  tenantId: string | null,
  ...fields: Field[]
): Query<Pick<ChunkDoc, Field>> {
  const prefix = scopePrefix(tenantId);
  return chunkHeads(reportId, ...fields)
    .startAt(prefix)
    .endBefore(`${prefix}~`);
}

/** The chunks from the id `from` on: of one tenant, or of everyone. */
export function headsFrom<Field extends keyof ChunkDoc>(
  reportId: string,
  tenantId: string | undefined,
  from: string,
  ...fields: Field[]
): Query<Pick<ChunkDoc, Field>> {
  const prefix = tenantId ? scopePrefix(tenantId) : "p";
  const heads = chunkHeads(reportId, ...fields).startAt(from > prefix ? from : prefix);
  return tenantId ? heads.endBefore(`${prefix}~`) : heads;
}

export function tallyIn(chunk: Pick<ChunkDoc, "tally">): Tally {
  return parseTally(chunk.tally);
}

export function rowsGone(reportId: string): MfaError {
  return new MfaError(
    "report-not-found",
    `The rows of report ${reportId} have expired (MFA_REPORT_RETENTION_DAYS). ` +
      "Its summary and its HTML export are still there.",
  );
}

export function unpack<Item>(blob: Buffer): Item[] {
  return JSON.parse(gunzipSync(blob).toString()) as Item[];
}

export async function readChunkRows(reportId: string, chunkId: string): Promise<Row[]> {
  const doc = await readDoc(chunksOf(reportId).doc(chunkId));
  if (!doc) throw rowsGone(reportId);
  const details = unpack<Detail>(doc.rows);
  return unpack<Key>(doc.keys).map((key, at) => toRow(key, details[at] as Detail, doc.tenantId));
}

/** The keys stay packed until they are called for: held unpacked, they would slow the garbage collector. */
export async function readChunkKeys(reportId: string, chunkId: string): Promise<() => Key[]> {
  const ref = chunksOf(reportId).doc(chunkId);
  const [snapshot] = await fetched(db().getAll(ref, { fieldMask: ["keys"] }));
  if (!snapshot?.exists) throw rowsGone(reportId);
  const blob = snapshot.get("keys") as Buffer;
  return () => unpack<Key>(blob);
}

/** TTL deletes chunks one by one, so this counts them. A partial set must not be taken for a whole report. */
export async function hasAllRows(report: Report, at: number): Promise<boolean> {
  if (Date.parse(report.rowsExpireAt ?? "") <= at) return false;
  const found = await fetched(chunksOf(report.id).count().get());
  return found.data().count === report.rowChunks;
}
