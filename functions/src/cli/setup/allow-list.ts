// Which files of the deployment directory git and a deploy take. People save exports with password
// hashes and reports there, under any name, so a list of files to ignore would not do.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import * as z from "../../platform/input/zod.js";
import { readJson, readText } from "../project/files.js";

const MESSAGES_DIRECTORY = "mfa-messages";

const ALLOWED_NAMES = [
  // Our own files. None holds a secret.
  ...[".env", ".env.*", ".firebaserc", ".gitignore", ".npmrc", "README.md", "mfa-admin-*.tgz"],
  ...["firebase.json", "firestore.indexes.json", "firestore.rules"],
  ...["package.json", "package-lock.json"],
  // The logo, and the user's source code.
  ...["*.png", "*.svg", "*.js", "*.cjs", "*.mjs", "*.ts", "*.cts", "*.mts", "tsconfig.json"],
];

const NEVER_ALLOWED = ["node_modules", ".git", ".firebase", "*.local"];

const GITIGNORE = [
  "# Only these files are committed, so that an export or a report never is. Allow others at the end.",
  "*",
  "!*/",
  ...ALLOWED_NAMES.map((name) => `!${name}`),
  `!/${MESSAGES_DIRECTORY}/*.json`,
  ...NEVER_ALLOWED,
];

/** Puts the allow-list first, and keeps the other lines after it. */
function writeGitignore(directory: string): void {
  const path = join(directory, ".gitignore");
  const lines = readText(path)?.trimEnd().split(/\r?\n/) ?? [];
  if (GITIGNORE.every((line) => lines.includes(line))) return;
  // 1.x wrote this line, which would allow any archive.
  const kept = lines.filter((line) => !GITIGNORE.includes(line) && line !== "!*.tgz");
  writeFileSync(path, `${[...GITIGNORE, ...kept].join("\n")}\n`);
}

function listDirectoryNames(directory: string): string[] {
  return readdirSync(directory, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && /^[\w-]+$/.test(entry.name))
    .filter(({ name }) => name !== "node_modules")
    .flatMap(({ name }) => [name, ...listDirectoryNames(join(directory, name))]);
}

const codebase = z.object({ ignore: z.array(z.string()).default([]) });
const firebaseJson = z.object({ functions: z.array(codebase).min(1) });

/** In `ignore`, this pattern excludes every file and directory whose name is not listed. */
const ALLOW_PATTERN = /^!@\((.*)\)$/;

/**
 * firebase-tools matches names, and can't tell a file from a directory. So the pattern also lists
 * the present directories and message files. Names that the user has added to it are kept.
 */
function writeUploadList(directory: string): void {
  const path = join(directory, "firebase.json");
  const ignore = readJson(path, firebaseJson).functions[0]?.ignore ?? [];
  const messages = join(directory, MESSAGES_DIRECTORY);
  const names = new Set([
    ...ignore.flatMap((pattern) => ALLOW_PATTERN.exec(pattern)?.[1]?.split("|") ?? []),
    ...ALLOWED_NAMES,
    ...listDirectoryNames(directory),
    ...(existsSync(messages) ? readdirSync(messages) : []).filter((name) =>
      /^[\w-]+\.json$/i.test(name),
    ),
  ]);
  const others = ignore.filter((pattern) => !ALLOW_PATTERN.test(pattern));
  const patterns = [...new Set([...others, ...NEVER_ALLOWED]), `!@(${[...names].join("|")})`];
  if (patterns.join() === ignore.join()) return;
  const text = readText(path) ?? "";
  const formattingOptions = { insertSpaces: true, tabSize: 2 };
  const edits = modify(text, ["functions", 0, "ignore"], patterns, { formattingOptions });
  writeFileSync(path, applyEdits(text, edits));
}

export function writeAllowLists(directory: string): void {
  writeGitignore(directory);
  writeUploadList(directory);
}
