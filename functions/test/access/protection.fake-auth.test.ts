import { CALLABLES } from "../../src/contract.js";
import { parseSettings } from "../../src/platform/settings/settings.js";
import { HOUR, MINUTE } from "../../src/platform/time.js";
import {
  call,
  logs,
  phone,
  reasonOf,
  refusal,
  replaceFactors,
  skipAhead,
} from "../support/calls.js";
import { cli } from "../support/cli.js";
import { openMailbox } from "../support/mailbox.js";
import {
  addUser,
  auditTrail,
  drainScans,
  held,
  runReport,
  runTask,
  sms,
  standIn,
} from "../support/on-stand-in.js";
import { addStaff, approved, inHours, signedInWith } from "../support/staff.js";

process.env.MFA_NOTIFY = "true";

let alice: any;
const alerts = () => logs.filter(({ event }) => event === "mfa.alert").map(({ kind }) => kind);
const read = (by: unknown) => call("getMfaUser", { uid: "admin" }, by);
const enrol = (uid: string, n = 1) =>
  call("enrollSecondFactor", { uid, phoneNumber: phone(n), reason: "T-1" }, alice);

beforeEach(() => void (alice = addStaff("alice")));

test("every protection is on by default, and each can be set by itself", () => {
  const defaults = {
    MFA_STRICT: true,
    MFA_REQUIRE_REASON: false,
    MFA_APPROVAL: "staff",
    MFA_SESSION_MINUTES: 60,
    MFA_NEW_FACTOR_HOURS: 24,
    MFA_MAX_ADDITIONS_PER_HOUR: 20,
    MFA_UNDO_DAYS: 30,
    MFA_SCHEDULE: "0 4 * * *",
  };
  expect(parseSettings({})).toMatchObject(defaults);
  expect(parseSettings({ MFA_APPROVAL: "all", MFA_NEW_FACTOR_HOURS: "0" })).toMatchObject({
    ...defaults,
    MFA_APPROVAL: "all",
    MFA_NEW_FACTOR_HOURS: 0,
  });
});

describe("by default", () => {
  test("a sign-in changes nothing after an hour, and still reads", async () => {
    skipAhead(61 * MINUTE);
    const changes = Object.entries(CALLABLES).filter(
      ([, { who, kind }]) => typeof who !== "string" && kind !== "read",
    );
    expect(changes.length).toBeGreaterThan(10);
    for (const [name] of changes)
      expect([name, await reasonOf(call(name, {}, alice))]).toEqual([
        name,
        "recent-sign-in-required",
      ]);
    expect((await read(alice)).user.uid).toBe("admin");
  });

  test("of 30 racing enrolments and exemptions, 20 succeed, and an alert goes out", async () => {
    const answers = await Promise.all(
      Array.from({ length: 30 }, (_, n) => {
        addUser(`u${n}`);
        const calling =
          n % 2
            ? enrol(`u${n}`)
            : call("setExemption", { uid: `u${n}`, reason: "x", expiresAt: inHours(1) }, alice);
        return calling.then(
          () => "made",
          (error) => error.details.reason,
        );
      }),
    );
    expect(answers.sort()).toEqual([...Array(20).fill("made"), ...Array(10).fill("rate-limited")]);
    expect(alerts()).toContain("limit-reached");
  });

  test("one caller creates at most 20 users an hour, with or without a factor", async () => {
    const create = (index: number) => {
      const enrolledFactors = index % 2 ? [{ phoneNumber: phone(1) }] : [];
      const input = { email: `new${index}@example.com`, emailVerified: true, enrolledFactors };
      return call("createMfaUser", input, alice);
    };
    for (let index = 0; index < 20; index++) await create(index);
    expect(await reasonOf(create(20))).toBe("rate-limited");
    expect(await reasonOf(create(21))).toBe("rate-limited");
    expect(standIn.count("create")).toBe(20);
  });

  test("the last slot raises the alert, and a failed change gives its slot back", async () => {
    process.env.MFA_MAX_ADDITIONS_PER_HOUR = "2";
    for (const uid of ["a", "b", "c"]) addUser(uid);
    standIn.fail("write", { status: 403 });
    await refusal(enrol("a"));
    await enrol("b");
    await enrol("b", 2);
    expect(alerts()).toEqual([]);
    await enrol("c");
    expect(alerts()).toEqual(["limit-reached"]);
  });

  describe("a new factor", () => {
    const asCarol = (factorUid: string) => read(signedInWith(factorUid, "carol"));
    const selfEnrolled = () =>
      addUser("carol", {
        customAttributes: '{"admin":true}',
        mfaInfo: [sms("own", phone(1)), { ...sms("new", phone(2)), enrolledAt: inHours(-1) }],
      });

    test("waits 24 hours, while an older one works", async () => {
      selfEnrolled();
      const { details } = await refusal(asCarol("new"));
      expect(details.reason).toEqual("second-factor-too-new");
      expect(Math.round((Date.parse(details.retryAt) - Date.now()) / HOUR)).toBe(23);
      await asCarol("own");
      expect(await reasonOf(asCarol("removed"))).toBe("second-factor-required");
      skipAhead(23 * HOUR + 1000);
      await asCarol("new");
    });

    test.each([
      ["new", 2],
      ["planted", 3],
      ["own", 3],
    ])("is no older for a backdated time (%s)", async (uid, n) => {
      process.env.MFA_APPROVAL = "off";
      selfEnrolled();
      const enrolledFactors = [
        { uid, phoneNumber: phone(n), enrollmentTime: "2020-01-01T00:00:00Z" },
      ];
      await replaceFactors({ uid: "carol", enrolledFactors, reason: "x" }, alice);
      skipAhead(2000);
      expect(await reasonOf(asCarol(uid))).toBe("second-factor-too-new");
    });

    test("works at once if an approved call or the command line enrolled it", async () => {
      addStaff("carol");
      const input = await approved(
        "enrollSecondFactor",
        { uid: "carol", phoneNumber: phone(2), reason: "x" },
        alice,
        addStaff("bob"),
      );
      const byCall = await call("enrollSecondFactor", input, alice);
      const byCommand = JSON.parse(
        (await cli(["enroll", "carol", phone(3), "--reason", "x", "--json"])).stdout,
      );
      for (const { added } of [byCall, byCommand])
        expect((await asCarol(added[0].uid)).user.uid).toBe("admin");
    });
  });

  test("grant refuses a user without a factor, and says how to enrol one", async () => {
    addUser("ann");
    expect(await cli(["grant", "ann", "--help-desk", "--reason", "x"])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("mfa-admin enroll"),
    });
    addStaff("ann", { mfaAuditor: true });
    await cli(["grant", "ann", "--help-desk", "--reason", "x"]);
    expect(JSON.parse(standIn.project.get("ann").customAttributes)).toEqual({
      mfaAuditor: true,
      mfaHelpDesk: true,
    });
    await cli(["revoke", "ann", "--reason", "x"]);
    expect(standIn.project.get("ann").customAttributes).toBe("{}");
    await drainScans();
    expect(alerts()).toEqual(["staff-changed", "staff-changed"]);
  });

  test("the command line is the way out, and doctor says when it will be needed", async () => {
    const json = async (...args: string[]) => JSON.parse((await cli([...args, "--json"])).stdout);
    expect((await json("doctor")).checks).toContainEqual(
      expect.objectContaining({ name: "approval", status: "warn" }),
    );
    expect(await json("exempt", "alice", "--hours", "2", "--reason", "x")).toMatchObject({
      exemption: { uid: "alice" },
    });
    expect(await json("unexempt", "alice", "--reason", "x")).toEqual({ removed: true });
    const { code } = await json("recovery-code", "alice", "--reason", "x");
    await call("redeemRecoveryCode", { email: "alice@example.com", code }, null);
    expect(held("alice")).toEqual([]);
    expect((await auditTrail()).map(({ actor }) => actor.kind)).toEqual([
      "cli",
      "cli",
      "cli",
      "user",
    ]);
  });
});

