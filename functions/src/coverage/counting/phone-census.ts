// Finds the numbers that several accounts share, exactly, in about 60 bytes for each phone.
import type { SharedPhone, SharedPhones } from "../../model/types/report.js";
import { eachConcurrently } from "../../platform/concurrency.js";
import { BLOCK, holderAt, idAt, maskedNumber, RECORD } from "./sealed-phones.js";

const LISTED = 25;
const SAMPLE = 5;
const WORDS = RECORD / 4;

type Holder = SharedPhone["sample"][0];

/** For each record, the first one with the same number. Blocks are as good as random, so they are their own hash. */
function firstOfEach(words: Uint32Array): Uint32Array {
  const firsts = new Uint32Array(words.length / WORDS);
  const table = new Int32Array(2 * firsts.length).fill(-1);
  const isSame = (a: number, b: number): boolean => {
    for (let word = 0; word < BLOCK / 4; word++)
      if (words[a * WORDS + word] !== words[b * WORDS + word]) return false;
    return true;
  };
  for (let at = 0; at < firsts.length; at++) {
    let slot = (words[at * WORDS] as number) % table.length;
    while (table[slot] !== -1 && !isSame(table[slot] as number, at))
      slot = (slot + 1) % table.length;
    if (table[slot] === -1) table[slot] = at;
    firsts[at] = table[slot] as number;
  }
  return firsts;
}

export class PhoneCensus {
  private readonly pages: { records: Buffer; readHolders: () => Promise<Holder[]> }[] = [];

  constructor(
    private readonly key: string,
    private readonly minUsers: number,
  ) {}

  /** `readHolders` gives the page's users again. It is called only if one of them is in a sample. */
  add(records: Buffer, readHolders: () => Promise<Holder[]>): void {
    if (records.length > 0) this.pages.push({ records, readHolders });
  }

  async count(): Promise<SharedPhones> {
    const { pages, key, minUsers } = this;
    const words = new Uint32Array(pages.reduce((sum, { records }) => sum + records.length / 4, 0));
    const all = Buffer.from(words.buffer);
    pages.reduce((at, { records }) => at + records.copy(all, at), 0);
    const firsts = firstOfEach(words);
    const sizes = new Uint32Array(firsts.length);
    for (const first of firsts) (sizes[first] as number)++;
    const sizeOf = (first: number): number => sizes[first] as number;

    const shared = firsts.filter((first, at) => first === at && sizeOf(first) >= minUsers);
    const largest = [...shared.sort((a, b) => sizeOf(b) - sizeOf(a) || a - b).subarray(0, LISTED)];
    const listed = new Map(
      largest.map((first) => {
        const id = idAt(all, first);
        return [
          first,
          {
            id,
            phoneNumber: maskedNumber(id, key),
            users: sizeOf(first),
            admins: 0,
            sample: [] as Holder[],
          },
        ];
      }),
    );

    let users = 0;
    let next = 0;
    const sampling: (() => Promise<void>)[] = [];
    for (const { records, readHolders } of pages) {
      const blanks: [place: number, blank: Holder][] = [];
      for (let at = 0, counted = -1; at < records.length / RECORD; at++) {
        const first = firsts[next++] as number;
        if (sizeOf(first) < minUsers) continue;
        const { place, isAdmin } = holderAt(records, at);
        // A user's records stand together, so one with two shared numbers counts once.
        if (place !== counted) users++;
        counted = place;
        const entry = listed.get(first);
        if (entry && isAdmin) entry.admins++;
        if (!entry || entry.sample.length === SAMPLE) continue;
        const blank = { uid: "", tenantId: null, email: null };
        entry.sample.push(blank);
        blanks.push([place, blank]);
      }
      if (blanks.length === 0) continue;
      sampling.push(async () => {
        const holders = await readHolders();
        for (const [place, blank] of blanks) {
          const { uid, tenantId, email } = holders[place] as Holder;
          Object.assign(blank, { uid, tenantId, email });
        }
      });
    }
    await eachConcurrently(sampling, 8, (fill) => fill());
    return { minUsers, numbers: shared.length, users, listed: [...listed.values()] };
  }
}
