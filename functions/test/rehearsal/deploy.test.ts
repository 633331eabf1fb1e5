// `init` and `deploy` from the packed tarball, with the real gcloud and firebase-tools.
import { execFileSync, spawn } from "node:child_process";
import {
  appendFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { initializeApp } from "firebase-admin/app";
import { getAuth } from "firebase-admin/auth";
import { getFirestore } from "firebase-admin/firestore";
import { CLI, fileWith, scratch } from "../support/cli.js";
import { BUILDER, Cloud } from "./cloud.js";
import { Google } from "./google.js";

jest.setTimeout(900_000);

const {
  PACKAGE_TARBALL: tarball = "",
  REHEARSAL_1_1_0: earlier = "",
  REHEARSAL_1_4_0: previous = "",
} = process.env;
const [ADMIN, PHONE, SMTP] = [
  "boss@example.com",
  "+16505550100",
  "smtps://user:smtp-secret@smtp.example.com",
];
const FIRST = ["--admin", ADMIN, "--phone", PHONE, "--yes"];
const google = new Google();
let [env, cloud, serial] = [{} as NodeJS.ProcessEnv, google.cloud, 0];
/** The first test's, which the others share. */
let packages = "";

function start(cwd: string, [command, ...args]: string[], more: object = {}) {
  const child = spawn(command, args, {
    cwd,
    env: { ...env, ...more },
    detached: true,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const result = { code: 0, stdout: "", all: "" };
  child.stdout.on("data", (text) => ((result.stdout += text), (result.all += text)));
  child.stderr.on("data", (text) => (result.all += text));
  const ended = new Promise<typeof result>((resolve) =>
    child.on("close", (code) => resolve({ ...result, code: code ?? -1 })),
  );
  return Object.assign(ended, { kill: () => process.kill(-(child.pid as number), "SIGKILL") });
}

/** Resolves to all that it printed. */
async function succeed(running: ReturnType<typeof start>) {
  const { code, all } = await running;
  if (code !== 0) throw new Error(`${google.faults.join("\n")}\n${all}`);
  return all;
}

const deploy = (folder: string, flags: string[] = ["--yes"], more?: object) =>
  start(folder, ["npm", "run", "-s", "deploy", "--", ...flags], more);
const change = (folder: string, lines: string) =>
  appendFileSync(join(folder, ".env"), `\n${lines}\n`);
const config = () => cloud.get("identitytoolkit", `${cloud.project}/config`);
const functions = () =>
  Object.fromEntries(
    cloud
      .list("cloudfunctions", `${cloud.project}/locations/-/functions`)
      .map((one) => [one.name.split("/").at(-1), one]),
  );
const account = () => `mfa-admin@${cloud.projectId}.iam.gserviceaccount.com`;
const admin = () => initializeApp({ projectId: cloud.projectId }, `${serial++}`);
const APPS_POLICY = [
  { role: "roles/owner", members: ["user:boss@example.com"] },
  { role: "roles/datastore.user", members: ["user:ops@example.com"] },
];

/** What a new project's owner has to do, and what `deploy` tells them to. */
function prepare() {
  config().smsRegionConfig = { allowlistOnly: { allowedRegions: ["US"] } };
  cloud.policies.get(cloud.project).bindings.push({
    role: "roles/cloudbuild.builds.builder",
    members: [`serviceAccount:${BUILDER}`],
  });
}

async function writeFolder(...flags: string[]) {
  const folder = join(scratch, `folder-${serial++}`);
  await succeed(
    start(scratch, [
      process.execPath,
      CLI,
      "init",
      folder,
      "--project",
      cloud.projectId,
      "--files-only",
      ...flags,
    ]),
  );
  symlinkSync(packages, join(folder, "node_modules"));
  return folder;
}

function addAppFunction(id: string) {
  const serviceConfig = {
    service: `${cloud.project}/locations/us-central1/services/${id.toLowerCase()}`,
  };
  cloud.apis.add("cloudfunctions");
  cloud.put("cloudfunctions", `${cloud.project}/locations/us-central1/functions/${id}`, {
    state: "ACTIVE",
    environment: "GEN_2",
    labels: { "deployment-tool": "cli-firebase" },
    buildConfig: { runtime: "nodejs22" },
    serviceConfig,
  });
}

beforeAll(async () => {
  const { CLOUD_TASKS_EMULATOR_HOST, ...inherited } = process.env;
  void CLOUD_TASKS_EMULATOR_HOST;
  const loopback = await google.start();
  // npm alone keeps its way out, to install packages.
  const registry = execFileSync("npm", ["config", "get", "registry"], { encoding: "utf8" });
  const forNpm = {
    npm_config_noproxy: new URL(registry).hostname,
    npm_config_update_notifier: "false",
  };
  env = {
    ...inherited,
    ...loopback,
    ...forNpm,
    CLOUDSDK_CONFIG: join(scratch, "gcloud"),
    FUNCTIONS_DISCOVERY_TIMEOUT: "60",
    GOOGLE_APPLICATION_CREDENTIALS: fileWith(
      "adc.json",
      JSON.stringify({
        type: "authorized_user",
        client_id: "a",
        client_secret: "b",
        refresh_token: "c",
      }),
    ),
  };
  delete env.GCLOUD_PROJECT;
});
afterAll(() => google.stop());

// An app that has been around, with entries of its own everywhere.
beforeEach(async () => {
  cloud = google.cloud = new Cloud(`old-app-${Date.now().toString(36)}`);
  Object.assign(google, { writes: [], faults: [], onWrite: () => undefined });
  env.XDG_CONFIG_HOME = join(scratch, cloud.projectId);
  const { project } = cloud;
  cloud.policies.set(project, { etag: "MA==", version: 1, bindings: structuredClone(APPS_POLICY) });
  cloud.put("identitytoolkit", `${project}/config`, {
    subtype: "IDENTITY_PLATFORM",
    authorizedDomains: ["app.example.com"],
    signIn: { email: { enabled: true, passwordRequired: true } },
    smsRegionConfig: { allowlistOnly: {} },
    blockingFunctions: {
      triggers: { beforeCreate: { functionUri: "https://theirs.example.com" } },
    },
  });
  cloud.put("identitytoolkit", `${project}/defaultSupportedIdpConfigs/microsoft.com`, {
    enabled: true,
  });
  cloud.put("identitytoolkit", `${project}/defaultSupportedIdpConfigs/facebook.com`, {});
  cloud.put("identitytoolkit", `${project}/inboundSamlConfigs/saml.corp`, { enabled: true });
  cloud.put("firebase", `${project}/webApps/1:1:web:a`, {});
  cloud.put("firebase", `${project}/webApps/1:1:web:a/config`, {
    apiKey: "AIza-key",
    appId: "1:1:web:a",
    authDomain: "app.example.com",
  });
  cloud.put("firestore", `${project}/databases/(default)`, { type: "FIRESTORE_NATIVE" });
  cloud.put("firebaserules", `${project}/releases/cloud.firestore`, { rulesetName: "theirs" });
  addAppFunction("hello");
  await getAuth(admin()).createUser({
    uid: "boss",
    email: ADMIN,
    emailVerified: true,
    password: "test-password",
  });
});
afterEach(() => expect(google.faults).toEqual([]));

/** What every deploy must end with. */
async function expectSetUp(folder: string, { database = "mfa-admin", claim = "mfaAdmin" } = {}) {
  const { project } = cloud;
  const member = `serviceAccount:${account()}`;
  const { hello, ...ours } = functions();
  expect(hello.labels).toEqual({ "deployment-tool": "cli-firebase" });
  for (const [id, { serviceConfig }] of Object.entries<any>(ours)) {
    const isOpen = cloud.get("run", serviceConfig.service).invokerIamDisabled;
    expect([
      id,
      serviceConfig.serviceAccountEmail,
      isOpen ? ["allUsers"] : cloud.members(serviceConfig.service, "roles/run.invoker"),
    ]).toEqual([id, account(), [/Task$|^nightly/.test(id) ? member : "allUsers"]]);
    if (id.endsWith("Task"))
      expect(
        cloud
          .list("cloudtasks", `${project}/locations/-/queues`)
          .map(({ name }) => name.split("/").at(-1)),
      ).toContain(id);
  }
  expect(cloud.list("cloudscheduler", `${project}/locations/-/jobs`)).toMatchObject([
    { schedule: "0 4 * * *", httpTarget: { oidcToken: { serviceAccountEmail: account() } } },
  ]);
  const { bindings } = cloud.policies.get(project);
  expect(
    bindings
      .filter(({ members }: any) => members.includes(member))
      .map(({ role }: any) => role)
      .sort(),
  ).toEqual([
    `${project}/roles/mfaAdminUsers`,
    "roles/cloudtasks.enqueuer",
    "roles/datastore.user",
    "roles/identityplatform.viewer",
  ]);
  for (const { role, members } of APPS_POLICY)
    expect(cloud.members(project, role)).toContain(members[0]);
  expect(
    cloud.members(`${project}/serviceAccounts/${account()}`, "roles/iam.serviceAccountUser"),
  ).toEqual([member]);
  expect(cloud.get("iam", `${project}/roles/mfaAdminUsers`).includedPermissions).toHaveLength(3);
  expect(cloud.get("firebaserules", `${project}/releases/cloud.firestore`).rulesetName).toBe(
    "theirs",
  );
  expect(
    cloud.get("artifactregistry", `${project}/locations/us-central1/repositories/gcf-artifacts`)
      .cleanupPolicies,
  ).toBeUndefined();
  const { indexes } = JSON.parse(readFileSync(join(folder, "firestore.indexes.json"), "utf8"));
  expect(
    cloud
      .list("firestore", `${project}/databases/${database}/collectionGroups/-/indexes`)
      .map(({ state }) => state),
  ).toEqual(indexes.map(() => "READY"));
  expect(config()).toMatchObject({
    mfa: {
      state: "ENABLED",
      enabledProviders: ["PHONE_SMS"],
      providerConfigs: [{ state: "ENABLED" }],
    },
    authorizedDomains: ["app.example.com", `us-central1-${cloud.projectId}.cloudfunctions.net`],
    blockingFunctions: {
      triggers: { beforeCreate: { functionUri: "https://theirs.example.com" } },
    },
  });
  const app = admin();
  expect(await getAuth(app).getUser("boss")).toMatchObject({
    customClaims: { [claim]: true },
    multiFactor: { enrolledFactors: [{ phoneNumber: PHONE }] },
  });
  const firestore = getFirestore(app, database);
  expect(
    (await firestore.collection("mfaCoverageReports").where("status", "==", "complete").get()).size,
  ).toBe(1);
  await firestore.terminate();

  google.writes = [];
  const again = await succeed(deploy(folder, []));
  expect(again).toContain("There is nothing to change");
  expect(again).not.toContain("meetsMfaPolicy");
  expect(google.writes).toEqual([]);
}

test("one command takes an old app, on a quota of ten instances, from nothing to both pages", async () => {
  const app = join(scratch, "app");
  const files = {
    "package.json": JSON.stringify({
      workspaces: ["*"],
      dependencies: { "firebase-admin": "^10.0.0" },
    }),
    "firebase.json": JSON.stringify({
      functions: { source: "." },
      firestore: { rules: "firestore.rules" },
    }),
    ".firebaserc": JSON.stringify({ projects: { default: cloud.projectId } }),
  };
  mkdirSync(app);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(app, name), content);
  cloud.maxInstances = 10;
  config().signIn.email.passwordRequired = false;
  const folder = join(app, "mfa-admin");
  packages = join(folder, "node_modules");
  const mail = { MFA_SMTP_URL: SMTP };
  const first = await start(
    app,
    ["npx", "--yes", "--package", tarball, "mfa-admin", "init", "--project", "default", ...FIRST],
    mail,
  );
  expect([first.code, google.writes]).toEqual([1, []]);
  expect(first.all).toMatch(
    /your app uploads the folder[^]*no text messages to US.*SMS region policy/,
  );
  config().smsRegionConfig.allowlistOnly.allowedRegions = ["US"];

  // The build role may be inherited, so its lack is a warning and no obstacle.
  const second = await deploy(folder, ["--yes"], mail);
  expect(second.all).toMatch(/an admin, with their phone.*auth\/multi-factor-auth-required/);
  expect(second.all).toMatch(/Warning: the build may fail[^]*could not be deployed/);
  expect(second.code).toBe(1);
  await succeed(
    start(
      folder,
      /gcloud projects add-iam\S+ .*builds.builder.*/.exec(second.all)?.[0].split(" ") ?? [],
    ),
  );
  const said = await succeed(deploy(folder, ["--yes"], mail));
  expect(said).toMatch(
    /cloudfunctions.net\/mfaConsole\n.*cloudfunctions.net\/mfaAccount\n\n.*multi-factor-auth-required.*\n.*mfa-admin selftest\n$/,
  );
  expect(said).not.toMatch(/smtp-secret|6505550100|^fail|Error:/m);
  expect(readdirSync(app).sort()).toEqual([...Object.keys(files), "mfa-admin"].sort());
  for (const [name, content] of Object.entries(files))
    expect(readFileSync(join(app, name), "utf8")).toBe(content);
  expect(functions().mfaConsole.serviceConfig.environmentVariables).toMatchObject({
    MFA_WEB_API_KEY: "AIza-key",
    MFA_SIGN_IN_PROVIDERS: "password,emailLink,microsoft.com,saml.corp",
    MFA_REQUIRE_REASON: "true",
  });
  expect(
    atob(
      cloud.get("secretmanager", `${cloud.project}/secrets/MFA_SMTP_URL/versions/1`).payload.data,
    ),
  ).toBe(SMTP);
  expect(cloud.get("firestore", `${cloud.project}/databases/mfa-admin`).deleteProtectionState).toBe(
    "DELETE_PROTECTION_ENABLED",
  );
  expect(JSON.stringify(cloud.list("firebaserules", `${cloud.project}/rulesets`))).toContain(
    "allow read, write: if false",
  );
  expect(existsSync(join(folder, ".first-admin.local"))).toBe(false);
  await expectSetUp(folder);

  // From the app's root, a command finds the folder. From anywhere else, it won't guess.
  const grant = [
    process.execPath,
    CLI,
    "grant",
    ADMIN,
    "--auditor",
    "--reason",
    "x",
    "--project",
    cloud.projectId,
  ];
  expect(await succeed(start(app, grant))).toContain("is an admin and an auditor");
  mkdirSync(join(scratch, "elsewhere"));
  expect((await start(join(scratch, "elsewhere"), grant)).all).toContain(
    "MFA_ADMIN_CLAIM is mfaAdmin there, and admin here",
  );

  const planned = async (flags: string[] = [], more = {}) =>
    JSON.parse((await deploy(folder, ["--dry-run", "--json", ...flags], more)).stdout)
      .steps.map(({ says }: any) => says)
      .join("\n");
  expect(await planned([], mail)).toBe("");
  const renewed = { MFA_SMTP_URL: `${SMTP}:465` };
  expect(await planned([], renewed)).toMatch(/^Store MFA_SMTP_URL.*\nDeploy mfaNoticeTask to/);
  await succeed(deploy(folder, ["--yes"], renewed));
  expect(functions().mfaNoticeTask.serviceConfig.secretEnvironmentVariables).toMatchObject([
    { version: "2" },
  ]);
  config().mfa.enabledProviders = [];
  expect([await planned(), await planned(["--factors", "totp"])]).toEqual(["", ""]);
  expect(await planned(["--factors", "sms"])).toMatch(/^Switch on SMS as/);
  const { updateTime } = functions().mfaAdmin;
  await succeed(deploy(folder, ["--yes", "--redeploy"]));
  expect([functions().mfaAdmin.updateTime > updateTime, config().mfa.enabledProviders]).toEqual([
    true,
    [],
  ]);
  appendFileSync(join(folder, "package-lock.json"), "\n");
  expect(await planned()).toMatch(/^Deploy .*mfaAdmin/);
  // Only for want of a policy on build images would a plain deploy ask anything.
  cloud.get(
    "artifactregistry",
    `${cloud.project}/locations/us-central1/repositories/gcf-artifacts`,
  ).cleanupPolicies = { theirs: {} };
  await succeed(
    start(folder, ["npx", "firebase", "deploy", "--non-interactive"], {
      FIRESTORE_EMULATOR_HOST: "",
    }),
  );
});

test("a run that is killed after each kind of write is finished by the next", async () => {
  prepare();
  const folder = await writeFolder(...FIRST);
  change(folder, "MFA_ENFORCE=claim\nMFA_REQUIRED_FROM=2020-01-01\nMFA_NOTIFY=true");
  const killedAt = new Set<string>();
  for (let isKilled = true; isKilled;) {
    isKilled = false;
    const running = deploy(folder, ["--yes"], { MFA_SMTP_URL: SMTP });
    google.onWrite = ({ id, query }) => {
      const kind = `${id} ${id.includes("updateConfig") ? query.get("updateMask") : ""}`;
      if (isKilled || killedAt.has(kind)) return;
      isKilled = Boolean(killedAt.add(kind));
      running.kill();
    };
    await succeed(running).catch((error) => {
      if (!isKilled) throw error;
    });
  }
  expect(killedAt.size).toBeGreaterThanOrEqual(18);
  expect(config().blockingFunctions.triggers.beforeSignIn.functionUri).toMatch(/mfabeforesignin/i);
  await expectSetUp(folder);
});

test("under domain restricted sharing the functions can be called, and enforcement goes off in the safe order", async () => {
  const folder = await writeFolder(...FIRST);
  prepare();
  cloud.restrictsDomains = true;
  cloud.policies.get(cloud.project).version = 3;
  cloud.policies.get(cloud.project).bindings.push({
    role: "roles/viewer",
    members: ["user:guest@example.com"],
    condition: { title: "a", expression: "true" },
  });
  config().multiTenant = { allowTenants: true };
  cloud.put("identitytoolkit", `${cloud.project}/tenants/acme`, {
    mfaConfig: { state: "MANDATORY" },
  });
  change(folder, "MFA_ENFORCE=claim\nMFA_REQUIRED_FROM=2020-01-01");
  await succeed(deploy(folder));
  expect(config().blockingFunctions.triggers.beforeSignIn.functionUri).toMatch(/mfabeforesignin/i);
  expect(cloud.get("identitytoolkit", `${cloud.project}/tenants/acme`).mfaConfig).toMatchObject({
    state: "MANDATORY",
    enabledProviders: ["PHONE_SMS"],
  });
  // A function has two addresses, and firebase-tools unregisters only the one that it would register.
  const { beforeSignIn } = config().blockingFunctions.triggers;
  const { url, serviceConfig } = functions().mfaBeforeSignIn;
  beforeSignIn.functionUri = beforeSignIn.functionUri === url ? serviceConfig.uri : url;
  change(folder, "MFA_ENFORCE=off");
  const dangling: string[] = [];
  google.onWrite = ({ id }) =>
    void (
      config().blockingFunctions.triggers.beforeSignIn &&
      !functions().mfaBeforeSignIn &&
      dangling.push(id)
    );
  expect(await succeed(deploy(folder))).toContain("These settings change meetsMfaPolicy()");
  expect([dangling, functions().mfaBeforeSignIn]).toEqual([[], undefined]);
  await expectSetUp(folder);

  cloud.get("run", functions().mfaAdmin.serviceConfig.service).invokerIamDisabled = false;
  cloud.list(
    "cloudscheduler",
    `${cloud.project}/locations/-/jobs`,
  )[0].httpTarget.oidcToken.serviceAccountEmail = "old@example.com";
  functions().mfaConsole.state = "FAILED";
  cloud.things.delete(`cloudfunctions ${functions().mfaAccount.name}`);
  cloud.keySites = ["app.example.com"];
  config().smsRegionConfig = { allowlistOnly: {} };
  const { code, stdout } = await start(folder, ["npx", "mfa-admin", "doctor"]);
  expect([code, stdout.match(/^fail +\w+/gm)]).toEqual([
    1,
    ["fail  functions", "fail  callers", "fail  schedule", "fail  pages"],
  ]);
  expect(stdout).toMatch(/mfaConsole is FAILED, mfaAccount is missing[^]*warn +sms-regions/);
});

test("it stops for what is not its to decide, whatever the flags, and says the way out", async () => {
  const folder = await writeFolder(...FIRST);
  const dotenv = readFileSync(join(folder, ".env"), "utf8");
  const refuses = async (wayOut: RegExp, lines = "", flags = ["--yes"], more = {}) => {
    writeFileSync(join(folder, ".env"), `${dotenv}\n${lines}`);
    const { code, all } = await deploy(folder, flags, more);
    expect([code > 0, all, google.writes]).toEqual([true, expect.stringMatching(wayOut), []]);
  };
  prepare();
  await refuses(/Add --yes/, "", []);
  await refuses(/SMS is off/, "", ["--yes", "--factors", "totp"]);
  await refuses(/no text messages to GB/, "", ["--yes", "--phone", "+447400123456"]);
  await refuses(/written for old-app.*MFA_WEB_API_KEY=/, "MFA_WEB_API_KEY=key", [
    "--yes",
    "--project",
    "other-app",
  ]);
  await refuses(/another project's/, "MFA_WEB_API_KEY=staging-key");
  await refuses(/gcloud auth login/, "", ["--yes"], { CLOUDSDK_AUTH_ACCESS_TOKEN: "" });
  await refuses(/MFA_SMTP_URL in the environment/, "MFA_NOTIFY=true");
  await refuses(/nobody@example.com has no account/, "", [
    "--yes",
    "--admin",
    "nobody@example.com",
  ]);
  await getAuth(admin()).createUser({ email: "squatter@example.com" });
  await refuses(/not verified/, "", ["--yes", "--admin", "squatter@example.com"]);
  await refuses(/is a secret. Take it out of .env/, `MFA_SMTP_URL=${SMTP}`);
  await refuses(/npx firebase login/, "", ["--yes"], { FIREBASE_TOKEN: "" });
  await refuses(/must list the database \(default\)/, 'MFA_DATABASE_ID="(default)"');
  cloud.apis.add("cloudtasks");
  await refuses(/does not offer both/, "MFA_REGION=africa-south1");
  config().blockingFunctions.triggers.beforeSignIn = {
    functionUri: "https://signin-abc-uc.a.run.app",
  };
  await refuses(
    /would displace. Set MFA_SIGN_IN_FUNCTION=false/,
    "MFA_ENFORCE=claim\nMFA_REQUIRED_FROM=2020-01-01",
  );

  writeFileSync(
    join(folder, ".env"),
    `${dotenv}\nMFA_ENFORCE=claim\nMFA_REQUIRED_FROM=2020-01-01\nMFA_SIGN_IN_FUNCTION=false`,
  );
  const { steps } = JSON.parse((await deploy(folder, ["--dry-run", "--json"])).stdout);
  expect(steps.map(({ id }: any) => id).join(" ")).toBe(
    "settings apis account roles database factors domains indexes functions admin report",
  );
  expect([JSON.stringify(steps).includes("mfaBeforeSignIn"), google.writes]).toEqual([false, []]);

  addAppFunction("mfaadmin");
  await refuses(/named mfaadmin, which ours would take over/);
  addAppFunction("mfaCoverageTask");
  await refuses(/inside your codebase "default"/);
  [cloud.isBilled, config().subtype] = [false, "FIREBASE_AUTH"];
  await refuses(/Blaze plan.*usage\/details\n.*Identity Platform.*authentication\/settings/);
});

test("a second project gets settings of its own, and an admin without SMS waits for their app", async () => {
  const folder = join(scratch, "staged");
  await succeed(
    start(scratch, [
      process.execPath,
      CLI,
      "init",
      folder,
      "--project",
      "staging-app",
      "--files-only",
    ]),
  );
  symlinkSync(packages, join(folder, "node_modules"));
  change(folder, "MFA_WEB_API_KEY=staging-key\nMFA_AUTH_DOMAIN=staging-app.firebaseapp.com");
  const flags = ["--yes", "--project", cloud.projectId, "--factors", "totp", "--admin", ADMIN];
  const [, file, lines] =
    /put these lines into (\S+): (.*)/.exec((await deploy(folder, flags)).all) ?? [];
  writeFileSync(file, lines.replaceAll("  ", "\n"));
  cloud.hidesBuilder = true;
  expect((await deploy(folder, flags)).all).toMatch(
    new RegExp(`could not be deployed.*--member serviceAccount:${BUILDER}`),
  );
  prepare();
  expect((await deploy(folder, flags)).all).toContain(`${ADMIN} is no admin yet`);
  expect(functions().mfaAccount.serviceConfig.environmentVariables).toMatchObject({
    MFA_WEB_API_KEY: "AIza-key",
    MFA_AUTH_DOMAIN: "app.example.com",
  });
  expect(readFileSync(join(folder, ".env"), "utf8")).not.toContain("AIza-key");
  expect(config().mfa).toMatchObject({
    enabledProviders: [],
    providerConfigs: [{ state: "ENABLED" }],
  });
});

const withEarlier = earlier ? test : test.skip;
withEarlier(
  "1.1.0 is upgraded with its settings and its data, and its job moves to the new account",
  async () => {
    prepare();
    config().mfa = {
      state: "ENABLED",
      enabledProviders: ["PHONE_SMS"],
      providerConfigs: [{ state: "ENABLED" }],
    };
    const old = join(scratch, "old");
    cpSync(earlier, old, { recursive: true, verbatimSymlinks: true });
    writeFileSync(join(old, "index.js"), 'module.exports = require("mfa-admin");');
    writeFileSync(
      join(old, ".env"),
      "MFA_NAMED_CALLABLES=false\nMFA_CONSOLE=true\nMFA_WEB_API_KEY=old-key\nMFA_APP_NAME='Old #1'",
    );
    writeFileSync(
      join(old, "firebase.json"),
      JSON.stringify({ functions: { source: ".", codebase: "mfa-admin", runtime: "nodejs22" } }),
    );
    for (const api of ["run", "cloudtasks", "cloudscheduler", "artifactregistry"])
      cloud.apis.add(api);
    cloud.put(
      "artifactregistry",
      `${cloud.project}/locations/us-central1/repositories/gcf-artifacts`,
      { labels: { "firebase-functions-cleanup-opted-out": "true" } },
    );
    const firebase = join(packages, "firebase-tools/lib/bin/firebase.js");
    await succeed(
      start(
        old,
        [process.execPath, firebase, "deploy", "--non-interactive", "--project", cloud.projectId],
        { FIRESTORE_EMULATOR_HOST: "" },
      ),
    );
    expect(
      JSON.stringify(cloud.list("cloudscheduler", `${cloud.project}/locations/-/jobs`)),
    ).toContain("-compute@");

    const fresh = await writeFolder(...FIRST);
    expect((await deploy(fresh)).all).toContain("would be left behind");
    rmSync(fresh, { recursive: true });
    const folder = join(scratch, "upgraded");
    await succeed(
      start(scratch, [
        process.execPath,
        CLI,
        "init",
        folder,
        "--project",
        cloud.projectId,
        ...FIRST,
      ]),
    );
    expect(functions().mfaAdmin.serviceConfig.environmentVariables).toMatchObject({
      MFA_APP_NAME: "Old #1",
      MFA_WEB_API_KEY: "old-key",
    });
    await expectSetUp(folder, { database: "(default)", claim: "admin" });

    // As if a newer tarball had come: the same command deploys it.
    for (const one of Object.values<any>(functions()))
      if (one.labels["mfa-admin-build"]) one.labels["mfa-admin-build"] = "earlier";
    await succeed(start(folder, ["npx", "mfa-admin", "init", ".", "--yes"]));
    await expectSetUp(folder, { database: "(default)", claim: "admin" });
  },
);

const withPrevious = previous ? test : test.skip;
withPrevious(
  "a directory of 1.4.0 is upgraded by init, which locks no admin of the app out",
  async () => {
    prepare();
    const folder = join(scratch, "from-1.4.0");
    const init = (cli: string, flags: string[]) =>
      start(scratch, [
        process.execPath,
        cli,
        "init",
        folder,
        "--project",
        cloud.projectId,
        ...flags,
      ]);
    const previousCli = join(previous, "node_modules/mfa-admin/functions/lib/cli/main.js");
    await succeed(init(previousCli, ["--files-only"]));
    change(folder, "MFA_ENFORCE=block");
    await succeed(init(previousCli, FIRST));
    const metadata = { creationTime: new Date("2020-01-01").toUTCString() };
    await getAuth(admin()).importUsers([
      {
        uid: "owner",
        email: "owner@example.com",
        emailVerified: true,
        metadata,
        customClaims: { admin: true },
      },
    ]);
    const settings = readFileSync(join(folder, ".env"), "utf8");
    writeFileSync(join(folder, "users.json"), "{}");
    google.writes = [];

    const upgrade = await init(CLI, ["--yes"]);
    expect(upgrade.all).toMatch(
      /deleted MFA_PROTECT, added MFA_REQUIRE_REASON=true[^]*MFA_REQUIRED_FROM is required/,
    );
    expect(readFileSync(join(folder, ".env"), "utf8")).toBe(
      settings.replace("MFA_PROTECT=true", "MFA_REQUIRE_REASON=true"),
    );
    change(folder, "MFA_REQUIRED_FROM=2020-01-01");
    const stopped = await deploy(folder);
    expect(stopped.all).toMatch(/would lock out owner@example.com.*mfa-admin exempt/);
    expect([upgrade.code, stopped.code, google.writes]).toEqual([1, 1, []]);

    await succeed(start(folder, ["npx", "mfa-admin", "exempt", "owner", "--reason", "Upgrade"]));
    expect(await succeed(deploy(folder))).toContain("These settings change meetsMfaPolicy()");
    expect(functions().mfaAdmin.labels["mfa-admin-version"]).toMatch(/^2-/);
    const git = (...args: string[]) =>
      execFileSync("git", args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
    git("init");
    expect(git("check-ignore", "users.json", ".env")).toBe("users.json\n");
    await expectSetUp(folder);
  },
);

withPrevious("a deployment of 1.4.0 that was made by hand is told each upgrade step", async () => {
  prepare();
  const directory = join(scratch, "by-hand");
  cpSync(previous, directory, { recursive: true, verbatimSymlinks: true });
  const files = {
    "index.js": 'module.exports = require("mfa-admin");',
    ".env": "MFA_NAMED_CALLABLES=false\nMFA_PROTECT=true",
    "firebase.json": JSON.stringify({ functions: { source: ".", runtime: "nodejs22" } }),
  };
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(directory, name), content);
  cloud.things.delete(`cloudfunctions ${functions().hello.name}`);
  for (const api of ["run", "cloudtasks", "cloudscheduler", "artifactregistry"])
    cloud.apis.add(api);
  cloud.put(
    "artifactregistry",
    `${cloud.project}/locations/us-central1/repositories/gcf-artifacts`,
    {
      labels: { "firebase-functions-cleanup-opted-out": "true" },
    },
  );
  const firebase = [process.execPath, join(packages, "firebase-tools/lib/bin/firebase.js")];
  const deployByHand = () =>
    start(directory, [...firebase, "deploy", "--non-interactive", "--project", cloud.projectId], {
      FIRESTORE_EMULATOR_HOST: "",
    });
  await succeed(deployByHand());

  await succeed(start(directory, ["npm", "install", tarball, "--ignore-scripts", "--no-audit"]));
  const stopped = await deployByHand();
  expect(stopped.code).toBeGreaterThan(0);
  expect(stopped.all).toMatch(/set MFA_REQUIRE_REASON=true[^]*set MFA_DATABASE_ID=\(default\)/);
  expect(functions().mfaAdmin.labels["mfa-admin-version"]).toBeUndefined();

  const upgraded = "MFA_NAMED_CALLABLES=false\nMFA_REQUIRE_REASON=true\nMFA_DATABASE_ID=(default)";
  writeFileSync(join(directory, ".env"), upgraded);
  await succeed(deployByHand());
  expect(functions().mfaAdmin.labels["mfa-admin-version"]).toMatch(/^2-/);
  expect(cloud.get("firebaserules", `${cloud.project}/releases/cloud.firestore`).rulesetName).toBe(
    "theirs",
  );
});
