import { DocumentReference } from "firebase-admin/firestore";
import { handlerFor } from "../../src/platform/auth/handler.js";
import { DAY, HOUR, iso, wholeSeconds } from "../../src/platform/time.js";
import { allPages, call, phone, refusal, session, skipAhead } from "../support/calls.js";
import { addUser, runReport, sms, standIn, totp } from "../support/on-stand-in.js";
import { signIn } from "../support/sign-in.js";
import { Users } from "../support/stand-in-users.js";

const enrolled = { mfaInfo: [sms("p", phone(1))] };
const now = wholeSeconds(Date.now());
const aged = (days: number) => ({ createdAt: `${now - days * DAY + 123}` });

beforeEach(() => {
  Object.assign(process.env, {
    MFA_ENFORCE: "claim",
    MFA_REQUIRED_FOR: "everyone",
    MFA_REQUIRED_FROM: iso(now - 20 * DAY),
  });
});

test("the sign-in check, getMyMfaStatus and the report agree on every user", async () => {
  addUser("enrolled", enrolled);
  addUser("exempt");
  addUser("new", aged(3));
  addUser("phone-only", { providerUserInfo: [{ providerId: "phone" }] });
  addUser("late");
  addUser("reset", enrolled);
  await call("setExemption", { uid: "exempt", reason: "x", expiresAt: iso(now + 5 * DAY) });
  await call("unenrollUser", { uid: "reset" });

  const report = await runReport();
  const rows = await allPages("listCoverageRows", {}, "rows");
  const daysLeft = (time: string | null) => time && Math.round((Date.parse(time) - now) / DAY);
  expect(rows.map((row) => [row.uid, row.policyState, daysLeft(row.enrollBy)])).toEqual([
    ["admin", "enrolled", null],
    ["enrolled", "enrolled", null],
    ["exempt", "exempt", 5],
    ["late", "overdue", -6],
    ["new", "grace", 11],
    ["phone-only", "not-required", null],
    ["reset", "grace", 1],
  ]);
  expect(report.policy).toMatchObject({ inGrace: 2, overdue: 1 });
  for (const { uid, status, policyState, enrollBy } of rows) {
    expect(await call("getMyMfaStatus", null, session(uid, {}))).toMatchObject({
      status,
      state: policyState,
      enrollBy,
    });
    expect(await signIn(uid)).toEqual({
      mfaState: policyState,
      ...(enrollBy && { mfaEnrollBy: Date.parse(enrollBy) }),
    });
  }
});

test("by default only admins need a factor, and nothing is enforced", async () => {
  delete process.env.MFA_REQUIRED_FOR;
  addUser("ann");
  expect((await signIn("ann")).mfaState).toEqual("not-required");
  addUser("boss", { customAttributes: '{"admin":true}' });
  expect((await signIn("boss")).mfaState).toEqual("overdue");
  delete process.env.MFA_ENFORCE;
  expect(await signIn("boss")).toEqual({});
});

test("an account of unknown age is overdue, and is given no made-up deadline", async () => {
  delete process.env.MFA_REQUIRED_FROM;
  delete process.env.MFA_ENFORCE;
  addUser("ann", { createdAt: undefined, lastLoginAt: `${now}` });
  const status = () => call("getMyMfaStatus", null, session("ann", {}));
  expect(await status()).toMatchObject({ state: "overdue", enrollBy: null });
  await runReport();
  expect(await allPages("listCoverageRows", { overdue: true }, "rows")).toContainEqual(
    expect.objectContaining({ uid: "ann", enrollBy: null }),
  );

  Object.assign(process.env, { MFA_ENFORCE: "block", MFA_REQUIRED_FROM: iso(now - 20 * DAY) });
  expect(await refusal(signIn("ann"))).toMatchObject({ code: "permission-denied" });
  const expiresAt = iso(now + DAY);
  await call("setExemption", { uid: "ann", reason: "x", expiresAt });
  expect(await status()).toMatchObject({ state: "exempt", enrollBy: expiresAt });

  addUser("being-created", { createdAt: undefined, lastLoginAt: undefined });
  expect((await signIn("being-created")).mfaState).toBe("grace");
});

test("block lets a reset user in for a day, and then says what to do", async () => {
  Object.assign(process.env, { MFA_ENFORCE: "block", MFA_SUPPORT_EMAIL: "help@example.com" });
  addUser("ann", enrolled);
  await call("unenrollUser", { uid: "ann" });
  expect((await signIn("ann")).mfaState).toBe("grace");
  skipAhead(25 * HOUR);
  expect(await refusal(signIn("ann"))).toMatchObject({
    code: "permission-denied",
    message: expect.stringContaining("help@example.com"),
  });
});

