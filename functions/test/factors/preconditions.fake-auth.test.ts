import { call, phone, readVersion, reasonOf, refusal } from "../support/calls.js";
import { cli } from "../support/cli.js";
import { addUser, held, sms, standIn } from "../support/on-stand-in.js";
import { addStaff, approved } from "../support/staff.js";

const uid = "ann";
beforeEach(() => addUser(uid, { mfaInfo: [sms("p", phone(1))] }));

describe("replaceSecondFactors", () => {
  const replace = (enrolledFactors: unknown, more = {}) =>
    call("replaceSecondFactors", { uid, enrolledFactors, ...more });

  test("rejects null, which the web SDK sends for undefined", async () => {
    const { message } = await refusal(replace(null, { expectedVersion: await readVersion(uid) }));
    expect(message).toMatch(/enrolledFactors: .*send \[\], or call unenrollUser/);
    expect(held(uid)).toEqual([phone(1)]);
  });

  test("does not let a stale list remove a phone that the user has just added", async () => {
    const { user } = await call("getMfaUser", { uid });
    standIn.project.get(uid).mfaInfo.push(sms("new", phone(2)));
    const list = [...user.enrolledFactors, { phoneNumber: phone(3) }];
    const { message, details } = await refusal(replace(list));
    expect(details).toMatchObject({
      reason: "invalid-input",
      issues: [{ path: "expectedVersion" }],
    });
    expect(message).toContain("+*******0002 (uid new)");
    expect(await reasonOf(replace(list, { expectedVersion: user.version }))).toBe(
      "version-mismatch",
    );
    expect(await reasonOf(replace([]))).toBe("invalid-input");
    expect(held(uid)).toEqual([phone(1), phone(2)]);
  });

  test("needs no version for a dry run, an addition or an approved removal", async () => {
    expect((await replace([], { dryRun: true })).removed).toHaveLength(1);
    await replace([{ phoneNumber: phone(1) }, { phoneNumber: phone(2) }]);
    const requester = addStaff("alice");
    const input = { uid, enrolledFactors: [], reason: "T-1" };
    const withApproval = await approved("replaceSecondFactors", input, requester, addStaff("bob"));
    expect((await call("replaceSecondFactors", withApproval, requester)).removed).toHaveLength(2);
  });
});

test("a reset of the wrong user can be undone by default", async () => {
  const { auditId } = await call("unenrollUser", { uid });
  await call("undoMfaChange", { auditId });
  expect(held(uid)).toEqual([phone(1)]);
});

describe("a new factor's number", () => {
  const enrol = (phoneNumber: string) => call("enrollSecondFactor", { uid, phoneNumber });

  test.each(["+44 7400 12345", "+49 151 2345 67", "+91 81234 5678", "+55 11 9612 345"])(
    "is rejected everywhere if, like %s, it lacks a digit",
    async (phoneNumber) => {
      const enrolledFactors = [{ phoneNumber }];
      const newUser = { email: "new@example.com", emailVerified: true, enrolledFactors };
      const expectedVersion = await readVersion(uid);
      expect([
        await reasonOf(enrol(phoneNumber)),
        await reasonOf(call("createMfaUser", newUser)),
        await reasonOf(call("replaceSecondFactors", { uid, enrolledFactors, expectedVersion })),
        (await cli(["enroll", uid, phoneNumber])).code,
        (
          await cli([
            "init",
            "never",
            "--files-only",
            "--project",
            "my-app",
            "--phone",
            phoneNumber,
          ])
        ).code,
      ]).toEqual(["invalid-input", "invalid-input", "invalid-input", 1, 2]);
      expect(held(uid)).toEqual([phone(1)]);
    },
  );

  test("is rejected with the length that a mobile has", async () => {
    expect((await refusal(enrol("+44 7400 12345"))).message).toContain(
      "It has 9 digits after +44, where a mobile number has 10.",
    );
  });

  test.each([
    ["a test number", "+1 555 555 0100"],
    ["in an unallocated range", "+44 7700 900123"],
    ["a valid fixed line of another length", "+49 30 123456"],
  ])("passes if it is %s", async (_, phoneNumber) => {
    expect((await enrol(phoneNumber)).added).toHaveLength(1);
  });

  test("passes if the user has it already", async () => {
    addUser(uid, { mfaInfo: [sms("p", "+44740012345")] });
    expect((await enrol("+44 7400 12345")).changed).toBe(false);
    const enrolledFactors = [{ phoneNumber: "+44 (0)7400 12345" }, { phoneNumber: phone(2) }];
    expect((await call("replaceSecondFactors", { uid, enrolledFactors })).removed).toEqual([]);
  });
});
