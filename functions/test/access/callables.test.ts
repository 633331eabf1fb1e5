import {
  call,
  dumpFirestore,
  functions,
  logs,
  passwordSession,
  phone,
  reasonOf,
  refusal,
  relayed,
  session,
  skipAhead,
} from "../support/calls.js";
import { auth, makeTenant, makeUser } from "../support/emulator-users.js";

const admin = { admin: true };
const phones = [phone(9999)];
const makeAdmin = () => makeUser({ claims: admin, phones });

beforeAll(() =>
  Promise.all([makeUser({ uid: "admin", claims: admin, phones }), makeUser({ uid: "member" })]),
);

describe.each([
  ["by its name", call],
  ["through mfaAdmin", relayed],
])("every exported callable, %s,", (_, send) => {
  // A new callable is held to the admins' rules until it is named here.
  const FOR_ANYONE = ["redeemRecoveryCode"];
  const FOR_USERS = ["getMyMfaStatus", "generateRecoveryCodes"];
  const FOR_AUDITORS = [
    "exportAuditEntries",
    "exportCoverageReport",
    "exportEvidence",
    "getCoverageReport",
    "listAuditEntries",
    "listCoverageReports",
    "listCoverageRows",
    "listExemptions",
    "listMfaDisputes",
  ];

  /** Each callable's answer to input that it would refuse, if it got as far as reading it. */
  async function walk(caller: unknown, except: string[] = [...FOR_ANYONE, ...FOR_USERS]) {
    const exported = Object.entries(await functions()).filter(([, fn]) => fn);
    expect(exported.filter(([, fn]) => !fn.__endpoint || fn.__endpoint.httpsTrigger)).toEqual([]);
    const names = exported.filter(
      ([name, fn]) => fn.__endpoint.callableTrigger && ![...except, "mfaAdmin"].includes(name),
    );
    expect(names.length).toBeGreaterThanOrEqual(17);
    const byReason: Record<string, string[]> = {};
    for (const [name] of names)
      (byReason[await reasonOf(send(name, { bad: 1 }, caller))] ??= []).push(name);
    return byReason;
  }
  const reasons = async (caller: unknown, except?: string[]) =>
    Object.keys(await walk(caller, except));

  test("refuses someone who is not signed in", async () => {
    expect(await reasons(null, FOR_ANYONE)).toEqual(["sign-in-required"]);
  });

  test.each([{}, { admin: "true" }, { admin: 1 }, { mfaAuditor: "true" }])(
    "refuses the claims %j",
    async (claims) => {
      // The account is an admin's: only the token can be what refuses.
      expect(await reasons(session("admin", claims))).toEqual(["admin-required"]);
    },
  );

  test("lets an auditor read reports, exemptions and the audit trail, and no more", async () => {
    const { uid } = await makeUser({ claims: { mfaAuditor: true }, phones });
    const answers = await walk(session(uid, { mfaAuditor: true }));
    expect(Object.keys(answers).sort()).toEqual(["admin-required", "invalid-input"]);
    expect(answers["invalid-input"].sort()).toEqual(FOR_AUDITORS);
  });

  test("lets the help desk do its own work, and no more", async () => {
    const { uid } = await makeUser({ claims: { mfaHelpDesk: true }, phones });
    const answers = await walk(session(uid, { mfaHelpDesk: true }));
    expect(Object.keys(answers).sort()).toEqual(["admin-required", "invalid-input"]);
    expect(answers["invalid-input"].sort()).toEqual([
      "findMfaUsers",
      "getMfaUser",
      "issueRecoveryCode",
      "listApprovals",
      "listAuditEntries",
      "removeSecondFactor",
      "requestApproval",
      "revokeRecoveryCodes",
      "setExemption",
      "signOutMfaUser",
      "unenrollUser",
    ]);
    expect(await reasons(session("member", { mfaHelpDesk: true }))).toEqual(["admin-required"]);
  });

  test("refuses a demoted admin at once", async () => {
    expect(await reasons(session("member"))).toEqual(["admin-required"]);
  });

  test("refuses a disabled, deleted or signed-out admin at once", async () => {
    const disabled = await makeUser({ claims: admin, disabled: true });
    const signedOut = await makeAdmin();
    await auth().revokeRefreshTokens(signedOut.uid);
    const old = session(signedOut.uid, { ...admin, auth_time: Date.now() / 1000 - 5 });
    for (const caller of [session(disabled.uid), session("deleted"), old]) {
      expect(await reasons(caller, FOR_ANYONE)).toEqual(["session-revoked"]);
    }
  });

  test("refuses an admin who has a factor and did not use it", async () => {
    const { uid } = await makeAdmin();
    expect(await reasons(passwordSession(uid))).toEqual(["second-factor-required"]);
    expect(await reasons(session(uid))).toEqual(["invalid-input"]);
  });

  test("refuses an admin without a factor, unless MFA_STRICT is false", async () => {
    const { uid } = await makeUser({ claims: admin });
    for (const caller of [session(uid), passwordSession(uid)]) {
      expect(await reasons(caller)).toEqual(["second-factor-required"]);
    }
    process.env.MFA_STRICT = "false";
    expect(await reasons(passwordSession(uid))).toEqual(["invalid-input"]);
  });

  test("refuses an admin whose factor was enrolled a moment ago, unless MFA_STRICT is false", async () => {
    const { uid } = await makeUser({ phones });
    await auth().setCustomUserClaims(uid, admin);
    expect(await reasons(session(uid))).toEqual(["second-factor-too-new"]);
    process.env.MFA_STRICT = "false";
    expect(await reasons(session(uid))).toEqual(["invalid-input"]);
    process.env.MFA_NEW_FACTOR_HOURS = "1";
    expect(await reasons(session(uid))).toEqual(["second-factor-too-new"]);
  });

  test("refuses a session that is over 24 hours old, unless MFA_SESSION_MINUTES is longer", async () => {
    const caller = session("admin");
    skipAhead(24 * 3_600_000 + 2000);
    expect(await reasons(caller)).toEqual(["recent-sign-in-required"]);
    process.env.MFA_SESSION_MINUTES = "1500";
    expect(await reasons(caller)).toEqual(["invalid-input"]);
  });
});

