import { dirname, join, resolve } from "node:path";
import picomatch from "picomatch";
import * as z from "../../platform/input/zod.js";
import { findRoot } from "../project/deployment.js";
import { readJson } from "../project/files.js";
import { getPathWithin } from "../project/hosting.js";

const codebase = z.object({
  source: z.string().optional(),
  ignore: z.array(z.string()).default([]),
});
const firebaseJson = z.object({ functions: z.union([z.array(codebase), codebase]).default([]) });

/** A warning for each of the app's Functions codebases whose upload would include `folder`. */
export function findUploadWarnings(folder: string): string[] {
  const root = findRoot(dirname(folder));
  if (!root || root === folder) return [];
  const file = join(root, "firebase.json");
  return [readJson(file, firebaseJson).functions].flat().flatMap(({ source, ignore }) => {
    const path = source === undefined ? undefined : getPathWithin(resolve(root, source), folder);
    if (!path) return [];
    // firebase-tools matches a pattern without a slash against each name, and any other against absolute paths.
    const isIgnored = ignore.some((pattern) =>
      pattern.includes("/")
        ? picomatch(pattern, { dot: true })(join(folder, "any-file"))
        : path.split("/").some((name) => picomatch(pattern, { dot: true })(name)),
    );
    if (isIgnored) return [];
    return `Warning: your app uploads the folder that ours is in. Add "**/${path}/**" to "ignore" under "functions" in ${file}, or move our folder.`;
  });
}
