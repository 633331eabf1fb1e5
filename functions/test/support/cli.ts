import { execFile, spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { PassThrough, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { captureLogs } from "./logs.js";

export const CLI = join(__dirname, "../../lib/cli/main.js");
export const scratch = mkdtempSync(join(tmpdir(), "mfa-admin-test-"));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export function fileWith(name: string, content: string | Buffer) {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

async function runInProcess(args: string[], env: NodeJS.ProcessEnv, cwd: string) {
  const { runProgram } = await import("../../src/cli/run.js");
  const [stdout, stderr] = [new PassThrough(), new PassThrough()];
  const output = Promise.all([text(stdout), text(stderr)]);
  const replacements = {
    argv: [process.execPath, CLI, ...args],
    env,
    cwd: () => cwd,
    exitCode: 0,
    stdin: Readable.from([]),
    stdout,
    stderr,
    // The listeners that the command adds.
    _events: Object.create(null),
  };
  // This is jest's copy of `process`, so only `chdir` reaches the worker's own.
  const originals = Object.getOwnPropertyDescriptors(process);
  const originalDirectory = resolve();
  process.chdir(cwd);
  Object.defineProperties(process, Object.getOwnPropertyDescriptors(replacements));
  let code: number;
  try {
    await runProgram();
    code = Number(process.exitCode);
    process.emit("exit", code);
  } finally {
    Object.defineProperties(process, originals);
    process.chdir(originalDirectory);
    captureLogs();
  }
  stdout.end();
  stderr.end();
  const [printed, noted] = await output;
  return { code, stdout: printed, stderr: noted };
}

let previousRun: Promise<unknown> = Promise.resolve();

/**
 * Runs a command in this process. Runs are serialised, because each replaces fields of `process`.
 * Use `spawnCli` for a command that runs beside other work, or needs another project or credentials.
 */
export function cli(args: string[], env = process.env, cwd = scratch) {
  const ownEnv = Object.fromEntries(Object.entries(env).filter(([, value]) => value !== undefined));
  const run = previousRun.then(() => runInProcess(args, ownEnv, cwd));
  previousRun = run.catch(() => undefined);
  return run;
}

/** Runs the built command in a child process. */
export function spawnCli(args: string[], env = process.env, cwd = scratch) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    execFile(
      process.execPath,
      [CLI, ...args],
      { env, cwd, maxBuffer: 2 ** 26 },
      (error, stdout, stderr) => {
        resolve({ code: error ? Number(error.code ?? -1) : 0, stdout, stderr });
      },
    );
  });
}

/** A script that has a process take its input for a terminal's. */
export const AS_TERMINAL = "process.stdin.isTTY = true; process.stdin.setRawMode = () => {};";

/** Starts the built command, to be typed at or signalled. It takes its input for a terminal's. */
export function startCli(args: string[], env = process.env) {
  const preload = fileWith("terminal.cjs", AS_TERMINAL);
  const child = spawn(process.execPath, ["-r", preload, CLI, ...args], { env, cwd: scratch });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (text) => (output.stdout += text));
  child.stderr.on("data", (text) => (output.stderr += text));
  const ended = new Promise<{ code: number | null } & typeof output>((resolve) =>
    child.on("close", (code) => resolve({ code, ...output })),
  );
  return { child, output, ended };
}
