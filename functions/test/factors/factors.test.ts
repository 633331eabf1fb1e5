import {
  allPages,
  call,
  dumpFirestore,
  logs,
  numbersIn,
  phone,
  readVersion,
  reasonOf,
  refusal,
  replaceFactors,
} from "../support/calls.js";
import { auth, makeUser } from "../support/emulator-users.js";

beforeAll(() => makeUser({ uid: "admin", claims: { admin: true }, phones: [phone(9999)] }));

const factorsOf = async (uid: string) => (await call("getMfaUser", { uid })).user.enrolledFactors;

describe("one user, from creation to reset", () => {
  const uid = "123456789";

  test("is created with two phones, and read back by uid and by email", async () => {
    const made = await call("createMfaUser", {
      uid,
      email: "user@example.com",
      emailVerified: true,
      password: "hunter2-secret",
      enrolledFactors: [
        { phoneNumber: "+16505550001", displayName: "Corp phone", factorId: "phone" },
        { phoneNumber: "+16505550002", displayName: "Personal phone" },
      ],
    });
    const factor = {
      uid: expect.stringMatching(/^\w+$/),
      factorId: "phone",
      enrollmentTime: expect.stringMatching(/Z$/),
    };
    expect(made.user).toEqual({
      uid,
      tenantId: null,
      email: "user@example.com",
      emailVerified: true,
      displayName: null,
      disabled: false,
      admin: false,
      providers: ["password"],
      version: expect.any(String),
      enrolledFactors: [
        { ...factor, phoneNumber: "+16505550001", displayName: "Corp phone" },
        { ...factor, phoneNumber: "+16505550002", displayName: "Personal phone" },
      ],
    });
    expect(made).toMatchObject({ changed: true, added: made.user.enrolledFactors, removed: [] });
    expect(await call("getMfaUser", { uid })).toEqual({ user: made.user });
    const byEmail = { email: " USER@Example.com ", uid: null, tenantId: null };
    expect(await call("getMfaUser", byEmail)).toEqual({ user: made.user });
  });

  test("has its list replaced by a bare factor, one with a uid and one with a time", async () => {
    const { user, removed, sessionsRevoked } = await replaceFactors({
      uid,
      enrolledFactors: [
        { phoneNumber: phone(3) },
        { uid: "existing-enrolled-mfa-uid", phoneNumber: phone(4), displayName: "Work" },
        { phoneNumber: phone(5), enrollmentTime: "Fri, 22 Sep 2017 01:49:58 GMT" },
      ],
    });
    expect(user.enrolledFactors).toMatchObject([
      { phoneNumber: phone(3), displayName: null },
      { uid: "existing-enrolled-mfa-uid", displayName: "Work" },
      { phoneNumber: phone(5), enrollmentTime: "2017-09-22T01:49:58.000Z" },
    ]);
    expect(numbersIn(removed)).toEqual([phone(1), phone(2)]);
    expect(sessionsRevoked).toBe(true);
  });

  test("takes back the list that it gave, as no change", async () => {
    const enrolledFactors = (await factorsOf(uid)).reverse();
    const result = await call("replaceSecondFactors", { uid, enrolledFactors });
    expect(result).toMatchObject({ changed: false, auditId: null, sessionsRevoked: false });
  });

  test("gains a phone while the others keep their uid and time", async () => {
    const { user: before } = await call("getMfaUser", { uid });
    const result = await call("enrollSecondFactor", { uid, phoneNumber: "+1 (650) 555-0006" });
    expect(result.user.enrolledFactors).toEqual([...before.enrolledFactors, ...result.added]);
    expect(result.user.version).not.toBe(before.version);
    expect(numbersIn(result.added)).toEqual([phone(6)]);
    expect(result.sessionsRevoked).toBe(false);
    expect((await call("enrollSecondFactor", { uid, phoneNumber: phone(6) })).changed).toBe(false);
  });

  test("loses one factor by its uid", async () => {
    const input = {
      uid,
      factorUid: "existing-enrolled-mfa-uid",
      reason: `Lost 650-555-0004, INC20260001`,
    };
    await call("removeSecondFactor", input);
    expect(numbersIn(await factorsOf(uid))).toEqual([phone(3), phone(5), phone(6)]);
    expect(await reasonOf(call("removeSecondFactor", input))).toBe("factor-not-found");
  });

  test("has an audit trail, newest first, with no secret in it", async () => {
    const entries = await allPages("listAuditEntries", { uid, maxResults: 3 }, "entries");
    const actions = [
      "removeSecondFactor",
      "enrollSecondFactor",
      "replaceSecondFactors",
      "createMfaUser",
    ];
    expect(entries.map((entry) => entry.action)).toEqual(actions);
    expect(entries[0]).toMatchObject({
      actor: { uid: "admin" },
      target: { uid },
      reason: "Lost +******0004, INC20260001",
      outcome: "succeeded",
      sessions: "revoked",
    });
    expect(entries[0].before.length).toBe(4);
    expect(entries[0].after.length).toBe(3);
    expect(entries[3].after[0].phoneNumber).toBe("+*******0001");
    const range = { uid, actorUid: "admin", from: entries[2].time, to: entries[1].time };
    expect((await call("listAuditEntries", range)).entries).toEqual(entries.slice(1, 3));
    const stored = Object.entries(await dumpFirestore());
    expect(JSON.stringify(stored)).not.toMatch(/hunter2|fakeHash/);
    // Whole numbers are kept only for an undo.
    const holders = stored.filter(([, doc]) => /650.?555/.test(JSON.stringify(doc)));
    expect(new Set(holders.map(([path]) => path.split("/")[0]))).toEqual(
      new Set(["mfaRemovedPhones"]),
    );
  });
});

