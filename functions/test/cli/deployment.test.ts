import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { GlobalOptions } from "firebase-functions/v2/options";
import { namesToDeploy } from "../../src/cli/cloud/deployed.js";
import { readDeployment } from "../../src/cli/project/deployment.js";
import { TIMEOUT } from "../../src/client/transport.js";
import { parseSettings, SETTINGS } from "../../src/platform/settings/settings.js";

const FUNCTIONS = join(__dirname, "../..");

function inFreshProcess(code: string, env: object = {}) {
  const options = {
    cwd: FUNCTIONS,
    env: { GCLOUD_PROJECT: "demo-x", ...env },
    encoding: "utf8",
  } as const;
  return JSON.parse(execFileSync(process.execPath, ["-e", code], options));
}

function endpoints(env: object = {}, globalOptions: object = {}) {
  return inFreshProcess(
    `require("firebase-functions/v2/options").setGlobalOptions(${JSON.stringify(globalOptions)});
     console.log(JSON.stringify(Object.fromEntries(Object.entries(require("./lib")).map(([name, fn]) => [name, fn.__endpoint]))))`,
    env,
  );
}

const ALL_ON = {
  MFA_RECOVERY: "true",
  MFA_NOTIFY: "true",
  MFA_ENFORCE: "claim",
  MFA_REQUIRED_FROM: "2020-01-01",
  MFA_CONSOLE: "true",
  MFA_ACCOUNT_PAGE: "true",
  MFA_REMIND_DAYS: "14,7,1",
};

test.each([
  ["MFA_STRICT", "ture"],
  ["MFA_ADMIN_CLAIM", "role="],
  ["MFA_ADMIN_CLAIM", "role=a,b"],
  ["MFA_ADMIN_CLAIM", "email_verified"],
  ["MFA_TRUSTED_PROVIDERS", "saml.corp,password"],
  ["MFA_SIGN_IN_PROVIDERS", "google"],
  ["MFA_REGION", "Europe"],
  ["MFA_SCHEDULE", "nightly"],
  ["MFA_TIME_ZONE", "Mars/Base"],
  ["MFA_DATABASE_ID", "a/b"],
  ["MFA_DEFAULT_COUNTRY", "UK"],
  ["MFA_SCAN_LANES", "0"],
  ["MFA_MAX_REMOVALS_PER_HOUR", "1.5"],
  ["MFA_COVERAGE_TARGET", "95"],
  ["MFA_ENFORCE", "true"],
  ["MFA_REMIND_DAYS", "14;7"],
  ["MFA_REMIND_DAYS", "7,0"],
  ["MFA_ENROLL_URL", "javascript:alert(1)"],
  ["MFA_SHARED_PHONE_USERS", "1"],
  ["MFA_REQUIRED_FROM", "01/02/2027"],
  ["MFA_REQUIRED_FROM", "2027-02-30"],
  ["MFA_SUMMARY_TO", "a@example.com; b@example.com"],
])("refuses %s=%s by name", (name, value) => {
  expect(() => parseSettings({ [name]: value })).toThrow(new RegExp(`${name} must be`));
});

test("docs/settings.md lists every setting, and no other", () => {
  const page = readFileSync(join(FUNCTIONS, "../docs/settings.md"), "utf8").split("## Secrets")[0];
  const listed = [...page.matchAll(/^\| `(MFA_\w+)`/gm)].map(([, name]) => name);
  expect(listed.sort()).toEqual(Object.keys(SETTINGS).sort());
});

test("by default no optional part is deployed, and no secret is asked for", () => {
  const [usual, all] = [endpoints(), endpoints(ALL_ON)];
  const optional = [
    "generateRecoveryCodes",
    "issueRecoveryCode",
    "redeemRecoveryCode",
    "revokeRecoveryCodes",
    "disputeMfaChange",
    "mfaNoticeTask",
    "mfaReminderTask",
    "mfaBeforeSignIn",
    "mfaConsole",
    "mfaAccount",
  ];
  expect(Object.keys(all).filter((name) => !(name in usual))).toEqual(optional);
  expect(JSON.stringify(usual)).not.toContain("secret");
  // `doctor` misses no function, and asks for none that is switched off.
  expect(namesToDeploy().sort()).toEqual(Object.keys(usual).sort());
  Object.assign(process.env, ALL_ON);
  expect(namesToDeploy().sort()).toEqual(Object.keys(all).sort());
  expect(usual.nightlyCoverageReport.scheduleTrigger).toMatchObject({
    schedule: "0 4 * * *",
    timeZone: "UTC",
  });
  expect(all.mfaNoticeTask.secretEnvironmentVariables).toEqual([{ key: "MFA_SMTP_URL" }]);
  expect(all.mfaReminderTask.secretEnvironmentVariables).toEqual([{ key: "MFA_SMTP_URL" }]);
  for (const open of [all.redeemRecoveryCode, all.disputeMfaChange])
    expect(open).toMatchObject({ maxInstances: 2, concurrency: 10 });
  expect(endpoints({ ...ALL_ON, MFA_SIGN_IN_FUNCTION: "false" })).not.toHaveProperty(
    "mfaBeforeSignIn",
  );
});

