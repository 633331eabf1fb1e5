// `mfa-admin dev`: the app and our folder on one Emulator Suite.
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { defaultProject, findRoot, projectInUse, readDeployment } from "../project/deployment.js";
import { findOurFolder } from "../project/our-folder.js";
import { CliError, note, print } from "../terminal/io.js";
import { readAppConfig } from "./config.js";
import {
  describeProject,
  LOCAL_ADMIN,
  startLocalProject,
  type LocalOptions,
  type LocalProject,
} from "./local-project.js";
import { finish, interruption, stopAll } from "./processes.js";

export interface DevOptions {
  project?: string;
  import?: string;
  exportOnExit?: string;
}

const EXPORT_MARK = "firebase-export-metadata.json";

function assertInstalled(folder: string): void {
  const packages = ["mfa-admin", "firebase-admin", "firebase-functions", "firebase-tools"];
  const missing = packages.find((name) => !existsSync(join(folder, "node_modules", name)));
  if (!missing) return;
  const shown = relative(process.cwd(), folder) || ".";
  throw new CliError(
    `The folder lacks ${missing}. Run: npm install --include=dev --prefix ${shown}`,
  );
}

function isEmptyOrAbsent(folder: string): boolean {
  return (
    !existsSync(folder) || (statSync(folder).isDirectory() && readdirSync(folder).length === 0)
  );
}

function dataFlags(options: DevOptions): string[] {
  const from = options.import && resolve(options.import);
  const to = options.exportOnExit && resolve(options.exportOnExit);
  // firebase-tools would delete whatever the folder holds.
  if (to && !isEmptyOrAbsent(to) && !existsSync(join(to, EXPORT_MARK))) {
    throw new CliError(
      `--export-on-exit would replace ${to}, which is not an export. Name another folder.`,
      2,
    );
  }
  const exporting = to ? ["--export-on-exit", to] : [];
  if (!from) return exporting;
  if (from === to && isEmptyOrAbsent(from)) {
    note(`There is no export in ${options.import} yet, so the emulators start empty.`);
    return exporting;
  }
  // firebase-tools would start empty, with a warning that is easy to miss.
  if (!existsSync(join(from, EXPORT_MARK))) {
    throw new CliError(`--import: ${from} holds no export of the emulators.`, 2);
  }
  return ["--import", from, ...exporting];
}

function plan(options: DevOptions): LocalOptions {
  const folder = findOurFolder(process.cwd(), options.project, true);
  if (!folder) {
    throw new CliError(
      "Run this in the folder that `mfa-admin init` wrote, or in your app's root. To write that folder: mfa-admin init --files-only",
      2,
    );
  }
  assertInstalled(folder);
  const root = findRoot(dirname(folder)) ?? dirname(folder);
  const own = defaultProject(folder) ?? "mfa-admin";
  const named = options.project && projectInUse(folder, projectInUse(root, options.project));
  const projectId = named || (own.startsWith("demo-") ? own : `demo-${own}`);
  if (!projectId.startsWith("demo-")) {
    note(
      `Warning: ${projectId} is not a demo- project. Our functions stay on the emulators, but your own can reach its real services where no emulator runs.`,
    );
  }
  return {
    projectId,
    folder,
    values: readDeployment(folder, projectId, true).values,
    tools: join(folder, "node_modules/firebase-tools"),
    app: { root, config: readAppConfig(root), projectId: own },
    logPath: join(folder, "emulators.log"),
    flags: dataFlags(options),
  };
}

function runCommand(
  { variables }: LocalProject,
  [command = "", ...args]: string[],
): Promise<number> {
  const { GCLOUD_PROJECT: projectId } = variables;
  note(`The emulators are running ${projectId}, with the admin ${LOCAL_ADMIN.email}.`);
  const env = {
    METADATA_SERVER_DETECTION: "none",
    ...process.env,
    ...variables,
    FIREBASE_CONFIG: JSON.stringify({ projectId, storageBucket: `${projectId}.appspot.com` }),
  };
  // As with `firebase emulators:exec`, one quoted argument is a line for the shell.
  const shell = args.length === 0 && /\s/.test(command);
  return finish(command, args, { env, shell, stdio: "inherit" });
}

async function keepRunning(project: LocalProject, logPath: string): Promise<never> {
  print(...describeProject(project), "Press Ctrl-C to stop.");
  // firebase-tools first prints a table of what has just been listed.
  setTimeout(() => project.onOutput(note), 200);
  await project.ended;
  throw new CliError(`The emulators stopped. Their output is in ${logPath}.`);
}

export async function dev(command: string[], options: DevOptions): Promise<void> {
  const planned = plan(options);
  const hasCommand = command.length > 0;
  let project: LocalProject | undefined;
  const run = async (): Promise<number> => {
    note("Starting the emulators...");
    project = await startLocalProject({ ...planned, withUi: !hasCommand });
    return hasCommand ? runCommand(project, command) : keepRunning(project, planned.logPath);
  };
  const startedAt = Date.now();
  try {
    const signalCode = interruption().then((code) => (project && !hasCommand ? 0 : code));
    process.exitCode = await Promise.race([signalCode, run()]);
  } finally {
    await stopAll();
  }
  if (!project || !options.exportOnExit) return;
  const mark = statSync(join(options.exportOnExit, EXPORT_MARK), { throwIfNoEntry: false });
  if (!mark || mark.mtimeMs < startedAt) {
    throw new CliError(`The export failed. The emulators' output is in ${planned.logPath}.`);
  }
  note(`Exported the emulators' data to ${options.exportOnExit}.`);
}
