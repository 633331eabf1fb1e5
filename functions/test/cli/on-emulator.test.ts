import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { auditLog } from "../../src/audit/record.js";
import { numbersIn, phone } from "../support/calls.js";
import { cli, fileWith, scratch, startCli } from "../support/cli.js";
import { auth, makeUser } from "../support/emulator-users.js";
import { until } from "../support/until.js";

const phonesOf = async (uid: string) =>
  numbersIn((await auth().getUser(uid)).multiFactor?.enrolledFactors ?? []);
const trailOf = async (uid: string) =>
  (await auditLog().where("target.uid", "==", uid).orderBy("time", "desc").get()).docs.map((doc) =>
    doc.data(),
  );
const json = async (...args: string[]) => {
  const { stdout, ...rest } = await cli([...args, "--json"]);
  return { ...rest, ...JSON.parse(stdout) };
};

test("doctor asks for a first admin, and grant makes one, keeping their other claims", async () => {
  const statuses = ({ checks }: any) =>
    Object.fromEntries(checks.map(({ name, status }: any) => [name, status]));
  const before = await json("doctor");
  expect(before.code).toBe(1);
  expect(statuses(before)).toEqual({
    settings: "ok",
    credentials: "ok",
    protection: "warn",
    mfa: "warn",
    firestore: "ok",
    admin: "fail",
    claims: "warn",
    report: "warn",
  });

  const { uid, email } = await makeUser({ claims: { plan: "pro", mfaAuditor: true } });
  process.env.MFA_STRICT = "false";
  expect(await cli(["grant", email])).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("no second factor"),
  });
  expect((await auth().getUser(uid)).customClaims).toEqual({
    plan: "pro",
    mfaAuditor: true,
    admin: true,
  });
  expect(await json("report")).toMatchObject({
    code: 0,
    report: { source: "cli", admins: { unenrolled: 1 } },
    rows: [{ uid }],
  });
  const after = await json("doctor");
  expect([after.code, statuses(after)]).toMatchObject([
    0,
    { admin: "ok", "admin-factors": "warn", report: "ok" },
  ]);

  await cli(["revoke", uid]);
  expect((await auth().getUser(uid)).customClaims).toEqual({ plan: "pro" });
  expect(await trailOf(uid)).toMatchObject([
    { action: "revoke", outcome: "succeeded" },
    { action: "grant", details: { role: "admin" } },
  ]);
});

test("changes are audited as the command's, and a removal needs --yes where nobody can be asked", async () => {
  const { uid, email } = await makeUser({ phones: [phone(1)] });
  const { added } = await json(
    "enroll",
    email,
    "(650) 555-0002",
    "--country",
    "us",
    "--label",
    "Desk",
  );
  expect((await cli(["get", uid])).stdout).toContain(`+16505550002 "Desk", uid ${added[0].uid}`);
  expect((await cli(["get", uid])).stdout).toContain("signs in with password");
  expect(await cli(["unenroll", uid])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--yes"),
  });
  expect((await cli(["remove", uid, added[0].uid, "--yes"])).code).toBe(0);
  expect(await phonesOf(uid)).toEqual([phone(1)]);
  expect((await json("unenroll", uid, "-y", "--reason", "T-1")).sessionsRevoked).toBe(true);
  const actor = { uid: "cli", kind: "cli" };
  expect(await trailOf(uid)).toMatchObject([
    { action: "unenrollUser", actor, reason: "T-1" },
    { actor },
    { actor },
  ]);
  expect(await cli(["get", "nobody"])).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining("user-not-found"),
  });
});

test("takes its settings from the project's .env, and refuses half an emulator", async () => {
  mkdirSync(join(scratch, "app/backend"), { recursive: true });
  fileWith("app/firebase.json", '{"functions":{"source":"backend"}}');
  fileWith("app/backend/.env", "MFA_REQUIRE_REASON=true");
  const args = ["enroll", (await makeUser()).uid, phone(1)];
  expect((await cli(args, process.env, join(scratch, "app/backend"))).stderr).toContain(
    "needs a reason",
  );
  expect((await cli(args, { ...process.env, FIRESTORE_EMULATOR_HOST: undefined })).code).toBe(2);
});