test("a Firestore outage locks out only those who are overdue by their dates", async () => {
  process.env.MFA_ENFORCE = "block";
  addUser("enrolled", enrolled);
  addUser("new", aged(3));
  const get = jest.spyOn(DocumentReference.prototype, "get").mockRejectedValue({ code: 14 });
  expect(await signIn("enrolled")).toEqual({ mfaState: "enrolled" });
  expect(get.mock.calls).toEqual([]);
  expect(standIn.seen).toEqual([]);
  expect((await signIn("new")).mfaState).toBe("grace");
  addUser("late");
  expect(await refusal(signIn("late"))).toMatchObject({
    code: "permission-denied",
    message: expect.stringContaining("Try again"),
    details: { reason: "service-unavailable" },
  });
});

test("a tenant's exemption or reset counts at that tenant's sign-in, and at no other", async () => {
  const tenant = new Users();
  standIn.tenants.set("acme", tenant);
  for (const uid of ["exempt", "reset"]) addUser(uid);
  addUser("exempt", {}, tenant);
  addUser("reset", enrolled, tenant);
  const expiresAt = iso(now + DAY);
  await call("setExemption", { uid: "exempt", tenantId: "acme", reason: "x", expiresAt });
  await call("unenrollUser", { uid: "reset", tenantId: "acme" });
  const states = async (tenantId?: string) => [
    (await signIn("exempt", tenantId)).mfaState,
    (await signIn("reset", tenantId)).mfaState,
  ];
  expect(await states("acme")).toEqual(["exempt", "grace"]);
  expect(await states()).toEqual(["overdue", "overdue"]);
});

test.each([
  [3, "grace"],
  [100, "overdue"],
])(
  "a sign-in waits 3 seconds at most for Firestore and Auth (%s days old)",
  async (days, mfaState) => {
    addUser("new", aged(days));
    jest
      .spyOn(handlerFor(null), "getAccountInfoByUid")
      .mockReturnValue(new Promise(() => undefined));
    jest.spyOn(DocumentReference.prototype, "get").mockReturnValue(new Promise(() => undefined));
    jest.useFakeTimers({ doNotFake: ["Date", "performance", "nextTick"] });
    try {
      const answered = jest.fn();
      void signIn("new").then(answered);
      await jest.advanceTimersByTimeAsync(3000);
      expect(answered).toHaveBeenCalledWith(expect.objectContaining({ mfaState }));
    } finally {
      jest.useRealTimers();
    }
  },
);

test("a reset's window follows MFA_RESET_GRACE_HOURS, and does not pass to a new account", async () => {
  process.env.MFA_RESET_GRACE_HOURS = "2";
  addUser("ann", enrolled);
  await call("removeSecondFactor", { uid: "ann", factorUid: "p" });
  expect(Math.round((((await signIn("ann")).mfaEnrollBy ?? 0) - Date.now()) / HOUR)).toBe(2);
  addUser("ann", aged(100));
  expect((await signIn("ann")).mfaState).toBe("overdue");
});

test("unenrolling a user who has no factor gives them no more time", async () => {
  addUser("ann");
  await call("unenrollUser", { uid: "ann", revokeSessions: true });
  expect((await signIn("ann")).mfaState).toBe("overdue");
});

test("the policy asks nothing of a disabled user", async () => {
  addUser("ann", { disabled: true });
  addUser("late");
  expect((await runReport()).policy.overdue).toBe(1);
});

test("getMyMfaStatus says whether there are recovery codes, or that recovery is off", async () => {
  addUser("ann", enrolled);
  const ann = session("ann", {});
  const has = async () => (await call("getMyMfaStatus", null, ann)).hasRecoveryCodes;
  expect(await has()).toBe(false);
  await call("generateRecoveryCodes", null, ann);
  expect(await has()).toBe(true);
  process.env.MFA_RECOVERY = "false";
  expect(await has()).toBe(null);
});

test("a factor that the event leaves out is found in Auth, even with Firestore down", async () => {
  process.env.MFA_ENFORCE = "block";
  addUser("ann", { mfaInfo: [totp("app")] });
  jest.spyOn(DocumentReference.prototype, "get").mockRejectedValue({ code: 14 });
  expect(await signIn("ann")).toEqual({ mfaState: "enrolled" });
});

test("someone whom Auth can't vouch for is told to try again, not that they are overdue", async () => {
  process.env.MFA_ENFORCE = "block";
  standIn.fail("lookup", { status: 403 });
  addUser("late");
  expect((await refusal(signIn("late"))).details.reason).toBe("service-unavailable");
});

test("paused enforces nothing, and reads as off", async () => {
  process.env.MFA_ENFORCE = "paused";
  addUser("late");
  expect(await signIn("late")).toEqual({ mfaEnrollBy: expect.any(Number) });
  expect(standIn.seen).toEqual([]);
  expect((await call("getMyMfaStatus")).enforcement).toBe("off");
  expect((await runReport()).policy.enforcement).toBe("off");
});
