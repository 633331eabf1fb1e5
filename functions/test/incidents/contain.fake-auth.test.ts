import { contain as containHere } from "../../src/cli/users/contain.js";
import { HOUR, iso } from "../../src/platform/time.js";
import { call, logs, phone, readVersion, reasonOf } from "../support/calls.js";
import { cli, startCli } from "../support/cli.js";
import {
  addTenant,
  addUser,
  auditTrail,
  held,
  sms,
  standIn,
  totp,
} from "../support/on-stand-in.js";
import { addStaff, approved, inHours } from "../support/staff.js";
import { until } from "../support/until.js";

let thief: any;
const since = iso(Date.now() - HOUR);
const COMMAND = [
  "contain",
  "eve@example.com",
  "--since",
  since,
  "--reason",
  "Theft",
  "--json",
  "--yes",
];
const by = (name: string, uid: string, input: object = {}) =>
  call(name, { uid, reason: "x", ...input }, thief);
const enrolled = (uid: string, ...more: object[]) =>
  addUser(uid, { mfaInfo: [sms("p", phone(1)), ...more] });
const redeem = (uid: string, code: string) =>
  call("redeemRecoveryCode", { email: `${uid}@example.com`, code }, null);

async function contain(...flags: string[]) {
  const { changes } = JSON.parse((await cli([...COMMAND, ...flags])).stdout);
  return changes.map(({ action, target, outcome }: any) => `${action} ${target.uid} ${outcome}`);
}

beforeEach(() => {
  thief = addStaff("eve", { admin: true, plan: "pro" });
});

test("it takes their roles, sessions, codes and approvals for good, and only lists the rest", async () => {
  for (const uid of ["ann", "bob"]) enrolled(uid);
  const bob = addStaff("alice");
  const [{ codes }, { code }] = [
    await call("generateRecoveryCodes", {}, thief),
    await by("issueRecoveryCode", "ann"),
  ];
  const input = await approved("unenrollUser", { uid: "ann", reason: "x" }, bob, thief);
  await by("unenrollUser", "bob");
  expect(logs.find(({ event }) => event === "mfa.alert")?.advice).toMatch(
    /npx --no-install mfa-admin contain eve --since \S+Z --reason/,
  );
  const listed = [
    "unenrollUser bob listed",
    "decideApproval ann listed",
    "issueRecoveryCode ann listed",
    "generateRecoveryCodes eve listed",
  ];
  const entries = (await auditTrail()).length;
  expect(await contain("--dry-run", "--undo")).toEqual(listed);
  expect((await auditTrail()).length).toEqual(entries);
  expect((await cli(COMMAND.slice(0, -1))).stderr).toContain("Add --yes");
  expect(await contain()).toEqual(listed);
  expect(held("bob")).toEqual([]);
  expect(standIn.project.get("eve")).toMatchObject({
    customAttributes: '{"plan":"pro"}',
    validSince: expect.anything(),
  });
  addStaff("eve");
  expect(await reasonOf(redeem("eve", codes[0]))).toEqual("recovery-refused");
  expect(await reasonOf(redeem("ann", code))).toEqual("recovery-refused");
  expect(await reasonOf(call("unenrollUser", input, bob))).toEqual("approval-required");
  expect(
    (await call("getMfaUser", { uid: "ann", details: true })).details.recovery.issuedUntil,
  ).toBeNull();
});

test("it finds the account by the email that it had before the attacker changed it", async () => {
  enrolled("bob");
  await by("unenrollUser", "bob");
  standIn.project.get("eve").email = "attacker@example.com";
  await contain();
  expect(standIn.project.get("eve")).toMatchObject({
    customAttributes: '{"plan":"pro"}',
    disabled: true,
  });
  expect((await cli(["grant", "eve"])).stderr).toContain("the account is disabled");
});

test("--undo takes it all back, across tenants and past the hourly limit, and a second run changes nothing", async () => {
  const tenant = addTenant("acme");
  addUser("ann", { mfaInfo: [sms("p", phone(1))] }, tenant);
  for (const uid of ["bob", "cy", "di", "kiosk"]) enrolled(uid);
  const expiresAt = inHours(300);
  await call("setExemption", { uid: "kiosk", reason: "Kiosk", expiresAt });
  await by("unenrollUser", "ann", { tenantId: "acme" });
  await by("enrollSecondFactor", "bob", { phoneNumber: phone(666) });
  await by("unenrollUser", "bob");
  await by("replaceSecondFactors", "cy", {
    enrolledFactors: [{ phoneNumber: phone(666) }],
    expectedVersion: await readVersion("cy"),
  });
  await redeem("di", (await by("issueRecoveryCode", "di")).code);
  await by("setExemption", "di", { expiresAt: inHours(5) });
  await by("setExemption", "kiosk", { expiresAt: inHours(1) });
  await by("removeExemption", "kiosk");
  process.env.MFA_MAX_REMOVALS_PER_HOUR = "1";
  standIn.seen = [];
  const first = await contain("--undo");
  expect(first.map((line: string) => line.split(" ")[2])).toEqual(Array(8).fill("undone"));
  expect([...["bob", "cy", "di"].map(held), tenant.get("ann").mfaInfo.length]).toEqual([
    [phone(1)],
    [phone(1)],
    [phone(1)],
    1,
  ]);
  expect(JSON.stringify(standIn.seen)).not.toContain(phone(666));
  expect((await call("listExemptions")).exemptions).toMatchObject([
    { uid: "kiosk", reason: "Kiosk", author: { uid: "admin" }, expiresAt },
  ]);
  addUser("cy");
  standIn.seen = [];
  expect(await contain("--undo")).toEqual(first);
  expect(standIn.count("write")).toBe(0);
});

