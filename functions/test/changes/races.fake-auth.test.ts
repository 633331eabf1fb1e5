import { setTimeout as sleep } from "node:timers/promises";
import { cliCall } from "../../src/access/call.js";
import { Lease } from "../../src/changes/lease.js";
import { enrollSecondFactor, unenrollUser } from "../../src/factors/operations.js";
import { handlerFor } from "../../src/platform/auth/handler.js";
import { db } from "../../src/platform/firestore/database.js";
import {
  call,
  dumpFirestore,
  phone,
  reasonOf,
  refusal,
  replaceFactors,
  session,
  skipAhead,
} from "../support/calls.js";
import {
  addAdmin,
  addUser,
  auditTrail,
  expireLeases,
  gate,
  held,
  sms,
  standIn,
  watchCommits,
} from "../support/on-stand-in.js";
import { Users } from "../support/stand-in-users.js";
import { until } from "../support/until.js";

const ann = { uid: "ann", tenantId: null };
const enrol = (n: number, input: object = { uid: "ann" }) =>
  call("enrollSecondFactor", { ...input, phoneNumber: phone(n) });
const endings = (calls: Promise<unknown>[]) =>
  Promise.all(
    calls.map((calling) =>
      calling.then(
        () => "ok",
        (error) => error.details.reason as string,
      ),
    ),
  );

beforeEach(() => addUser("ann"));

describe("changes at once", () => {
  test("all five land, whether they name the user by uid or by email", async () => {
    standIn.latency = () => 60;
    await Promise.all(
      [1, 2, 3, 4, 5].map((n) => enrol(n, n % 2 ? { uid: "ann" } : { email: "ANN@example.com" })),
    );
    expect(held("ann")).toEqual([1, 2, 3, 4, 5].map(phone));
    expect((await db().collection("mfaLeases").get()).size).toBe(0);
  });

  test("of eight, exactly five land and three get too-many-factors", async () => {
    standIn.latency = () => 60;
    const numbers = [1, 2, 3, 4, 5, 6, 7, 8];
    const ended = await endings(numbers.map((n) => enrol(n)));
    expect(ended.filter((ending) => ending !== "ok")).toEqual(Array(3).fill("too-many-factors"));
    expect(held("ann")).toEqual(numbers.filter((_, at) => ended[at] === "ok").map(phone));
  });

  test("different users don't wait for each other", async () => {
    addUser("bob");
    const { open, opened } = gate();
    standIn.fail("write", { hold: opened });
    const stuck = enrol(1);
    await until(() => standIn.count("write"));
    await enrol(2, { uid: "bob" });
    expect(held("ann")).toEqual([]);
    expect(held("bob")).toEqual([phone(2)]);
    open();
    await stuck;
  });
});

test("an email that passed to another user while the lease was awaited is refused", async () => {
  const lease = await Lease.acquire(ann, Date.now() + 5000);
  const { commits } = watchCommits();
  const waiting = reasonOf(enrol(1, { email: "ann@example.com" }));
  await until(() => commits.length);
  addUser("ann", { email: "renamed@example.com" });
  addUser("heir", { email: "ann@example.com" });
  await lease.release();
  expect(await waiting).toEqual("user-not-found");
  expect(standIn.count("write")).toBe(0);
});

