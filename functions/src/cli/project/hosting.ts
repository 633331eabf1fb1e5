import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import picomatch from "picomatch";
import * as z from "../../platform/input/zod.js";
import { CliError } from "../terminal/io.js";
import { findRoot } from "./deployment.js";
import { readJson } from "./files.js";

const site = z.object({ public: z.string().optional(), ignore: z.array(z.string()).default([]) });
const firebaseJson = z.object({ hosting: z.union([z.array(site), site]).default([]) });

/** The path of `path` within `directory`, with slashes, or `undefined` if it is outside. */
export function getPathWithin(directory: string, path: string): string | undefined {
  const inner = relative(directory, path);
  const parts = inner.split(sep);
  return parts[0] === ".." || isAbsolute(inner) ? undefined : parts.join("/");
}

/** Throws if a Hosting site in any firebase.json above `file` would publish it. */
export function assertNotPublished(file: string, searchFrom = dirname(file)): void {
  const root = findRoot(searchFrom);
  if (!root) return;
  const configPath = join(root, "firebase.json");
  for (const { public: published, ignore } of [readJson(configPath, firebaseJson).hosting].flat()) {
    const path =
      published === undefined ? undefined : getPathWithin(resolve(root, published), file);
    if (path === undefined || picomatch(ignore, { dot: true })(path)) continue;
    const directory = dirname(path);
    const alternative =
      directory === "." ? "" : `, or add "${directory}/**" to "ignore" under "hosting" there`;
    throw new CliError(
      `Hosting would publish the files in ${dirname(file)}, according to ${configPath}. Choose another directory${alternative}.`,
    );
  }
  if (dirname(root) !== root) assertNotPublished(file, dirname(root));
}

/** Only a pattern that covers the whole directory ignores this name, which has no extension. */
export function assertDirectoryNotPublished(directory: string): void {
  assertNotPublished(join(directory, "any-file"));
}
