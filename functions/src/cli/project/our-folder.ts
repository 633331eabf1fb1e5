// Finds the folder that `init` wrote, from the root of the app that it lies in.
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fieldOf } from "../../platform/errors.js";
import { CliError, note } from "../terminal/io.js";
import {
  defaultProject,
  findRoot,
  ownEnvFile,
  projectInUse,
  readDeployment,
  type Deployment,
} from "./deployment.js";

/** The name in the folder's package.json, by which we know it for ours. */
export const FOLDER_NAME = "mfa-admin-deployment";

const DEPTH = 3;

function isOurs(folder: string): boolean {
  try {
    const text = readFileSync(join(folder, "package.json"), "utf8").replace(/^\ufeff/, "");
    return fieldOf(JSON.parse(text), "name") === FOLDER_NAME;
  } catch {
    return false; // It has no package.json, or one that is the app's business.
  }
}

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name))
      .map(({ name }) => join(folder, name));
  } catch {
    return []; // One that we may not read is not ours.
  }
}

function oursWithin(folder: string, depth: number): string[] {
  if (depth === 0) return [];
  return subfolders(folder).flatMap((inner) =>
    isOurs(inner) ? [inner] : oursWithin(inner, depth - 1),
  );
}

function isFor(folder: string, name: string | undefined): boolean {
  const projectId = projectInUse(folder, name);
  if (!projectId) return true;
  return defaultProject(folder) === projectId || ownEnvFile(folder, projectId) !== undefined;
}

/** The folder of ours that a command means, when it is run in `from`, if there is one. */
export function findOurFolder(
  from: string,
  name: string | undefined,
  isEmulated: boolean,
): string | undefined {
  const root = findRoot(from);
  if (root && isOurs(root)) return root;
  // Outside any Firebase folder, such as at home, only what lies right there can be meant.
  const folders = oursWithin(root ?? from, root ? DEPTH : 1);
  if (folders.length === 0) return undefined;
  // The emulators can run any project, with any folder's settings.
  if (isEmulated && folders.length === 1) return folders[0];

  const ofApp = projectInUse(from, name);
  const real = isEmulated ? ofApp?.replace(/^demo-/, "") : ofApp;
  const fitting = folders.filter((folder) => isFor(folder, ofApp) || isFor(folder, real));
  if (fitting.length === 1) return fitting[0];
  const found = folders.map(
    (one) => `${relative(from, one)} is for ${defaultProject(one) ?? "no project"}`,
  );
  throw new CliError(
    `It is not clear which settings are meant${ofApp ? ` for ${ofApp}` : ""}: ${found.join(", ")}. Run this in the right folder, or name its project with --project.`,
    2,
  );
}

/** The deployment that a command means, when it is run in `from`. */
export function findDeployment(
  from: string,
  name: string | undefined,
  isEmulated: boolean,
): Deployment {
  const folder = findOurFolder(from, name, isEmulated);
  if (!folder || folder === findRoot(from)) return readDeployment(from, name, isEmulated);
  note(`Using the settings in ${relative(from, folder)}.`);
  return readDeployment(folder, projectInUse(from, name), isEmulated);
}
