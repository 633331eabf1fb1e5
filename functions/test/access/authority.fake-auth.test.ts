import { db } from "../../src/platform/firestore/database.js";
import { DAY, HOUR } from "../../src/platform/time.js";
import {
  call,
  dumpFirestore,
  logs,
  phone,
  reasonOf,
  passwordSession,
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
} from "../support/on-stand-in.js";
import { addStaff, approved, inHours, signedInWith } from "../support/staff.js";

let [alice, bob, desk]: any[] = [];
const ann = { uid: "ann", reason: "T-1" };
const enrolled = { mfaInfo: [sms("p", phone(1))] };
const redeem = (code: string, uid = "ann") =>
  call("redeemRecoveryCode", { email: `${uid}@example.com`, code }, null);

beforeEach(() => {
  [alice, bob, desk] = [
    addStaff("alice"),
    addStaff("bob"),
    addStaff("desk", { mfaHelpDesk: true }),
  ];
  addUser("ann", enrolled);
});

describe("a role that is given back revives nothing", () => {
  test.each<[string, () => Promise<unknown>]>([
    [
      "taken and given through us",
      () => cli(["revoke", "alice"]).then(() => cli(["grant", "alice"])),
    ],
    ["given back elsewhere", () => cli(["revoke", "alice"]).then(() => addStaff("alice"))],
    ["taken elsewhere", () => (addStaff("alice", {}), cli(["grant", "alice"]))],
  ])("%s", async (_, demoteAndRestore) => {
    for (const uid of ["cy", "di"]) addUser(uid, enrolled);
    const { code } = await call("issueRecoveryCode", ann, alice);
    const vouched = await call(
      "issueRecoveryCode",
      await approved("issueRecoveryCode", { ...ann, uid: "di" }, bob, alice),
      bob,
    );
    const asked = await approved("unenrollUser", { ...ann, uid: "cy" }, alice, bob);
    const given = await approved("unenrollUser", { ...ann, uid: "cy" }, bob, alice);
    await demoteAndRestore();
    expect(await reasonOf(redeem(code))).toEqual("recovery-refused");
    expect(await reasonOf(redeem(vouched.code, "di"))).toEqual("recovery-refused");
    expect(await reasonOf(call("unenrollUser", asked, alice))).toEqual("approval-required");
    expect(await reasonOf(call("unenrollUser", given, bob))).toEqual("approval-required");
    await redeem((await call("issueRecoveryCode", ann, alice)).code);
    expect(held("ann")).toEqual([]);
  });

  test("a demotion rejects their open requests, and the loss of another role voids nothing", async () => {
    const { code } = await call("issueRecoveryCode", ann, alice);
    await approved("unenrollUser", ann, bob, alice);
    await cli(["revoke", "alice", "--auditor"]);
    await cli(["revoke", "bob"]);
    expect((await call("listApprovals")).approvals).toMatchObject([{ status: "rejected" }]);
    expect(await redeem(code)).toEqual({ recovered: true });
  });
});

test("the help desk can lengthen an exemption, and can't shorten one", async () => {
  await call("setExemption", { ...ann, expiresAt: inHours(48) });
  for (const dryRun of [true, false])
    expect(
      await reasonOf(call("setExemption", { ...ann, expiresAt: inHours(0.01), dryRun }, desk)),
    ).toBe("admin-required");
  const expiresAt = inHours(60);
  await call("setExemption", { ...ann, expiresAt }, desk);
  expect((await call("listExemptions")).exemptions).toMatchObject([{ expiresAt }]);
});

test("a deleted account's exemption is not listed, also when its uid is made again", async () => {
  const tenant = addTenant("acme");
  addUser("ann", {}, tenant);
  for (const tenantId of [null, "acme"])
    await call("setExemption", { ...ann, tenantId, expiresAt: inHours(1) });
  addUser("ann", { createdAt: `${Date.now()}` });
  tenant.config.disableAuth = true;
  expect((await call("listExemptions")).exemptions).toMatchObject([{ tenantId: "acme" }]);
});

