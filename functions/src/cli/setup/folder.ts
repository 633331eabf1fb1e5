// The folder that `init` writes, and what it asks to have deployed.
import { execFile } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { fieldOf } from "../../platform/errors.js";
import { FOLDER_NAME } from "../project/our-folder.js";
import { CliError } from "../terminal/io.js";
import type { FirstRun } from "./questions.js";

export const CODEBASE = "mfa-admin";
export const PACKAGE_ROOT = join(__dirname, "../../../..");

export function readJsonFile<Content>(path: string): Content | undefined {
  try {
    return existsSync(path)
      ? (JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, "")) as Content)
      : undefined;
  } catch {
    throw new CliError(`${path} is not valid JSON. Fix it, and run this again.`);
  }
}

export function isOurFolder(folder: string): boolean {
  return readJsonFile<{ name?: string }>(join(folder, "package.json"))?.name === FOLDER_NAME;
}

/**
 * They hold a phone number. Git and uploads ignore the first because of its extension, and Hosting because of its leading dot.
 * The second is where release 1.2.0 put it.
 */
const FIRST_RUN_FILES = [".first-admin.local", "first-admin.local"] as const;

function readFirstRun(folder: string): FirstRun {
  const [current, earlier] = FIRST_RUN_FILES.map((name) =>
    readJsonFile<FirstRun>(join(folder, name)),
  );
  return current ?? earlier ?? {};
}

/** Or a later deploy would give the role back to someone who has since lost it. */
export function forgetFirstRun(folder: string): void {
  for (const name of FIRST_RUN_FILES) rmSync(join(folder, name), { force: true });
}

export function rememberFirstRun(folder: string, firstRun: FirstRun): void {
  forgetFirstRun(folder);
  if (Object.values(firstRun).every((value) => value === undefined)) return;
  writeFileSync(join(folder, FIRST_RUN_FILES[0]), JSON.stringify(firstRun), { mode: 0o600 });
}

/** The flags, over what `init` was told. A phone stays with the admin that it was given for. */
export function firstRunOf(folder: string, { admin, phone, factors }: FirstRun): FirstRun {
  const stored = readFirstRun(folder);
  const person = admin ? { admin, phone } : { admin: stored.admin, phone: phone ?? stored.phone };
  return { ...person, factors: factors ?? stored.factors };
}

export interface Endpoint {
  labels?: Record<string, string>;
  minInstances?: number | null;
  scheduleTrigger?: { schedule: string; timeZone: string };
  taskQueueTrigger?: object;
  secretEnvironmentVariables?: { key: string }[];
}

export interface Wanted {
  /** The `MFA_*` variables of the folder's `.env` files. */
  values: Record<string, string>;
  functions: Record<string, Endpoint>;
}

/** Loads the folder's functions as a deploy does: in a process of their own, with its settings. */
export async function readWanted(folder: string, values: Record<string, string>): Promise<Wanted> {
  const list =
    "console.log(JSON.stringify(Object.fromEntries(Object.entries(require('.')).map(([name, fn]) => [name, fn.__endpoint]))))";
  try {
    const { stdout } = await promisify(execFile)(process.execPath, ["-e", list], {
      cwd: folder,
      env: { ...process.env, ...values, FUNCTIONS_CONTROL_API: "true" },
    });
    return {
      values,
      functions: JSON.parse(stdout.trim().split("\n").at(-1) ?? "") as Wanted["functions"],
    };
  } catch (error) {
    const cause = /^\w*Error\b.*/m.exec(String(fieldOf(error, "stderr")))?.[0] ?? "";
    throw new CliError(
      cause.includes("Wrong setting")
        ? cause.replace(/^Error: /, "")
        : `The folder's functions don't load. Run \`npm install\` there. ${cause}`,
    );
  }
}
