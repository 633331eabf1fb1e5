import { join } from "node:path";
import { finish, interruption, scratchFolder, stopAll } from "../../src/cli/dev/processes.js";
import { CliError } from "../../src/cli/terminal/io.js";

export const FUNCTIONS = join(__dirname, "../..");
export const ROOT = join(FUNCTIONS, "..");
/** Logs and saved reports. Git ignores it. */
export const OUT = join(ROOT, "out");

/** A failure that one sentence explains. */
export class Problem extends CliError {}

export { finish, scratchFolder };

export const QUIET = ["--no-audit", "--no-fund", "--loglevel=error"];

/** Runs a command that has to succeed, free of the npm script that we are in. */
export async function mustRun(cwd: string, command: string, ...args: string[]): Promise<void> {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|config_local)/.test(name),
  );
  const code = await finish(command, args, { cwd, env: Object.fromEntries(inherited) });
  if (code !== 0) throw new Problem(`${command} ${args.join(" ")} failed.`);
}

/** Runs a script. However it ends, no process or scratch folder is left behind. */
export function runScript(main: () => Promise<number | void>): void {
  const crash = new Promise<never>((_, reject) => process.on("uncaughtException", reject));
  void Promise.race([interruption(), crash, main()])
    .catch((error: unknown) => {
      console.error(error instanceof CliError ? error.message : error);
      return 1;
    })
    .then(async (code) => {
      await stopAll();
      process.exit(code ?? 0);
    });
}
