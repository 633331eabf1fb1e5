// From a page of findings to the chunks that store it.
import { promisify } from "node:util";
import { constants, gzip } from "node:zlib";
import type { Reminder } from "../../model/reminders.js";
import { AT, detailOf, keyOf, type Detail, type Finding, type Key } from "../counting/finding.js";
import { sealPhones } from "../counting/sealed-phones.js";
import { parseTally, tallyOf } from "../counting/tally.js";
import { pack, scopePrefix, type ChunkDoc } from "./chunks.js";
import type { Lane } from "./reports.js";
import { filterOf, type SearchFilter } from "./search-filter.js";

/** Well under Firestore's 1 MiB, with room for the other fields. */
const MAX_BYTES = 800_000;

export interface Chunk {
  id: string;
  doc: ChunkDoc;
  bytes: number;
}

export interface Packing {
  deleteAt: Date;
  phoneKey: string | undefined;
  isShortlisted(this: void, reminder: Reminder): boolean;
}

/** On another thread, and in one turn: each further one would wait for the event loop. */
function compress(json: string, strategy = constants.Z_DEFAULT_STRATEGY): Promise<Buffer> {
  return promisify(gzip)(json, { level: 1, strategy, chunkSize: 65_536 });
}

export function rangeOf(findings: Finding[]): Pick<ChunkDoc, "lowest" | "highest"> {
  const uids = findings.map(({ account }) => account.uid);
  return {
    lowest: uids.reduce((a, b) => (a < b ? a : b)),
    highest: uids.reduce((a, b) => (a > b ? a : b)),
  };
}

/** A chunk before compression. It holds on to no finding, which the collector would copy meanwhile. */
interface Draft {
  id: string;
  doc: Omit<ChunkDoc, "keys" | "rows">;
  keys: string;
  rows: string;
}

/** A draft calls every change one that was made elsewhere. This corrects it for the `audited` uids. */
function corrected(draft: Draft, audited: Set<string>): Draft {
  if (audited.size === 0) return draft;
  const details = JSON.parse(draft.rows) as Detail[];
  const tally = parseTally(draft.doc.tally);
  (JSON.parse(draft.keys) as Key[]).forEach(([uid], at) => {
    const detail = details[at] as Detail;
    const change = detail[AT.change];
    if (!audited.has(uid) || !change) return;
    detail[AT.elsewhere] = 0;
    const group = tally.changes[change];
    group.elsewhere--;
    for (const user of group.users) if (user.uid === uid) user.elsewhere = false;
  });
  const doc = { ...draft.doc, tally: JSON.stringify(tally) };
  return { ...draft, doc, rows: JSON.stringify(details) };
}

async function finish({ id, doc, ...json }: Draft): Promise<Chunk> {
  const [keys, rows] = await Promise.all([
    // Keys are mostly random, so a search for repeats would be time lost.
    compress(json.keys, constants.Z_HUFFMAN_ONLY),
    compress(json.rows),
  ]);
  return { id, bytes: keys.length + rows.length + plainBytes(doc), doc: { ...doc, keys, rows } };
}

function plainBytes({ tally, phones, due, search = {} }: Draft["doc"]): number {
  const filter = Object.values(search).reduce((sum, { length }) => sum + length, 0);
  return filter + Buffer.byteLength(tally) + (phones?.length ?? 0) + (due?.length ?? 0);
}

export function searchFilterOf(keys: Key[], details: Detail[]): SearchFilter {
  return filterOf(
    keys.map(
      ([uid], at) =>
        `${uid}\n${details[at]?.[AT.email] ?? ""}\n${details[at]?.[AT.displayName] ?? ""}`,
    ),
  );
}

/** Halves a page until each part fits a document, even if it should not compress at all. */
function draftsOf(
  findings: Finding[],
  id: string,
  head: Pick<ChunkDoc, "tenantId" | "token" | "deleteAt">,
  phoneKey: string | undefined,
  shortlisted: Set<Finding>,
): Draft[] {
  if (findings.length === 0) return [];
  const reminders = findings
    .filter((finding) => shortlisted.has(finding))
    .map(({ reminder }) => reminder);
  const details = findings.map(detailOf);
  const keys = findings.map(keyOf);
  const doc: Draft["doc"] = {
    schemaVersion: 1,
    ...head,
    ...rangeOf(findings),
    users: findings.length,
    tally: JSON.stringify(tallyOf(findings)),
    ...(phoneKey && {
      phones: sealPhones(
        findings.map(({ account }) => account),
        phoneKey,
      ),
    }),
    // A few users are read sooner than their filter.
    ...(findings.length >= 100 && { search: searchFilterOf(keys, details) }),
    ...(reminders.length > 0 && { due: pack(reminders) }),
  };
  const draft = { id, doc, keys: JSON.stringify(keys), rows: JSON.stringify(details) };
  const bytes = Buffer.byteLength(draft.keys) + Buffer.byteLength(draft.rows) + plainBytes(doc);
  if (bytes <= MAX_BYTES || findings.length === 1) return [draft];
  const half = findings.length >> 1;
  return [
    ...draftsOf(findings.slice(0, half), `${id}a`, head, phoneKey, shortlisted),
    ...draftsOf(findings.slice(half), `${id}b`, { ...head, token: null }, phoneKey, shortlisted),
  ];
}

/** The page is written down before `audited` is waited for, so that its users are not held meanwhile. */
export function toChunks(
  findings: Finding[],
  audited: Promise<Set<string>>,
  { tenantId, index, pages }: Lane,
  token: string | null,
  { deleteAt, phoneKey, isShortlisted }: Packing,
): Promise<Chunk[]> {
  const shortlisted = new Set(
    findings.filter(({ reminder }) => reminder && isShortlisted(reminder)),
  );
  const id = `${scopePrefix(tenantId)}${String(index).padStart(3, "0")}.${String(pages).padStart(7, "0")}`;
  const drafts = draftsOf(findings, id, { tenantId, token, deleteAt }, phoneKey, shortlisted);
  return audited.then((uids) => Promise.all(drafts.map((draft) => finish(corrected(draft, uids)))));
}
