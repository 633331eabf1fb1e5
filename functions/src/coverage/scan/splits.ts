// Finds the places at which lanes can begin.
import type { Account } from "../../platform/auth/account.js";
import type { AccountPage } from "../../platform/auth/reads.js";

export interface Page extends AccountPage {
  token: string | null;
  /** When it was asked for, which may be well before it is worked on. */
  requestedAt: number;
}

/** A place to begin a lane: a token, and the last of the first few users that it was seen to lead to. */
export interface Split {
  token: string;
  after: string;
  /** What the token gave. It serves as the lane's first page. */
  page: Page;
}

export interface Search {
  count: number;
  pageSize: number;
  probe(this: void, token: string, size: number): Promise<Page>;
}

/** A lane can verify its token for as long as one of this many users still exists. */
const PROBE_SIZE = 10;

/** Below the surrogates, JavaScript's order and UTF-8's agree, whichever Auth sorts by. */
function sortsAlike(uid: string): boolean {
  return !/[\ud800-\uffff]/.test(uid);
}

export function isAscending(accounts: Account[]): boolean {
  return accounts.every(({ uid }, at) => {
    const before = accounts[at - 1]?.uid;
    return before === undefined || before < uid || !sortsAlike(before + uid);
  });
}

/** A whole page whose uids begin alike is a small part of the scope, if uids are random. */
export function isDense(sample: Account[]): boolean {
  return sample.length >= 1000 && sample[0]?.uid[0] === sample.at(-1)?.uid[0];
}

/** How often uids have each letter and digit after their first `shared` characters, in order. */
function alphabetOf(uids: string[], shared: number): [character: string, times: number][] {
  const times = new Map<string, number>();
  for (const uid of uids) {
    // The first of them is in order, and so tells nothing of the rest. But it may be the only one.
    const rest = uid.length > shared + 8 ? uid.slice(shared + 1, shared + 32) : uid.slice(shared);
    for (const character of rest.match(/[^\W_]/g) ?? [])
      times.set(character, (times.get(character) ?? 0) + 1);
  }
  return [...times].sort(([a], [b]) => (a < b ? -1 : 1));
}

interface Candidate {
  token: string;
  /** In proportion to the users that are expected to begin with it. */
  weight: number;
}

/** `count` tokens at most, with as much weight between one and the next as can be. */
function spreadByWeight(candidates: Candidate[], count: number): string[] {
  const share = candidates.reduce((sum, { weight }) => sum + weight, 0) / (count + 1);
  const tokens: string[] = [];
  let passed = 0;
  for (const { token, weight } of candidates) {
    if (tokens.length < count && passed >= share * (tokens.length + 1)) tokens.push(token);
    passed += weight;
  }
  return tokens;
}

/** `count` of the items at most, evenly spaced, and not the very first if some are left out. */
export function spread<T>(items: T[], count: number): T[] {
  if (items.length <= count) return items;
  const step = items.length / (count + 1);
  return Array.from({ length: count }, (_, at) => items[Math.floor((at + 1) * step)] as T);
}

/** Asks where each token leads. One that fails, or leads to too few users, is dropped. */
export async function tryTokens({ probe, pageSize }: Search, tokens: string[]): Promise<Split[]> {
  const found = new Map<string, Split>();
  await Promise.all(
    tokens.map(async (token) => {
      const page = await probe(token, Math.max(pageSize, PROBE_SIZE)).catch(() => null);
      const after = page?.accounts[PROBE_SIZE - 1]?.uid;
      if (page && after && sortsAlike(after)) found.set(after, { token, after, page });
    }),
  );
  return [...found.values()].sort((a, b) => (a.after < b.after ? -1 : 1));
}

/** Only places beyond `sample`, the page that was read last, are of use. */
export function usable(splits: Split[], sample: Account[], count: number): Split[] {
  if (!isAscending(sample)) return [];
  const passed = sample.at(-1)?.uid ?? "";
  return spread(
    splits.filter(({ after }) => after > passed),
    count,
  );
}

/**
 * In practice a token is the last uid of a page, so a made-up uid may do. The sample shows which
 * characters uids use, and a round of probes shows at which position they begin to differ.
 */
export async function guess(search: Search, sample: Account[]): Promise<Split[]> {
  if (!isAscending(sample)) return [];
  // A few uids of another kind, such as a first admin's, may come before the rest.
  const uids = sample.slice(sample.length >> 3).map(({ uid }) => uid);
  const first = uids[0] ?? "";
  const last = uids.at(-1) ?? "";
  let shared = 0;
  while (shared < last.length && first[shared] === last[shared]) shared++;
  const alphabet = alphabetOf(uids, shared);

  // One probe for each position: is there anyone beyond the uids that begin like the last one?
  const stems = Array.from({ length: shared + 1 }, (_, length) => last.slice(0, length)).slice(-40);
  const beyond = await Promise.all(
    stems.map(async (stem) => {
      const token = `${last.slice(0, stem.length + 1)}\x7f`;
      return usable(await tryTokens({ ...search, pageSize: PROBE_SIZE }, [token]), sample, 1);
    }),
  );

  let best: Split[] = [];
  for (const stem of stems.filter((_, at) => beyond[at]?.length).slice(0, 3)) {
    const candidates = alphabet
      .flatMap(([a, timesA]) =>
        alphabet.map(([b, timesB]) => ({ token: stem + a + b, weight: timesA * timesB })),
      )
      .filter(({ token }) => token > last);
    // Few candidates mean counted uids, of which only the low ones exist: all are tried.
    const tried =
      candidates.length <= 100
        ? candidates.map(({ token }) => token)
        : spreadByWeight(candidates, search.count);
    const found = usable(await tryTokens(search, tried), sample, search.count);
    if (found.length > best.length) best = found;
    if (best.length > search.count / 4) break;
  }
  return best;
}
