import type { Command } from "commander";
import { date } from "../../platform/settings/rules.js";
import { openProject, parsedBy, withGlobals } from "../project/flags.js";
import type { AuditOptions } from "./command.js";

export function declareAudit(program: Command): void {
  program
    .command("audit")
    .description("print the audit trail as CSV, newest first")
    .option("--uid <uid>", "only changes to this user")
    .option("--actor <uid>", "only changes by this user")
    .option("--email <email>", "only changes to the user who had this email")
    .option("--actor-email <email>", "only changes by the user who had this email")
    .option("--action <name>", "only this kind of change, such as unenrollUser")
    .option("--tenant <id>", "only this tenant's users")
    .option(
      "--from <date>",
      "such as 2027-03-01, in MFA_TIME_ZONE, or a time with a zone",
      parsedBy(date),
    )
    .option("--to <date>", "likewise, inclusive", parsedBy(date))
    .option("--out <file>", "write to this file")
    .action(async (options: AuditOptions) => {
      await openProject(program);
      await (await import("./command.js")).audit(withGlobals(program, options));
    });
}
