// Starts gcloud, firebase-tools and npm: with argument lists, and never with a line for a shell.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
// On Windows, npm and gcloud are .cmd files, which Node's own spawn does not find.
import spawn from "cross-spawn";
import pRetry from "p-retry";
import { fieldOf } from "../../platform/errors.js";
import { CliError, note } from "../terminal/io.js";

export class ToolFailed extends CliError {
  constructor(
    message: string,
    readonly output: string,
  ) {
    super(message);
  }
}

interface Launch {
  cwd?: string;
  /** For standard input, which is where a secret goes. */
  input?: string;
  /** Shows the output as it comes. */
  isShown?: boolean;
  ifMissing: string;
}

/** What we set for our own SDK, or an outer npm for itself, is not meant for the tools. */
const NOT_HANDED_ON =
  /^(MFA_|npm_(package|lifecycle|config_(local_)?prefix|config_package|config_workspace)|GOOGLE_CLOUD_QUOTA_PROJECT$|GCLOUD_PROJECT$)|_EMULATOR_HOST$/;

/** Resolves to the standard output. */
function run(
  name: string,
  [command = "", ...args]: string[],
  { cwd, input, isShown, ifMissing }: Launch,
): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !NOT_HANDED_ON.test(key)),
  );
  const child = spawn(command, args, { cwd, env });
  let stdout = "";
  let output = "";
  /** firebase-tools ends with "Error:" over things that are no failure of ours, so the caller decides. */
  let errorText = "";
  child.stdout?.setEncoding("utf8").on("data", (text: string) => (stdout += text));
  for (const input of [child.stdout, child.stderr]) {
    if (!input) continue;
    createInterface({ input }).on("line", (line) => {
      output += `${line}\n`;
      const bare = stripVTControlCharacters(line);
      if (errorText || bare.startsWith("Error:")) errorText += `${bare}\n`;
      else if (isShown) process.stderr.write(`${line}\n`);
    });
  }
  child.stdin?.on("error", () => undefined).end(input);
  return new Promise((resolve, reject) => {
    child.on("error", (error) =>
      reject(fieldOf(error, "code") === "ENOENT" ? new CliError(ifMissing) : error),
    );
    child.on("close", (code) => {
      const ending = isShown ? errorText || "See above." : output;
      const said = ending.trim().replace(/\s+/g, " ").slice(0, 1000);
      if (code === 0) resolve(stdout);
      else reject(new ToolFailed(`${name} failed. ${said}`, output));
    });
  });
}

export function gcloud(args: string[]): Promise<string> {
  const ifMissing =
    "gcloud is not installed. Install it (https://cloud.google.com/sdk/docs/install), for example with: conda install -c conda-forge google-cloud-sdk";
  return run(`gcloud ${args.slice(0, 2).join(" ")}`, ["gcloud", ...args, "--quiet"], { ifMissing });
}

/** Uses the folder's own firebase-tools, because another version may deploy the functions without their settings. */
export function firebase(
  folder: string,
  args: string[],
  options: Pick<Launch, "input" | "isShown"> = { isShown: true },
): Promise<string> {
  const entry = join(folder, "node_modules/firebase-tools/lib/bin/firebase.js");
  const ifMissing = "This folder's firebase-tools is not installed. Run: npm install";
  if (!existsSync(entry)) return Promise.reject(new CliError(ifMissing));
  return run(`firebase ${args[0]}`, [process.execPath, entry, ...args, "--non-interactive"], {
    cwd: folder,
    ...options,
    ifMissing,
  });
}

/** `--prefix` keeps npm from taking the folder for a part of the app's workspace. */
export function npm(folder: string, args: string[], isShown = false): Promise<string> {
  const ifMissing = "npm is not installed. It comes with Node.js: https://nodejs.org";
  return run(`npm ${args[0]}`, ["npm", ...args, "--prefix", folder, "--loglevel=error"], {
    cwd: folder,
    isShown,
    ifMissing,
  });
}

/** How Google refuses an account, a role or an API that is too new for it to see, or a policy that has just changed. */
const TOO_SOON =
  /does not exist|may not exist|NOT_FOUND|Unknown service account|SERVICE_DISABLED|has not been used in project|concurrent policy changes|ABORTED/;

/** Tries for about three minutes. What a killed run has made already counts as made. */
export async function withRetries(work: () => Promise<unknown>): Promise<void> {
  const attempt = (): Promise<unknown> =>
    work().catch((error: unknown) => {
      if (!(error instanceof ToolFailed && /already exists|ALREADY_EXISTS/.test(error.output)))
        throw error;
    });
  await pRetry(attempt, {
    retries: 9,
    maxTimeout: 30_000,
    onFailedAttempt(error) {
      if (!(error instanceof ToolFailed && TOO_SOON.test(error.output))) throw error;
      note("  Google does not see the last change yet. Trying again...");
    },
  });
}
