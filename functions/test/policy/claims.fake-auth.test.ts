// Claim rules, and the policy for one customer's people.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { meets } from "../../src/platform/auth/claim-rule.js";
import { DAY, iso } from "../../src/platform/time.js";
import { checkSignIn } from "../../src/triggers/sign-in.js";
import { call, phone, reasonOf, session } from "../support/calls.js";
import { cli, fileWith } from "../support/cli.js";
import { drainScans, addUser, runReport, sms, standIn } from "../support/on-stand-in.js";
import { signIn } from "../support/sign-in.js";
import { addStaff } from "../support/staff.js";

const withClaims = (uid: string, claims: object, more = {}) =>
  addUser(uid, { customAttributes: JSON.stringify(claims), ...more });
const offline = async (file: string) =>
  JSON.parse((await cli(["report", "--from", file, "--json"])).stdout).report;

test.each<[string, object, boolean]>([
  ["admin=true", { admin: true }, true],
  ["admin=true", { admin: "true" }, true],
  ["admin=true", { admin: false }, false],
  ["admin", { admin: "true" }, false],
  ["level=8|9", { level: [1, 9] }, true],
  ["level=9", { level: [[9]] }, false],
  ["level=null", { level: null }, false],
  ["roles.superadmin", { roles: { superadmin: true } }, true],
  ["roles.superadmin", { "roles.superadmin": false, roles: { superadmin: true } }, false],
  [
    "https://example.com/claims.roles=admin",
    { "https://example.com/claims": { roles: ["admin"] } },
    true,
  ],
  ["roles.length=1", { roles: ["x"] }, false],
  ["constructor.name=Object", {}, false],
  ["firebase.sign_in_provider=password", { firebase: { sign_in_provider: "password" } }, false],
])("%s against %j is %s", (rule, claims, expected) => {
  const [name, values] = rule.split("=");
  expect(meets(claims, { name, values: values?.split("|") ?? null })).toBe(expected);
});

test.each([
  ["claim-true.json", "admin=true"],
  ["claim-map.json", "roles.superadmin"],
])("%s has an admin of the app under %s", async (name, rule) => {
  process.env.MFA_APP_ADMIN_CLAIM = rule;
  expect((await offline(join(__dirname, "../fixtures/exports", name))).appAdmins.total).toBe(1);
});

test("the help desk can't reset such an admin, and a rule that matches nobody is warned of", async () => {
  Object.assign(process.env, { MFA_APP_ADMIN_CLAIM: "level=9", MFA_REQUIRED_CLAIM: "org=acme" });
  withClaims("boss", { level: 9 });
  expect(
    await reasonOf(
      call("unenrollUser", { uid: "boss", reason: "x" }, addStaff("desk", { mfaHelpDesk: true })),
    ),
  ).toBe("target-protected");
  const warning = "MFA_REQUIRED_CLAIM=org=acme matches no enabled user";
  expect((await runReport()).warnings).toEqual([expect.stringContaining(warning)]);
  expect((await cli(["doctor"])).stdout).toContain(`warn  claims: ${warning}`);
});

test("a role that is held along a path is taken away there", async () => {
  process.env.MFA_ADMIN_CLAIM = "roles.mfa";
  withClaims("eve", { roles: { mfa: true, editor: true } });
  expect((await cli(["revoke", "eve"])).code).toBe(0);
  expect(standIn.project.get("eve").customAttributes).toBe('{"roles":{"editor":true}}');
});

