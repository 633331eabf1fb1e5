import type { Command } from "commander";
import { withGlobals } from "../project/flags.js";
import type { DevOptions } from "./command.js";

export function declareDev(program: Command): void {
  program
    .command("dev")
    .description("run your app and mfa-admin together on the Firebase emulators")
    .argument("[command...]", "after --, a command to run against them, such as: -- npm test")
    .option("--import <dir>", "start with the data of an earlier export")
    .option("--export-on-exit <dir>", "export the data to this folder at the end")
    .action(async (command: string[], options: DevOptions) =>
      (await import("./command.js")).dev(command, withGlobals(program, options)),
    );
}
