import { DAY } from "../../src/platform/time.js";
import { call, phone, reasonOf, session, skipAhead } from "../support/calls.js";
import { addUser, auditTrail, held, slowAnswers, sms, standIn } from "../support/on-stand-in.js";

const [uid, email] = ["ann", "ann@example.com"];
const ann = () => session(uid, {}, { sign_in_second_factor: "phone" });
const issue = async () => (await call("issueRecoveryCode", { uid, reason: "T-1" })).code;
const generate = async () => (await call("generateRecoveryCodes", null, ann())).codes[0];
const redeem = (code: string) => call("redeemRecoveryCode", { email, code }, null);

beforeEach(() => addUser(uid, { mfaInfo: [sms("old", phone(1))] }));

test("a phone that is enrolled during a slow recovery is not lost", async () => {
  const code = await issue();
  const clock = slowAnswers();
  let enrolling: Promise<any> | undefined;
  standIn.intercept = ({ op }) => {
    if (op === "revoke") enrolling ??= call("enrollSecondFactor", { uid, phoneNumber: phone(2) });
    if (op === "revoke" && standIn.count(op) === 1) return clock.take(20);
    return op === "write" && standIn.count(op) === 1 ? clock.take(16) : undefined;
  };
  await redeem(code);
  expect((await enrolling).changed).toBe(true);
  expect(held(uid)).toEqual([phone(2)]);
  expect((await auditTrail()).map(({ outcome }) => outcome)).toEqual(Array(3).fill("succeeded"));
  expect(await reasonOf(redeem(code))).toBe("recovery-refused");
});

test.each([
  ["demoted", () => addUser("admin")],
  ["disabled", () => addUser("admin", { customAttributes: '{"admin":true}', disabled: true })],
  ["deleted", () => standIn.project.delete("admin")],
  [
    "made anew",
    () => addUser("admin", { customAttributes: '{"admin":true}', createdAt: `${Date.now() + 1}` }),
  ],
])("a code dies when its issuer is %s", async (_, change) => {
  const code = await issue();
  change();
  expect(await reasonOf(redeem(code))).toEqual("recovery-refused");
  expect(held(uid)).toEqual([phone(1)]);
});

test("revokeRecoveryCodes voids every code, and leaves the factors", async () => {
  const codes = [await generate(), await issue()];
  expect(await call("revokeRecoveryCodes", { email })).toEqual({ revoked: true });
  expect(await call("revokeRecoveryCodes", { email })).toEqual({ revoked: false });
  for (const code of codes) expect(await reasonOf(redeem(code))).toBe("recovery-refused");
  expect(held(uid)).toEqual([phone(1)]);
  expect((await auditTrail()).at(-1)?.action).toEqual("revokeRecoveryCodes");
});

test.each(["at once", "in two steps"])(
  "codes die when an admin replaces the phone %s",
  async (how) => {
    const code = await generate();
    if (how === "at once")
      await call("replaceSecondFactors", { uid, enrolledFactors: [{ phoneNumber: phone(2) }] });
    else {
      await call("enrollSecondFactor", { uid, phoneNumber: phone(2) });
      await call("removeSecondFactor", { uid, factorUid: "old" });
    }
    expect(await reasonOf(redeem(code))).toEqual("recovery-refused");
    expect(held(uid)).toEqual([phone(2)]);
  },
);

test("codes outlast the user's own change of phone", async () => {
  const code = await generate();
  addUser(uid, { mfaInfo: [sms("new", phone(2))] });
  expect(await redeem(code)).toEqual({ recovered: true });
});

test("a user can open their own window once a month, and else has an hour; an admin's code opens a whole one", async () => {
  process.env.MFA_REQUIRED_FOR = "everyone";
  const hoursAfter = async (days: number, getCode: () => Promise<string>) => {
    skipAhead(days * DAY);
    addUser(uid, { mfaInfo: [sms("p", phone(1))] });
    await redeem(await getCode());
    const { enrollBy } = await call("getMyMfaStatus", null, ann());
    return Math.round((Date.parse(enrollBy) - Date.now()) / 3_600_000);
  };
  expect(await hoursAfter(0, generate)).toBe(24);
  expect(await hoursAfter(2, generate)).toBe(1);
  expect(await hoursAfter(4, issue)).toBe(24);
  expect(await hoursAfter(6, generate)).toBe(1);
  expect(await hoursAfter(32, generate)).toBe(24);
});

test("passkeys are shown, and a reset removes them or says that they remain", async () => {
  const passkeys = [{ credentialId: "k", name: "Laptop" }];
  addUser(uid, { mfaInfo: [sms("p", phone(1))], passkeyInfo: passkeys });
  expect((await call("getMfaUser", { uid })).user.passkeys).toEqual(passkeys);
  expect((await call("unenrollUser", { uid })).warnings).toEqual([
    expect.stringContaining("passkey"),
  ]);
  expect((await redeem(await issue())).warnings).toEqual([expect.stringContaining("passkeys")]);
  const removed = await call("unenrollUser", { uid, removePasskeys: true });
  expect(removed.changed).toBe(true);
  expect(removed.sessionsRevoked).toBe(true);
  expect(removed.warnings).toEqual(undefined);
  expect(removed.user.passkeys).toEqual(undefined);
  expect(standIn.project.get(uid).passkeyInfo).toEqual([]);
});