describe("mfaAdmin", () => {
  test.each([
    "nothing",
    "constructor",
    "__proto__",
    "mfaAdmin",
    "mfaCoverageTask",
    "redeemRecoveryCode",
  ])("refuses the name %s", async (name) => {
    const { details } = await refusal(relayed(name));
    expect(details).toMatchObject({ reason: "invalid-input", issues: [{ path: "name" }] });
  });

  test("refuses a callable that is switched off, and says which setting is missing", async () => {
    process.env.MFA_RECOVERY = "false";
    const { message } = await refusal(relayed("issueRecoveryCode", { uid: "member" }));
    expect(message).toContain("MFA_RECOVERY=true");
  });

  test("tells someone who is not signed in nothing about names", async () => {
    expect(await reasonOf(relayed("nothing", {}, null))).toBe("sign-in-required");
  });

  test("answers as the named callable does, and logs under that name", async () => {
    const answer = await relayed("getMfaUser", { uid: "member" });
    expect(logs).toMatchObject([{ event: "mfa.read", action: "getMfaUser" }]);
    expect(answer).toEqual(await call("getMfaUser", { uid: "member" }));
    expect(await relayed("getMyMfaStatus", null, session("member", {}))).toMatchObject({
      status: "unenrolled",
    });
  });
});

test("a refusal goes to the log, and not to Firestore", async () => {
  await reasonOf(call("unenrollUser", { uid: "admin" }, session("member", {})));
  const entry = {
    event: "mfa.refused",
    action: "unenrollUser",
    actor: { uid: "member" },
    reason: "admin-required",
  };
  expect(logs).toMatchObject([entry]);
  expect(await dumpFirestore()).toEqual({});
});