test("MFA_NAMED_CALLABLES=false leaves the gateway, and the callables that it can't answer for", () => {
  const all = endpoints({ ...ALL_ON, MFA_NAMED_CALLABLES: "false" });
  expect(Object.keys(all).filter((name) => all[name].callableTrigger)).toEqual([
    "redeemRecoveryCode",
    "disputeMfaChange",
    "mfaAdmin",
  ]);
  expect(endpoints()).toHaveProperty("mfaAdmin");
});

test("MFA_NAMED_CALLABLES with a list deploys those beside the gateway, and refuses a wrong name", () => {
  const listed = endpoints({ MFA_NAMED_CALLABLES: "unenrollUser, enrollSecondFactor" });
  expect(Object.keys(listed).filter((name) => listed[name].callableTrigger)).toEqual([
    "enrollSecondFactor",
    "unenrollUser",
    "mfaAdmin",
  ]);
  expect(() => endpoints({ MFA_NAMED_CALLABLES: "unenrolUser" })).toThrow(
    /unenrolUser, which is not a callable/,
  );
});

test("no global option of the host changes a function of ours", () => {
  type Kept = "labels" | "serviceAccount" | "enforceAppCheck" | "preserveExternalChanges";
  type Alternatives = "networkInterface" | "vpcEgress";
  const hostile: Required<Omit<GlobalOptions, Kept | Alternatives>> = {
    omit: true,
    region: "asia-east1",
    memory: "128MiB",
    timeoutSeconds: 60,
    minInstances: 5,
    maxInstances: 1,
    concurrency: 1000,
    cpu: "gcf_gen1",
    vpcConnector: "theirs",
    vpcConnectorEgressSettings: "ALL_TRAFFIC",
    ingressSettings: "ALLOW_INTERNAL_ONLY",
    invoker: "public",
    secrets: ["THEIR_SECRET"],
  };
  const usual = endpoints(ALL_ON);
  expect(endpoints(ALL_ON, hostile)).toEqual(usual);
  expect(endpoints(ALL_ON, { networkInterface: { network: "theirs" } })).toEqual(usual);
});

test("paused keeps the sign-in function deployed, with its warm instances", () => {
  const { mfaBeforeSignIn } = endpoints({ MFA_ENFORCE: "paused", MFA_SIGN_IN_MIN_INSTANCES: "1" });
  expect(mfaBeforeSignIn).toMatchObject({ minInstances: 1, timeoutSeconds: 7 });
});

test("the client waits longer than each callable may run", () => {
  const callables = Object.values<any>(endpoints(ALL_ON)).filter((one) => one.callableTrigger);
  expect(callables.length).toBeGreaterThanOrEqual(20);
  for (const { timeoutSeconds } of callables)
    expect(TIMEOUT).toBeGreaterThan(timeoutSeconds * 1000);
});

test("every function gets the region and the service account", () => {
  const all = endpoints({
    ...ALL_ON,
    MFA_REGION: "europe-west1",
    MFA_SERVICE_ACCOUNT: "mfa@example.com",
  });
  const places = Object.values<any>(all).map((fn) => `${fn.region} ${fn.serviceAccountEmail}`);
  expect([...new Set(places)]).toEqual(["europe-west1 mfa@example.com"]);
});

test("task functions name our account as their invoker, and lower caps outlast MFA_MAX_INSTANCES", () => {
  const all = endpoints({
    ...ALL_ON,
    MFA_SERVICE_ACCOUNT: "mfa@example.com",
    MFA_MAX_INSTANCES: "5",
  });
  const { redeemRecoveryCode, disputeMfaChange, ...others } = all;
  expect([
    ...new Set(Object.values<any>(others).map((fn) => fn.maxInstances)),
    redeemRecoveryCode.maxInstances,
    disputeMfaChange.maxInstances,
  ]).toEqual([5, 2, 2]);
  expect(Object.values<any>(all).flatMap((fn) => fn.taskQueueTrigger?.invoker ?? [])).toEqual(
    Array(3).fill("mfa@example.com"),
  );
});

test("the ES module entry has the same functions as the CommonJS one", () => {
  const names = inFreshProcess(
    `import("./lib/index.mjs").then((all) => console.log(JSON.stringify(Object.keys(all).filter((name) => all[name].__endpoint))))`,
    ALL_ON,
  );
  expect(names.sort()).toEqual(Object.keys(endpoints(ALL_ON)).sort());
});

