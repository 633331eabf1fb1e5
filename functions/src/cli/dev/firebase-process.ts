// The process that runs firebase-tools for `startSuite`. It is the one file that reaches into
// firebase-tools' modules, which the folder's package.json pins to the tested version. Its command
// line can't do these things:
// - take a firebase.json that is not a file in the app's folder;
// - run a Firestore emulator other than the one that it downloads;
// - find the real project's deploy targets under a `demo-` project;
// - say that it is ready and where, or stop its Java processes when it is cut off.
import { createRequire } from "node:module";
import { join } from "node:path";

export interface Job {
  /** The folder of the package firebase-tools. */
  tools: string;
  args: string[];
  /** The firebase.json that firebase-tools is pointed at, and what it is to read there. */
  configPath: string;
  config: object;
  /** The project whose deploy targets in .firebaserc apply. */
  targetsOf: string | undefined;
  javaArguments: string[];
  /** Flags of the Firestore emulator to leave out. */
  unwantedFlags: string[];
}

export interface Ready {
  /** The usual `*_EMULATOR_HOST` variables. */
  variables: Record<string, string>;
  /** The host and port of each running emulator, by its name. */
  addresses: Record<string, string>;
}

interface EmulatorInfo {
  name: string;
  host: string;
  port: number;
}

interface Modules {
  "bin/firebase": object;
  loadCJSON: { loadCJSON: (path: string) => unknown };
  rc: { RC: { prototype: { target: (this: object, ...names: string[]) => string[] } } };
  "emulator/commandUtils": { MIN_SUPPORTED_JAVA_MAJOR_VERSION: number };
  "emulator/controller": { startAll: (...args: unknown[]) => Promise<unknown> };
  "emulator/downloadableEmulators": {
    downloadIfNecessary(name: string): Promise<{ args: string[]; optionalArgs: string[] }>;
    getPID(name: string): number;
  };
  "emulator/env": { setEnvVarsForEmulators(variables: object, running: EmulatorInfo[]): void };
  "emulator/functionsEmulatorShared": { formatHost(info: EmulatorInfo): string };
  "emulator/registry": { EmulatorRegistry: { listRunningWithInfo(): EmulatorInfo[] } };
}

type Load = <Name extends keyof Modules>(name: Name) => Modules[Name];

function useConfig(load: Load, { configPath, config, targetsOf }: Job): void {
  const reader = load("loadCJSON");
  const { loadCJSON } = reader;
  reader.loadCJSON = (path) => (path === configPath ? config : loadCJSON(path));

  const { prototype } = load("rc").RC;
  const { target } = prototype;
  prototype.target = function (project = "", ...names) {
    const own = target.call(this, project, ...names);
    return own.length > 0 || !targetsOf ? own : target.call(this, targetsOf, ...names);
  };
}

async function useFirestore(load: Load, { javaArguments, unwantedFlags }: Job): Promise<void> {
  // The jar has been chosen to suit this Java.
  load("emulator/commandUtils").MIN_SUPPORTED_JAVA_MAJOR_VERSION = 0;
  const command = await load("emulator/downloadableEmulators").downloadIfNecessary("firestore");
  command.args = javaArguments;
  command.optionalArgs = command.optionalArgs.filter((flag) => !unwantedFlags.includes(flag));
}

function reportWhenReady(load: Load): void {
  const controller = load("emulator/controller");
  const { startAll } = controller;
  controller.startAll = async (...args) => {
    const result = await startAll(...args);
    const running = load("emulator/registry").EmulatorRegistry.listRunningWithInfo();
    const ready: Ready = { variables: {}, addresses: {} };
    load("emulator/env").setEnvVarsForEmulators(ready.variables, running);
    for (const info of running) {
      ready.addresses[info.name] = load("emulator/functionsEmulatorShared").formatHost(info);
    }
    process.send?.(ready);
    return result;
  };
}

function killQuietly(pid: number): void {
  try {
    if (pid !== 0) process.kill(pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

function stopWithParent(load: Load): void {
  let isStopping = false;
  const stop = (): void => {
    // firebase-tools takes a second signal as an order to skip its export and its clean-up.
    if (isStopping) return;
    isStopping = true;
    const isHandled = process.emit("SIGTERM", "SIGTERM");
    if (!isHandled) process.exit(1);
  };
  process.on("message", stop).on("disconnect", stop);
  // Nobody reads the output once the parent has been killed.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  process.on("exit", () => {
    const binaries = load("emulator/downloadableEmulators");
    // firebase-tools starts these in groups of their own, which the parent's kill does not reach.
    for (const name of ["firestore", "database", "pubsub", "dataconnect"]) {
      killQuietly(binaries.getPID(name));
    }
    if (!process.connected) killQuietly(-process.pid);
  });
}

async function run(job: Job): Promise<void> {
  const requireFromTools = createRequire(join(job.tools, "package.json"));
  const load: Load = (name) => requireFromTools(`./lib/${name}.js`) as Modules[typeof name];
  process.argv.splice(2, Infinity, ...job.args);
  useConfig(load, job);
  reportWhenReady(load);
  await useFirestore(load, job);
  stopWithParent(load);
  load("bin/firebase");
}

process.once("message", (job: Job) => void run(job));
