// Erasure in the packed rows of reports. Only a chunk that can hold a subject is read, and only once.
import type { DocumentReference, DocumentSnapshot } from "firebase-admin/firestore";
import { AT, type Detail, type Key } from "../coverage/counting/finding.js";
import { holderAt, idAt, RECORD } from "../coverage/counting/sealed-phones.js";
import { chunkHeads, chunksOf, pack, unpack, type ChunkDoc } from "../coverage/store/chunks.js";
import { searchFilterOf } from "../coverage/store/packing.js";
import { probeFor } from "../coverage/store/search-filter.js";
import { eachConcurrently } from "../platform/concurrency.js";
import { db, eachDoc, fetched } from "../platform/firestore/database.js";
import type { UserRef } from "../platform/keys.js";
import type { Person } from "./directory.js";
import { rewrite, type Trace } from "./documents.js";
import { ERASED, scrubText } from "./free-text.js";
import { scrub } from "./scrub.js";
import type { Subjects } from "./subjects.js";

/** With more emails than this, nearly every chunk's search filter matches one, so none is read. */
const MOST_EMAILS_TO_FILTER = 200;
/** Chunks are held in memory between the search and the write. One beyond this is read again. */
const MOST_BYTES_HELD = 512 * 1024 * 1024;
/** The search filter is large and is made anew. One slice shows whether the chunk has a filter. */
const FIELDS = ["tenantId", "tally", "keys", "rows", "phones", "search.s0"];

interface Chunk extends Pick<ChunkDoc, "tenantId" | "lowest" | "highest" | "tally"> {
  ref: DocumentReference<ChunkDoc>;
  mayHoldEmail: boolean;
  /** How many of the subjects it has been searched for. */
  searchedFor: number;
  /** The people of whom it still holds more than a uid. */
  holds: Set<Person>;
  snapshot?: DocumentSnapshot<ChunkDoc>;
}

async function listChunks(reportIds: string[], { givenEmails }: Subjects): Promise<Chunk[]> {
  const usesFilter = givenEmails.size <= MOST_EMAILS_TO_FILTER;
  // Most chunks hold an email's domain, so the part before it is asked for by itself too.
  const probes = [...(usesFilter ? givenEmails : [])].map((email) =>
    [email, email.replace(/@[^@]*$/, "")].map(probeFor),
  );
  const slices = [...new Set(probes.flat().flatMap((probe) => probe?.slices ?? []))];
  const fields = slices.map((slice) => `search.${slice}` as "search");
  const chunks: Chunk[] = [];
  await eachConcurrently(reportIds, 4, async (reportId) => {
    const heads = chunkHeads(reportId, "tenantId", "lowest", "highest", "tally", ...fields);
    for await (const doc of eachDoc(heads)) {
      const { search, ...head } = doc.data();
      const mayHoldEmail =
        !usesFilter ||
        probes.some((both) => both.every((probe) => probe?.mayHold(search) !== false));
      const ref = chunksOf(reportId).doc(doc.id);
      chunks.push({ ...head, ref, mayHoldEmail, searchedFor: 0, holds: new Set() });
    }
  });
  return chunks;
}

/** A chunk's sums name those who granted its exemptions, who may be in any other. */
function scrubbedTally(tally: string, subjects: Subjects): string {
  if (!tally.includes('"uid"')) return tally;
  return JSON.stringify(scrub({ sums: JSON.parse(tally) as unknown }, subjects).sums);
}

/** Returns the same object if nothing changes. */
function scrubbedChunk(chunk: ChunkDoc, subjects: Subjects): ChunkDoc {
  const { directory } = subjects;
  const keys = unpack<Key>(chunk.keys);
  const details = unpack<Detail>(chunk.rows);
  const tally = scrubbedTally(chunk.tally, subjects);
  let isChanged = false;
  for (const [at, key] of keys.entries()) {
    const detail = details[at] as Detail;
    const exemption = detail[AT.exemption];
    const user = { uid: key[0], tenantId: chunk.tenantId };
    const isSubject = subjects.has(user);
    if (!isSubject && !exemption) continue;
    const was = JSON.stringify([key, detail]);
    if (isSubject) {
      if (exemption) exemption[1] = ERASED;
      detail[AT.email] = null;
      // A row of an earlier release is shorter, and is known by that.
      if (detail.length > AT.displayName) detail[AT.displayName] = null;
      // The fingerprint of their factors is a hash over some of a number's digits.
      key[1] &&= ERASED;
    } else if (exemption) {
      const row = { ...user, email: detail[AT.email], displayName: detail[AT.displayName] };
      const parties = [directory.add(row), ...directory.exemptionAuthorsOf(user)];
      exemption[1] = scrubText(exemption[1], subjects, { parties, time: NaN });
    }
    isChanged ||= JSON.stringify([key, detail]) !== was;
  }

  if (!isChanged) return tally === chunk.tally ? chunk : { ...chunk, tally };
  const search = chunk.search && { search: searchFilterOf(keys, details) };
  return { ...chunk, tally, keys: pack(keys), rows: pack(details), ...search };
}

