// Reads every scope, several ranges of uids at a time.
import { accountsAfter, type Account } from "../../platform/auth/account.js";
import type { AccountPage, PageRequest } from "../../platform/auth/reads.js";
import { isTransient, MfaError } from "../../platform/errors.js";
import type { Lane, Position } from "../store/reports.js";
import {
  guess,
  isAscending,
  isDense,
  tryTokens,
  usable,
  type Page,
  type Search,
  type Split,
} from "./splits.js";

export interface Scan {
  /** Changed in place. */
  position: Position;
  /** Sorted. */
  tenantIds: string[];
  width: number;
  pageSize: number;
  readPage(this: void, request: PageRequest): Promise<AccountPage>;
  /** Like `readPage`, without retries. */
  probe(this: void, request: PageRequest): Promise<AccountPage>;
  /** Up to `count` tokens from the last run. */
  hints(tenantId: string | null, count: number): string[];
  /** Takes in a page, and calls `advance` in the same tick as it adds it to the next checkpoint. */
  accept(page: ScannedPage, advance: () => void): Promise<void>;
  shouldPause(): boolean;
}

export interface ScannedPage extends Omit<Page, "next"> {
  lane: Lane;
}

/** The next page of a lane that is under way. */
interface Upcoming {
  page: Promise<Page>;
  /** The lane has passed the last user that it had stored, so all that follows is new. */
  isCaughtUp: boolean;
}

/** Guessing costs a second or two, which a small scope would not win back. */
const PAGES_BEFORE_GUESSING = 2;

function assertOrderly(lane: Lane, { accounts, next, token }: Page): void {
  if (next !== null && next === token) throw new MfaError("internal", "Auth repeats a page.");
  const isOneOfSeveral = lane.until !== null || lane.index > 0;
  if (isOneOfSeveral && !isAscending(accounts)) {
    throw new MfaError("internal", "Auth did not list users in uid order. Set MFA_SCAN_LANES=1.");
  }
}

async function timed(read: Scan["readPage"], request: PageRequest): Promise<Page> {
  const requestedAt = Date.now();
  return { ...(await read(request)), token: request.token, requestedAt };
}

class Scanner {
  private readonly upcoming = new Map<Lane, Upcoming>();
  private readonly running = new Map<Lane, Promise<void>>();
  private readonly failures: unknown[] = [];
  /** Those that have no lane yet. The project's own is "". */
  private readonly scopes: string[];
  private isSplitting = false;
  private hasProgressed = false;

  constructor(private readonly job: Scan) {
    const { lastScope } = job.position;
    this.scopes = ["", ...job.tenantIds].filter((scope) => lastScope === null || scope > lastScope);
  }

  async run(): Promise<boolean> {
    for (this.startSteps(); this.running.size > 0; this.startSteps()) {
      await Promise.race(this.running.values());
    }
    if (this.failures.length > 0) throw this.failures[0];
    return this.job.position.lanes.length === 0 && this.scopes.length === 0;
  }

  private mayGoOn(): boolean {
    // A pause needs progress first, or a chain of tasks could go on for ever.
    const isPaused = this.hasProgressed && this.job.shouldPause();
    return this.failures.length === 0 && !isPaused;
  }

  private startSteps(): void {
    const { running, job } = this;
    while (running.size < job.width && this.mayGoOn()) {
      const lane = job.position.lanes.find((open) => !running.has(open)) ?? this.openScope();
      if (!lane) return;
      const step = this.step(lane).catch((error: unknown) => void this.failures.push(error));
      running.set(
        lane,
        step.finally(() => running.delete(lane)),
      );
    }
  }

  private openScope(): Lane | undefined {
    const scope = this.scopes.shift();
    if (scope === undefined) return undefined;
    const range = { token: null, after: null, until: null, pages: 0 };
    const lane: Lane = { tenantId: scope || null, index: 0, ...range, split: "hints" };
    this.job.position.lanes.push(lane);
    this.job.position.lastScope = scope;
    return lane;
  }

  private read({ tenantId }: Lane, token: string | null): Promise<Page> {
    return timed(this.job.readPage, { tenantId, token, size: this.job.pageSize });
  }

  /** Auth works on the next page while we work on this one. A pause drops it. */
  private readAhead(lane: Lane, token: string, isCaughtUp: boolean): void {
    const page = this.read(lane, token);
    page.catch(() => undefined); // It fails the step that comes to need it.
    this.upcoming.set(lane, { page, isCaughtUp });
  }

  /** Resolves to null if Auth works but refuses the token. In an outage it throws, so the checkpoint is kept. */
  private async readStored(lane: Lane, token: string): Promise<Page | null> {
    try {
      return await this.read(lane, token);
    } catch (error) {
      if (!isTransient(error)) return null;
      await this.job.readPage({ tenantId: lane.tenantId, token: null, size: 1 });
      return this.read(lane, token).catch(() => null);
    }
  }