test.each([
  ["n", 1, [phone(1)]],
  ["", 1, [phone(1)]],
  ["yes", 0, []],
])("answering %j at the removal prompt exits with %s", async (answer, code, left) => {
  const { uid } = await makeUser({ phones: [phone(1)] });
  const { child, output, ended } = startCli(["unenroll", uid]);
  await until(() => output.stderr.includes("[y/N]"));
  child.stdin.write(`${answer}\n`);
  expect((await ended).code).toEqual(code);
  expect(await phonesOf(uid)).toEqual(left);
});

test.each([process.env.GCLOUD_PROJECT, "staging", "local"])(
  "reads .env.%s over .env",
  async (ending) => {
    const root = `with-${ending}`;
    mkdirSync(join(scratch, root, "functions"), { recursive: true });
    fileWith(`${root}/firebase.json`, '{"functions":{}}');
    fileWith(
      `${root}/.firebaserc`,
      JSON.stringify({ projects: { staging: process.env.GCLOUD_PROJECT } }),
    );
    fileWith(`${root}/functions/.env`, "MFA_REQUIRE_REASON=false");
    fileWith(`${root}/functions/.env.${ending}`, "MFA_REQUIRE_REASON=true");
    const args = ["enroll", (await makeUser()).uid, phone(1), "--project", "staging"];
    expect((await cli(args, process.env, join(scratch, root))).stderr).toContain("needs a reason");
  },
);

describe("import", () => {
  test("reports every bad row with its line, and changes nothing unless told to", async () => {
    const [good, full, unverified] = await Promise.all([
      makeUser(),
      makeUser({ phones: [1, 2, 3, 4].map(phone) }),
      makeUser({ emailVerified: false }),
    ]);
    const file = fileWith(
      "mixed.csv",
      [
        "email,uid,phone",
        `${good.email},,${phone(1)}`,
        `${good.email},,1.65056E+10`,
        `nobody@example.com,,${phone(1)}`,
        `,${full.uid},${phone(5)}`,
        `${full.email},,${phone(6)}`,
        `${unverified.email},,${phone(1)}`,
        `${good.email},${full.uid},${phone(1)}`,
        `${good.email},,16505550002`,
        `${good.email},,+1650,5550002`,
      ].join("\n"),
    );
    const refused = await json("import", file);
    expect(
      [...refused.stderr.matchAll(/^Line (\d+)/gm)].map((match: any) => Number(match[1])),
    ).toEqual([3, 4, 6, 7, 8, 9, 10]);
    expect(refused.code).toBe(1);
    expect(refused.rows[0].outcome).toEqual("skipped");
    expect(await phonesOf(good.uid)).toEqual([]);
    expect(refused.stderr).not.toContain("650555");
    expect((await cli(["import", file, "--skip-invalid", "--country", "US"])).stdout).toBe(
      "9 rows: 3 enrolled, 6 invalid\n",
    );
    expect(await phonesOf(good.uid)).toEqual([phone(1), phone(2)]);
  });

  test("finishes the job when it is run again after an interruption", async () => {
    const users = await Promise.all(Array.from({ length: 60 }, () => makeUser()));
    const file = fileWith(
      "many.csv",
      `uid,phone,label\n${users.map(({ uid }, n) => `${uid},${phone(n)},Desk`).join("\n")}`,
    );
    const dry = await json("import", file, "--dry-run");
    expect(dry.rows[0]).toEqual({
      line: 2,
      email: null,
      uid: users[0].uid,
      phoneNumber: phone(0),
      displayName: "Desk",
      outcome: "would-enroll",
    });
    expect(await phonesOf(users[0].uid)).toEqual([]);

    const { child, ended } = startCli(["import", file]);
    await until(async () => (await phonesOf(users[0].uid)).length);
    child.kill("SIGINT");
    await ended;
    const again = await json("import", file);
    expect(again.code).toBe(0);
    expect(again.rows[0].outcome).toEqual("already-enrolled");
    expect(await Promise.all(users.map(({ uid }) => phonesOf(uid)))).toEqual(
      users.map((_, n) => [phone(n)]),
    );
  });
});
