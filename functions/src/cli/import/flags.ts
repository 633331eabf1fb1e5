import type { Command } from "commander";
import { whole } from "../../platform/settings/rules.js";
import {
  COUNTRY,
  DRY_RUN,
  openProjectToWrite,
  parsedBy,
  REASON,
  TENANT,
  withGlobals,
} from "../project/flags.js";
import type { ImportOptions } from "./command.js";

export function declareImport(program: Command): void {
  program
    .command("import")
    .description("enrol phones in bulk")
    .argument("<file.csv>", "columns: email or uid, phone, and optionally label")
    .option(...DRY_RUN)
    .option(...COUNTRY)
    .option(...TENANT)
    .option(...REASON)
    .option(
      "--encoding <name>",
      "the code page of a file that is not Unicode (default: windows-1252)",
    )
    .option("--phone-column <heading>", "the column of the numbers to enrol")
    .option("--email-column <heading>", "the column of the users' emails")
    .option("--uid-column <heading>", "the column of the users' uids")
    .option("--label-column <heading>", "the column of the phones' names")
    .option("--country-column <heading>", "the column that gives the country of a number without +")
    .option(
      "--ignore-column <heading>",
      "a column that says nothing about the number (repeatable)",
      (heading: string, earlier: string[] = []) => [...earlier, heading],
    )
    .option(
      "--rate <number>",
      "enrolments a second (default: 8; Google's limit is 10 unless it was raised)",
      parsedBy(whole(1, 100)),
    )
    .option("--skip-invalid", "enrol the good rows even if there are bad ones")
    .action(async (file: string, options: ImportOptions) => {
      await openProjectToWrite(program);
      await (await import("./command.js")).importPhones(file, withGlobals(program, options));
    });
}
