import { call, phone, readVersion, reasonOf, refusal } from "../support/calls.js";
import { addUser, held, runReport, sms, standIn, totp } from "../support/on-stand-in.js";

const uid = "ann";

describe("a user with TOTP and a phone", () => {
  beforeEach(() => addUser(uid, { mfaInfo: [totp("app"), sms("p", phone(1))] }));
  const factors = async () => (await call("getMfaUser", { uid })).user.enrolledFactors;

  test("is shown and counted", async () => {
    const enrollmentTime = "2024-01-02T03:04:05.000Z";
    expect((await factors())[0]).toEqual({
      uid: "app",
      factorId: "totp",
      displayName: null,
      enrollmentTime,
    });
    // The admin who calls has only a phone.
    expect(await runReport()).toMatchObject({ byFactor: { phone: 2, totp: 1 }, smsOnly: 1 });
  });

  test("keeps the TOTP factor when an edit is refused, and is told the way out", async () => {
    const edits = {
      enrollSecondFactor: { phoneNumber: phone(2) },
      removeSecondFactor: { factorUid: "p" },
      replaceSecondFactors: { enrolledFactors: [...(await factors()), { phoneNumber: phone(2) }] },
    };
    for (const [name, input] of Object.entries(edits)) {
      const error = await refusal(call(name, { uid, ...input }));
      expect(error.details.reason).toBe("would-lose-factor");
      expect(error.message).toMatch(/uid app.*removeSecondFactor/);
    }
    expect(standIn.count("write")).toBe(0);
  });

  test("can have the unchanged list sent back", async () => {
    expect(
      (await call("replaceSecondFactors", { uid, enrolledFactors: await factors() })).changed,
    ).toBe(false);
    expect((await call("enrollSecondFactor", { uid, phoneNumber: phone(1) })).changed).toBe(false);
  });

  test.each([
    ["removeSecondFactor", { factorUid: "app" }],
    ["replaceSecondFactors", { enrolledFactors: [{ phoneNumber: phone(1) }] }],
  ])("loses the TOTP factor alone by %s, which says so", async (name, input) => {
    const [app, kept] = await factors();
    const result = await call(name, { uid, expectedVersion: await readVersion(uid), ...input });
    expect(result).toMatchObject({
      removed: [app],
      user: { enrolledFactors: [kept] },
      sessionsRevoked: true,
    });
  });

  test("loses both to unenrollUser", async () => {
    expect((await call("unenrollUser", { uid })).removed.length).toBe(2);
    expect(held(uid)).toEqual([]);
  });
});

test("a kind of factor that the SDK hides is counted, and never dropped by an edit", async () => {
  addUser(uid, { mfaInfo: [{ mfaEnrollmentId: "mail", emailInfo: {} }] });
  expect((await call("getMfaUser", { uid })).user).toMatchObject({
    enrolledFactors: [],
    otherFactorUids: ["mail"],
  });
  expect((await runReport()).totals.enrolled).toBe(2);
  expect(await reasonOf(call("enrollSecondFactor", { uid, phoneNumber: phone(1) }))).toBe(
    "would-lose-factor",
  );
  const enrolledFactors = [{ phoneNumber: phone(1) }];
  expect(await reasonOf(call("replaceSecondFactors", { uid, enrolledFactors }))).toBe(
    "would-lose-factor",
  );
  expect((await call("unenrollUser", { uid })).sessionsRevoked).toBe(true);
  expect(held(uid)).toEqual([]);
});

test("a number that Auth holds is kept, even if we would not accept it as new", async () => {
  addUser(uid, { mfaInfo: [sms("odd", "+1234")] });
  const { enrolledFactors } = (await call("getMfaUser", { uid })).user;
  await call("replaceSecondFactors", {
    uid,
    enrolledFactors: [...enrolledFactors, { phoneNumber: phone(1) }],
  });
  expect(held(uid)).toEqual(["+1234", phone(1)]);
});
