import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { Query } from "firebase-admin/firestore";
import { diagnose } from "../../src/cli/doctor/command.js";
import { phone } from "../support/calls.js";
import { cli, fileWith, scratch, startCli } from "../support/cli.js";
import { addTenant, addUser, runReport, sms, standIn } from "../support/on-stand-in.js";
import { until } from "../support/until.js";

async function verdicts(env: object = {}) {
  const { checks } = JSON.parse(
    (await cli(["doctor", "--json"], { ...process.env, ...env })).stdout,
  );
  return Object.fromEntries(checks.map(({ name, status }: any) => [name, status]));
}

describe("doctor", () => {
  test("fails when Auth calls a sign-in function of ours that the settings don't deploy", async () => {
    standIn.config.blockingFunctions = {
      triggers: { beforeSignIn: { functionUri: "https://mfabeforesignin-abc-uc.a.run.app" } },
    };
    expect((await verdicts())["sign-in"]).toBe("fail");
    expect((await verdicts({ MFA_ENFORCE: "paused" }))["sign-in"]).toBe("ok");
  });

  test("warns of reminders that can't be sent, or can't say where to go", async () => {
    const remind = { MFA_REMIND_DAYS: "7", MFA_SUPPORT_EMAIL: "help@example.com" };
    const notify = { ...remind, MFA_NOTIFY: "true" };
    const all = await Promise.all(
      [remind, notify, { ...notify, MFA_ENROLL_URL: "https://example.com/mfa" }].map(verdicts),
    );
    expect(all.map(({ settings }) => settings)).toEqual(["warn", "warn", "ok"]);
  });

  test("warns when only TOTP is on", async () => {
    standIn.config.mfa = { state: "DISABLED", providerConfigs: [{ state: "ENABLED" }] };
    expect((await verdicts()).mfa).toBe("warn");
  });

  test("fails when the only admin is a tenant's", async () => {
    standIn.project.delete("admin");
    addUser("boss", { customAttributes: '{"admin":true}' }, addTenant("acme"));
    expect((await verdicts()).admin).toBe("fail");
  });

  test("passes a project with 31 tenants, one of them suspended, and no report", async () => {
    for (let n = 0; n < 32; n++) addTenant(`t${n}`, { disableAuth: n === 0 });
    expect(Object.values(await verdicts())).not.toContain("fail");
  });

  test("goes on past a database and tenants that can't be read, and names each", async () => {
    const failed = async () =>
      (await diagnose(process.env.GCLOUD_PROJECT, () => undefined))
        .filter(({ status }) => status === "fail")
        .map(({ name, message }) => `${name}: ${message}`);
    jest.spyOn(Query.prototype, "get").mockRejectedValue(new Error("No such database."));
    const firestore = expect.stringMatching(/^firestore: .*Check that the database/);
    standIn.fail("tenants", { status: 403, message: "PERMISSION_DENIED" });
    expect(await failed()).toEqual([firestore, expect.stringMatching(/^admin: The tenants could/)]);
    for (let n = 0; n < 31; n++) addTenant(`t${n}`);
    expect(await failed()).toEqual([firestore]);
  });
});

test.each([
  "doctor",
  "report --fail-under 0.95",
  "report --json --fail-under 0.95",
  "report --fail-under 0",
])("%s fails even when nobody reads its output", async (command) => {
  standIn.project.delete("admin");
  const { child, ended } = startCli(command.split(" "));
  child.stdout.destroy();
  expect((await ended).code).toBe(1);
});

test("--out keeps a file's mode, and Ctrl-C leaves the earlier file and no other", async () => {
  mkdirSync(join(scratch, "out"));
  const out = fileWith("out/report.csv", "earlier");
  chmodSync(out, 0o600);
  // No write ends, and an open that is under way lands only as the process exits.
  const slowDisk = fileWith(
    "slow.cjs",
    `const fs = require("fs");
    const { open } = fs;
    const hang = () => setTimeout(() => 0, 60000);
    fs.WriteStream.prototype._write = hang;
    fs.open = (path, flags, ...rest) => {
      if (!path.startsWith(${JSON.stringify(out)})) return open(path, flags, ...rest);
      process.on("exit", () => fs.openSync(path, flags));
      hang();
    };`,
  );
  const { child, ended } = startCli(["report", "--out", out], {
    ...process.env,
    NODE_OPTIONS: `-r ${slowDisk}`,
  });
  await until(() => readdirSync(dirname(out)).length > 1);
  child.kill("SIGINT");
  await ended;
  expect(readdirSync(dirname(out))).toEqual(["report.csv"]);
  expect(readFileSync(out, "utf8")).toEqual("earlier");
  await cli(["report", "--out", out]);
  expect(statSync(out).mode & 0o777).toEqual(0o600);
  expect(readFileSync(out, "utf8")).toEqual(expect.stringContaining("admin@example.com"));
});

test("a repeated --request-id gives the first result, and asks nothing", async () => {
  addUser("ann", { mfaInfo: [sms("p", phone(1))] });
  const args = ["remove", "ann", "p", "--request-id", "r1", "--json"];
  const { child, output, ended } = startCli(args);
  await until(() => output.stderr.includes("[y/N]"));
  child.stdin.write("y\n");
  const { stdout } = await ended;
  expect(JSON.parse((await cli(args)).stdout)).toEqual(JSON.parse(stdout));
});

test.each(["FIREBASE_AUTH_EMULATOR_HOST", "FIRESTORE_EMULATOR_HOST"])(
  "an empty %s beside the other is refused",
  async (name) => {
    // Should the check fail, the credentials that are named here don't exist.
    const env = {
      ...process.env,
      [name]: "",
      GOOGLE_APPLICATION_CREDENTIALS: join(scratch, "none"),
    };
    expect(await cli(["get", "admin", "--project", "real-one"], env)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("set both"),
    });
  },
);

test("under block with MFA_STRICT=false, grant says whom it locks out, and doctor fails once that is every admin", async () => {
  const env = {
    ...process.env,
    MFA_STRICT: "false",
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
  };
  standIn.project.delete("admin");
  addUser("ann");
  expect((await cli(["grant", "ann"], env)).stderr).toContain("can't sign in now");
  expect((await cli(["doctor"], env)).code).toBe(1);
  addUser("boss", { customAttributes: '{"admin":true}' });
  await cli(["exempt", "ann", "--reason", "x"], env);
  expect((await verdicts(env))["lock-out"]).toBe("warn");
});

test("users whose email only their provider knows are warned of, offline and online", async () => {
  const file = join(__dirname, "../fixtures/exports/provider-only-email.json");
  const warning = /3 users have an email only at their sign-in provider.*updateUser/;
  expect((await cli(["report", "--from", file, "--fail-under", "0.95"])).stderr).toMatch(warning);
  for (const user of JSON.parse(readFileSync(file, "utf8")).users) standIn.project.put(user);
  expect((await runReport()).warnings.join()).toMatch(warning);
});

test("a question whose input ends is a no, and the command fails", async () => {
  addUser("ann", { mfaInfo: [sms("p", phone(1))] });
  const { child, ended } = startCli(["unenroll", "ann"]);
  child.stdin.end();
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining("Cancelled") });
  expect(standIn.count("write")).toBe(0);
});
