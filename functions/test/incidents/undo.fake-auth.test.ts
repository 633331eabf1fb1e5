import fc from "fast-check";
import { DAY } from "../../src/platform/time.js";
import {
  call,
  dumpFirestore,
  logs,
  phone,
  readVersion,
  reasonOf,
  refusal,
  replaceFactors,
  session,
  skipAhead,
} from "../support/calls.js";
import { cli } from "../support/cli.js";
import {
  addTenant,
  addUser,
  auditTrail,
  held,
  sms,
  standIn,
  startAfresh,
  totp,
  watchCommits,
} from "../support/on-stand-in.js";
import { signIn } from "../support/sign-in.js";
import { addStaff, approved } from "../support/staff.js";

const ann = { uid: "ann", reason: "T-1" };
const labelled = { ...sms("p", phone(1)), displayName: "Own" };
const undo = ({ auditId }: any, more: object = {}, by?: unknown) =>
  call("undoMfaChange", { auditId, reason: "Oops", ...more }, by);
const stored = async () =>
  Object.keys(await dumpFirestore()).filter((path) => path.startsWith("mfaRemovedPhones"));

beforeEach(() => {
  addUser("ann", { mfaInfo: [labelled] });
});

test("a reset's undo puts the phone back with its uid, label and time, says what is lost, and repeats nothing", async () => {
  addUser("ann", { mfaInfo: [labelled, totp("app")], passkeyInfo: [{ credentialId: "key" }] });
  const { commits } = watchCommits();
  const reset = await call("unenrollUser", { ...ann, removePasskeys: true });
  expect(commits.find((paths) => paths.join().includes("mfaRemovedPhones"))?.join()).toContain(
    "mfaAuditLog",
  );
  expect((await undo(reset, { dryRun: true })).changed).toBe(true);
  expect(held("ann")).toEqual([]);
  const { warnings } = await undo(reset);
  expect(standIn.project.get("ann").mfaInfo).toEqual([labelled]);
  expect(warnings).toEqual([expect.stringContaining("TOTP"), expect.stringContaining("passkey")]);
  expect((await undo(reset)).changed).toBe(false);
  expect((await auditTrail())[1]).toMatchObject({
    action: "undoMfaChange",
    details: { auditId: reset.auditId },
  });
  expect(JSON.stringify([await auditTrail(), logs])).not.toContain("6505550001");
});

test.each<[string, () => unknown]>([
  ["their time is up", () => skipAhead(30 * DAY)],
  ["the setting was lowered", () => ((process.env.MFA_UNDO_DAYS = "1"), skipAhead(DAY))],
  [
    "the setting was raised too late",
    () => ((process.env.MFA_UNDO_DAYS = "90"), skipAhead(31 * DAY)),
  ],
  ["the uid was made again", () => addUser("ann", { createdAt: "1710000000000" })],
])("kept numbers are gone once %s", async (_, happen) => {
  const reset = await call("unenrollUser", ann);
  happen();
  expect([await refusal(undo(reset)), held("ann")]).toMatchObject([
    { code: "failed-precondition", details: { reason: "cannot-undo" } },
    [],
  ]);
});

test("a change to an earlier account with the uid is not undone on the new one", async () => {
  const change = await call("enrollSecondFactor", { ...ann, phoneNumber: phone(2) });
  const { mfaInfo } = standIn.project.get("ann");
  addUser("ann", { mfaInfo, createdAt: `${Date.now() + 1}` });
  expect(await reasonOf(undo(change))).toEqual("cannot-undo");
  expect(held("ann")).toEqual([phone(1), phone(2)]);
});

