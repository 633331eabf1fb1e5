// Lets a search pass over a chunk unread. Each run of five characters in its users' names, emails and
// uids sets one bit. The bits are stored in slices, so a search fetches only the few that it needs.
// All of this is a released format.
import { fold } from "../../model/search-text.js";

const RUN = 5;
/** A run is six bits of each character, which is all that capitals and digits need. */
const RUN_MASK = 2 ** (6 * RUN) - 1;
const SLICES = 64;
const SLICE_BYTES = 256;
/** 17 bits number all of the slices' bits. */
const SHIFT = 32 - 17;

/** By `s` and the slice's number. */
export type SearchFilter = Record<string, Buffer>;

/** The bit of each run, in order. */
function bitsOf(text: string): Int32Array {
  const mask = RUN_MASK;
  const shift = SHIFT;
  const bits = new Int32Array(text.length);
  for (let at = 0, run = 0; at < bits.length; at++) {
    run = ((run << 6) | (text.charCodeAt(at) & 63)) & mask;
    bits[at] = Math.imul(run, 0x9e3779b1) >>> shift;
  }
  return bits.subarray(RUN - 1);
}

export function filterOf(texts: string[]): SearchFilter {
  const bits = Buffer.alloc(SLICES * SLICE_BYTES);
  const set = bitsOf(fold(texts.join("\n")));
  for (let at = 0; at < set.length; at++) {
    const bit = set[at] as number;
    (bits[bit >> 3] as number) |= 1 << (bit & 7);
  }
  return Object.fromEntries(
    Array.from({ length: SLICES }, (_, at) => [
      `s${at}`,
      bits.subarray(at * SLICE_BYTES, (at + 1) * SLICE_BYTES),
    ]),
  );
}

/** With more, the slices would cost more to fetch than they spare. */
const MAX_PROBES = 6;

export interface Probe {
  slices: string[];
  /** A chunk without a filter may hold anything. */
  mayHold(filter: SearchFilter | undefined): boolean;
}

/** `null` for a part that is too short to have a run. */
export function probeFor(part: string): Probe | null {
  const all = bitsOf(fold(part));
  if (all.length === 0) return null;
  const step = Math.max(1, all.length / MAX_PROBES);
  const bits = Array.from(
    { length: Math.min(all.length, MAX_PROBES) },
    (_, at) => all[Math.floor(at * step)] as number,
  );
  const sliceOf = (bit: number): string => `s${Math.floor(bit / (8 * SLICE_BYTES))}`;
  return {
    slices: [...new Set(bits.map(sliceOf))],
    mayHold: (filter) =>
      !filter ||
      bits.every(
        (bit) => (filter[sliceOf(bit)]?.[(bit >> 3) % SLICE_BYTES] ?? 0) & (1 << (bit & 7)),
      ),
  };
}
