import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { addClaim, removeClaim } from "../../src/roles/edit-claims.js";
import { call, phone, reasonOf, skipAhead } from "../support/calls.js";
import { cli, startCli } from "../support/cli.js";
import { addUser, auditTrail, sms, standIn } from "../support/on-stand-in.js";
import { inHours, signedInWith } from "../support/staff.js";
import { until } from "../support/until.js";

const newFactor = (id: string, index: number) => ({
  ...sms(id, phone(index)),
  enrolledAt: inHours(0),
});
const enrolByHerself = (factor: object) => standIn.project.get("ann").mfaInfo.push(factor);
const readAsAnn = (factorUid: string) =>
  call("getMfaUser", { uid: "admin" }, signedInWith(factorUid, "ann"));
const getClaims = () => standIn.project.get("ann").customAttributes;

beforeEach(() => addUser("ann", { mfaInfo: [newFactor("own", 1)] }));

describe("an account's first grant", () => {
  test("prints its factors and vouches for them, but not for a later one", async () => {
    expect((await cli(["grant", "ann"])).stderr).toContain(`${phone(1)}, uid own, enrolled at`);
    expect((await readAsAnn("own")).user.uid).toBe("admin");
    enrolByHerself(newFactor("later", 2));
    expect(await reasonOf(readAsAnn("later"))).toBe("second-factor-too-new");
  });

  test.each([
    ["n", 1, undefined],
    ["y", 0, '{"admin":true}'],
  ])("asks at a terminal, where %s exits with %i", async (answer, exitCode, claims) => {
    const { child, output, ended } = startCli(["grant", "ann"]);
    await until(() => output.stderr.includes("[y/N]"));
    child.stdin.write(`${answer}\n`);
    expect((await ended).code).toBe(exitCode);
    expect(getClaims()?.replace(" ", "")).toBe(claims);
  });

  test("is rejected if a factor is added after they were shown", async () => {
    standIn.intercept = ({ op }) => {
      if (op === "lookup" && standIn.count(op) === 2) enrolByHerself(newFactor("intruder", 2));
    };
    expect((await cli(["grant", "ann"])).stderr).toContain("version-mismatch");
    expect(getClaims()).toBeUndefined();
  });
});

test.each([
  ["revoke", ["revoke", "ann"]],
  ["contain", ["contain", "ann", "--since", "2020-01-01", "--reason", "Theft", "--yes"]],
])("a grant after %s does not vouch", async (_, command) => {
  await cli(["grant", "ann"]);
  enrolByHerself(newFactor("intruder", 2));
  expect((await cli(command)).code).toBe(0);
  standIn.project.get("ann").disabled = false;
  expect((await cli(["grant", "ann"])).code).toBe(0);
  skipAhead(2000);
  expect(await reasonOf(readAsAnn("intruder"))).toBe("second-factor-too-new");
});

test("grant rejects an unverified email, and takes the account's uid", async () => {
  standIn.project.get("ann").emailVerified = false;
  expect((await cli(["grant", "ann@example.com"])).stderr).toContain("email-not-verified");
  expect((await cli(["grant", "ann"])).code).toBe(0);
});

test("grant and revoke keep a 64-bit integer in another claim", async () => {
  const customAttributes = readFileSync(join(__dirname, "../fixtures/claims-int64.json"), "utf8");
  standIn.project.get("ann").customAttributes = customAttributes;
  await cli(["grant", "ann"]);
  expect(getClaims()).toMatch(/"accountId":1790452211873456129\b.*"admin": ?true/);
  await cli(["revoke", "ann"]);
  expect(getClaims()).toBe(customAttributes);
});

test.each(['["north"]', '"yes"', "1", "{}"])(
  "grant does not overwrite admin: %s",
  async (value) => {
    standIn.project.get("ann").customAttributes = `{"admin":${value}}`;
    const { code, stderr } = await cli(["grant", "ann"]);
    expect([code, stderr]).toEqual([1, expect.stringContaining("set MFA_ADMIN_CLAIM")]);
    await cli(["revoke", "ann"]);
    expect(getClaims()).toBe(`{"admin":${value}}`);
    expect(await auditTrail()).toEqual([]);
  },
);

test("editing a claim keeps the text of every other value, wherever the claim stands", () => {
  const value = fc.oneof(fc.json(), fc.bigInt().map(String), fc.constant("1.50e400"));
  const values = fc.array(value, { maxLength: 4 });
  const property = fc.property(
    values,
    fc.nat(4),
    fc.constantFrom("", " ", "\n  "),
    (texts, index, space) => {
      const members = texts.map((text, key) => `"k${key}":${text}`);
      const toObject = (list: string[]) => `{${space}${list.join(`,${space}`)}${space}}`;
      const others = JSON.parse(toObject(members));
      const added = addClaim(toObject(members), "admin");
      const removed = removeClaim(toObject(members.toSpliced(index, 0, '"admin":true')), "admin");
      expect(JSON.parse(added)).toEqual({ ...others, admin: true });
      expect(JSON.parse(removed)).toEqual(others);
      for (const member of members)
        expect([added, removed]).toEqual(Array(2).fill(expect.stringContaining(member)));
    },
  );
  fc.assert(property, { seed: 41, numRuns: 300 });
});