describe("a lease", () => {
  test("outlasts the slowest write that it lets begin", async () => {
    const send = jest.spyOn((handlerFor(null) as any).httpClient, "send");
    await enrol(1);
    const { timeout } = (send.mock.calls as any[]).find(([request]) => request.data.mfa)[0];

    const lease = await Lease.acquire(ann, Date.now() + 5000);
    const { termMs } = (await db().collection("mfaLeases").get()).docs[0].data();
    const { commits } = watchCommits();
    // From here on, a write could end after the term.
    jest.spyOn(performance, "now").mockReturnValue(performance.now() + termMs - timeout);
    await lease.confirm();
    expect(termMs > timeout).toBe(true);
    expect(commits.length).toBe(1);
  });

  test("that is held for too long gives user-busy", async () => {
    await Lease.acquire(ann, Date.now() + 1000);
    const impatient = { ...cliCall(), deadline: Date.now() + 600 };
    const error = await refusal(
      enrollSecondFactor({ uid: "ann", phoneNumber: phone(1) }, impatient),
    );
    expect(error.reason).toEqual("user-busy");
    expect(held("ann")).toEqual([]);
  });

  test("of a crashed holder expires", async () => {
    await Lease.acquire(ann, Date.now() + 1000);
    const waiting = enrol(1);
    await sleep(300);
    expect(held("ann")).toEqual([]);
    await expireLeases();
    expect((await waiting).changed).toBe(true);
  });

  test("that ran out during the read keeps its holder from writing a stale list", async () => {
    const { open, opened } = gate();
    const watch = watchCommits((_, count) =>
      count === 2 ? opened.then(() => undefined) : undefined,
    );
    const slow = reasonOf(enrol(1));
    await until(() => watch.commits.length === 2);
    await expireLeases();
    await enrol(2);
    open();
    expect(await slow).toEqual("user-busy");
    expect(held("ann")).toEqual([phone(2)]);
  });

  test("that ran out between two attempts keeps its holder from trying again", async () => {
    const { open, opened } = gate();
    standIn.fail("write", { status: 503 });
    const earlier = standIn.intercept;
    standIn.intercept = (request) => {
      // After the failed write and the look at its effect, the process stalls for a minute.
      if (request.op === "lookup" && standIn.count("write") === 1) {
        jest.spyOn(performance, "now").mockReturnValue(performance.now() + 60_000);
        return { hold: opened };
      }
      return earlier(request);
    };
    const slow = reasonOf(enrol(1));
    await until(() => standIn.count("lookup") === 3);
    await expireLeases();
    await Lease.acquire(ann, Date.now() + 5000);
    open();
    expect(await slow).toEqual("user-busy");
    expect(standIn.count("write")).toBe(1);
  });
});

describe("requestId", () => {
  test("belongs to its caller: another admin, or a tenant's of the same uid, gets no result of it", async () => {
    const tenant = new Users();
    standIn.tenants.set("acme", tenant);
    addAdmin("other");
    addAdmin("admin", tenant);
    addUser("ann", {}, tenant);
    const input = { uid: "ann", tenantId: "acme", phoneNumber: phone(1), requestId: "r" };
    expect((await call("enrollSecondFactor", input)).changed).toBe(true);
    for (const caller of [session("other"), session("admin", { admin: true }, { tenant: "acme" })])
      expect(await call("enrollSecondFactor", input, caller)).toMatchObject({
        changed: false,
        auditId: null,
      });
  });

  test("is remembered for 30 days", async () => {
    await enrol(1, { uid: "ann", requestId: "r" });
    const [doc] = (await db().collection("mfaRequests").get()).docs;
    expect(Math.round((doc.get("deleteAt").toMillis() - Date.now()) / 86_400_000)).toBe(30);
  });

  test("makes a late repeat of unenrollUser leave a newer phone alone", async () => {
    await enrol(1);
    const input = { email: "ann@example.com", requestId: "r" };
    const first = await call("unenrollUser", input);
    await enrol(2);
    expect(await call("unenrollUser", { ...input, reason: null })).toEqual(first);
    expect(held("ann")).toEqual([phone(2)]);
  });

  test("does so even if the first call had nothing to remove", async () => {
    const first = await call("unenrollUser", { uid: "ann", requestId: "r" });
    await enrol(2);
    expect(await call("unenrollUser", { uid: "ann", requestId: "r" })).toEqual(first);
    expect(held("ann")).toEqual([phone(2)]);
  });

  test("makes simultaneous repeats one change, even of a create with no uid", async () => {
    const input = {
      email: "new@example.com",
      emailVerified: true,
      password: "secret-1",
      requestId: "r",
      enrolledFactors: [{ phoneNumber: phone(1) }],
    };
    const [first, ...repeats] = await Promise.all(
      [1, 2, 3].map(() => call("createMfaUser", input)),
    );
    expect(repeats).toEqual([first, first]);
    expect(standIn.count("create")).toBe(1);
    expect(await reasonOf(call("createMfaUser", { ...input, password: "secret-2" }))).toBe(
      "invalid-input",
    );
  });

  test("with different input is an error, even at the same moment", async () => {
    addUser("bob");
    const ended = await endings(["ann", "bob"].map((uid) => enrol(1, { uid, requestId: "r" })));
    expect(ended.sort()).toEqual(["invalid-input", "ok"]);
    expect(standIn.count("write")).toBe(1);
  });

  test("can be used again after a failure", async () => {
    standIn.fail("write", { status: 400, message: "OPERATION_NOT_ALLOWED" });
    expect(await reasonOf(enrol(1, { uid: "ann", requestId: "r" }))).toBe("mfa-not-enabled");
    expect((await enrol(1, { uid: "ann", requestId: "r" })).changed).toBe(true);
  });
});

