// The one launcher of the Emulator Suite: for `mfa-admin dev`, the tour and the tests.
import type { ChildProcess } from "node:child_process";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { fieldOf, messageOf } from "../../platform/errors.js";
import { MINUTE } from "../../platform/time.js";
import { CliError } from "../terminal/io.js";
import { emulatorOf, emulatorsToStart, withOurFunctions, type FirebaseConfig } from "./config.js";
import { available, download, OFFLINE } from "./downloads.js";
import type { Job, Ready } from "./firebase-process.js";
import { firestoreArguments } from "./firestore-jar.js";
import { claimPorts } from "./ports.js";
import { launch, scratchFolder, stop } from "./processes.js";

export interface SuiteOptions {
  projectId: string;
  /** The folder of the package firebase-tools. */
  tools: string;
  /** The app's folder and its firebase.json, and the project that its deploy targets are for. */
  app: { root: string; config: FirebaseConfig; projectId?: string };
  /** The folder of our functions. */
  source: string;
  logPath: string;
  /** Starts the Emulator UI too, unless the app has switched it off. */
  withUi?: boolean;
  /** More flags for `firebase emulators:start`. */
  flags?: string[];
}

export interface Suite extends Ready {
  /** Resolves when the emulators have ended, to firebase-tools' exit code. */
  ended: Promise<number | null>;
  /** Calls `listener` with each later line of the emulators' output. */
  onOutput(listener: (line: string) => void): void;
  stop(): Promise<void>;
}

/** firebase-tools goes on after these, with functions missing or with no rules in force. */
const FAULTS: [line: RegExp, meaning: (found: string) => string][] = [
  [
    /UnsupportedClassVersionError/,
    () => "This Java is too old for the emulators: install Java 21.",
  ],
  [/Wrong setting: .*/, (found) => found],
  [/Failed to load function definition.*/, (found) => `Some functions did not load. ${found}`],
];

function environment(folder: string): NodeJS.ProcessEnv {
  // A shell may still point at emulators of an earlier run, or hold another folder's settings.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^MFA_|_EMULATOR_HOST$|^FIREBASE_TOKEN$/.test(name),
  );
  return {
    ...Object.fromEntries(inherited),
    ...OFFLINE,
    // firebase-tools finds no login there, and gcloud's libraries no credentials.
    XDG_CONFIG_HOME: folder,
    CLOUDSDK_CONFIG: folder,
    // Any file keeps firebase-tools from downloading its own jar.
    FIRESTORE_EMULATOR_BINARY_PATH: join(folder, "firebase.json"),
    FIREBASE_CLI_EXPERIMENTS: process.env.FIREBASE_CLI_EXPERIMENTS ?? "webframeworks",
    // It would ask the npm registry for the newest firebase-functions.
    npm_config_offline: "true",
    FUNCTIONS_DISCOVERY_TIMEOUT: process.env.FUNCTIONS_DISCOVERY_TIMEOUT ?? "60",
  };
}

async function assertPortsFree(config: FirebaseConfig, names: string[]): Promise<void> {
  for (const name of [...names, "tasks", "eventarc", "hub"]) {
    const port = emulatorOf(config, name)?.port;
    if (port) await claimPorts({ [name]: Number(port) });
  }
}

async function jobFor(options: SuiteOptions, folder: string): Promise<Job> {
  const { projectId, tools, app, source, withUi, flags = [] } = options;
  const hasConfig = existsSync(join(app.root, "firebase.json"));
  const root = hasConfig ? app.root : folder;
  const config = withOurFunctions(app.config, root, source);
  const javaArguments = await firestoreArguments(() => download(tools, "firestore"));
  const wantsUi = withUi && emulatorOf(config, "ui")?.enabled !== false;
  const wanted = [...emulatorsToStart(config), ...(wantsUi ? ["ui"] : [])];
  await assertPortsFree(config, wanted);
  const names = await available(tools, wanted);
  const hasUi = names.includes("ui");
  const only = names.filter((name) => name !== "ui").join();
  const configPath = resolve(root, "firebase.json");
  const hasEdition = /"edition":"enterprise"/i.test(JSON.stringify(config));
  return {
    tools,
    args: [
      ...["emulators:start", "--non-interactive", "--config", configPath],
      ...["--project", projectId, "--only", only, ...flags],
    ],
    configPath,
    config: {
      ...config,
      emulators: { ...config.emulators, ui: { ...emulatorOf(config, "ui"), enabled: hasUi } },
    },
    targetsOf: app.projectId,
    javaArguments,
    // Older jars know no editions, and only the UI reads the web socket.
    unwantedFlags: [
      ...(hasEdition ? [] : ["database-edition"]),
      ...(hasUi ? [] : ["websocket_port"]),
    ],
  };
}

