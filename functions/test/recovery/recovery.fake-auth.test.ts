import { signedInWith } from "../support/staff.js";
import { Lease } from "../../src/changes/lease.js";
import { MINUTE } from "../../src/platform/time.js";
import {
  call,
  dumpFirestore,
  logs,
  passwordSession,
  phone,
  reasonOf,
  refusal,
  replaceFactors,
  session,
  skipAhead,
} from "../support/calls.js";
import {
  addUser,
  auditTrail,
  expireLeases,
  held,
  sms,
  standIn,
  totp,
  watchCommits,
} from "../support/on-stand-in.js";

import { Users } from "../support/stand-in-users.js";
import { until } from "../support/until.js";

const email = "ann@example.com";
const enrolled = { mfaInfo: [sms("p", phone(1)), totp("app")] };
const ann = () => session("ann", {});
const generate = async (caller = ann()) =>
  (await call("generateRecoveryCodes", null, caller)).codes as string[];
const issue = (input: object = {}) =>
  call("issueRecoveryCode", { uid: "ann", reason: "T-1", ...input });
const redeem = (code: string, input: object = {}) =>
  call("redeemRecoveryCode", { email, code, ...input }, null);

let codes: string[];
beforeEach(async () => {
  addUser("ann", enrolled);
  codes = await generate();
});

test("ten codes of 100 bits are shown once, and only their hashes are kept", async () => {
  expect(new Set(codes).size).toBe(10);
  for (const code of codes)
    expect(code).toMatch(/^[0-9A-HJKMNP-TV-Z]{4}(-[0-9A-HJKMNP-TV-Z]{4}){4}$/);
  const { code } = await issue();
  const kept = JSON.stringify([await dumpFirestore(), logs])
    .replaceAll("-", "")
    .toUpperCase();
  for (const shown of [...codes, code]) expect(kept).not.toContain(shown.replaceAll("-", ""));
});

test("generating needs a second-factor sign-in within 5 minutes", async () => {
  expect(await reasonOf(generate(passwordSession("ann", {})))).toBe("second-factor-required");
  addUser("bob");
  expect(await reasonOf(generate(session("bob", {})))).toBe("second-factor-required");
  const earlier = ann();
  skipAhead(6 * MINUTE);
  expect(await reasonOf(generate(earlier))).toBe("recent-sign-in-required");
});

test("a code, typed any which way, removes the factors, revokes sessions and is audited", async () => {
  const typed = ` ${codes[3].toLowerCase().replace("-", "").replace("-", " ").replace("-", "–").replaceAll("0", "o").replaceAll("1", "l")} `;
  expect(await redeem(typed, { email: " ANN@example.com" })).toEqual({ recovered: true });
  expect(held("ann")).toEqual([]);
  expect(standIn.project.get("ann").validSince > 0).toBe(true);
  const entry = {
    action: "redeemRecoveryCode",
    actor: { uid: "ann", kind: "user" },
    outcome: "succeeded",
    sessions: "revoked",
  };
  expect((await auditTrail()).at(-1)).toMatchObject(entry);
});

test("of three redemptions at once, one succeeds", async () => {
  const ended = await Promise.all(
    [0, 0, 1].map((at) =>
      redeem(codes[at]).then(
        () => "ok",
        (error) => error.details.reason,
      ),
    ),
  );
  expect(ended.sort()).toEqual(["ok", "recovery-refused", "recovery-refused"]);
});

test.each(["write", "revoke"] as const)(
  "an outage at the %s does not burn the code",
  async (op) => {
    standIn.fail(op, { status: 403 });
    await refusal(redeem(codes[0]));
    expect(held("ann")).toHaveLength(2);
    expect(await redeem(codes[0])).toEqual({ recovered: true });
  },
);

test("a code is spent even if the process dies before it can say so", async () => {
  const watch = watchCommits((_, count) => {
    if (count === 2) skipAhead(2 * MINUTE); // No time is left for retries.
    return count > 2 ? "lost" : undefined;
  });
  await redeem(codes[0]);
  watch.stop();
  await expireLeases();
  expect(await reasonOf(redeem(codes[0]))).toBe("recovery-refused");
});

test.each<[string, () => unknown]>([
  ["a recovery", () => redeem(codes[1])],
  ["unenrollUser", () => call("unenrollUser", { uid: "ann" })],
  [
    "unenrollUser with nothing to remove",
    () => (addUser("ann"), call("unenrollUser", { uid: "ann" })),
  ],
  [
    "the removal of the last factor",
    async () => {
      for (const factorUid of ["app", "p"])
        await call("removeSecondFactor", { uid: "ann", factorUid });
    },
  ],
  ["an emptied list", () => replaceFactors({ uid: "ann", enrolledFactors: [] })],
  ["new codes", generate],
])("all codes die at %s", async (_event, happen) => {
  const { code } = await issue();
  await happen();
  addUser("ann", enrolled);
  expect(await reasonOf(redeem(codes[0]))).toEqual("recovery-refused");
  expect(await reasonOf(redeem(code))).toEqual("recovery-refused");
});

