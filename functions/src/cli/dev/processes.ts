// Child processes and scratch folders, none of which outlives this process.
import type { ChildProcess, SpawnOptions } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import spawn from "cross-spawn";
import { SECOND } from "../../platform/time.js";
import { CliError } from "../terminal/io.js";

/** The exit code by which a shell reports each signal. */
export const SIGNAL_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

/** Each child, with the milliseconds that it gets to end by itself. */
const children = new Map<ChildProcess, number>();
const folders: string[] = [];
let isEnding = false;

function signalGroup({ pid }: ChildProcess, signal: NodeJS.Signals | 0): boolean {
  try {
    return pid !== undefined && process.kill(process.platform === "win32" ? pid : -pid, signal);
  } catch {
    return false;
  }
}

process.on("exit", () => {
  // A child with a channel cleans up by itself when the channel closes. See firebase-process.ts.
  for (const child of children.keys()) if (!child.connected) signalGroup(child, "SIGKILL");
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** Starts a process in a group of its own, so that it can be ended with all that it started. */
export function launch(
  command: string,
  args: string[],
  options: SpawnOptions,
  graceMs = 3 * SECOND,
): ChildProcess {
  if (isEnding) throw new CliError("Interrupted.");
  const child = spawn(command, args, { ...options, detached: process.platform !== "win32" });
  children.set(child, graceMs);
  return child;
}

export function isRunning(child: ChildProcess): boolean {
  return child.pid !== undefined && child.exitCode === null && child.signalCode === null;
}

async function waitWhile(condition: () => boolean, limitMs: number): Promise<void> {
  for (let waited = 0; condition() && waited < limitMs; waited += 50) await sleep(50);
}

/** Asks a child to end, and then kills whatever is left of its group. */
export async function stop(child: ChildProcess): Promise<void> {
  if (child.connected) child.send("stop", () => undefined);
  else signalGroup(child, "SIGTERM");
  await waitWhile(() => isRunning(child), children.get(child) ?? 0);
  signalGroup(child, "SIGKILL");
  await waitWhile(() => signalGroup(child, 0), SECOND);
  children.delete(child);
}

/** Stops the newest child first, because it may still be using an older one. */
export async function stopAll(): Promise<void> {
  isEnding = true;
  for (const child of [...children.keys()].reverse()) await stop(child);
}

/** Runs a process to its end, and resolves to its exit code. */
export async function finish(
  command: string,
  args: string[],
  options: SpawnOptions,
): Promise<number> {
  const child = launch(command, args, { stdio: ["ignore", "inherit", "inherit"], ...options });
  try {
    return await new Promise<number>((resolve, reject) => {
      child.on("exit", (code) => resolve(code ?? 1));
      child.on("error", ({ message }) =>
        reject(new CliError(`${command} did not start: ${message}`)),
      );
    });
  } finally {
    await stop(child);
  }
}

/** A folder outside the project that is deleted at the end. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "mfa-admin-"));
  folders.push(folder);
  return folder;
}

/** Resolves to an exit code when this process is told to end, which it then has to do by itself. */
export function interruption(): Promise<number> {
  return new Promise((resolve) => {
    for (const [signal, code] of Object.entries(SIGNAL_CODES)) {
      process.on(signal, () => resolve(code));
    }
    // A signal that is sent to npm alone ends the shell between us, and never arrives here.
    const parent = process.ppid;
    if (!process.env.npm_lifecycle_event) return;
    setInterval(() => process.ppid !== parent && resolve(SIGNAL_CODES.SIGHUP), 250).unref();
  });
}