test("a swap between numbers that end alike is undone once, however often that is asked", async () => {
  const enrolledFactors = [{ uid: "p", phoneNumber: "+14155550001" }];
  const swap = await replaceFactors({ ...ann, enrolledFactors });
  const changed = [(await undo(swap)).changed, (await undo(swap)).changed];
  expect(changed).toEqual([true, false]);
  expect(held("ann")).toEqual([phone(1)]);
  process.env.MFA_UNDO_DAYS = "0";
  await undo(swap);
  expect(held("ann")).toEqual([phone(1)]);
  // With no number kept, the newcomer still goes.
  await undo(await replaceFactors({ ...ann, enrolledFactors }));
  expect(held("ann")).toEqual([]);
});

test("with MFA_STRICT=false, admins can't renew their own time to enrol by undoing", async () => {
  Object.assign(process.env, {
    MFA_ENFORCE: "claim",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_STRICT: "false",
    MFA_APPROVAL: "off",
  });
  const customAttributes = '{"admin":true}';
  const states = [];
  for (const day of [0, 2]) {
    skipAhead(day * DAY);
    addUser("ann", { customAttributes, mfaInfo: [labelled] });
    const change = await call("enrollSecondFactor", { ...ann, phoneNumber: phone(2) });
    standIn.project.get("ann").mfaInfo.shift();
    await undo(change, {}, session("ann", { admin: true }));
    states.push((await signIn("ann")).mfaState);
  }
  expect(states).toEqual(["grace", "overdue"]);
});

test("nothing is kept of a failed change, or with MFA_UNDO_DAYS=0, when an addition can still be undone", async () => {
  standIn.fail("write", { status: 403 });
  await refusal(call("unenrollUser", ann));
  Object.assign(process.env, {
    MFA_UNDO_DAYS: "0",
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_REQUIRED_FOR: "everyone",
  });
  expect(await reasonOf(undo(await call("unenrollUser", ann)))).toEqual("cannot-undo");
  expect(await stored()).toEqual([]);
  addUser("bob");
  expect(
    (await undo(await call("enrollSecondFactor", { uid: "bob", phoneNumber: phone(2) }))).removed,
  ).toHaveLength(1);
  await expect(signIn("bob")).rejects.toThrow(/The deadline to set up/);
});

test("an undo can do nothing that its caller could not do directly", async () => {
  const [alice, bob, desk] = [
    addStaff("alice"),
    addStaff("bob"),
    addStaff("desk", { mfaHelpDesk: true }),
  ];
  addTenant("acme");
  addStaff("carol", { mfaAuditor: true });
  process.env.MFA_APPROVAL = "off";
  const [reset, ofStaff] = [
    await call("unenrollUser", ann),
    await call("unenrollUser", { uid: "carol" }),
  ];
  const ofSelf = await call("enrollSecondFactor", { uid: "alice", phoneNumber: phone(5) });
  Object.assign(process.env, {
    MFA_APPROVAL: "",
    MFA_REQUIRE_REASON: "true",
    MFA_MAX_ADDITIONS_PER_HOUR: "1",
  });
  expect(await reasonOf(undo(reset, { dryRun: true }, desk))).toEqual("admin-required");
  expect(
    await reasonOf(undo(reset, { dryRun: true }, addStaff("boss", { admin: true }, "acme"))),
  ).toEqual("wrong-tenant");
  expect(await reasonOf(undo(ofSelf, {}, alice))).toEqual("self-change-forbidden");
  expect(await reasonOf(undo(ofStaff, {}, alice))).toEqual("approval-required");
  expect(await reasonOf(undo(reset, { reason: null }, alice))).toEqual("invalid-input");
  expect(await reasonOf(undo({ auditId: "none" }, {}, alice))).toEqual("invalid-input");
  const input = await approved(
    "undoMfaChange",
    { auditId: ofStaff.auditId, reason: "Oops" },
    alice,
    bob,
  );
  expect((await call("undoMfaChange", input, alice)).added).toHaveLength(1);
  expect(await reasonOf(undo(reset, {}, alice))).toBe("rate-limited");
  addUser("ann", { mfaInfo: [totp("app")] });
  expect(await reasonOf(undo(reset, {}, bob))).toBe("would-lose-factor");
});