describe("MFA_REQUIRED_CLAIM", () => {
  const day = (days: number) => iso(Date.now() + days * DAY).slice(0, 10);
  beforeEach(() =>
    Object.assign(process.env, {
      MFA_ENFORCE: "block",
      MFA_REQUIRED_FROM: "2020-01-01",
      MFA_REQUIRED_CLAIM: "mfaRequired",
    }),
  );

  test("gives grace from its date, postpones nothing, and is counted, offline too", async () => {
    const values = {
      fresh: day(-1),
      zoned: `${day(-20)}T10:00:00+02:00`,
      always: true,
      off: false,
      bad: "2026-02-30",
      local: `${day(-20)}T10:00`,
      number: 1,
    };
    for (const [uid, mfaRequired] of Object.entries(values)) withClaims(uid, { mfaRequired });
    withClaims("staff", { admin: true, mfaRequired: day(30) });
    withClaims("done", { mfaRequired: true }, { mfaInfo: [sms("p", phone(1))] });
    const states = [];
    for (const uid of [...Object.keys(values), "staff"])
      states.push(
        await signIn(uid).then(
          ({ mfaState }) => mfaState,
          () => "refused",
        ),
      );
    expect(states).toEqual([
      "grace",
      "refused",
      "refused",
      ...Array(4).fill("not-required"),
      "refused",
    ]);
    expect((await signIn("fresh")).mfaEnrollBy).toBe(Date.parse(day(13)));
    expect(
      (await call("getMyMfaStatus", {}, session("always", { mfaRequired: false }))).state,
    ).toBe("overdue");
    standIn.seen = [];
    await signIn("off");
    expect(standIn.seen).toEqual([]);

    const users = [...Object.keys(values), "staff", "done"].map((uid) => standIn.project.get(uid));
    for (const report of [
      await runReport(),
      await offline(fileWith("users.json", JSON.stringify({ users }))),
    ]) {
      expect(report.policy).toMatchObject({
        requiredClaim: "mfaRequired",
        requiredByClaim: { total: 5, enrolled: 1 },
        inGrace: 1,
      });
      expect(report.warnings).toContainEqual(expect.stringContaining("can't be read for 3 users"));
    }
  });

  test("the recipe in the docs covers an organisation's members, and keeps their other claims", async () => {
    const docs = readFileSync(join(__dirname, "../../../docs/enforcement.md"), "utf8");
    const recipe = /```js\n(async function syncMfaClaim.*?)```/s.exec(docs)?.[1];
    const { getAuth } = await import("firebase-admin/auth");
    const { app } = await import("../../src/platform/app.js");
    const [acme, beta]: any[] = [{}, { mfaRequiredFrom: day(-20) }];
    const providerUserInfo = [{ providerId: "password", rawId: "x" }];
    const memberships: Record<string, object[]> = { ann: [acme], both: [acme, beta], outsider: [] };
    const sync = runInNewContext(`${recipe}; syncMfaClaim`, {
      getAuth: () => getAuth(app()),
      organisationsOf: (uid: string) => memberships[uid],
    });
    for (const uid of Object.keys(memberships))
      withClaims(uid, { plan: "pro" }, { providerUserInfo });
    const stateOf = async (uid: string) => (
      await sync(uid),
      signIn(uid).then(
        ({ mfaState }) => mfaState,
        () => "refused",
      )
    );
    acme.mfaRequiredFrom = day(0);
    addUser("joiner", { createdAt: `${Date.now()}`, providerUserInfo });
    memberships.joiner = [beta];
    expect(await Promise.all(Object.keys(memberships).map(stateOf))).toEqual([
      "grace",
      "refused",
      "not-required",
      "grace",
    ]);
    delete acme.mfaRequiredFrom;
    expect(await stateOf("ann")).toEqual("not-required");
    expect(standIn.project.get("ann").customAttributes).toEqual('{"plan":"pro"}');
  });
});

test.each([
  ["saml.corp", "not-required"],
  ["emailLink", "refused"],
  ["google.com", "refused"],
])("a user whose only provider is trusted, signing in by %s, is %s", async (method, expected) => {
  Object.assign(process.env, {
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_REQUIRED_FOR: "everyone",
    MFA_TRUSTED_PROVIDERS: "saml.corp",
  });
  const providerData = [{ providerId: "saml.corp" }];
  addUser("ann", { providerUserInfo: providerData });
  const data = {
    uid: "ann",
    email: "ann@example.com",
    providerData,
    metadata: { creationTime: new Date(1.7e12).toUTCString() },
  };
  const event: any = {
    eventType: `providers/cloud.auth/eventTypes/user.beforeSignIn:${method}`,
    data,
  };
  expect(
    await checkSignIn(event).then(
      ({ sessionClaims }) => sessionClaims.mfaState,
      () => "refused",
    ),
  ).toBe(expected);
});

test("the default admin claim is warned of if it matches nobody", async () => {
  const { warnings } = await offline(join(__dirname, "../fixtures/exports/role-claim.json"));
  expect(warnings).toContainEqual(
    expect.stringContaining("MFA_ADMIN_CLAIM=admin matches no enabled user"),
  );
});

test("with another MFA_ADMIN_CLAIM, the claim admin marks the app's admins, unless that is set to none", async () => {
  process.env.MFA_ADMIN_CLAIM = "mfaAdmin";
  const [desk, ours] = [
    addStaff("desk", { mfaHelpDesk: true }),
    addStaff("ours", { mfaAdmin: true }),
  ];
  withClaims("boss", { admin: true });
  const reset = () => call("unenrollUser", { uid: "boss" }, desk);
  expect(await reasonOf(reset())).toBe("target-protected");
  const { reportId } = await call("runCoverageReport", {}, ours);
  await drainScans();
  const { rows } = await call("listCoverageRows", { reportId, staff: true, exposed: true }, ours);
  expect(rows).toMatchObject([{ uid: "boss" }]);
  process.env.MFA_APP_ADMIN_CLAIM = "none";
  expect((await reset()).changed).toBe(false);
});
