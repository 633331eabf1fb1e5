import { cliCall } from "../../src/access/call.js";
import { enrollSecondFactor, unenrollUser } from "../../src/factors/operations.js";
import { handlerFor } from "../../src/platform/auth/handler.js";
import { db } from "../../src/platform/firestore/database.js";
import { call, logs, phone, reasonOf, refusal, skipAhead } from "../support/calls.js";
import {
  addUser,
  auditTrail,
  expireLeases,
  gate,
  held,
  nightly,
  sms,
  standIn,
  totp,
  watchCommits,
} from "../support/on-stand-in.js";
import type { Fault } from "../support/stand-in.js";
import { until } from "../support/until.js";

const uid = "ann";
const unenroll = (input: object = {}) => call("unenrollUser", { uid, ...input });
/** A call with no time for retries. */
const hurried = () => ({ ...cliCall(), deadline: Date.now() });

beforeEach(() => addUser(uid, { mfaInfo: [sms("p", phone(1))] }));

test.each<Fault>([
  { status: 429 },
  { status: 400, message: "QUOTA_EXCEEDED : Exceeded quota for updating account information." },
  { status: 500 },
  { status: 503 },
  { reset: true },
])("retries reads, writes and revocations after %j", async (fault) => {
  for (const op of ["lookup", "write", "revoke"] as const) standIn.fail(op, fault);
  expect(await unenroll()).toMatchObject({ changed: true, sessionsRevoked: true });
  expect(held(uid)).toEqual([]);
  expect(standIn.count("write")).toBe(2);
  expect(standIn.count("revoke")).toBe(2);
});

test.each<Fault>([{ status: 500 }, { status: 429 }, { reset: true }])(
  "finishes a write that landed despite %j",
  async (fault) => {
    standIn.fail("write", { ...fault, lands: true });
    expect(await unenroll()).toMatchObject({ changed: true, sessionsRevoked: true });
    expect(standIn.count("write")).toBe(1);
    expect(await auditTrail()).toMatchObject([{ outcome: "succeeded", after: [] }]);
  },
);

test("finishes a create that landed despite an error", async () => {
  standIn.fail("create", { status: 503, lands: true });
  const input = {
    email: "new@example.com",
    emailVerified: true,
    enrolledFactors: [{ phoneNumber: phone(2) }],
  };
  expect(held((await call("createMfaUser", input)).user.uid)).toEqual([phone(2)]);
  expect(standIn.count("create")).toBe(1);
});

test("gives up on a lasting outage, and says that nothing changed", async () => {
  standIn.fail("write", { status: 503 }, Infinity);
  expect(await reasonOf(unenroll())).toEqual("service-unavailable");
  expect(standIn.count("write")).toBe(6);
  expect(standIn.count("revoke")).toBe(0);
  expect(await auditTrail()).toMatchObject([
    { outcome: "failed", error: "service-unavailable", after: [{ uid: "p" }] },
  ]);
});

test("begins no retry once the call's minute is over", async () => {
  standIn.intercept = ({ op }) =>
    op === "write" ? (skipAhead(61_000), { status: 503 }) : undefined;
  expect(await reasonOf(unenroll())).toEqual("service-unavailable");
  expect(standIn.count("write")).toBe(1);
});

test("takes a write that Auth ignored for an error", async () => {
  standIn.fail("write", { ignored: true });
  expect(await reasonOf(unenroll())).toBe("service-unavailable");
  expect(await auditTrail()).toMatchObject([{ outcome: "failed" }]);
});

test("does not call a reset done that left a factor behind", async () => {
  addUser(uid, { mfaInfo: [sms("p", phone(1)), totp("app")] });
  standIn.intercept = ({ op }) =>
    op === "write" ? (addUser(uid, { mfaInfo: [totp("app")] }), { ignored: true }) : undefined;
  expect(await reasonOf(unenroll())).toBe("outcome-unknown");
  expect(await auditTrail()).toMatchObject([
    { outcome: "unknown", after: [{ uid: "app" }], sessions: "revoked" },
  ]);
});

test.each([
  [400, "SECOND_FACTOR_EXISTS : Phone number already enrolled", "invalid-input"],
  [400, "INVALID_MFA_PHONE_NUMBER : Invalid format.", "invalid-input"],
  [400, "SECOND_FACTOR_LIMIT_EXCEEDED", "too-many-factors"],
  [400, "UNVERIFIED_EMAIL", "email-not-verified"],
  [400, "UNSUPPORTED_FIRST_FACTOR", "unsupported-first-factor"],
  [400, "OPERATION_NOT_ALLOWED : SMS based MFA not enabled.", "mfa-not-enabled"],
  [404, "CONFIGURATION_NOT_FOUND", "mfa-not-enabled"],
  [400, "USER_NOT_FOUND", "user-not-found"],
])("translates %s %s, and does not retry it", async (status, message, reason) => {
  standIn.fail("write", { status, message });
  expect(await reasonOf(call("enrollSecondFactor", { uid, phoneNumber: phone(2) }))).toEqual(
    reason,
  );
  expect(standIn.count("write")).toBe(1);
});

test("answers an unforeseen error with an id to find in the logs, and no server text", async () => {
  standIn.fail("write", { status: 403, message: `INSUFFICIENT_PERMISSION : secret ${phone(1)}` });
  const { code, message, details } = await refusal(unenroll());
  expect(code).toEqual("internal");
  expect(details).toEqual({ reason: "internal", errorId: expect.any(String) });
  expect(message).toBe(`Something went wrong. Look for ${details.errorId} in the function's logs.`);
  expect(logs.at(-1)).toMatchObject({
    errorId: details.errorId,
    error: expect.stringContaining("permission is missing"),
  });
  expect(JSON.stringify(logs)).not.toContain(phone(1));
});