test("of two changes with one expectedVersion, one lands", async () => {
  const expectedVersion = (await call("getMfaUser", { uid: "ann" })).user.version;
  const ended = await endings([1, 2].map((n) => enrol(n, { uid: "ann", expectedVersion })));
  expect(ended.sort()).toEqual(["ok", "version-mismatch"]);
  expect(held("ann").length).toBe(1);
});

test("a dry run shows the change and writes nothing", async () => {
  addUser("ann", { mfaInfo: [sms("f", phone(1))] });
  const result = await call("unenrollUser", { uid: "ann", dryRun: true, requestId: "r" });
  expect(result).toMatchObject({
    changed: true,
    removed: [{ uid: "f" }],
    sessionsRevoked: false,
    auditId: null,
  });
  expect(held("ann")).toEqual([phone(1)]);
  expect(await dumpFirestore()).toEqual({});
});

describe("the hourly limit on removals", () => {
  const uids = ["a", "b", "c", "d", "e", "f"];
  const reset = (uid: string, caller?: unknown) => call("unenrollUser", { uid }, caller);
  beforeEach(() => {
    process.env.MFA_MAX_REMOVALS_PER_HOUR = "3";
    for (const uid of uids) addUser(uid, { mfaInfo: [sms("1", phone(1)), sms("2", phone(2))] });
  });

  test("is exact under a race, is per admin, and lifts after an hour", async () => {
    const ended = await endings(uids.map((uid) => reset(uid)));
    expect([...ended].sort()).toEqual([
      "ok",
      "ok",
      "ok",
      "rate-limited",
      "rate-limited",
      "rate-limited",
    ]);
    const left = uids.filter((uid) => held(uid).length > 0);
    expect(left).toEqual(uids.filter((_, at) => ended[at] !== "ok"));
    await enrol(1);
    addAdmin("other");
    await reset(left[0], session("other"));
    skipAhead(3_600_001);
    expect((await reset(left[1])).changed).toBe(true);
  });

  test("binds the command line too", async () => {
    for (const uid of ["a", "b", "c"]) await unenrollUser({ uid }, cliCall());
    expect((await refusal(unenrollUser({ uid: "d" }, cliCall()))).reason).toBe("rate-limited");
  });

  test("counts users rather than calls, and not failed changes", async () => {
    standIn.fail("write", { ignored: true });
    await reasonOf(reset("f"));
    for (const uid of ["a", "b", "c"]) await call("removeSecondFactor", { uid, factorUid: "1" });
    await reset("a");
    const swap = replaceFactors({
      uid: "d",
      enrolledFactors: [{ phoneNumber: phone(9) }],
    });
    expect((await refusal(swap)).details).toEqual({
      reason: "rate-limited",
      retryAt: expect.any(String),
    });
  });
});

test.each([undefined, "r"])(
  "an enrolment by uid costs 4 Auth requests and 3 commits (requestId %s)",
  async (requestId) => {
    const { commits } = watchCommits();
    await enrol(1, { uid: "ann", requestId });
    expect(standIn.seen.map(({ op }) => op)).toEqual(["lookup", "lookup", "write", "lookup"]);
    expect(commits.length).toBe(3);
    expect((await auditTrail()).length).toBe(1);
  },
);
