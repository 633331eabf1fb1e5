import { createInterface } from "node:readline/promises";
import { Presets, SingleBar } from "cli-progress";
import { plain } from "../../model/words.js";

/** Ends the command with a message: 1 for a failure, 2 for wrong usage. */
export class CliError extends Error {
  constructor(
    message: string,
    readonly exitCode: 1 | 2 = 1,
  ) {
    super(message);
  }
}

/** A result, on standard output. */
export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${plain(line)}\n`).join(""));
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

/** Anything else, on standard error. */
export function note(line: string): void {
  process.stderr.write(`${plain(line)}\n`);
}

/** When the input ends, as at Ctrl-D, a prompt never settles, and the process would exit with 0. */
export async function whileInputLasts<T>(prompt: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const ending = new AbortController();
  const abort = (): void => ending.abort();
  process.once("beforeExit", abort);
  try {
    return await prompt(ending.signal);
  } finally {
    process.off("beforeExit", abort);
  }
}

export async function confirm(question: string): Promise<void> {
  if (!process.stdin.isTTY) {
    throw new CliError("There is no terminal to confirm this on. Add --yes.", 2);
  }
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await whileInputLasts((signal) =>
    terminal.question(`${plain(question)} [y/N] `, { signal }).catch(() => ""),
  );
  terminal.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new CliError("Cancelled. Nothing was changed.");
}

/**
 * Calls `handle` at the first Ctrl-C, in place of ending the process. Later ones are passed over,
 * since npm sends a second by itself. Returns the means to undo this.
 */
export function onInterrupt(handle: () => void): () => void {
  let isFirst = true;
  const listener = (): void => {
    if (isFirst) handle();
    isFirst = false;
  };
  process.on("SIGINT", listener).on("SIGTERM", listener);
  return () => void process.off("SIGINT", listener).off("SIGTERM", listener);
}

/** A change that has begun is seen through, so that it leaves no lease or open entry behind. */
export async function uninterrupted<T>(change: () => Promise<T>): Promise<T> {
  const restore = onInterrupt(() => note("Finishing the change that is under way..."));
  try {
    return await change();
  } finally {
    restore();
  }
}

/**
 * Shows a bar while `work` runs, if standard error is a terminal. `total` may be an estimate.
 * The bar of @clack/prompts won't do: it takes over Ctrl-C, and exits with 0 in the middle of a change.
 */
export async function withProgress<T>(
  label: string,
  total: number,
  work: (update: (done: number) => void) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const format = `${label} {bar} {value}/{total}, {eta_formatted} left`;
  const bar = new SingleBar(
    { format, clearOnComplete: true, linewrap: true, etaBuffer: 100 },
    Presets.shades_classic,
  );
  bar.start(total, 0);
  try {
    return await work((done) => {
      if (done > bar.getTotal()) bar.setTotal(done);
      bar.update(done);
    });
  } finally {
    bar.stop();
  }
}
