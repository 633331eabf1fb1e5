// What `mfa-admin rules` prints, on the real rules emulator, with the claims of the real sign-in check.
import fc from "fast-check";
import { changesRules, rulesFor } from "../../src/cli/rules/text.js";
import { quoted } from "../../src/cli/rules/claims.js";
import { decide, NO_ALLOWANCES, policyOf } from "../../src/model/policy.js";
import { toAccount } from "../../src/platform/auth/account.js";
import { parseSettings, settings } from "../../src/platform/settings/settings.js";
import { DAY, HOUR, iso, wholeSeconds } from "../../src/platform/time.js";
import { signInFunction } from "../../src/triggers/blocking.js";
import { checkSignIn } from "../../src/triggers/sign-in.js";
import { call } from "../support/calls.js";
import { cli } from "../support/cli.js";
import { exampleRules } from "../support/docs.js";
import { addUser, standIn } from "../support/on-stand-in.js";
import { loadRules, status } from "../support/rules.js";

const now = wholeSeconds(Date.now());
const daysAgo = (days: number) => now - days * DAY;
const load = () => loadRules(exampleRules(rulesFor(settings())));
/** A note that is absent is a 404 to whoever may read it. */
const isLetIn = async (token: object | null) => (await status(token, "notes/none")) === 404;

interface Person {
  claims: object;
  providers: string[];
  age: number;
  hasFactor?: boolean;
}

function rawOf({ claims, providers, age, hasFactor }: Person) {
  return {
    localId: "someone",
    email: providers.some((id) => id !== "phone") ? "someone@example.com" : undefined,
    customAttributes: JSON.stringify(claims),
    providerUserInfo: providers.map((providerId) => ({ providerId })),
    mfaInfo: hasFactor ? [{ mfaEnrollmentId: "p", phoneInfo: "+16505550100" }] : undefined,
    createdAt: `${daysAgo(age)}`,
  };
}

/** The session claims of a sign-in by their first provider. */
async function signIn(person: Person) {
  const raw = rawOf(person);
  if (person.providers.length === 0) return {};
  standIn.project.put(raw);
  const data = {
    uid: raw.localId,
    email: raw.email,
    customClaims: person.claims,
    providerData: raw.providerUserInfo,
    metadata: { creationTime: new Date(daysAgo(person.age)).toUTCString() },
    multiFactor: person.hasFactor ? { enrolledFactors: [{ uid: "p" }] } : null,
  };
  const eventType = `beforeSignIn:${person.providers[0]}`;
  return (await checkSignIn({ data, eventType } as any)).sessionClaims;
}

/** As Auth writes it: a password is not among the identities. */
function tokenOf(person: Person, sessionClaims: object) {
  const { email } = rawOf(person);
  const identities = [
    ...person.providers.filter((id) => id !== "password"),
    ...(email ? ["email"] : []),
  ];
  const firebase = {
    sign_in_provider: person.providers[0] ?? "anonymous",
    identities: Object.fromEntries(identities.map((id) => [id, ["x"]])),
    ...(person.hasFactor && { sign_in_second_factor: "phone" }),
  };
  return { ...person.claims, ...sessionClaims, email, firebase };
}

const isOverdue = (person: Person) =>
  decide(toAccount(rawOf(person), null), NO_ALLOWANCES, policyOf(settings()), Date.now()).state ===
  "overdue";

const ENFORCED = { MFA_ENFORCE: "claim", MFA_REQUIRED_FROM: "2020-01-01" };
beforeEach(() => void Object.assign(process.env, ENFORCED));

const inZone = (ms: number, zone: string, hours: number) =>
  iso(ms + hours * HOUR).slice(0, 19) + zone;
const value = fc.constantFrom<unknown>(
  ...[true, true, false, null, "true", "owner", "member", 3, 1.5, "3", "a\\", {}],
  ...[["member", "owner"], [3], [["owner"]], []],
);
const date = fc.constantFrom(
  ...[iso(daysAgo(30)).slice(0, 10), iso(daysAgo(3)).slice(0, 10), iso(daysAgo(-30)).slice(0, 10)],
  // Each is two hours from the end of 14 days' grace, on the side that its zone decides.
  inZone(daysAgo(14) + 2 * HOUR, "-09:30", -9.5),
  inZone(daysAgo(14) - 2 * HOUR, "+05:00", 5),
  iso(daysAgo(14) + 2 * HOUR),
  `${iso(daysAgo(14) - 2 * HOUR).slice(0, 16)}Z`,
  "soon",
);
const claims = fc.record(
  {
    admin: value,
    role: value,
    mfaHelpDesk: fc.constantFrom(true, false, false, "true"),
    "a.b.c": value,
    a: fc.oneof(
      value,
      fc.record(
        { b: fc.oneof(value, fc.record({ c: value })), "b.c": value },
        { requiredKeys: [] },
      ),
    ),
    "x\\": value,
    must: fc.oneof(value, date, date),
  },
  { requiredKeys: [] },
);
const sparse = fc
  .tuple(
    claims,
    fc.subarray(["admin", "role", "mfaHelpDesk", "a.b.c", "a", "x\\"], { maxLength: 2 }),
  )
  .map(([all, kept]) =>
    Object.fromEntries(
      Object.entries(all).filter(([name]) => name === "must" || kept.includes(name)),
    ),
  );
