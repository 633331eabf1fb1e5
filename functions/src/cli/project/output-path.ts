import { existsSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CliError } from "../terminal/io.js";
import { assertNotPublished } from "./hosting.js";

/** Checks the value of `--out` before any work is done. `from` is the command's input file, if it has one. */
export function assertWritable(out: string, from: string | undefined): void {
  if (!existsSync(dirname(out))) throw new CliError(`There is no folder ${dirname(out)}.`, 2);
  assertNotPublished(join(realpathSync(dirname(out)), basename(out)));
  if (!existsSync(out)) return;
  if (statSync(out).isDirectory()) throw new CliError(`${out} is a folder. Name a file.`, 2);
  if (from && existsSync(from) && realpathSync(from) === realpathSync(out)) {
    throw new CliError("--out would overwrite the export itself. Choose another name.", 2);
  }
}