test("with MFA_STRICT=false, a change to one's own account needs a recent sign-in, by uid or by email", async () => {
  Object.assign(process.env, { MFA_STRICT: "false", MFA_APPROVAL: "off" });
  const { uid, email } = await makeAdmin();
  const caller = session(uid);
  skipAhead(6 * 60_000);
  const expiresAt = new Date(Date.now() + 60_000).toISOString();
  for (const target of [{ uid }, { email }, { uid, dryRun: true }]) {
    const own = call("enrollSecondFactor", { ...target, phoneNumber: phone(1) }, caller);
    expect(await reasonOf(own)).toBe("recent-sign-in-required");
  }
  expect(await reasonOf(call("setExemption", { uid, reason: "x", expiresAt }, caller))).toBe(
    "recent-sign-in-required",
  );
  expect((await call("unenrollUser", { uid: "member" }, caller)).changed).toBe(false);
  expect(
    (await call("enrollSecondFactor", { uid, phoneNumber: phone(1) }, session(uid))).changed,
  ).toBe(true);
});

test("MFA_REQUIRE_REASON needs a reason, and nobody may change their own account", async () => {
  process.env.MFA_REQUIRE_REASON = "true";
  const { uid, email } = await makeAdmin();
  const unenroll = (input: object) => call("unenrollUser", input, session(uid));
  expect(await reasonOf(unenroll({ uid: "member", reason: "  " }))).toBe("invalid-input");
  expect(await reasonOf(unenroll({ email, reason: "T-1" }))).toBe("self-change-forbidden");
  expect((await unenroll({ uid: "member", reason: "T-1" })).changed).toBe(false);
});

test("a tenant's admin reaches that tenant's users, and nothing else", async () => {
  const [own, other] = [await makeTenant(), await makeTenant()];
  await makeUser({ uid: "boss", claims: admin, phones }, own);
  await Promise.all([makeUser({ uid: "member" }, own), makeUser({ uid: "member" }, other)]);
  const boss = session("boss", admin, { tenant: own.tenantId });
  const enrol = { uid: "member", phoneNumber: phone(1) };
  const exempt = {
    uid: "member",
    reason: "x",
    expiresAt: new Date(Date.now() + 60_000).toISOString(),
  };

  await call("enrollSecondFactor", { ...enrol, tenantId: other.tenantId });
  await call("setExemption", exempt);
  expect((await call("enrollSecondFactor", enrol, boss)).user.tenantId).toBe(own.tenantId);
  expect((await call("getMfaUser", { uid: "member" })).user.enrolledFactors).toEqual([]);
  expect((await call("listMfaUsers", {}, boss)).users.map(({ uid }: any) => uid)).toEqual([
    "boss",
    "member",
  ]);
  expect((await call("listAuditEntries", {}, boss)).entries).toMatchObject([
    { actor: { uid: "boss" } },
  ]);
  expect((await call("listExemptions", {}, boss)).exemptions).toEqual([]);

  const elsewhere = { tenantId: other.tenantId };
  for (const [name, input] of [
    ["unenrollUser", { uid: "member", ...elsewhere }],
    ["listMfaUsers", elsewhere],
    ["listAuditEntries", elsewhere],
    ["listCoverageRows", elsewhere],
    ["runCoverageReport", {}],
    ["getCoverageReport", {}],
    ["listCoverageReports", {}],
    ["exportCoverageReport", { format: "csv" }],
  ] as const) {
    expect([name, await reasonOf(call(name, input, boss))]).toEqual([name, "wrong-tenant"]);
  }
  expect(
    await reasonOf(call("listMfaUsers", {}, session("admin", admin, { tenant: own.tenantId }))),
  ).toBe("session-revoked");
});