test.each([
  ["unenrollUser", {}],
  ["replaceSecondFactors", { enrolledFactors: [] }],
])("%s %j removes every factor, and is logged", async (name, input) => {
  const { uid } = await makeUser({ phones: [phone(1), phone(2)] });
  const expectedVersion = await readVersion(uid);
  logs.length = 0;
  const { auditId, removed } = await call(name, { uid, expectedVersion, ...input });
  expect(removed.length).toBe(2);
  expect((await auth().getUser(uid)).multiFactor).toEqual(undefined);
  expect(logs).toMatchObject([{ event: "mfa.audit", id: auditId, action: name }]);
  expect(JSON.stringify(logs)).not.toContain("650555");
  expect((await call(name, { uid, ...input })).changed).toBe(false);
});

test("a factor named by its number alone keeps its uid and time", async () => {
  const { uid } = await makeUser();
  const listed = [{ phoneNumber: phone(1), enrollmentTime: "2020-05-06T09:08:07.654+02:00" }];
  const [first] = (await call("replaceSecondFactors", { uid, enrolledFactors: listed })).added;
  expect(first.enrollmentTime).toBe("2020-05-06T07:08:07.000Z");
  const renamed = [{ phoneNumber: "+1 650 555 0001", displayName: "New name" }];
  const result = await call("replaceSecondFactors", { uid, enrolledFactors: renamed });
  expect(result).toMatchObject({ changed: true, added: [], removed: [], sessionsRevoked: false });
  expect(result.user.enrolledFactors).toEqual([{ ...first, displayName: "New name" }]);
});

test("a new number under an old uid counts as a removal", async () => {
  const { uid } = await makeUser({ phones: [phone(1)] });
  const enrolledFactors = [{ uid: (await factorsOf(uid))[0].uid, phoneNumber: phone(2) }];
  const result = await replaceFactors({ uid, enrolledFactors });
  expect(numbersIn(result.removed)).toEqual([phone(1)]);
  expect(result.sessionsRevoked).toBe(true);
});

describe("production's rules, which the emulator lacks", () => {
  const enrol = (uid: string) =>
    reasonOf(call("enrollSecondFactor", { uid, phoneNumber: phone(9) }));

  test("refuse a sixth factor, an unverified email and an unsupported first factor", async () => {
    expect(await enrol((await makeUser({ phones: [1, 2, 3, 4, 5].map(phone) })).uid)).toBe(
      "too-many-factors",
    );
    expect(await enrol((await makeUser({ emailVerified: false })).uid)).toBe("email-not-verified");
    const byPhone = await makeUser({ password: undefined, phoneNumber: phone(77) });
    expect(await enrol(byPhone.uid)).toBe("unsupported-first-factor");
    expect(await enrol((await auth().createUser({})).uid)).toBe("unsupported-first-factor");
    expect(await enrol("nobody")).toBe("user-not-found");
  });

  test("never stand in the way of a removal", async () => {
    const { uid } = await makeUser({
      emailVerified: false,
      phones: [1, 2, 3, 4, 5, 6, 7].map(phone),
    });
    await call("removeSecondFactor", { uid, factorUid: (await factorsOf(uid))[0].uid });
    expect(await factorsOf(uid)).toHaveLength(6);
  });

  test("apply to a new user, who is then not created", async () => {
    const { uid, email } = await makeUser();
    const usual = {
      uid: "new",
      email: "new@example.com",
      emailVerified: true,
      enrolledFactors: [{ phoneNumber: phone(1) }],
    };
    const create = (input: object) => reasonOf(call("createMfaUser", { ...usual, ...input }));
    expect(await create({ emailVerified: false })).toBe("email-not-verified");
    const six = [1, 2, 3, 4, 5, 6].map((n) => ({ phoneNumber: phone(n) }));
    expect(await create({ enrolledFactors: six })).toBe("too-many-factors");
    expect(await create({ uid })).toEqual("user-exists");
    expect(await create({ email })).toEqual("user-exists");
    expect(await reasonOf(call("getMfaUser", { uid: "new" }))).toBe("user-not-found");
  });
});