test("loading the entry starts no app, sets no global option, and loads no CLI, mail or export library", () => {
  const { files, apps, region } = inFreshProcess(
    `require("./lib");
     const files = Object.keys(require.cache);
     const { region = null } = require("firebase-functions/v2/https").onCall(() => 1).__endpoint;
     console.log(JSON.stringify({ files, region, apps: require("firebase-admin/app").getApps().length }))`,
    ALL_ON,
  );
  expect(apps).toBe(0);
  expect(region).toBe(null);
  expect(
    files.filter((file: string) =>
      /node_modules.(zod|commander|cli-progress|csv-|nodemailer)/.test(file),
    ),
  ).toEqual([]);
});

test("reading a user loads neither Firestore nor a library that it does not use", () => {
  const files: string[] = inFreshProcess(
    `require("./lib/triggers/callables/serve.js");
     const { input, answer } = require("./lib/contract.js").CALLABLES.getMfaUser;
     Promise.all([input(), answer()]).then(() => console.log(JSON.stringify(Object.keys(require.cache))))`,
  );
  expect(files).toContainEqual(expect.stringMatching(/factors.read\.js/));
  expect(
    files.filter((file) => /google-cloud.firestore|node_modules.zod|libphonenumber\.js/.test(file)),
  ).toEqual([]);
});

test("MFA_APP_CHECK turns away a call that has no App Check token", () => {
  const answer = (env: object) =>
    inFreshProcess(
      `const express = require(require.resolve("express", { paths: [require.resolve("firebase-functions")] }));
       const server = express().use(express.json()).use(require("./lib").getMfaUser).listen(0, "127.0.0.1", async () => {
         const init = { method: "POST", headers: { "content-type": "application/json" }, body: '{"data":{}}' };
         const response = await fetch("http://127.0.0.1:" + server.address().port, init);
         require("fs").writeSync(1, await response.text());
         process.exit();
       });
       process.stdout.write = process.stderr.write = () => true;`,
      env,
    ).error;
  expect(answer({}).details).toEqual({ reason: "sign-in-required" });
  expect(answer({ MFA_APP_CHECK: "true" })).toEqual({
    message: "Unauthenticated",
    status: "UNAUTHENTICATED",
  });
});

test.each(["claim", "block"])(
  "MFA_ENFORCE=%s is rejected without MFA_REQUIRED_FROM",
  (MFA_ENFORCE) => {
    expect(() => parseSettings({ MFA_ENFORCE })).toThrow("MFA_REQUIRED_FROM is required");
    expect(parseSettings({ MFA_ENFORCE: "paused" }).MFA_ENFORCE).toBe("paused");
  },
);

describe("when firebase-tools lists the functions", () => {
  const load = (env: object) =>
    spawnSync(process.execPath, ["lib"], {
      cwd: FUNCTIONS,
      env: { GCLOUD_PROJECT: "demo-x", FUNCTIONS_CONTROL_API: "true", ...env },
      encoding: "utf8",
    });

  test("a deploy needs MFA_DATABASE_ID, and the emulators don't", () => {
    expect(load({})).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("MFA_DATABASE_ID is required"),
    });
    expect(load({ FUNCTIONS_EMULATOR: "true" }).status).toBe(0);
  });

  test("a deploy is told of a protection that its 1.x settings no longer give", () => {
    expect(load({ MFA_DATABASE_ID: "(default)", MFA_PROTECT: "true" })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(
        /set MFA_REQUIRE_REASON=true.*MFA_PROTECT is no longer a setting/,
      ),
    });
  });
});

test("only the clone's emulators read MFA_STRICT=false", () => {
  const readStrict = (projectId: string) =>
    parseSettings(readDeployment(FUNCTIONS, projectId, projectId.startsWith("demo-")).values)
      .MFA_STRICT;
  expect([readStrict("demo-mfa-admin"), readStrict("my-app")]).toEqual([false, true]);
});

test("the body of a malformed request is not logged", () => {
  const script = `
    const app = require("express")().use(require("express").json()).use(require("./lib").redeemRecoveryCode);
    const server = app.listen(0, "127.0.0.1", async () => {
      const request = { method: "POST", headers: { "content-type": "application/json" }, body: '{"code":"UNSPENT"}' };
      process.exit((await fetch("http://127.0.0.1:" + server.address().port, request)).status === 400 ? 0 : 1);
    });`;
  const env = { GCLOUD_PROJECT: "demo-x", MFA_RECOVERY: "true" };
  const { status, output } = spawnSync(process.execPath, ["-e", script], { cwd: FUNCTIONS, env });
  expect([status, output.join()]).toEqual([
    0,
    expect.stringContaining("Request body is missing data"),
  ]);
  expect(output.join()).not.toContain("UNSPENT");
});
