// `mfa-admin dev` and the client, from an app that has only the packed tarball.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  appendFileSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { onPath } from "../../src/cli/dev/firestore-jar.js";
import { CLIENT_APP } from "../../scripts/lib/host-apps.js";
import { CLI, scratch } from "../support/cli.js";
import { exampleRules } from "../support/docs.js";
import { until } from "../support/until.js";
import { SAMPLE_APP } from "./sample-app.js";

jest.setTimeout(900_000);

const app = join(scratch, "my-app");
const folder = join(app, "mfa-admin");
const DEV = "npx --no-install --prefix mfa-admin mfa-admin dev";
const BIN = [process.execPath, join(folder, "node_modules/mfa-admin/functions/lib/cli/main.js")];
/** Every process that a test starts inherits it, by which those left behind are found. */
const MARK = `left-behind-${process.pid}`;
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/EMULATOR_HOST|GCLOUD_PROJECT|JEST_WORKER_ID/.test(name),
    ),
  ),
  CHROMIUM_PATH:
    process.env.CHROMIUM_PATH ?? onPath("chromium-headless-shell") ?? onPath("chromium"),
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  TEST_MARK: MARK,
};

function start(cwd: string, command: string | string[], more: object = {}) {
  const [file, ...args] = typeof command === "string" ? ["bash", "-c", command] : command;
  const child = spawn(file, args, {
    cwd,
    env: { ...env, ...more },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const running = { child, output: "" };
  for (const stream of [child.stdout, child.stderr])
    stream.on("data", (text) => (running.output += text));
  const ended = once(child, "close").then(([code]) => ({ code, output: running.output }));
  return Object.assign(running, { ended });
}

async function succeed(cwd: string, command: string | string[]) {
  const { code, output } = await start(cwd, command).ended;
  if (code !== 0) throw new Error(`${String(command)}\n${output}`);
  return output;
}

function writeFiles(root: string, files: Record<string, string>) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
}

/** Each file of the app and of our folder, but for installed packages and the log, with its hash. */
const snapshot = () =>
  execFileSync(
    "bash",
    [
      "-c",
      "find . -name node_modules -prune -o -type f ! -name emulators.log -print0 | sort -z | xargs -0 sha1sum",
    ],
    { cwd: app },
  ).toString();

function leftBehind() {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      const isOurs = readFileSync(`/proc/${pid}/environ`, "latin1").includes(MARK);
      return isOurs ? [readFileSync(`/proc/${pid}/cmdline`, "latin1")] : [];
    } catch {
      return []; // It is no process, or has just ended.
    }
  });
}

afterEach(() => expect(leftBehind()).toEqual([]));

beforeAll(async () => {
  writeFiles(app, SAMPLE_APP);
  await succeed(app, "npm install firebase@12 jest@30 vite@7 @playwright/test@1");
  await succeed(join(app, "functions"), "npm install firebase-admin@13 firebase-functions@7");
});

test("the documented commands take an app from nothing to a test that passes, and change none of its files", async () => {
  await succeed(
    app,
    `npx --yes --package ${process.env.PACKAGE_TARBALL} mfa-admin init --files-only`,
  );
  expect(await start(app, [process.execPath, CLI, "dev"]).ended).toMatchObject({
    code: 1,
    output: expect.stringContaining("Run: npm install --include=dev --prefix mfa-admin"),
  });
  await succeed(
    app,
    "npm install --prefix mfa-admin && npm install ./mfa-admin/mfa-admin-client.tgz",
  );
  const before = snapshot();
  expect(await succeed(app, `${DEV} -- npm test`)).toMatch(/Tests: +2 passed, 2 total/);
  expect(snapshot()).toBe(before);
  expect(readFileSync(join(folder, "emulators.log"), "utf8")).not.toMatch(
    /External network|Google API requested/,
  );
});

test("the examples of the docs work in Chromium, from a Vite build, with the folder's look and mail", async () => {
  writeFiles(folder, {
    ".env.my-app":
      "MFA_ENFORCE=claim\nMFA_REQUIRED_FROM=2020-01-01\nMFA_REQUIRED_FOR=everyone\nMFA_LOGO_FILE=art/logo.svg\nMFA_LANGUAGES=en,de",
    ".env.local":
      "MFA_NOTIFY=true\nMFA_APP_CHECK=true\nMFA_ACCOUNT_URL=https://example.com/account",
    "art/logo.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
    "mfa-messages/en.json": '{ "home.title": "Our own title" }',
  });
  const printed = await succeed(folder, "npx --no-install mfa-admin rules");
  writeFileSync(join(app, "firestore.rules"), exampleRules(printed));
  const tarball = readdirSync(folder).find((name) => /^mfa-admin-\d.*tgz$/.test(name)) as string;
  copyFileSync(join(folder, tarball), join(app, "functions", tarball));
  await succeed(join(app, "functions"), `npm install ./${tarball}`);
  appendFileSync(
    join(app, "functions/index.js"),
    'Object.assign(exports, require("./delete-project.js"), require("./set-language.js"));',
  );
  await succeed(app, "npx vite build");
  const output = await succeed(app, `${DEV} -- npx playwright test`);
  expect(output).toContain("2 passed");
  expect(output).toMatch(
    /Mail to eva@example.com: .*zwei Schritten[^]*127.0.0.1:5001\/demo-my-app/,
  );
});