describe("bad input", () => {
  const list = (...enrolledFactors: object[]) =>
    ["replaceSecondFactors", { enrolledFactors }] as const;
  const create = { email: "x@example.com", emailVerified: true, enrolledFactors: [] };
  beforeAll(() => makeUser({ uid: "kept", phones: [phone(1)] }));

  test.each<readonly [string, string, object]>([
    ["enrolledFactors", "replaceSecondFactors", {}],
    [
      "enrolledFactors.1.phoneNumber",
      ...list({ phoneNumber: phone(2) }, { phoneNumber: "+1 650 555 0002" }),
    ],
    [
      "enrolledFactors.1.uid",
      ...list({ uid: "a", phoneNumber: phone(2) }, { uid: "a", phoneNumber: phone(3) }),
    ],
    ["enrolledFactors.0.phoneNumber", ...list({ phoneNumber: "+1650" })],
    ["enrolledFactors.0.phoneNumber", ...list({})],
    ["enrolledFactors.0.uid", ...list({ uid: "made-up", factorId: "totp" })],
    [
      "enrolledFactors.0.enrollmentTime",
      ...list({ phoneNumber: phone(2), enrollmentTime: "2020-01-01T00:00:00" }),
    ],
    [
      "enrolledFactors.0.enrollmentTime",
      ...list({ phoneNumber: phone(2), enrollmentTime: "2021-02-30T00:00:00Z" }),
    ],
    ["enrolledFactors.0.phone", ...list({ phoneNumber: phone(2), phone: 1 })],
    ["phoneNumber", "enrollSecondFactor", { phoneNumber: "650 555 0002" }],
    ["phoneNumber", "enrollSecondFactor", { phoneNumber: 16505550002 }],
    ["displayName", "enrollSecondFactor", { phoneNumber: phone(2), displayName: "x".repeat(257) }],
    ["dryrun", "unenrollUser", { dryrun: true }],
    ["uid", "unenrollUser", { email: "also@example.com" }],
    ["uid", "unenrollUser", { uid: null }],
    ["uid", "unenrollUser", { uid: "\ud800" }],
    ["tenantId", "unenrollUser", { tenantId: "../other" }],
    ["reason", "unenrollUser", { reason: "x".repeat(501) }],
    ["password", "createMfaUser", { ...create, password: "short" }],
    ["photoURL", "createMfaUser", { ...create, photoURL: "https://example.com/a b" }],
    ["photoURL", "createMfaUser", { ...create, photoURL: "https://a..b/" }],
  ])("names %s in %s, and changes nothing", async (path, name, input) => {
    const error = await refusal(call(name, { uid: "kept", ...input }));
    expect(error).toMatchObject({ code: "invalid-argument", details: { reason: "invalid-input" } });
    expect(error.details.issues.map((issue: any) => issue.path)).toContain(path);
    expect(numbersIn(await factorsOf("kept"))).toEqual([phone(1)]);
  });
});

test("takes a national number once a default country is set", async () => {
  process.env.MFA_DEFAULT_COUNTRY = "GB";
  const { uid } = await makeUser();
  const { added } = await call("enrollSecondFactor", { uid, phoneNumber: "07400 123456" });
  expect(numbersIn(added)).toEqual(["+447400123456"]);
});

test.each(["auth0|a/b", "..", "__x__", "ü".repeat(128)])("works for the uid %s", async (uid) => {
  await makeUser({ uid });
  await call("enrollSecondFactor", { uid, phoneNumber: phone(1), requestId: uid });
  expect(numbersIn(await factorsOf(uid))).toEqual([phone(1)]);
});
