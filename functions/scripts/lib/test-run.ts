// The emulators of the tests, and jest on them.
import { appendFileSync, existsSync, readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { claimPorts, HOST } from "../../src/cli/dev/ports.js";
import { stageFunctions } from "../../src/cli/dev/stage.js";
import type { Suite } from "../../src/cli/dev/suite.js";
import { MINUTE } from "../../src/platform/time.js";
import { assertStayedLocal, logPathOf, PROJECT, startTestSuite } from "./emulators.js";
import { startMailSink } from "./mail-sink.js";
import { finish, FUNCTIONS, OUT, Problem, scratchFolder } from "./processes.js";

/** Every optional part is on, whatever the checkout's own settings are. */
const SETTINGS = {
  MFA_RECOVERY: "true",
  MFA_ENFORCE: "block",
  MFA_REQUIRED_FOR: "everyone",
  MFA_REQUIRED_FROM: "2020-01-01",
  MFA_NOTIFY: "true",
  MFA_APP_NAME: "Example",
  MFA_SUPPORT_EMAIL: "help@example.com",
  MFA_SUMMARY_TO: "compliance@example.com",
  MFA_SUMMARY_WEBHOOK: "true",
  MFA_COVERAGE_TARGET: "0.99",
  MFA_CONSOLE: "true",
  MFA_ACCOUNT_PAGE: "true",
  MFA_REMIND_DAYS: "1",
};

export interface TestEmulators {
  /** What the tests find them by. */
  variables: Record<string, string>;
  /** The Functions folder that they run. */
  source: string;
  logPath: string;
}

/** Where `npm run test:emulators` leaves its `TestEmulators`. */
export const RUNNING = join(OUT, "test-emulators.json");

export async function startTestEmulators(): Promise<TestEmulators & { suite: Suite }> {
  // The tests start the command line and the functions many times.
  // The emulator starts another process, at 2 CPU seconds, for each concurrent call of a function.
  process.env.FUNCTIONS_EMULATOR_PARALLEL = "2";
  const NODE_COMPILE_CACHE = (process.env.NODE_COMPILE_CACHE ??= scratchFolder());
  const ports = await claimPorts({ functions: 0 });
  const settings = {
    ...SETTINGS,
    MFA_ACCOUNT_URL: `http://${HOST}:${ports.functions}/${PROJECT}/us-central1/mfaAccount`,
  };
  const sink = await startMailSink();
  const secrets = { MFA_SMTP_URL: sink.smtpUrl, MFA_WEBHOOK_URL: sink.webhookUrl };
  console.error("Starting the emulators...");
  const logPath = logPathOf("test-emulators");
  const source = stageFunctions(FUNCTIONS, settings, secrets);
  const suite = await startTestSuite(logPath, source, ports.functions);
  const variables = { ...suite.variables, NODE_COMPILE_CACHE, TEST_MAIL_DIRECTORY: sink.directory };
  return { variables, source, logPath, suite };
}

/** Deletes the data of the end-to-end tests' project. Resolves to false if an emulator is down. */
async function clearProject({ variables }: TestEmulators): Promise<boolean> {
  const project = `emulator/v1/projects/${PROJECT}`;
  const urls = [
    `http://${variables.FIREBASE_AUTH_EMULATOR_HOST}/${project}/accounts`,
    `http://${variables.FIRESTORE_EMULATOR_HOST}/${project}/databases/(default)/documents`,
  ];
  for (const url of urls) {
    const request = fetch(url, { method: "DELETE", headers: { authorization: "Bearer owner" } });
    if (!(await request.catch(() => null))?.ok) return false;
  }
  for (const name of ["mail.ndjson", "posts.ndjson"]) {
    truncateSync(join(variables.TEST_MAIL_DIRECTORY, name));
  }
  return true;
}

/** The Functions emulator watches its own directory only, so it does not notice a new build. */
async function reloadIfBuilt({ source, logPath }: TestEmulators): Promise<void> {
  const entry = join(source, "index.js");
  if (statSync(entry).mtimeMs > statSync(join(FUNCTIONS, "lib/.built-from")).mtimeMs) return;
  const countLoads = (): number =>
    readFileSync(logPath, "utf8").split("Loaded functions def").length;
  const loadCount = countLoads();
  const deadline = Date.now() + MINUTE;
  appendFileSync(entry, "\n");
  while (countLoads() === loadCount) {
    if (Date.now() > deadline) throw new Problem(`The functions did not reload: see ${logPath}.`);
    await sleep(100);
  }
}

/** The emulators of `npm run test:emulators`, emptied and on the current build, if they are running. */
async function reuseRunningEmulators(): Promise<TestEmulators | undefined> {
  if (!existsSync(RUNNING)) return undefined;
  const emulators = JSON.parse(readFileSync(RUNNING, "utf8")) as TestEmulators;
  if (!(await clearProject(emulators))) return undefined;
  await reloadIfBuilt(emulators);
  return emulators;
}

let current: (TestEmulators & { suite?: Suite }) | undefined;

/** jest's global setup. Its workers inherit the variables. */
export async function setUpTestRun(): Promise<void> {
  current = (await reuseRunningEmulators()) ?? (await startTestEmulators());
  Object.assign(process.env, current.variables);
}

export async function tearDownTestRun(): Promise<void> {
  if (!current) return;
  await current.suite?.stop();
  assertStayedLocal(current.logPath);
}

/** Resolves to jest's exit code. */
export function runJest(args: string[], variables: Record<string, string> = {}): Promise<number> {
  return finish(process.execPath, [join(FUNCTIONS, "node_modules/jest/bin/jest.js"), ...args], {
    cwd: FUNCTIONS,
    stdio: "inherit",
    env: { ...process.env, ...variables },
  });
}
