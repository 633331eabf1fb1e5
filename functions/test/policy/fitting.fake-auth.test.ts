import { DAY, HOUR, iso } from "../../src/platform/time.js";
import { allPages, call, phone, reasonOf, session, skipAhead } from "../support/calls.js";
import { cli, fileWith } from "../support/cli.js";
import {
  addUser,
  auditTrail,
  runReport,
  sms,
  standIn,
  watchCommits,
} from "../support/on-stand-in.js";
import { signIn } from "../support/sign-in.js";
import { addStaff, inHours } from "../support/staff.js";

const claiming = (claims: object) => ({ customAttributes: JSON.stringify(claims) });
const through = (...ids: string[]) => ({
  passwordHash: undefined,
  providerUserInfo: ids.map((providerId) => ({ providerId })),
});

test.each<[string, object, boolean]>([
  ["mfaAdmin", { mfaAdmin: true }, true],
  ["mfaAdmin", { admin: true }, false],
  ["mfaAdmin", { mfaAdmin: "true" }, false],
  ["role=owner|super user", { role: "super user" }, true],
  ["role=owner|admin", { role: ["editor", "owner"] }, true],
  ["role=owner|admin", { role: "own" }, false],
  ["role=owner|admin", { role: true, admin: true }, false],
])(
  "with MFA_ADMIN_CLAIM=%s, %j is an admin: %s, to a call, a sign-in and an export alike",
  async (rule, claims, isAdmin) => {
    Object.assign(process.env, {
      MFA_ADMIN_CLAIM: rule,
      MFA_APP_ADMIN_CLAIM: "none",
      MFA_STRICT: "false",
      MFA_ENFORCE: "claim",
      MFA_REQUIRED_FROM: "2020-01-01",
    });
    addUser("ann", claiming(claims));
    const answer = await call("getMfaUser", { uid: "ann" }, session("ann", claims)).catch(
      () => null,
    );
    const file = fileWith("users.json", JSON.stringify({ users: [standIn.project.get("ann")] }));
    const { rows } = JSON.parse((await cli(["report", "--from", file, "--json"])).stdout);
    expect([
      answer?.user.admin ?? false,
      (await signIn("ann")).mfaState === "overdue",
      rows[0].admin,
    ]).toEqual(Array(3).fill(isAdmin));
  },
);

test("grant and revoke set a bare name, and leave the app's own claim alone", async () => {
  addStaff("ann", { role: "owner" });
  const run = (command: string, MFA_ADMIN_CLAIM: string) =>
    cli([command, "ann"], { ...process.env, MFA_ADMIN_CLAIM });
  for (const command of ["grant", "revoke"])
    expect(await run(command, "role=owner")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("your app's own claim"),
    });
  await run("grant", "mfaAdmin");
  expect(JSON.parse(standIn.project.get("ann").customAttributes)).toEqual({
    role: "owner",
    mfaAdmin: true,
  });
});

test("the app's own admins have no power here, and are protected and counted as staff", async () => {
  Object.assign(process.env, { MFA_APP_ADMIN_CLAIM: "role=owner", MFA_APPROVAL: "staff" });
  addUser("ann", claiming({ role: "owner" }));
  const reset = { uid: "ann", reason: "x" };
  expect(
    await reasonOf(call("getMfaUser", { uid: "ann" }, session("ann", { role: "owner" }))),
  ).toEqual("admin-required");
  expect(
    await reasonOf(call("unenrollUser", reset, addStaff("desk", { mfaHelpDesk: true }))),
  ).toEqual("target-protected");
  expect(await reasonOf(call("unenrollUser", reset))).toEqual("approval-required");
  expect((await call("getMfaUser", { uid: "ann", details: true })).details).toMatchObject({
    appAdmin: true,
    state: "overdue",
  });
  expect(await runReport()).toMatchObject({
    admins: { total: 1 },
    appAdmins: { total: 1, unenrolled: 1 },
    exposedStaff: [{ uid: "ann", appAdmin: true }],
  });
  expect(
    (await allPages("listCoverageRows", { staff: true }, "rows")).map((row) => row.appAdmin),
  ).toEqual([false, true, false]);
});

test("a user all of whose providers are trusted is federated, and outside coverage and the policy", async () => {
  Object.assign(process.env, {
    MFA_TRUSTED_PROVIDERS: "saml.corp, oidc.okta",
    MFA_REQUIRED_FOR: "everyone",
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
  });
  addUser("both", through("saml.corp", "oidc.okta"));
  addUser("enrolled", { ...through("saml.corp"), mfaInfo: [sms("p", phone(1))] });
  addUser("exempt", through("saml.corp"));
  addUser("mixed", through("saml.corp", "password"));
  addUser("none", through());
  await call("setExemption", { uid: "exempt", reason: "x", expiresAt: inHours(1) });
  expect(await runReport()).toMatchObject({
    totals: { federated: 1, exempt: 1, unenrolled: 2 },
    coverage: 0.5,
    coverageWithoutExemptions: 0.5,
  });
  expect(await signIn("both")).toEqual({ mfaState: "not-required" });
  await expect(signIn("mixed")).rejects.toThrow(/The deadline to set up/);
});

test("a sign-in link does not put a trusted provider's user under the policy, but a password does", async () => {
  Object.assign(process.env, {
    MFA_TRUSTED_PROVIDERS: "saml.corp",
    MFA_REQUIRED_FOR: "everyone",
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
  });
  const linked = {
    providerUserInfo: [{ providerId: "saml.corp" }, { providerId: "password" }],
    emailLinkSignin: true,
  };
  addUser("link", { ...linked, passwordHash: undefined });
  addUser("password", { ...linked, passwordUpdatedAt: 1 });
  expect((await runReport()).totals).toMatchObject({ federated: 1, unenrolled: 1 });
  expect(await signIn("link", undefined, "saml.corp")).toEqual({ mfaState: "not-required" });
  await expect(signIn("link", undefined, "emailLink")).rejects.toThrow("deadline");
  await expect(signIn("password", undefined, "saml.corp")).rejects.toThrow("deadline");
});

describe("a last chance", () => {
  beforeEach(() => {
    Object.assign(process.env, {
      MFA_LAST_CHANCE_HOURS: "2",
      MFA_REQUIRED_FOR: "everyone",
      MFA_ENFORCE: "block",
      MFA_REQUIRED_FROM: "2020-01-01",
    });
    addUser("ann");
  });

  test("runs from the next sign-in, once in the account's life, and is audited", async () => {
    expect((await call("getMyMfaStatus", {}, session("ann", {}))).state).toBe("overdue");
    const [first, second] = await Promise.all([signIn("ann"), signIn("ann")]);
    expect(first.mfaState).toEqual("grace");
    expect(second).toEqual(first);
    const expiresAt = iso(first.mfaEnrollBy ?? 0);
    expect(await auditTrail()).toMatchObject([
      { action: "lastChance", actor: { uid: "ann", kind: "user" }, details: { expiresAt } },
    ]);
    await runReport();
    expect(await allPages("listCoverageRows", { inGrace: true }, "rows")).toMatchObject([
      { uid: "ann", enrollBy: expiresAt },
    ]);
    for (const later of [2.1 * HOUR, 400 * DAY]) {
      skipAhead(later);
      await expect(signIn("ann")).rejects.toThrow(/The deadline to set up/);
    }
    addUser("ann", { createdAt: "1710000000000" });
    expect((await signIn("ann")).mfaState).toBe("grace");
  });

  test("that can't be recorded is not given", async () => {
    watchCommits(() => "lost");
    await expect(signIn("ann")).rejects.toThrow(/Try again/);
  });
});