describe("in an app without a firebase.json", () => {
  const bare = join(scratch, "bare");
  const dev = (...args: string[]) => start(bare, [...BIN, "dev", ...args]);
  async function ready(...args: string[]) {
    const running = dev(...args);
    await until(
      () => running.output.includes("Press Ctrl-C") || running.child.exitCode !== null,
      180,
    );
    return running;
  }

  beforeAll(async () => {
    mkdirSync(bare);
    await succeed(bare, [...BIN, "init", "--files-only", "--project", "bare-app"]);
    symlinkSync(join(folder, "node_modules"), join(bare, "mfa-admin/node_modules"));
  });

  test("what it prints works, Ctrl-C exports, and a second start keeps the users", async () => {
    const data = ["--import", "data", "--export-on-exit", "data"];
    const running = await ready(...data);
    const line = (pattern: RegExp) => pattern.exec(running.output)?.[1] as string;
    expect(await (await fetch(line(/The console: +(\S+)/))).text()).toContain("MFA console");
    expect((await fetch(line(/own page: +(\S+)/))).status).toBe(200);
    expect((await fetch(line(/curl -X POST (\S+)/), { method: "POST" })).status).toBe(200);
    const exported = `${line(/(export GCLOUD.*)/)}; ${BIN.join(" ")}`;
    expect(await succeed(bare, `${exported} grant admin@example.com --auditor --reason x`)).toMatch(
      /Using the emulators, with the project demo-bare-app[^]*an admin and an auditor/,
    );
    expect((await start(join(bare, "mfa-admin"), `${exported} deploy`).ended).output).toContain(
      "This deploys to a real project",
    );
    running.child.kill("SIGINT");
    expect(await running.ended).toMatchObject({
      code: 0,
      output: expect.stringContaining("Exported"),
    });

    const again = await dev(...data, "--", ...BIN, "get", "admin@example.com", "--json").ended;
    expect(again).toMatchObject({ code: 0, output: expect.stringContaining("+12125550100") });
    expect(readFileSync(join(bare, "data/auth_export/accounts.json"), "utf8")).toContain(
      "mfaAuditor",
    );
  });

  test("a command that fails gives its exit code, and leaves none of its own processes", async () => {
    expect((await dev("--", "bash", "-c", "sleep 600 & exit 7").ended).code).toBe(7);
  });

  test("neither Ctrl-C at the start nor a kill leaves an emulator behind", async () => {
    const starting = dev();
    await until(() => leftBehind().some((command) => command.includes("CloudFirestore")), 120);
    starting.child.kill("SIGINT");
    expect((await starting.ended).code).toBe(130);
    expect(leftBehind()).toEqual([]);
    (await ready()).child.kill("SIGKILL");
    await until(() => leftBehind().length === 0);
  });

  test("each obstacle is named with its remedy", async () => {
    const refusal = async ({ ended }: ReturnType<typeof start>) => {
      const { code, output } = await ended;
      return code === 0 ? "It started." : output;
    };
    const taken = createServer().listen(9099, "127.0.0.1");
    expect(await refusal(dev("--", "true"))).toMatch(/Port 9099.*emulators.auth.port/);
    taken.close();
    expect(await refusal(start(bare, [...BIN, "dev"], { PATH: scratch }))).toContain(
      "install Java 21",
    );
    expect(await refusal(dev("--export-on-exit", "mfa-admin", "--", "true"))).toContain(
      "is not an export",
    );
    expect(await refusal(dev("--import", "nothing", "--", "true"))).toContain("holds no export");
    writeFiles(bare, { "firebase.json": '{ "firestore": { "rules": "gone.rules" } }' });
    expect(await refusal(dev("--", "true"))).toContain("gone.rules, but there is no such file");
    writeFiles(bare, { "gone.rules": "service cloud.firestore { allow" });
    expect(await refusal(dev("--", "true"))).toContain("gone.rules don't compile");
    writeFiles(bare, { "firebase.json": "{}", "mfa-admin/.env.local": "MFA_LOGO_FILE=gone.png" });
    expect(await refusal(dev("--", "true"))).toContain("Wrong setting: MFA_LOGO_FILE");
  });
});

test.each(["9.23.0", "13"])(
  "the client adds one package beside the web SDK %s, and works there",
  async (version) => {
    const other = join(scratch, `sdk-${version}`);
    const ssr = ["", "/sign-in", "/testing"]
      .map((entry) => `import "mfa-admin-client${entry}";`)
      .join("\n");
    const typed = `${CLIENT_APP.replace("mfa-admin/client", "mfa-admin-client")}
    import { getAuth, getRedirectResult, type UserCredential } from "firebase/auth";
    import { withSecondStep, withStepUp } from "mfa-admin-client/sign-in";
    import { createTestUser } from "mfa-admin-client/testing";
    export const count: Promise<number> = withStepUp(getAuth(), async () => 1);
    export const redirected: Promise<UserCredential | null> = withSecondStep(getAuth(), getRedirectResult(getAuth()));
    // @ts-expect-error The email is required.
    void createTestUser(getAuth(), {});`;
    writeFiles(other, {
      "package.json": "{}",
      "ssr.mjs": ssr,
      "typed.ts": typed,
      "test/mfa.test.js": SAMPLE_APP["test/mfa.test.js"],
    });
    await succeed(other, `npm install firebase@${version}`);
    expect(await succeed(other, `npm install ${folder}/mfa-admin-client.tgz`)).toContain(
      "added 1 package",
    );
    await succeed(other, "node ssr.mjs");
    const tsc = join(__dirname, "../../node_modules/typescript/bin/tsc");
    for (const module of ["nodenext", "preserve", "commonjs"])
      await succeed(
        other,
        `node ${tsc} --noEmit --strict --skipLibCheck --target es2022 --module ${module} typed.ts`,
      );
    const jest = join(app, "node_modules/jest/bin/jest.js");
    expect(
      await succeed(app, [...BIN, "dev", "--", "node", jest, "--config", "{}", "--rootDir", other]),
    ).toContain("1 passed");
  },
);