/** Records what a chunk's rows say about the subjects, and returns those of whom it holds anything. */
function learnFromRows({ tenantId, keys, rows, phones }: ChunkDoc, subjects: Subjects): Person[] {
  const details = unpack<Detail>(rows);
  const byPlace = new Map<number, Person>();
  const held: Person[] = [];
  for (const [at, [uid, factorFingerprint]] of unpack<Key>(keys).entries()) {
    const detail = details[at] as Detail;
    const email = detail[AT.email];
    const displayName = detail[AT.displayName];
    const person = subjects.matchRow({ uid, tenantId, email, displayName });
    if (!person) continue;
    byPlace.set(at, person);
    const texts = [email, displayName, factorFingerprint, detail[AT.exemption]?.[1]];
    if (texts.some((text) => text && text !== ERASED)) held.push(person);
  }
  for (let at = 0; phones && byPlace.size > 0 && at < phones.length / RECORD; at++) {
    byPlace.get(holderAt(phones, at).place)?.phoneIds.add(idAt(phones, at));
  }
  return held;
}

function mayHold({ tenantId, lowest, highest }: Chunk, user: UserRef): boolean {
  return tenantId === user.tenantId && lowest <= user.uid && user.uid <= highest;
}

export class RowSearch {
  private chunks: Chunk[] = [];
  private bytesHeld = 0;

  constructor(private readonly subjects: Subjects) {}

  /** Learns who has had the given emails, and then looks wherever else those uids may be. */
  async search(reportIds: string[]): Promise<void> {
    const { subjects } = this;
    this.chunks = await listChunks(reportIds, subjects);
    const inTenant = this.chunks.filter(({ tenantId }) => tenantId === subjects.tenantId);
    let known: number;
    do {
      known = subjects.people.length;
      await eachConcurrently(inTenant, 8, async (chunk) => {
        const unsought = subjects.people.slice(chunk.searchedFor);
        if (!chunk.mayHoldEmail && !unsought.some((person) => mayHold(chunk, person))) return;
        const doc = await this.read(chunk);
        for (const person of doc ? learnFromRows(doc, subjects) : []) chunk.holds.add(person);
        chunk.mayHoldEmail = false;
        chunk.searchedFor = subjects.people.length;
      });
    } while (subjects.people.length > known);
  }

  /** Call this once the subjects are final. `exemptUsers` are others whose rows may name one. */
  async traces(exemptUsers: UserRef[]): Promise<Trace[]> {
    const { subjects } = this;
    const traces: Trace[] = [];
    const change = (doc: ChunkDoc): ChunkDoc => scrubbedChunk(doc, subjects);
    const wouldChange = async (chunk: Chunk): Promise<boolean> => {
      if ([...chunk.holds].some((person) => subjects.has(person))) return true;
      if (scrubbedTally(chunk.tally, subjects) !== chunk.tally) return true;
      const doc = exemptUsers.some((user) => mayHold(chunk, user)) && (await this.read(chunk));
      return doc ? change(doc) !== doc : false;
    };
    await eachConcurrently(this.chunks, 8, async (chunk) => {
      if (!(await wouldChange(chunk))) return;
      const { ref } = chunk;
      traces.push({ collection: ref.parent.id, erase: () => rewrite(ref, change, chunk.snapshot) });
    });
    return traces;
  }

  private async read(chunk: Chunk): Promise<ChunkDoc | undefined> {
    if (chunk.snapshot) return chunk.snapshot.data();
    const [snapshot] = await fetched(db().getAll(chunk.ref, { fieldMask: FIELDS }));
    const doc = snapshot?.data() as ChunkDoc | undefined;
    if (!doc) return undefined;
    this.bytesHeld += doc.keys.length + doc.rows.length + (doc.phones?.length ?? 0);
    if (this.bytesHeld <= MOST_BYTES_HELD) chunk.snapshot = snapshot as DocumentSnapshot<ChunkDoc>;
    return doc;
  }
}
