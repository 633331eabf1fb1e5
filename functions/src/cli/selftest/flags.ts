import type { Command } from "commander";
import { address } from "../../platform/settings/rules.js";
import { openProjectToWrite, parsedBy, withGlobals, YES } from "../project/flags.js";
import type { SelftestOptions } from "./command.js";

export function declareSelftest(program: Command): void {
  program
    .command("selftest")
    .description("try the deployed product with a throw-away user")
    .option(
      "--email <address>",
      "also try mail, to an address that has no account",
      parsedBy(address),
    )
    .option(...YES)
    .action(async (options: SelftestOptions) => {
      await openProjectToWrite(program);
      await (await import("./command.js")).selftest(withGlobals(program, options));
    });
}
