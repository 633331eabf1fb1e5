import { CommanderError } from "commander";
import { messageOf, MfaError } from "../platform/errors.js";
import { redirectLog } from "../platform/log.js";
import { createProgram } from "./program.js";
import { CliError, note } from "./terminal/io.js";

/** Prints `error` unless commander has, and returns the exit code for it. */
export function reportError(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  note(`mfa-admin: ${messageOf(error)}${error instanceof MfaError ? ` (${error.reason})` : ""}`);
  return error instanceof CliError ? error.exitCode : 1;
}

/** Runs the command in `process.argv`, and sets `process.exitCode`. */
export async function runProgram(): Promise<void> {
  let needsRelay = false;
  redirectLog(
    ({ event, what, error }) => {
      if (event === "mfa.unfinished") note(`Warning: could not ${String(what)}: ${String(error)}`);
      needsRelay ||= event === "mfa.audit" || event === "mfa.coverage.summary";
    },
    { kept: false },
  );
  try {
    await createProgram().parseAsync(process.argv);
  } catch (error) {
    process.exitCode = reportError(error);
  }
  if (needsRelay) await (await import("../audit/relay.js")).requestRelay();
}
