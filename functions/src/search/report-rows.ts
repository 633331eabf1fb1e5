// Looks through a report's rows for part of a name, an email or a uid.
import type { DocumentSnapshot } from "firebase-admin/firestore";
import { gunzipSync } from "node:zlib";
import { AT, toRow, type Detail, type Key } from "../coverage/counting/finding.js";
import { chunksOf, headsFrom, rowsGone, type ChunkDoc } from "../coverage/store/chunks.js";
import { probeFor, type Probe, type SearchFilter } from "../coverage/store/search-filter.js";
import { fold } from "../model/search-text.js";
import type { Row } from "../model/types/report.js";
import { db, fetched } from "../platform/firestore/database.js";

/** A chunk's id, and a row's place in it. */
export type Place = [chunkId: string, offset: number];

export interface Search {
  reportId: string;
  tenantId: string | undefined;
  part: string;
  from: Place;
  size: number;
  /** How many chunks to look at. With a filter, looking costs a fraction of reading. */
  maxChunks: number;
  isKnown(this: void, row: Row): boolean;
}

const CHUNKS_PER_READ = 20;
const LOOKS_PER_READ = 5;

/**
 * A name may be typed in any order, as in "Smith, Anna". This gives the ways to match: a text
 * matches if it holds every part of one of them.
 */
function waysToMatch(query: string): string[][] {
  const words = query.split(/[\s,]+/).filter((word) => fold(word) !== "");
  if (words.some((word) => probeFor(word))) return [words];
  // The search filter can't find such short words one by one, but it can find them side by side.
  const rotations = words.map((_, at) => [...words.slice(at), ...words.slice(0, at)].join(" "));
  return [...new Set([query, ...rotations.slice(0, 4)])]
    .filter((text) => fold(text))
    .map((text) => [text]);
}

function isMatch(text: string, ways: string[][]): boolean {
  const folded = fold(text);
  return ways.some((parts) => parts.every((part) => folded.includes(part)));
}

/** Most chunks hold no match, which their text shows without being parsed. */
function matchesIn(
  { tenantId, keys, rows }: Pick<ChunkDoc, "tenantId" | "keys" | "rows">,
  ways: string[][],
): [offset: number, row: Row][] {
  const keysText = gunzipSync(keys).toString();
  const rowsText = gunzipSync(rows).toString();
  const inJson = ways.map((parts) => parts.map((part) => fold(JSON.stringify(part).slice(1, -1))));
  if (!isMatch(keysText, inJson) && !isMatch(rowsText, inJson)) return [];
  const wanted = ways.map((parts) => parts.map(fold));
  const details = JSON.parse(rowsText) as Detail[];
  return (JSON.parse(keysText) as Key[]).flatMap((key, at): [number, Row][] => {
    const detail = details[at] as Detail;
    const texts = [key[0], detail[AT.email], detail[AT.displayName]];
    const isFound = texts.some((text) => text && isMatch(text, wanted));
    return isFound ? [[at, toRow(key, detail, tenantId)]] : [];
  });
}

/** `null` if one of the ways is too short for the search filter. */
function probeForAny(ways: string[][]): Probe | null {
  const probes = ways.map((parts) => parts.flatMap((part) => probeFor(part) ?? []));
  if (probes.some(({ length }) => length === 0)) return null;
  return {
    slices: [...new Set(probes.flat().flatMap(({ slices }) => slices))],
    mayHold: (filter) => probes.some((all) => all.every((probe) => probe.mayHold(filter))),
  };
}

/** Hands back what it has as soon as it has something, so that results appear as they are found. */
export async function searchRows({
  reportId,
  tenantId,
  part,
  from,
  size,
  maxChunks,
  isKnown,
}: Search): Promise<{ rows: Row[]; next: Place | null }> {
  const ways = waysToMatch(part);
  const probe = probeForAny(ways);
  const limit = probe ? maxChunks * LOOKS_PER_READ : maxChunks;
  const heads = headsFrom(reportId, tenantId, from[0], "users").select(
    ...(probe?.slices.map((slice) => `search.${slice}`) ?? []),
  );
  const { docs } = await fetched(heads.limit(limit + 1).get());
  const beyond = docs[limit]?.id;
  const ids = docs
    .slice(0, limit)
    .filter((doc) => probe?.mayHold(doc.get("search") as SearchFilter | undefined) ?? true)
    .map(({ id }) => id);
  const read = (at: number): Promise<DocumentSnapshot[]> => {
    const refs = ids.slice(at, at + CHUNKS_PER_READ).map((id) => chunksOf(reportId).doc(id));
    const reading = fetched(
      refs.length > 0
        ? db().getAll(...refs, { fieldMask: ["tenantId", "keys", "rows"] })
        : Promise.resolve([]),
    );
    reading.catch(() => undefined); // It fails whoever comes to need it.
    return reading;
  };
  const rows: Row[] = [];
  for (let reading = read(0), passed = CHUNKS_PER_READ; ; passed += CHUNKS_PER_READ) {
    const chunks = await reading;
    if (passed < maxChunks) reading = read(passed);
    for (const chunk of chunks) {
      if (!chunk.exists) throw rowsGone(reportId);
      for (const [offset, row] of matchesIn(chunk.data() as ChunkDoc, ways)) {
        if ((chunk.id === from[0] && offset < from[1]) || isKnown(row)) continue;
        if (rows.length === size) return { rows, next: [chunk.id, offset] };
        rows.push(row);
      }
    }
    const following = ids[passed] ?? beyond;
    if (passed >= ids.length || rows.length > 0 || passed >= maxChunks)
      return { rows, next: following ? [following, 0] : null };
  }
}
