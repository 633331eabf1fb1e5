// Reads a Firebase project's folder as `firebase deploy` does. Where that is in doubt, it refuses.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import * as z from "../../platform/input/zod.js";
import { SETTINGS } from "../../platform/settings/settings.js";
import { CliError } from "../terminal/io.js";
import { parseDotenv } from "./dotenv.js";
import { readJson, readText } from "./files.js";

type Values = Record<string, string>;

const names = z.record(z.string(), z.string()).default({});
const firebaserc = z.object({ projects: names });
const configstore = z.object({ activeProjects: names });
const codebase = z.object({
  source: z.string().default("functions"),
  configDir: z.string().optional(),
});
const database = z.object({
  database: z.string().default("(default)"),
  rules: z.string().optional(),
});
const firebaseJson = z.object({
  functions: z.union([z.array(codebase), codebase]).default([]),
  firestore: z.union([z.array(database), database]).default([]),
});

/** The nearest folder, from this one up, that has a firebase.json. */
export function findRoot(folder: string): string | undefined {
  if (existsSync(join(folder, "firebase.json"))) return folder;
  return dirname(folder) === folder ? undefined : findRoot(dirname(folder));
}

/** The project or alias that `firebase use` chose for this folder. */
function activeProject(root: string): string | undefined {
  const folder = process.env.XDG_CONFIG_HOME || join(homedir(), ".config");
  const path = join(folder, "configstore", "firebase-tools.json");
  return readJson(path, configstore).activeProjects[root];
}

/** `endings` are the project's id and those of its aliases that a deploy might use. */
export function readFolder(folder: string, endings: string[], isEmulated: boolean): Values {
  if (!existsSync(folder)) {
    throw new CliError(
      `firebase.json names ${folder}, which does not exist, so the settings can't be read. Build it, or run this in the folder that deploys mfa-admin.`,
    );
  }
  const own = endings
    .map((ending) => `.env.${ending}`)
    .filter((file) => existsSync(join(folder, file)));
  if (own.length > 1) {
    throw new CliError(
      `${folder} has both ${own.join(" and ")} for this project. Keep one, or name an alias with --project.`,
    );
  }
  const entries = [".env", ...own, ...(isEmulated ? [".env.local"] : [])].flatMap((file) => {
    const path = join(folder, file);
    return Object.entries(parseDotenv(readText(path) ?? "", path));
  });
  return Object.fromEntries(entries.filter(([name]) => name.startsWith("MFA_")));
}

/** Codebases that set none of our settings are the host app's own. The others must agree. */
function agreed(folders: [folder: string, values: Values][]): Values {
  const ours = (values: Values): string =>
    JSON.stringify(Object.keys(SETTINGS).map((name) => values[name]));
  const [first, ...rest] = folders.filter(([, values]) => ours(values) !== ours({}));
  const other = first && rest.find(([, values]) => ours(values) !== ours(first[1]));
  if (other) {
    throw new CliError(
      `${first[0]} and ${other[0]} have different MFA_ settings, so it is not clear which are deployed. Make them agree.`,
    );
  }
  return first?.[1] ?? Object.fromEntries(folders.flatMap(([, values]) => Object.entries(values)));
}

export function readDatabases(root: string): string[] {
  return [readJson(join(root, "firebase.json"), firebaseJson).firestore]
    .flat()
    .map((entry) => entry.database);
}

/** The rules that this folder deploys to a database, if it has any for it. */
export function readRules(from: string, databaseId: string): string | undefined {
  const root = findRoot(from);
  const listed = root ? [readJson(join(root, "firebase.json"), firebaseJson).firestore].flat() : [];
  const rules = listed.find((entry) => entry.database === databaseId)?.rules;
  return root && rules ? readText(resolve(root, rules)) : undefined;
}

function aliasesOf(root: string | undefined): Map<string, string> {
  const projects = root ? readJson(join(root, ".firebaserc"), firebaserc).projects : {};
  return new Map(Object.entries(projects));
}

function usualAlias(aliases: Map<string, string>): string | undefined {
  if (aliases.size === 1) return [...aliases.keys()][0];
  return aliases.has("default") ? "default" : undefined;
}

/** The default project of the Firebase folder that `from` is in. */
export function defaultProject(from: string): string | undefined {
  const aliases = aliasesOf(findRoot(from));
  return aliases.get(usualAlias(aliases) ?? "");
}

/** The id that firebase-tools would take there: the named one, `firebase use`'s, or the default. */
export function projectInUse(from: string, name: string | undefined): string | undefined {
  const root = findRoot(from);
  const chosen = name ?? (root && activeProject(root));
  if (!chosen) return defaultProject(from);
  return aliasesOf(root).get(chosen) ?? chosen;
}

export interface Deployment {
  projectId: string | undefined;
  values: Values;
}

/** `name` is the project's id or alias, if one was given. */
export function readDeployment(
  from: string,
  name: string | undefined,
  isEmulated: boolean,
): Deployment {
  const root = findRoot(from);
  if (!root) return { projectId: name, values: {} };
  const aliases = aliasesOf(root);
  const idOf = (either: string): string => aliases.get(either) ?? either;
  const usual = usualAlias(aliases);
  const active = name === undefined ? activeProject(root) : undefined;
  if (active && usual && idOf(active) !== idOf(usual)) {
    throw new CliError(
      `\`firebase use\` chose ${active}, but the default is ${idOf(usual)}. Name one with --project.`,
      2,
    );
  }
  const chosen = name ?? active ?? usual;
  const projectId = chosen && idOf(chosen);
  // `mfa-admin dev` runs the project `demo-x` with the settings of the folder's project `x`.
  const emulated = [...aliases.values()].find((id) => isEmulated && projectId === `demo-${id}`);
  const settingsOf = emulated ?? projectId;
  const itsAliases = [...aliases.keys()].filter((alias) => idOf(alias) === settingsOf);
  const usedAliases = chosen && aliases.has(chosen) ? [chosen] : itsAliases;
  const endings = settingsOf ? [settingsOf, ...usedAliases] : [];

  const { functions } = readJson(join(root, "firebase.json"), firebaseJson);
  const folders = [functions]
    .flat()
    .map(({ source, configDir }) => resolve(root, configDir ?? source));
  return {
    projectId,
    values: agreed(
      folders.map((folder) => [folder, readFolder(folder, [...new Set(endings)], isEmulated)]),
    ),
  };
}

/** Whether the folder has a `.env` file for this project alone, by its id or an alias. */
export function ownEnvFile(root: string, projectId: string): string | undefined {
  const aliases = [...aliasesOf(root)].filter(([, id]) => id === projectId).map(([alias]) => alias);
  return [projectId, ...aliases]
    .map((ending) => join(root, `.env.${ending}`))
    .find((path) => existsSync(path));
}