test("names a missing tenant, and an email that several users share", async () => {
  expect(await reasonOf(unenroll({ tenantId: "gone" }))).toBe("tenant-not-found");
  addUser("twin", { email: "ann@example.com" });
  expect(await reasonOf(call("unenrollUser", { email: "ann@example.com" }))).toBe("invalid-input");
});

test("lets nobody in while Auth can't vouch for the caller", async () => {
  standIn.fail("lookup", { status: 403 });
  expect(await reasonOf(unenroll())).toEqual("internal");
  expect(held(uid)).toEqual([phone(1)]);
});

test("changes nothing if the intent can't be recorded", async () => {
  watchCommits((_, count) => (count === 2 ? "lost" : undefined));
  expect(await reasonOf(unenroll())).toEqual("service-unavailable");
  expect(standIn.count("write")).toBe(0);
  expect(await auditTrail()).toEqual([]);
});

test("shows a failed revocation, which the nightly job makes good", async () => {
  standIn.fail("revoke", { status: 500 });
  const result = await unenrollUser({ uid }, hurried());
  expect(result).toMatchObject({
    changed: true,
    sessionsRevoked: false,
    warnings: [expect.stringContaining("revoked")],
  });
  expect(await auditTrail()).toMatchObject([{ outcome: "succeeded", sessions: "failed" }]);
  await nightly();
  expect(await auditTrail()).toMatchObject([{ sessions: "revoked" }]);
  expect(standIn.project.get(uid).validSince).toBeGreaterThan(0);
});

test("revokes sessions, or leaves them, as asked", async () => {
  expect((await unenroll({ revokeSessions: false })).sessionsRevoked).toBe(false);
  expect(standIn.count("revoke")).toBe(0);
  expect(await unenroll({ revokeSessions: true })).toMatchObject({
    changed: false,
    sessionsRevoked: true,
  });
});

test("says outcome-unknown when Auth goes silent, and a repeat then gives the truth", async () => {
  standIn.intercept = ({ op }) =>
    standIn.count("write") > 0 ? { status: 500, lands: op === "write" } : undefined;
  const error = await refusal(unenrollUser({ uid, requestId: "r" }, hurried()));
  expect(await auditTrail()).toMatchObject([{ id: error.details.auditId, outcome: "unknown" }]);
  standIn.intercept = () => undefined;
  const repeat = await unenrollUser({ uid, requestId: "r" }, cliCall());
  expect(repeat).toMatchObject({
    changed: true,
    removed: [{ uid: "p" }],
    sessionsRevoked: true,
    auditId: error.details.auditId,
  });
  expect(await auditTrail()).toMatchObject([{ outcome: "succeeded" }]);
});

test("keeps others out while a write that timed out may still arrive", async () => {
  const client = (handlerFor(null) as any).httpClient;
  const send = client.send;
  jest
    .spyOn(client, "send")
    .mockImplementation((request: any) =>
      send({ ...request, timeout: request.data.mfa ? 200 : 25_000 }),
    );
  const { open, opened } = gate();
  standIn.fail("write", { hold: opened });
  const error = await refusal(enrollSecondFactor({ uid, phoneNumber: phone(2) }, hurried()));
  expect(error.reason).toBe("outcome-unknown");
  const next = { ...cliCall(), deadline: Date.now() + 500 };
  expect((await refusal(enrollSecondFactor({ uid, phoneNumber: phone(3) }, next))).reason).toBe(
    "user-busy",
  );
  jest.restoreAllMocks();
  open();
  await until(() => held(uid).length === 2);
  await expireLeases();
  await call("enrollSecondFactor", { uid, phoneNumber: phone(3) });
  expect(held(uid)).toEqual([1, 2, 3].map(phone));
  expect(await auditTrail()).toMatchObject([{ outcome: "succeeded" }, { outcome: "succeeded" }]);
});

test.each([
  ["after", true, { outcome: "succeeded", sessions: "revoked" }],
  ["before", false, { outcome: "failed", sessions: null }],
])(
  "the nightly job settles an entry whose process crashed %s the write",
  async (_when, lands, entry) => {
    // The request is not answered until the test is over, so its caller gets no further.
    const { open, opened } = gate();
    standIn.fail("write", { hold: opened, status: 400 });
    const crashed = unenrollUser({ uid }, hurried()).catch(() => undefined);
    await until(() => standIn.count("write"));
    if (lands) addUser(uid);
    expect(await auditTrail()).toMatchObject([{ outcome: "pending" }]);
    await expireLeases();
    await nightly();
    expect(await auditTrail()).toMatchObject([entry]);
    expect((await db().collection("mfaLeases").get()).size).toBe(0);
    open();
    await crashed;
  },
);

test("reports success, with a warning, when only the outcome can't be recorded", async () => {
  const watch = watchCommits((_, count) => (count > 2 ? "lost" : undefined));
  const result = await unenrollUser({ uid }, hurried());
  expect(result).toMatchObject({
    changed: true,
    sessionsRevoked: true,
    warnings: [expect.stringContaining("pending")],
  });
  watch.stop();
  await expireLeases();
  await call("enrollSecondFactor", { uid, phoneNumber: phone(1) });
  expect(await auditTrail()).toMatchObject([
    { outcome: "succeeded", after: [] },
    { outcome: "succeeded" },
  ]);
});