const person = fc.record({
  claims: sparse,
  providers: fc.constantFrom(
    ...[["password"], ["password"], ["password"], ["saml.corp"], ["saml.corp", "password"]],
    ...[
      ["password", "saml.corp"],
      ["saml.corp", "google.com"],
      ["phone", "password"],
      ["phone"],
      [],
    ],
  ),
  age: fc.constantFrom(1, 100, 100, 100),
  hasFactor: fc.constantFrom(false, false, false, false, true),
});
const policy = fc.record({
  MFA_REQUIRED_FOR: fc.constantFrom("admins", "admins", "admins", "everyone"),
  MFA_ADMIN_CLAIM: fc.constantFrom("admin", "role=owner|3|1.5", "a.b.c", "admin=true"),
  MFA_APP_ADMIN_CLAIM: fc.constantFrom(
    "",
    "a.b.c=owner",
    "x\\=a\\|true",
    "firebase.sign_in_provider=password",
  ),
  MFA_REQUIRED_CLAIM: fc.constantFrom("", "must", "must", "must=owner|true"),
  MFA_REQUIRED_FROM: fc.constantFrom(
    "2001-01-01",
    iso(daysAgo(60)),
    iso(daysAgo(60)),
    iso(daysAgo(5)),
  ),
  MFA_TRUSTED_PROVIDERS: fc.constantFrom("", "saml.corp", "saml.corp,google.com"),
});

test("it lets nobody in who is overdue, and everyone else whose session is fresh", async () => {
  const seen = { allowed: 0, overdue: 0, promoted: 0 };
  const people = fc.array(fc.tuple(person, sparse), { minLength: 12, maxLength: 12 });
  const property = fc.asyncProperty(policy, people, async (values, all) => {
    Object.assign(process.env, values);
    await load();
    for (const [one, laterClaims] of all) {
      const session = await signIn(one);
      const later = { ...one, claims: laterClaims };
      const [fresh, refreshed] = await Promise.all(
        [one, later].map((who) => isLetIn(tokenOf(who, session))),
      );
      expect({ one, session, fresh }).toEqual({ one, session, fresh: !isOverdue(one) });
      if (isOverdue(later))
        expect({ later, session, refreshed }).toEqual({ later, session, refreshed: false });
      seen[fresh ? "allowed" : "overdue"]++;
      if (fresh && isOverdue(later)) seen.promoted++;
    }
  });
  await fc.assert(property, { seed: 20261225, numRuns: 40, endOnFailure: true });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(15);
});

test.each<[string, Person, object]>([
  [
    "the date in their claim",
    { claims: { must: iso(daysAgo(-30)) }, providers: ["password"], age: 100 },
    { must: iso(daysAgo(-30)) },
  ],
  [
    "a trusted provider beside a password",
    { claims: {}, providers: ["saml.corp", "password"], age: 100 },
    {},
  ],
])("a promotion is not held off by %s", async (_, before, kept) => {
  Object.assign(process.env, { MFA_REQUIRED_CLAIM: "must", MFA_TRUSTED_PROVIDERS: "saml.corp" });
  await load();
  const session = await signIn(before);
  expect(await isLetIn(tokenOf(before, session))).toBe(true);
  expect(await isLetIn(tokenOf({ ...before, claims: { ...kept, admin: true } }, session))).toBe(
    false,
  );
});

test("an exemption lets a user in from their next sign-in, and nobody is let in signed out", async () => {
  process.env.MFA_REQUIRED_FOR = "everyone";
  await load();
  const late = { claims: {}, providers: ["password"], age: 100 };
  expect(await isLetIn(tokenOf(late, await signIn(late)))).toBe(false);
  addUser("someone", rawOf(late));
  await call("setExemption", { uid: "someone", reason: "x", expiresAt: iso(now + DAY) });
  expect(await isLetIn(tokenOf(late, await signIn(late)))).toBe(true);
  expect(await isLetIn(null)).toBe(false);
});