test("every wrong attempt gets the same answer, writes nothing and locks nobody out", async () => {
  addUser("bob", enrolled);
  const { code: expired } = await issue({ expiresInMinutes: 1 });
  skipAhead(2 * MINUTE);
  const { commits } = watchCommits();
  const after = (fields: object) => (
    addUser("ann", { ...enrolled, ...fields }),
    refusal(redeem(codes[0]))
  );
  const errors = [
    await refusal(redeem("0000-0000-0000-0000-0000")),
    await refusal(redeem("")),
    await refusal(redeem(expired)),
    await refusal(redeem(codes[0], { email: "nobody@example.com" })),
    await refusal(redeem(codes[0], { email: "bob@example.com" })),
    await refusal(redeem(codes[0], { tenantId: "no-such-tenant" })),
    await after({ disabled: true }),
    await after({ createdAt: "1700000000124" }),
  ];
  standIn.project.delete("ann");
  addUser("heir", { ...enrolled, email });
  errors.push(await refusal(redeem(codes[0])));
  expect(new Set(errors.map((error) => JSON.stringify(error))).size).toBe(1);
  expect(errors[0].details).toEqual({ reason: "recovery-refused" });
  expect(commits).toEqual([]);
  addUser("ann", enrolled);
  expect(await redeem(codes[0])).toEqual({ recovered: true });
});

test("codes outlive the removal of a factor that their session did not pass", async () => {
  codes = await generate(signedInWith("p", "ann", {}));
  await call("removeSecondFactor", { uid: "ann", factorUid: "app" });
  expect(await redeem(codes[0])).toEqual({ recovered: true });
});

test("a tenant's user redeems a code, and their namesake in the project is left alone", async () => {
  const tenant = new Users();
  standIn.tenants.set("acme", tenant);
  addUser("ann", enrolled, tenant);
  const [code] = await generate(session("ann", {}, { tenant: "acme" }));
  expect(await reasonOf(redeem(code))).toBe("recovery-refused");
  expect(await redeem(code, { tenantId: "acme" })).toEqual({ recovered: true });
  expect(tenant.get("ann").mfaInfo).toEqual([]);
  expect(held("ann").length).toBe(2);
});

test.each([
  ["its factors", {}],
  ["its session", { ...enrolled, validSince: "1700000001" }],
])("a sign-in that loses %s while it waits its turn generates no codes", async (_what, fields) => {
  const lease = await Lease.acquire({ uid: "ann", tenantId: null }, Date.now() + 5000);
  const { commits } = watchCommits();
  const waiting = reasonOf(generate());
  await until(() => commits.length);
  addUser("ann", fields);
  await lease.release();
  expect(await waiting).toBe("session-revoked");
});

test("redeeming with no factor left still opens the window to enrol in", async () => {
  process.env.MFA_REQUIRED_FOR = "everyone";
  addUser("ann");
  const state = async () => (await call("getMyMfaStatus", null, session("ann", {}))).state;
  expect(await state()).toBe("overdue");
  await redeem((await issue()).code);
  expect(await state()).toBe("grace");
});

describe("an admin's code", () => {
  test("replaces the earlier one, and lasts a week at most", async () => {
    const [first, second] = [await issue(), await issue({ expiresInMinutes: 10_080 })];
    expect(await reasonOf(issue({ expiresInMinutes: 10_081 }))).toBe("invalid-input");
    expect(await reasonOf(redeem(first.code))).toBe("recovery-refused");
    expect(await redeem(second.code)).toEqual({ recovered: true });
  });

  test("lasts an hour, and leaves the user's own codes alone", async () => {
    const { expiresAt } = await issue();
    expect(Math.round((Date.parse(expiresAt) - Date.now()) / MINUTE)).toBe(60);
    expect(await redeem(codes[0])).toEqual({ recovered: true });
  });

  test("counts toward their hourly limit", async () => {
    process.env.MFA_MAX_REMOVALS_PER_HOUR = "1";
    addUser("bob", enrolled);
    const { code } = await issue();
    expect(await reasonOf(issue({ uid: "bob" }))).toEqual("rate-limited");
    expect(await reasonOf(call("unenrollUser", { uid: "bob" }))).toEqual("rate-limited");
    expect(await redeem(code)).toEqual({ recovered: true });
  });

  test("is not for themselves, or for a disabled account", async () => {
    expect(await reasonOf(issue({ uid: null, email: "admin@example.com" }))).toBe(
      "self-change-forbidden",
    );
    addUser("ann", { disabled: true });
    expect(await reasonOf(issue())).toBe("recovery-refused");
  });
});
