#!/usr/bin/env node
import { fieldOf } from "../platform/errors.js";
import { reportError, runProgram } from "./run.js";

async function main(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    // A reader such as `head` may have seen enough. The command goes on, to its own exit code.
    stream.on(
      "error",
      (error) => fieldOf(error, "code") !== "EPIPE" && process.exit(reportError(error)),
    );
  }
  await runProgram();
  // A client that is still retrying an unreachable Firestore would keep the process alive.
  process.stdout.write("", () => process.stderr.write("", () => process.exit()));
}

void main();
