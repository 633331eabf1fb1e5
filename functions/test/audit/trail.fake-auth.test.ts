import { join } from "node:path";
import { Firestore, Query } from "firebase-admin/firestore";
import { call, logs, phone, reasonOf, replaceFactors } from "../support/calls.js";
import { cli, fileWith } from "../support/cli.js";
import { addUser, auditTrail, drainScans, held, nightly, sms } from "../support/on-stand-in.js";

beforeEach(() => addUser("ann", { mfaInfo: [sms("p", phone(7))] }));

test.each([
  ["Ticket 4711 415-555-0123", "Ticket 4711 +******0123"],
  ["Called 1-415-555-0123", "Called +*******0123"],
  ["Called + 44 7400 123456", "Called +********3456"],
  ["Called 07400 123456 twice", "Called +*******3456 twice"],
  ["Called 4155550123", "Called +******0123"],
  ["INC0012345678, ticket 4155550123, 2026-12-21", "INC0012345678, ticket 4155550123, 2026-12-21"],
])("the reason %j is stored as %j", async (reason, stored) => {
  await call("unenrollUser", { uid: "ann", reason });
  expect((await auditTrail())[0].reason).toBe(stored);
});

test("a label that names the number being removed is masked", async () => {
  await replaceFactors({
    uid: "ann",
    enrolledFactors: [{ phoneNumber: phone(8), displayName: "replaces 6505550007" }],
  });
  await call("unenrollUser", { uid: "ann" });
  expect(JSON.stringify([await auditTrail(), logs])).not.toContain("6505550007");
});

test.each(["its task", "the nightly job"])(
  "a change on the command line reaches the log once, by %s",
  async (way) => {
    await cli(["grant", "ann"], {
      ...process.env,
      ...(way !== "its task" && { CLOUD_TASKS_EMULATOR_HOST: "" }),
    });
    const logged = () => logs.filter(({ event }) => event === "mfa.audit");
    await (way === "its task" ? drainScans() : nightly());
    expect(logged()).toMatchObject([
      { action: "grant", actor: { kind: "cli" }, outcome: "succeeded" },
    ]);
    await nightly();
    expect(logged()).toHaveLength(1);
  },
);

test("the alerts of a report made on the command line reach the log", async () => {
  addUser("boss", { customAttributes: '{"admin":true}' });
  await cli(["report"]);
  await drainScans();
  expect(logs.filter(({ event }) => event === "mfa.coverage.alert")).toHaveLength(1);
});

test("a removal reads no more slots after many removals than after none", async () => {
  process.env.MFA_MAX_REMOVALS_PER_HOUR = "100000";
  const spies: jest.SpyInstance[] = [
    jest.spyOn(Query.prototype, "get"),
    jest.spyOn(Firestore.prototype, "getAll"),
  ];
  const readsOf = async (n: number) => {
    for (const spy of spies) spy.mockClear();
    addUser(`u${n}`, { mfaInfo: [sms("p", phone(n))] });
    await call("unenrollUser", { uid: `u${n}` });
    const answers = await Promise.all(
      spies.flatMap((spy) => spy.mock.results.map(({ value }) => value)),
    );
    return answers.reduce((sum, answer) => sum + (answer.size ?? answer.length), 0);
  };
  const first = await readsOf(0);
  for (let n = 1; n < 25; n++) await readsOf(n);
  expect(await readsOf(25)).toBe(first);
});

test("a number that the user holds is never invalid, and Mexico's old 1 is dropped", async () => {
  addUser("ann", { mfaInfo: [sms("p", "+1650555"), sms("q", "+5215555550101")] });
  const enrol = (uid: string, phoneNumber: string) =>
    call("enrollSecondFactor", { uid, phoneNumber });
  for (const number of ["+1 650 555", "+52 1 55 5555 0101", "+525555550101"])
    expect((await enrol("ann", number)).changed).toBe(false);
  addUser("bob");
  expect(await reasonOf(enrol("bob", "+1650555"))).toBe("invalid-input");
  expect((await cli(["import", fileWith("held.csv", "uid,phone\nann,+1650555")])).stdout).toBe(
    "1 row: 1 already-enrolled\n",
  );
  addUser("ann");
  await cli(["import", join(__dirname, "../fixtures/exports/mexico-old-mobile.csv")]);
  expect(held("ann")).toEqual(["+525555550101"]);
});