test("an approval can be rejected while its tenant is suspended", async () => {
  const tenant = addTenant("acme");
  addUser("ann", enrolled, tenant);
  const input = await approved("unenrollUser", { ...ann, tenantId: "acme" }, alice, bob);
  tenant.config.disableAuth = true;
  await call("decideApproval", { approvalId: input.approvalId, decision: "reject" }, bob);
  tenant.config.disableAuth = false;
  expect(await reasonOf(call("unenrollUser", input, alice))).toBe("approval-required");
});

test("an approval takes no passkey that was added after it", async () => {
  const withKeys = (...ids: string[]) =>
    addUser("ann", { ...enrolled, passkeyInfo: ids.map((credentialId) => ({ credentialId })) });
  withKeys("old");
  const input = await approved("unenrollUser", { ...ann, removePasskeys: true }, alice, bob);
  withKeys("old", "new");
  expect(await reasonOf(call("unenrollUser", input, alice))).toBe("version-mismatch");
  withKeys("old");
  expect((await call("unenrollUser", input, alice)).changed).toBe(true);
});

test("a request that is repeated after it was deleted is the same one, expired", async () => {
  const input = { action: "unenrollUser", input: ann, requestId: "r" };
  const { approval } = await call("requestApproval", input);
  skipAhead(9 * DAY);
  await db().doc(`mfaApprovals/${approval.id}`).delete();
  expect(await call("requestApproval", input)).toEqual({
    approval: { ...approval, status: "expired" },
  });
});

describe("numbers", () => {
  test("one that is asked for is masked in the request's and the decision's reasons", async () => {
    const reason = "new phone 98765 43210";
    const input = { uid: "ann", phoneNumber: "+919876543210", reason };
    const { approval } = await call(
      "requestApproval",
      { action: "enrollSecondFactor", input },
      alice,
    );
    await call("decideApproval", { approvalId: approval.id, decision: "reject", reason }, bob);
    expect(JSON.stringify([await auditTrail(), logs])).not.toMatch(/98765/);
  });

  test("the help desk gets the same answers, whatever the digits that it can't see", async () => {
    const guesses =
      "ticket 6505550001, ticket 6507770001, 5550001, 98765 43210, 0555-00-01, INC0012345678";
    const version = (await call("getMfaUser", { uid: "ann" })).user.version;
    const answers = async (number: string) => {
      await startAfresh();
      desk = addStaff("desk", { mfaHelpDesk: true });
      addUser("ann", { mfaInfo: [sms("p", number)] });
      const ask = (name: string, input: object) =>
        call(name, input, desk).catch((error) => error.details.reason);
      const exempt = { uid: "ann", reason: guesses, expiresAt: inHours(1) };
      const seen = [
        (await ask("setExemption", { ...exempt, dryRun: true })).exemption.reason,
        (await ask("setExemption", exempt)).exemption.reason,
        (await ask("requestApproval", { action: "setExemption", input: exempt })).approval.input
          .reason,
        (await ask("listAuditEntries", { uid: "ann" })).entries.map((entry: any) => entry.reason),
        await ask("unenrollUser", { uid: "ann", expectedVersion: version, dryRun: true }),
        await ask("requestApproval", {
          action: "unenrollUser",
          input: { ...ann, expectedVersion: version },
        }),
      ];
      addUser("ann", { mfaInfo: [sms(number, number)] });
      seen.push(await ask("removeSecondFactor", { uid: "ann", factorUid: phone(1), dryRun: true }));
      seen.push(
        (await ask("removeSecondFactor", { uid: "ann", factorUid: "+*******0001" })).changed,
      );
      return seen;
    };
    const first = await answers(phone(1));
    expect(first[0]).toEqual(expect.stringContaining("INC0012345678"));
    expect(first.at(-1)).toBe(true);
    for (const other of ["+16507770001", "+91987650001"])
      expect(await answers(other)).toEqual(first);
  });

  test("whatever discloses one is logged", async () => {
    await call("unenrollUser", { ...ann, dryRun: true });
    await call("unenrollUser", { ...ann, dryRun: true }, desk);
    await call("enrollSecondFactor", { ...ann, phoneNumber: phone(1) });
    await approved("unenrollUser", ann, alice, bob);
    await call("listApprovals");
    expect(logs.filter(({ event }) => event === "mfa.read").map(({ action }) => action)).toEqual([
      "unenrollUser",
      "enrollSecondFactor",
      "requestApproval",
      "decideApproval",
      "listApprovals",
    ]);
  });
});

