import { execFileSync, spawn } from "node:child_process";
import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { readDeployment } from "../../src/cli/project/deployment.js";
import { parseSettings, unknownSettings } from "../../src/platform/settings/settings.js";
import { AS_TERMINAL, cli, scratch, startCli } from "../support/cli.js";
import { until } from "../support/until.js";

const env = { PATH: process.env.PATH, HOME: scratch };
const init = (folder: string, flags: string[] = ["--project", "my-app"], more = {}) =>
  cli(["init", folder, "--files-only", ...flags], { ...env, ...more });

test("--files-only writes a whole folder, with settings that are valid and safe, and no secret", async () => {
  const flags = ["--project", "my-app", "--region", "europe-west1", "--admin", "a@example.com"];
  expect(
    (await init("first", flags, { MFA_SMTP_URL: "smtps://u:smtp-secret@example.com" })).code,
  ).toBe(0);
  const folder = join(scratch, "first");
  const { projectId, values } = readDeployment(folder, undefined, false);
  expect(projectId).toEqual("my-app");
  expect(unknownSettings(values)).toEqual([]);
  expect(parseSettings(values)).toMatchObject({
    MFA_REGION: "europe-west1",
    MFA_SERVICE_ACCOUNT: "mfa-admin@my-app.iam.gserviceaccount.com",
    MFA_DATABASE_ID: "mfa-admin",
    MFA_STRICT: true,
    MFA_REQUIRE_REASON: true,
    MFA_APP_ADMIN_CLAIM: "admin",
    MFA_NAMED_CALLABLES: ["enrollSecondFactor", "unenrollUser"],
    MFA_ADMIN_CLAIM: "mfaAdmin",
    MFA_MAX_INSTANCES: 10,
    MFA_UNDO_DAYS: 30,
    MFA_RECOVERY: true,
    MFA_CONSOLE: true,
    MFA_ACCOUNT_PAGE: true,
    MFA_ENFORCE: "off",
    MFA_NOTIFY: true,
  });
  expect(
    readdirSync(folder)
      .map((name) => readFileSync(join(folder, name), "latin1"))
      .join(),
  ).not.toContain("smtp-secret");
  const tarball = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).dependencies[
    "mfa-admin"
  ].slice("file:".length);
  expect(execFileSync("tar", ["-tf", join(folder, tarball)], { encoding: "utf8" })).toMatch(
    /functions.lib.cli.main\.js/,
  );
});

test("a second run keeps what the user has changed, and a run for another project is refused", async () => {
  await init("again");
  appendFileSync(join(scratch, "again/.env"), "MFA_GRACE_DAYS=3\n");
  expect((await init("again", [])).code).toBe(0);
  expect(readFileSync(join(scratch, "again/.env"), "utf8")).toMatch(
    /\n# MFA_NOTIFY=true\n[^]*MFA_GRACE_DAYS=3/,
  );
  expect((await init("again", ["--project", "other-app"])).stderr).toContain(
    "is for the project my-app",
  );
});

test.each(["package.json", ".env", "notes.txt"])(
  "a folder that holds the user's %s is refused",
  async (file) => {
    const folder = join(scratch, `with-${file}`);
    mkdirSync(folder);
    writeFileSync(join(folder, file), "{}");
    expect((await init(folder)).code).toBe(1);
    expect(readdirSync(folder)).toEqual([file]);
  },
);

test.each([
  [[], /Pass --project/],
  [["--project", "my-app", "--region", "Europe"], /--region: It must be a region/],
  [["--project", "my-app", "--phone", "555"], /--phone: It must begin with \+/],
])("with %j and no terminal, it names the flag and writes nothing", async (flags, message) => {
  expect(await init("never", flags)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(scratch)).not.toContain("never");
});

