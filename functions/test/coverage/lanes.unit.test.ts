import fc from "fast-check";
import { scan, type Scan } from "../../src/coverage/scan/lanes.js";
import { ConcurrencyLimiter } from "../../src/coverage/scan/concurrency-limiter.js";
import { unavailable } from "../../src/platform/retry.js";
import type { Position } from "../../src/coverage/store/reports.js";
import { toAccount } from "../../src/platform/auth/account.js";
import type { PageRequest } from "../../src/platform/auth/reads.js";
import { Users } from "../support/stand-in-users.js";

const uid = fc.oneof(
  fc.stringMatching(/^[0-9A-Za-z]{6}$/),
  fc.nat(999).map((n) => `auth0|user-${String(n).padStart(3, "0")}`),
  fc.string({ unit: "binary", minLength: 1, maxLength: 3 }),
);
const uids = (maxLength: number) => fc.array(uid, { maxLength, size: "max" });

const world = fc.record({
  scopes: fc.array(uids(400), { minLength: 1, maxLength: 3 }),
  hints: fc.array(fc.oneof(uid, fc.constantFrom("error", "empty", "anywhere")), { maxLength: 12 }),
  opaque: fc.boolean(),
  width: fc.integer({ min: 1, max: 8 }),
  pageSize: fc.integer({ min: 3, max: 40 }),
  newcomers: uids(40),
  // Decides, in turn, every delay, deletion, crash, pause and stale token.
  dice: fc.infiniteStream(fc.noBias(fc.nat(999))),
});

test("every user who exists throughout is counted exactly once, and nobody twice", async () => {
  let mostLanes = 0;
  const property = fc.asyncProperty(
    world,
    async ({ scopes, hints, opaque, width, pageSize, newcomers, dice }) => {
      const roll = () => dice.next().value as number;
      const tenantIds = scopes.slice(1).map((_, at) => `t${at}`);
      const stores = new Map([null, ...tenantIds].map((id) => [id, new Users()]));
      const lasting = new Set<string>();
      [...stores].forEach(([id, users], at) => {
        for (const localId of scopes[at]) {
          users.put({ localId });
          lasting.add(`${id}/${localId}`);
        }
      });

      // A token of an earlier era has gone stale: it fails, gives nothing, or points anywhere.
      let era = 0;
      let faultsLeft = 8;
      const readPage = async ({ tenantId, token, size }: PageRequest) => {
        for (let ticks = roll() % 20; ticks > 0; ticks--) await Promise.resolve();
        const users = stores.get(tenantId) as Users;
        const anyone = () => scopes.flat()[roll() % (scopes.flat().length || 1)] ?? "";
        if (roll() < 150) {
          for (const { localId } of users.page(anyone(), 1 + (roll() % 15))) {
            users.delete(localId);
            lasting.delete(`${tenantId}/${localId}`);
          }
        }
        if (roll() < 200 && newcomers.length > 0) users.put({ localId: newcomers.pop() });
        if (roll() < 20 && faultsLeft-- > 0) throw new Error("crash");

        const [, issuedIn, position] = /^@(\d+):(.*)$/s.exec(token ?? "") ?? [];
        const isStale = issuedIn === undefined ? opaque : Number(issuedIn) < era;
        const meaning =
          token !== null && isStale ? ["error", "empty", "anywhere"][roll() % 3] : token;
        if (meaning === "error") throw new Error("bad token");
        const after = meaning === "anywhere" ? anyone() : (position ?? token ?? undefined);
        const page = meaning === "empty" ? [] : users.page(after, size);
        const next = page.length === size ? `@${era}:${page.at(-1).localId}` : null;
        return { accounts: page.map((raw) => toAccount(raw, tenantId)), next };
      };

      let saved = { position: { lanes: [], lastScope: null } as Position, counted: [] as string[] };
      for (let done = false, tasks = 0; !done; tasks++) {
        expect(tasks).toBeLessThan(2000);
        const state = structuredClone(saved);
        const job: Scan = {
          position: state.position,
          tenantIds,
          width,
          pageSize,
          readPage,
          probe: readPage,
          hints: () => hints,
          shouldPause: () => roll() < 60,
          async accept({ lane, accounts }, advance) {
            await Promise.resolve();
            state.counted.push(...accounts.map((account) => `${lane.tenantId}/${account.uid}`));
            advance();
            mostLanes = Math.max(mostLanes, state.position.lanes.length);
            if (roll() < 300) saved = structuredClone(state);
          },
        };
        try {
          done = await scan(job);
          saved = state;
        } catch (error) {
          expect((error as Error).message).toBe("crash");
        }
        if (roll() < 300 && faultsLeft-- > 0) era++;
      }
      expect(new Set(saved.counted).size).toBe(saved.counted.length);
      const counted = new Set(saved.counted);
      expect([...lasting].filter((user) => !counted.has(user))).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 20261221, numRuns: 500, endOnFailure: true });
  expect(mostLanes).toBeGreaterThan(7);
});

test("a lane asks for its next page before it works on this one, and that page counts from then", async () => {
  const events: string[] = [];
  let now = 0;
  jest.spyOn(Date, "now").mockImplementation(() => now);
  const readPage = async ({ token }: PageRequest) => {
    events.push(`ask for ${token} at ${now}`);
    await Promise.resolve();
    return { accounts: [toAccount({ localId: token ?? "a" }, null)], next: token ? null : "b" };
  };
  await scan({
    position: { lanes: [], lastScope: null },
    tenantIds: [],
    width: 1,
    pageSize: 1,
    readPage,
    probe: readPage,
    hints: () => [],
    shouldPause: () => false,
    async accept({ token, requestedAt }, advance) {
      events.push(`take ${token} of ${requestedAt}`);
      await Promise.resolve();
      now += 10;
      advance();
    },
  });
  expect(events).toEqual(["ask for null at 0", "ask for b at 0", "take null of 0", "take b of 0"]);
});

test.each(["refuses", "slows"])(
  "when Auth %s, fewer requests go out at once, and later more again",
  async (trouble) => {
    let now = 0;
    jest.spyOn(performance, "now").mockImplementation(() => now);
    const limiter = new ConcurrencyLimiter(16);
    async function mostAtOnce(requests: number, isTroubled: boolean) {
      let [underWay, most] = [0, 0];
      const request = async () => {
        most = Math.max(most, ++underWay);
        await new Promise(setImmediate);
        underWay--;
        now += isTroubled && trouble === "slows" ? 5000 : 1;
        if (isTroubled && trouble === "refuses") throw unavailable("Auth");
      };
      await Promise.allSettled(
        Array.from({ length: requests }, () => limiter.run(() => Promise.resolve(), request)),
      );
      return most;
    }
    const rounds = [
      await mostAtOnce(16, false),
      await mostAtOnce(16, true),
      await mostAtOnce(16, true),
      await mostAtOnce(4, false),
    ];
    expect([...rounds, await mostAtOnce(200, false)]).toEqual([16, 16, 8, 1, 16]);
  },
);