/** Writes the child's output to the log, and hands each line to the `listeners`. */
function relayOutput(
  child: ChildProcess,
  logPath: string,
  listeners: ((line: string) => void)[],
): void {
  writeFileSync(logPath, "");
  for (const input of [child.stdout, child.stderr]) {
    if (!input) continue;
    createInterface({ input }).on("line", (coloured) => {
      const line = stripVTControlCharacters(coloured);
      appendFileSync(logPath, `${line}\n`);
      for (const listener of listeners) listener(line);
    });
  }
}

function untilReady(
  child: ChildProcess,
  logPath: string,
  listeners: ((line: string) => void)[],
): Promise<Ready> {
  return new Promise((resolve, reject) => {
    const where = `The emulators' output is in ${relative(process.cwd(), logPath)}.`;
    const fail = (cause: string): void => reject(new CliError(`${cause} ${where}`));
    let lastError = "";
    listeners.push((line) => {
      if (/^Error: /.test(line)) lastError = ` ${line.replace("Error: ", "")}`;
      for (const [pattern, meaning] of FAULTS) {
        const found = pattern.exec(line);
        if (found) fail(meaning(found[0]));
      }
    });
    // The last lines of the output may arrive a moment after the message.
    child.once("message", (ready: Ready) => setTimeout(() => resolve(ready), 50));
    child.once("close", () => fail(`The emulators did not start.${lastError}`));
    setTimeout(() => fail("The emulators did not start within 5 minutes."), 5 * MINUTE).unref();
  });
}

/** With rules that don't compile, the emulator starts all the same, and allows everything. */
async function assertRulesCompile({ config }: Job, host: string, projectId: string): Promise<void> {
  const [database] = [(config as FirebaseConfig).firestore ?? []].flat();
  if (!database?.rules) return;
  const response = await fetch(`http://${host}/emulator/v1/projects/${projectId}:securityRules`, {
    method: "PUT",
    body: JSON.stringify({ rules: { files: [{ content: readFileSync(database.rules, "utf8") }] } }),
  });
  const answer: unknown = await response.json();
  if (response.ok) return;
  const file = relative(process.cwd(), database.rules);
  throw new CliError(
    `The Firestore rules in ${file} don't compile. ${messageOf(fieldOf(answer, "error"))}`,
  );
}

export async function startSuite(options: SuiteOptions): Promise<Suite> {
  // firebase-tools runs in a scratch folder, so that its debug logs don't land in the app's.
  const folder = scratchFolder();
  writeFileSync(join(folder, "firebase.json"), "{}");
  const job = await jobFor(options, folder);
  // The tests and the tour run this file's source, whose compiled neighbour is in lib/.
  const entry = join(__dirname, "../../../lib/cli/dev/firebase-process.js");
  const child = launch(
    process.execPath,
    [entry],
    { cwd: folder, env: environment(folder), stdio: ["ignore", "pipe", "pipe", "ipc"] },
    // An export may take a while.
    2 * MINUTE,
  );
  const ended = new Promise<number | null>((resolve) => child.once("exit", resolve));
  const listeners: ((line: string) => void)[] = [];
  relayOutput(child, options.logPath, listeners);
  child.send(job);
  const { variables, addresses } = await untilReady(child, options.logPath, listeners);
  listeners.length = 0;
  await assertRulesCompile(job, addresses.firestore ?? "", options.projectId);
  return {
    variables: {
      GCLOUD_PROJECT: options.projectId,
      ...variables,
      FUNCTIONS_EMULATOR_HOST: addresses.functions ?? "",
    },
    addresses,
    ended,
    onOutput: (listener) => void listeners.push(listener),
    stop: () => stop(child),
  };
}
