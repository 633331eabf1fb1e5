import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { iso, MINUTE } from "../../src/platform/time.js";
import { requireMfa } from "../../src/triggers/policy.js";
import { phone, reasonOf, refusal } from "../support/calls.js";
import { addTenant, addUser, sms, standIn, totp } from "../support/on-stand-in.js";

const seconds = (ms: number) => Math.floor(ms / 1000);
const tokenOf = (firebase: object = {}, more: object = {}): any => ({
  sub: "ann",
  uid: "ann",
  aud: process.env.GCLOUD_PROJECT,
  auth_time: seconds(Date.now() - 10 * MINUTE),
  firebase: {
    sign_in_provider: "password",
    sign_in_second_factor: "phone",
    second_factor_identifier: "own",
    ...firebase,
  },
  ...more,
});
const own = sms("own", phone(1));
const recent = { ...sms("new", phone(2)), enrolledAt: iso(Date.now() - MINUTE) };

/** The Admin SDK's own reader wants the id that production gives each provider. */
const addAnn = (fields: object, users = standIn.project) =>
  addUser(
    "ann",
    { providerUserInfo: [{ providerId: "password", rawId: "ann" }], ...fields },
    users,
  );

beforeEach(() => addAnn({ mfaInfo: [own, recent, totp("app")] }));

test("it passes a request or a token, with one read of Auth, whatever our settings are", async () => {
  process.env.MFA_ENFORCE = "nonsense";
  const token = tokenOf({ sign_in_second_factor: "totp", second_factor_identifier: "app" });
  expect(await requireMfa({ auth: { token } })).toBe(token);
  expect(standIn.seen.map(({ op }) => op)).toEqual(["lookup"]);
  expect(await requireMfa(token, { maxAgeSeconds: 3600 })).toBe(token);
  delete process.env.MFA_ENFORCE;
});

test.each<[string, string, object, object?]>([
  [
    "a no longer need a verification code",
    "second-factor-required",
    { sign_in_second_factor: undefined },
  ],
  ["a factor since removed", "second-factor-required", { second_factor_identifier: "gone" }],
  [
    "a token that names no factor",
    "second-factor-required",
    { second_factor_identifier: undefined },
  ],
  ["a custom token", "second-factor-required", { sign_in_provider: "custom" }],
  ["a factor enrolled a minute ago", "second-factor-too-new", { second_factor_identifier: "new" }],
  [
    "a factor of unknown age",
    "second-factor-too-new",
    {},
    { mfaInfo: [{ ...own, enrolledAt: undefined }] },
  ],
  ["a revoked session", "session-revoked", {}, { validSince: `${seconds(Date.now())}` }],
  ["a disabled user", "session-revoked", {}, { disabled: true }],
  ["a deleted tenant's user", "session-revoked", { tenant: "gone" }],
])("it refuses %s as %s", async (_, reason, firebase, fields = undefined) => {
  if (fields) addAnn({ mfaInfo: [own], ...fields });
  expect(await reasonOf(requireMfa(tokenOf(firebase)))).toBe(reason);
});

test("it refuses a request without a user, whatever its data holds", async () => {
  const error = await refusal(requireMfa({ data: { auth: { token: tokenOf() } } } as any));
  expect(error).toMatchObject({ code: "unauthenticated", details: { reason: "sign-in-required" } });
  const withClaim = tokenOf({ sign_in_second_factor: undefined }, { auth: { token: tokenOf() } });
  expect(await reasonOf(requireMfa(withClaim))).toBe("second-factor-required");
});

test("the options set both ages, and a wrong one lets nobody in", async () => {
  expect(await reasonOf(requireMfa(tokenOf(), { maxAgeSeconds: 300 }))).toBe(
    "recent-sign-in-required",
  );
  await requireMfa(tokenOf({ second_factor_identifier: "new" }), { minFactorAgeSeconds: 30 });
  await expect(requireMfa(tokenOf(), { maxAgeSeconds: NaN })).rejects.toThrow("maxAgeSeconds");
});

test("a tenant's user is looked up in their tenant, and refused while it is suspended", async () => {
  const acme = addTenant("acme");
  const token = tokenOf({ tenant: "acme" });
  expect(await reasonOf(requireMfa(token))).toBe("session-revoked");
  addAnn({ mfaInfo: [own] }, acme);
  expect(await requireMfa(token)).toBe(token);
  acme.config.disableAuth = true;
  expect(await reasonOf(requireMfa(token))).toBe("service-unavailable");
});

test("it refuses when Auth can't be read", async () => {
  standIn.fail("lookup", { status: 500 });
  expect(await reasonOf(requireMfa(tokenOf()))).toBe("service-unavailable");
});

test("importing it loads neither our functions nor an SDK", () => {
  const code = `require("mfa-admin/policy"); console.log(Object.keys(require.cache).join("\\n"))`;
  const options = { cwd: join(__dirname, "../../.."), env: { MFA_ENFORCE: "nonsense" } };
  const loaded = execFileSync(process.execPath, ["-e", code], options).toString();
  expect(loaded).toContain("require-mfa.js");
  expect(loaded).not.toMatch(/lib.index\.js|firebase-admin|firebase-functions.lib.v2/);
});