test("a flood of alerts of one kind from one caller is one message, which outlasts a dead channel", async () => {
  const mailbox = await openMailbox();
  Object.assign(process.env, {
    MFA_APPROVAL: "off",
    MFA_SUMMARY_TO: "security@example.com",
    MFA_SMTP_URL: "smtp://127.0.0.1:1",
  });
  for (let n = 0; n < 6; n++) {
    skipAhead(n * 30_000);
    addUser(`s${n}`, { customAttributes: '{"mfaAuditor":true}' });
    await enrol(`s${n}`);
  }
  await call(
    "requestApproval",
    { action: "unenrollUser", input: { uid: "s0", reason: "x" } },
    alice,
  );
  expect(alerts()).toEqual([...Array(6).fill("staff-changed"), "approval-requested"]);
  const tasks = standIn.tasks.filter(({ data }) => data.alert);
  await expect(runTask("mfaNoticeTask", tasks[0].data)).rejects.toThrow();
  process.env.MFA_SMTP_URL = mailbox.url;
  for (const { data } of [...tasks, ...tasks]) await runTask("mfaNoticeTask", data);
  await mailbox.close();
  expect(mailbox.mails.map(({ subject }) => /\((.+)\)/.exec(subject ?? "")?.[1])).toEqual([
    "staff-changed",
    "approval-requested",
  ]);
  expect(mailbox.mails[0].text).toMatch(/By: alice@example.com\nUser: s0@example.com/);
});

test("a dead queue fails no change to staff", async () => {
  Object.assign(process.env, { MFA_APPROVAL: "off", MFA_SUMMARY_TO: "security@example.com" });
  standIn.fail("enqueue", { status: 500 }, Infinity);
  expect((await enrol("admin")).changed).toBe(true);
  expect(alerts()).toEqual(["staff-changed"]);
});

test("reading users, rows or an export is logged", async () => {
  await runReport();
  await read(alice);
  for (const name of ["listMfaUsers", "listCoverageRows", "listExemptions"])
    await call(name, {}, alice);
  await call("exportCoverageReport", { format: "csv" }, alice);
  expect(logs.filter(({ event }) => event === "mfa.read")).toMatchObject([
    { action: "getMfaUser", actor: { uid: "alice" }, target: { uid: "admin" } },
    { action: "listMfaUsers", count: 2 },
    { action: "listCoverageRows", count: 2 },
    { action: "exportCoverageReport" },
  ]);
});