test("it takes an alias or `firebase use`, refuses a directory that Hosting would publish, and is kept from being ignored", async () => {
  const app = join(scratch, "app");
  mkdirSync(join(app, ".config/configstore"), { recursive: true });
  const files = {
    "firebase.json": JSON.stringify({ hosting: { public: "./", ignore: ["**/.*", "quiet/**"] } }),
    ".firebaserc": JSON.stringify({ projects: { default: "my-staging", prod: "my-live" } }),
    ".config/configstore/firebase-tools.json": JSON.stringify({
      activeProjects: { [app]: "prod" },
    }),
    ".gitignore": ".firebaserc\npackage-lock.json\n.env*\n",
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(app, name), content);
  const run = (...args: string[]) =>
    cli(["init", ...args, "--files-only"], { ...env, XDG_CONFIG_HOME: join(app, ".config") }, app);
  const look = [
    "--app-admin-claim",
    "role=owner|admin",
    "--app-name",
    "Ann's Shop",
    "--languages",
    "de,en",
    "--app-url",
    "https://example.com/#/home",
  ];
  expect(await run("loud")).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Hosting would publish.*"loud\/\*\*"/),
  });
  expect(readdirSync(app)).not.toContain("loud");
  const hosting = { public: "./", ignore: ["quiet/**", "loud/**"] };
  writeFileSync(
    join(app, "firebase.json"),
    JSON.stringify({ hosting, functions: { source: ".", ignore: ["quiet"] } }),
  );
  expect(
    await run("loud", "--admin", "a@example.com", "--phone", "+16505550100", ...look),
  ).toMatchObject({
    stdout: expect.stringContaining("my-live"),
    stderr: expect.stringMatching(/uploads.*"\*\*\/loud\/\*\*"/),
  });
  expect(readFileSync(join(app, "loud/.env"), "utf8")).toContain(`MFA_APP_NAME="Ann's Shop"`);
  expect(await run("quiet", "--project", "default")).toMatchObject({
    stdout: expect.stringContaining("my-staging"),
    stderr: "",
  });
  const folder = join(app, "loud");
  expect(parseSettings(readDeployment(folder, undefined, false).values)).toMatchObject({
    MFA_APP_ADMIN_CLAIM: "role=owner|admin",
    MFA_LANGUAGES: ["de", "en"],
    MFA_APP_URL: "https://example.com/#/home",
  });
  const holders = readdirSync(folder).filter((name) =>
    readFileSync(join(folder, name), "latin1").includes("5550100"),
  );
  expect(holders).toEqual([".first-admin.local"]);
  writeFileSync(join(folder, "package-lock.json"), "{}");
  const git = (...args: string[]) =>
    execFileSync("git", args, { cwd: app, encoding: "utf8", stdio: "pipe" });
  git("init");
  expect(git("ls-files", "--others", "--ignored", "--exclude-standard", "loud")).toBe(
    "loud/.first-admin.local\n",
  );
});

test.each(["smtp-hash.txt", "smtp-refused.txt"])(
  "the password in %s spills over, and is not printed",
  async (name) => {
    const file = join(__dirname, "../fixtures", name);
    const { code, stderr } = await init("never", ["--project", "my-app", "--smtp-url-file", file]);
    expect(code).toBe(2);
    expect(stderr).toEqual(expect.stringContaining("# is %23"));
    expect(stderr).not.toMatch(/spring|Blue50/);
  },
);

test("without gcloud it says how to get it, and deploy says where to run", async () => {
  expect(
    (await cli(["init", "never", "--project", "my-app"], { ...env, PATH: scratch })).stderr,
  ).toContain("gcloud is not installed");
  expect((await cli(["deploy"], env)).stderr).toContain("folder that `mfa-admin init` wrote");
});

test("without gcloud it still asks for the project, and fails if the input ends there", async () => {
  const folder = join(scratch, "unanswered");
  const { child, ended } = startCli(["init", folder], { HOME: scratch, PATH: scratch });
  child.stdin.end();
  const { code, stderr } = await ended;
  expect(code).toBe(1);
  expect(stderr).toEqual(expect.stringMatching(/Which Firebase project[^]*Cancelled/));
  expect(readdirSync(scratch)).not.toContain("unanswered");
});

test("at a terminal the SMTP password is asked for apart, hidden, and percent-encoded", async () => {
  const questions = join(__dirname, "../../lib/cli/setup/questions.js");
  const script = `${AS_TERMINAL}
    require(${JSON.stringify(questions)}).askSecret("MFA_SMTP_URL").then(console.log);`;
  const child = spawn(process.execPath, ["-e", script], { env });
  const url = text(child.stdout);
  let shown = "";
  child.stderr.on("data", (more) => (shown += more));
  const answers = { server: "smtp.example.com:587", "user name": "me@x.com", password: "p#a/s s%" };
  for (const [question, answer] of Object.entries(answers)) {
    await until(() => shown.includes(question));
    child.stdin.write(`${answer}\r`);
  }
  child.stdin.end();
  expect(await url).toBe("smtp://me%40x.com:p%23a%2Fs%20s%25@smtp.example.com:587\n");
  expect(shown).not.toContain("p#a");
});