test("it ends with what needs a person, and overwrites no later change", async () => {
  for (const uid of ["gained", "overruled", "exempt"]) enrolled(uid);
  enrolled("app", totp("app"));
  for (const uid of ["gained", "overruled", "app"]) await by("unenrollUser", uid);
  await by("setExemption", "exempt", { expiresAt: inHours(5) });
  await by("createMfaUser", "new", {
    email: "new@example.com",
    emailVerified: true,
    enrolledFactors: [],
  });
  addUser("gained", { mfaInfo: [sms("x", phone(666))] });
  await call("replaceSecondFactors", {
    uid: "overruled",
    enrolledFactors: [{ phoneNumber: phone(2) }],
  });
  await call("setExemption", { uid: "exempt", reason: "Wanted", expiresAt: inHours(9) });
  standIn.project.get("eve").mfaInfo.push({ ...totp("theirs"), enrolledAt: iso(Date.now()) });
  expect(await contain("--undo")).toEqual(
    [
      "createMfaUser new",
      "setExemption exempt",
      "unenrollUser app",
      "unenrollUser overruled",
      "unenrollUser gained",
      "null eve",
    ].map((line) => `${line} needs-attention`),
  );
  expect(["gained", "overruled", "app"].map(held)).toEqual([
    [phone(1), phone(666)],
    [phone(2)],
    [phone(1)],
  ]);
  expect((await call("listExemptions")).exemptions).toMatchObject([{ reason: "Wanted" }]);
});

test("it leaves alone what came before the time given, and what a namesake in a tenant did", async () => {
  addUser("bob", { mfaInfo: [sms("p", phone(1))] }, addTenant("acme"));
  for (const uid of ["ann", "cy"]) enrolled(uid);
  await by("unenrollUser", "ann");
  const { auditId } = await by("unenrollUser", "cy");
  const { time } = (await auditTrail()).find(({ id }) => id === auditId) as any;
  await call("unenrollUser", { uid: "bob" }, addStaff("eve", { admin: true }, "acme"));
  expect(await contain("--undo", "--since", time)).toEqual(["unenrollUser cy undone"]);
  expect(held("ann")).toEqual([]);
  expect(held("cy")).toEqual([phone(1)]);
});

test("a change that someone else made with their approval is left to a person", async () => {
  enrolled("ann");
  const alice = addStaff("alice");
  await call(
    "unenrollUser",
    await approved("unenrollUser", { uid: "ann", reason: "x" }, alice, thief),
    alice,
  );
  expect(await contain("--undo")).toEqual(["decideApproval ann needs-attention"]);
  expect(held("ann")).toEqual([]);
});

test("an alert's command holds no uid that a shell would act on", async () => {
  await call("signOutMfaUser", { uid: "eve" }, addStaff("$(reboot)"));
  expect(logs.find(({ event }) => event === "mfa.alert")?.advice).toContain(
    "contain THEIR_EMAIL --since",
  );
});

test("it keeps to Auth's pace, and a run that is interrupted is finished by the next", async () => {
  const uids = Array.from({ length: 14 }, (_, n) => `u${n}`);
  for (const uid of uids) await (enrolled(uid), by("unenrollUser", uid));
  const times: number[] = [];
  standIn.intercept = ({ op }) => void (op === "write" && times.push(performance.now()));
  const { child, ended } = startCli([...COMMAND, "--undo"]);
  await until(() => times.length > 0);
  child.kill("SIGINT");
  expect((await ended).code).toBe(1);
  expect(times.length < 14).toBe(true);
  expect(times[times.length - 1] - times[0]).toBeGreaterThan(1000);
  await contain("--undo");
  expect(uids.flatMap(held).length).toBe(14);
  expect(times.length).toBe(14);
});

test("where admins are marked by the app's own claim, it voids their authority and says what is left", async () => {
  process.env.MFA_ADMIN_CLAIM = "role=owner";
  thief = addStaff("eve", { role: "owner" });
  enrolled("ann");
  const { code } = await by("issueRecoveryCode", "ann");
  expect(await contain()).toEqual(["issueRecoveryCode ann listed", "null eve needs-attention"]);
  expect(await reasonOf(redeem("ann", code))).toEqual("recovery-refused");
});

test("it does not say locked out of someone whom it can't find, read or sign out", async () => {
  const run = (name: string, from = since) =>
    containHere(name, { since: from, reason: "Theft", yes: true });
  await expect(run("eve", inHours(1))).rejects.toThrow("--since is in the future");
  await expect(run("nobody")).rejects.toThrow("no such user");
  await by("signOutMfaUser", "admin");
  standIn.fail("lookup", { status: 403 });
  await expect(run("eve")).rejects.toThrow("A permission is missing");
  standIn.fail("revoke", { status: 403 }, Infinity);
  await expect(run("eve")).rejects.toThrow("could not be signed out");
});

test("it disables the account, records that, and prints the steps back", async () => {
  expect((await cli([...COMMAND, "--dry-run"])).stderr).toContain("This would disable");
  expect(standIn.project.get("eve").disabled).toBeUndefined();
  const { code, stderr } = await cli(COMMAND);
  expect([code, standIn.project.get("eve").disabled]).toEqual([0, true]);
  expect(stderr).toMatch(/Set a new password[^]*Enable the user eve[^]*mfa-admin grant/);
  expect((await call("listAuditEntries", { action: "disable" })).entries).toMatchObject([
    { target: { uid: "eve" }, reason: "Theft" },
  ]);
});

test("it fails if Auth ignores the request to disable the account", async () => {
  standIn.fail("disable", { ignored: true }, Infinity);
  expect(await cli(COMMAND)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("did not disable"),
  });
});