test("a change and its undo restore the list, TOTP aside", async () => {
  // Numbers that end alike, on uids that a replacement may use again.
  const phones = fc.uniqueArray(
    fc.record({
      uid: fc.constantFrom("a", "b", "c", "d"),
      phoneNumber: fc.constantFrom(phone(1), "+14155550001", phone(2), phone(3)),
    }),
    { maxLength: 3, comparator: (a, b) => a.uid === b.uid || a.phoneNumber === b.phoneNumber },
  );
  const property = fc.asyncProperty(
    phones,
    phones,
    fc.boolean(),
    fc.constantFrom("replace", "reset", "remove", "enrol"),
    async (had, next, hasTotp, kind) => {
      await startAfresh();
      const before = had.map(({ uid, phoneNumber }) => sms(uid, phoneNumber));
      addUser("ann", {
        mfaInfo:
          hasTotp && (kind === "replace" || kind === "reset") ? [...before, totp("app")] : before,
      });
      const changes: Record<string, [string, object]> = {
        replace: [
          "replaceSecondFactors",
          { enrolledFactors: next, expectedVersion: await readVersion("ann") },
        ],
        reset: ["unenrollUser", {}],
        remove: had[0] ? ["removeSecondFactor", { factorUid: had[0].uid }] : ["unenrollUser", {}],
        enrol: ["enrollSecondFactor", { phoneNumber: phone(9) }],
      };
      const change = await call(changes[kind][0], { ...ann, ...changes[kind][1] });
      for (let times = change.changed ? 2 : 0; times > 0; times--)
        await undo(change).catch((error) => expect(error.details.reason).toBe("cannot-undo"));
      expect(new Set(standIn.project.get("ann").mfaInfo)).toEqual(new Set(before));
    },
  );
  await fc.assert(property, { seed: 20261223, numRuns: 25 });
});

test("a sign-out revokes sessions, changes nothing else, and counts as a removal", async () => {
  const desk = addStaff("desk", { mfaHelpDesk: true });
  process.env.MFA_MAX_REMOVALS_PER_HOUR = "1";
  addUser("bob");
  const { code } = await call("issueRecoveryCode", ann);
  expect(await call("signOutMfaUser", ann, desk)).toEqual({
    sessionsRevoked: true,
    auditId: expect.any(String),
  });
  expect(standIn.count("revoke")).toBe(1);
  expect(standIn.count("write")).toBe(0);
  expect(await reasonOf(call("signOutMfaUser", { uid: "bob" }, desk))).toEqual("rate-limited");
  expect(await reasonOf(call("signOutMfaUser", { uid: "admin" }, desk))).toEqual(
    "target-protected",
  );
  expect(await reasonOf(call("signOutMfaUser", ann, session("bob", {})))).toEqual("admin-required");
  await call("redeemRecoveryCode", { email: "ann@example.com", code }, null);
});

test("the trail is filtered by email, in any letter case, and by action", async () => {
  const alice = addStaff("alice");
  await undo(await call("unenrollUser", ann, alice));
  await call("signOutMfaUser", { uid: "admin" }, alice);
  const found = async (filters: object) =>
    (await call("listAuditEntries", filters)).entries.map(({ action }: any) => action);
  expect(await found({ email: " Ann@Example.com " })).toEqual(["undoMfaChange", "unenrollUser"]);
  expect(await found({ actorEmail: "ALICE@example.com" })).toEqual([
    "signOutMfaUser",
    "unenrollUser",
  ]);
  expect(
    await found({ actorEmail: "alice@example.com", uid: "ann", action: "unenrollUser" }),
  ).toEqual(["unenrollUser"]);
  const { stdout } = await cli([
    "audit",
    "--actor-email",
    "Alice@example.com",
    "--action",
    "signOutMfaUser",
  ]);
  expect(stdout.trim().split("\n")).toHaveLength(2);
});