describe("the table of what an attacker can do, in docs/security.md", () => {
  const VERBS: Record<string, (uid: string) => [string, object]> = {
    read: (uid) => ["getMfaUser", { uid }],
    reset: (uid) => ["unenrollUser", { uid, reason: "x" }],
    phone: (uid) => ["enrollSecondFactor", { uid, phoneNumber: phone(7), reason: "x" }],
    exempt: (uid) => ["setExemption", { uid, expiresAt: inHours(1), reason: "x" }],
    code: (uid) => ["issueRecoveryCode", { uid, reason: "x" }],
    signOut: (uid) => ["signOutMfaUser", { uid, reason: "x" }],
    unexempt: (uid) => ["removeExemption", { uid, reason: "x" }],
    void: (uid) => ["revokeRecoveryCodes", { uid, reason: "x" }],
    create: () => [
      "createMfaUser",
      { email: "new@example.com", emailVerified: true, enrolledFactors: [], reason: "x" },
    ],
    ask: (uid) => ["requestApproval", { action: "unenrollUser", input: { uid, reason: "x" } }],
  };
  const ALL = Object.keys(VERBS).join(" ");
  const OPT_OUT = { MFA_STRICT: "false", MFA_APPROVAL: "off", MFA_SESSION_MINUTES: "1440" };
  const old = () => (skipAhead(2 * HOUR), alice);
  const withoutFactor = () => {
    addUser("carol", { customAttributes: '{"admin":true}' });
    return passwordSession("carol");
  };

  test.each<[string, object, () => unknown, string, string]>([
    ["a password", OPT_OUT, () => passwordSession("alice"), "ann", ""],
    ["a password", {}, () => passwordSession("alice"), "ann", ""],
    ["the password of an admin without a factor", OPT_OUT, withoutFactor, "ann", ALL],
    ["the password of an admin without a factor", {}, withoutFactor, "ann", ""],
    ["an old session", OPT_OUT, old, "bob", ALL],
    ["an old session", {}, old, "ann", "read"],
    ["a session of 20 days", {}, () => (skipAhead(20 * 24 * HOUR), alice), "ann", ""],
    ["a fresh session", {}, () => alice, "bob", "read signOut unexempt void create ask"],
    ["a fresh session", {}, () => alice, "ann", ALL],
    [
      "a fresh session",
      { MFA_APPROVAL: "all" },
      () => alice,
      "ann",
      "read signOut unexempt void create ask",
    ],
    ["a fresh session", OPT_OUT, () => alice, "alice", ALL.replace(" code", "")],
    ["a fresh session", {}, () => alice, "alice", "read create"],
  ])("%s, with %j, #%#", async (_, env, thief, uid, expected) => {
    Object.assign(process.env, env);
    const [by, done] = [thief(), [] as string[]];
    for (const [entry, toCall] of Object.entries(VERBS)) {
      const user = standIn.project.get(uid);
      await call(...toCall(uid), by).then(
        () => done.push(entry),
        () => undefined,
      );
      standIn.project.put(user);
    }
    expect(done.join(" ")).toBe(expected);
  });

  test("codes that a session generated for its owner outlast it, until they are revoked", async () => {
    const { codes } = await call("generateRecoveryCodes", {}, signedInWith("own", "alice"));
    await cli(["revoke", "alice", "--reason", "x"]);
    expect(JSON.stringify(await dumpFirestore())).toContain("mfaRecoveryCodes");
    expect(await redeem(codes[0], "alice")).toEqual({ recovered: true });
  });
});
