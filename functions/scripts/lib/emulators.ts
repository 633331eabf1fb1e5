// This repository's own uses of the launcher in src/cli/dev/.
import { mkdirSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { FirebaseConfig } from "../../src/cli/dev/config.js";
import { download, OFFLINE } from "../../src/cli/dev/downloads.js";
import { firestoreArguments } from "../../src/cli/dev/firestore-jar.js";
import { claimPorts, HOST } from "../../src/cli/dev/ports.js";
import { isRunning, launch } from "../../src/cli/dev/processes.js";
import { startSuite, type Suite } from "../../src/cli/dev/suite.js";
import { FUNCTIONS, OUT, Problem, ROOT, scratchFolder } from "./processes.js";

export const PROJECT = "demo-mfa-admin";
export const TOOLS = join(FUNCTIONS, "node_modules/firebase-tools");

export function logPathOf(name: string): string {
  mkdirSync(OUT, { recursive: true });
  return join(OUT, `${name}.log`);
}

/** Points this process and its children at the emulators. */
export function useSuite({ variables }: Suite): void {
  Object.assign(process.env, OFFLINE, variables);
}

/** Starts the Firestore emulator alone, for the benchmarks, and points this process at it. */
export async function startFirestore(logPath: string): Promise<void> {
  const { port } = await claimPorts({ port: 0 });
  const log = openSync(logPath, "w");
  const java = await firestoreArguments(() => download(TOOLS, "firestore"));
  const child = launch("java", [...java, "--host", HOST, "--port", String(port)], {
    cwd: scratchFolder(),
    stdio: ["ignore", log, log],
  });
  const variables = { GCLOUD_PROJECT: PROJECT, FIRESTORE_EMULATOR_HOST: `${HOST}:${port}` };
  Object.assign(process.env, OFFLINE, variables);
  while (!readFileSync(logPath, "utf8").includes("Dev App Server is now running")) {
    if (!isRunning(child))
      throw new Problem(`The Firestore emulator did not start: see ${logPath}.`);
    await sleep(100);
  }
}

/** The port that each emulator gets is a free one, unless `functionsPort` is given. */
export async function freePorts(functionsPort = 0): Promise<Record<string, object>> {
  const others = { auth: 0, firestore: 0, tasks: 0, hub: 0, logging: 0, eventarc: 0 };
  const ports = Object.entries(await claimPorts({ ...others, functions: functionsPort }));
  return Object.fromEntries(ports.map(([name, port]) => [name, { host: HOST, port }]));
}

/** Runs the functions in `source` under our rules, and points this process at the emulators. */
export async function startTestSuite(
  logPath: string,
  source: string,
  functionsPort?: number,
): Promise<Suite> {
  const emulators = Object.assign(await freePorts(functionsPort), { singleProjectMode: false });
  const config = { firestore: { rules: "firestore.rules" }, emulators };
  const app = { root: ROOT, config: config as FirebaseConfig };
  const suite = await startSuite({ projectId: PROJECT, tools: TOOLS, app, source, logPath });
  useSuite(suite);
  return suite;
}

export function assertStayedLocal(path: string): void {
  const text = readFileSync(path, "utf8");
  if (text.includes("an issue with your node_modules")) {
    throw new Problem(`The emulator did not watch the functions' requests: see ${path}.`);
  }
  if (/External network resource requested|Google API requested/.test(text)) {
    throw new Problem(`A function reached beyond the emulators: see ${path}.`);
  }
}