  /** A stored token may be stale or point anywhere. Unless its page overlaps what the lane has read, the lane starts from the top. */
  private async reenter(lane: Lane): Promise<Page> {
    const { token, after } = lane;
    if (token !== null && after !== null) {
      const page = await this.readStored(lane, token);
      const overlaps = page?.accounts.some(
        ({ uid }, at) => uid === after || (at === 0 && uid < after),
      );
      if (page && overlaps) return page;
    }
    return this.read(lane, null);
  }

  /** One search for splits runs at a time. `undefined` if there is no room for this one. */
  private async search(
    { tenantId }: Lane,
    find: (search: Search) => Promise<Split[]>,
  ): Promise<Split[] | undefined> {
    const { job } = this;
    const count = this.roomForLanes();
    if (this.isSplitting || count < 1) return undefined;
    const probe = (token: string, size: number): Promise<Page> =>
      timed(job.probe, { tenantId, token, size });
    this.isSplitting = true;
    try {
      return await find({ count, pageSize: job.pageSize, probe });
    } finally {
      this.isSplitting = false;
    }
  }

  /** The bound keeps the checkpoint small when there are many large tenants. */
  private roomForLanes(): number {
    const { width, position } = this.job;
    return Math.min(width - 1, 3 * width - position.lanes.length);
  }

  /** The last run's tokens need no sample, so they are tried while the lane's own page is read. */
  private tryHints(lane: Lane): Promise<Split[] | undefined> | undefined {
    const count = this.roomForLanes();
    if (lane.split !== "hints" || count < 1) return undefined;
    const hints = this.job.hints(lane.tenantId, count);
    if (hints.length > 0) return this.search(lane, (search) => tryTokens(search, hints));
    lane.split = "guesses";
    return undefined;
  }

  /** `undefined` if nothing was tried. */
  private async divide(
    lane: Lane,
    sample: Account[],
    hinted: Split[] | undefined,
  ): Promise<Split[] | undefined> {
    if (sample.length === 0) return undefined;
    if (hinted) return usable(hinted, sample, this.job.width - 1);
    const isLarge = lane.pages >= PAGES_BEFORE_GUESSING || isDense(sample);
    if (lane.split !== "guesses" || !isLarge) return undefined;
    return this.search(lane, (search) => guess(search, sample));
  }

  /** Each lane ends with the users that the next one was found by, so there is no gap or overlap. */
  private addLanes(first: Lane, splits: Split[]): void {
    first.split = splits.length === 0 && first.split === "hints" ? "guesses" : null;
    first.until = splits[0]?.after ?? null;
    for (const [at, { token, after, page }] of splits.entries()) {
      const until = splits[at + 1]?.after ?? null;
      const lane = {
        tenantId: first.tenantId,
        index: at + 1,
        token,
        after,
        until,
        pages: 0,
        split: null,
      };
      this.job.position.lanes.push(lane);
      this.upcoming.set(lane, { page: Promise.resolve(page), isCaughtUp: false });
    }
  }

  private async step(lane: Lane): Promise<void> {
    const { after, until } = lane;
    const upcoming = this.upcoming.get(lane);
    this.upcoming.delete(lane);
    const [page, hinted] = await Promise.all([
      upcoming?.page ?? this.reenter(lane),
      this.tryHints(lane),
    ]);
    assertOrderly(lane, page);
    const { accounts, next, token, requestedAt } = page;

    const unseen = upcoming?.isCaughtUp ? accounts : accountsAfter(accounts, after);
    const mine = until === null ? unseen : unseen.filter(({ uid }) => uid <= until);
    const isDone = next === null || (until !== null && accounts.some(({ uid }) => uid >= until));
    const hasMet = unseen.length > 0 || accounts.at(-1)?.uid === after;
    if (!isDone) this.readAhead(lane, next, hasMet || upcoming?.isCaughtUp === true);
    const splits = isDone ? undefined : await this.divide(lane, mine, hinted);

    // The callback below must not reference the accounts, or the garbage collector would keep copying a page for each lane.
    const last = mine.at(-1)?.uid;
    const isEmpty = accounts.length === 0;
    const wasUnderWay = upcoming !== undefined;
    const { position } = this.job;
    return this.job.accept({ lane, token, accounts: mine, requestedAt }, () => {
      this.hasProgressed ||= isDone || wasUnderWay || last !== undefined;
      if (isDone) {
        position.lanes.splice(position.lanes.indexOf(lane), 1);
        return;
      }
      if (!isEmpty) lane.token = token;
      lane.after = last ?? after;
      if (last !== undefined) lane.pages++;
      if (splits) this.addLanes(lane, splits);
    });
  }
}

/** Resolves to false if it paused before the end. */
export function scan(job: Scan): Promise<boolean> {
  return new Scanner(job).run();
}