test("a session that begins while paused passes the deployed rule, and release 1.3.0's, for 7 days", async () => {
  process.env.MFA_REQUIRED_FOR = "everyone";
  const current = rulesFor(settings());
  const released = `function usedMfaWithin(seconds) { return false; }
    function meetsMfaPolicy() {
      let token = request.auth.token;
      return token.get(['firebase', 'sign_in_second_factor'], null) != null
        || token.get('mfaState', null) == 'not-required'
        || request.time.toMillis() < token.get('mfaEnrollBy', 0);
    }`;
  process.env.MFA_ENFORCE = "paused";
  const late = { claims: {}, providers: ["password"], age: 100 };
  const ofOurFunction = (await (signInFunction() as any).run({})).sessionClaims;
  for (const session of [ofOurFunction, await signIn(late)]) {
    expect(session.mfaEnrollBy - Date.now()).toBeLessThanOrEqual(7 * DAY);
    expect(session.mfaEnrollBy - Date.now()).toBeGreaterThan(7 * DAY - HOUR);
    for (const rules of [current, released]) {
      await loadRules(exampleRules(rules));
      expect(await isLetIn(tokenOf(late, session))).toBe(true);
      expect(await isLetIn(tokenOf(late, {}))).toBe(false);
    }
  }
});

test("usedMfaWithin wants a second factor and a recent sign-in", async () => {
  await load();
  const mayDelete = async (secondsAgo: number, firebase: object) =>
    (await status({ auth_time: now / 1000 - secondsAgo, firebase }, "notes/none", "DELETE")) ===
    200;
  expect(await mayDelete(10, { sign_in_second_factor: "totp" })).toBe(true);
  expect(await mayDelete(301, { sign_in_second_factor: "totp" })).toBe(false);
  expect(await mayDelete(10, {})).toBe(false);
});

test("no text breaks out of a string", async () => {
  const name = "a') || true || ('\\\n\"é";
  const rule = `function meetsMfaPolicy() { return request.auth.token.get(${quoted(name)}, 0) == 1; }`;
  await loadRules(exampleRules(`${rule} function usedMfaWithin(s) { return false; }`));
  expect(await isLetIn({ [name]: 1 })).toBe(true);
  expect(await isLetIn({ a: 1 })).toBe(false);
});

test("three claims with four dots each fit into a rule", async () => {
  const named = (last: string) => `https://app.example.co.uk/claims.${last}`;
  Object.assign(process.env, {
    MFA_ADMIN_CLAIM: named("admin"),
    MFA_APP_ADMIN_CLAIM: named("role=owner"),
    MFA_REQUIRED_CLAIM: named("must"),
  });
  await load();
  const user = (held: object) => ({
    email: "a@example.com",
    "https://app.example.co.uk/claims": held,
  });
  expect(await isLetIn(user({ role: "member" }))).toBe(true);
  expect(await isLetIn(user({ role: "owner" }))).toBe(false);
});

test.each(["off", "paused"])(
  "while enforcement is %s, the command prints an open rule and says so",
  async (mode) => {
    const { code, stdout, stderr } = await cli(["rules"], {
      MFA_ENFORCE: mode,
      MFA_REQUIRED_FOR: "everyone",
    });
    expect({ code, stderr }).toEqual({
      code: 0,
      stderr: expect.stringContaining("every signed-in user"),
    });
    await loadRules(exampleRules(stdout));
    expect(await isLetIn({ email: "a@example.com" })).toBe(true);
    expect(await isLetIn(null)).toBe(false);
  },
);

test.each(["a.b.c.d.e.f", "level=1e+21"])(
  "the command refuses the claim rule %s, and prints nothing",
  async (rule) => {
    expect(await cli(["rules"], { ...ENFORCED, MFA_ADMIN_CLAIM: rule })).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringMatching(/can't express.*MFA_ADMIN_CLAIM/),
    });
  },
);

test("only a setting of the policy changes the rule", () => {
  const changes = (values: object) =>
    changesRules(parseSettings(ENFORCED), parseSettings({ ...ENFORCED, ...values }));
  expect(changes({ MFA_APP_ADMIN_CLAIM: "boss" })).toBe(true);
  expect(changes({ MFA_ENFORCE: "block", MFA_APP_NAME: "New" })).toBe(false);
});
