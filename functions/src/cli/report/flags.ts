import { Option, type Command } from "commander";
import { share } from "../../platform/settings/rules.js";
import { loadProject, type ProjectOptions } from "../project/connect.js";
import { openProject, parsedBy, withGlobals } from "../project/flags.js";
import type { ReportOptions } from "./command.js";
import type { EvidenceOptions } from "./evidence.js";

export function declareReport(program: Command): void {
  program
    .command("report")
    .description("run a coverage report")
    .option("--from <users.json>", "read a `firebase auth:export` file, with no credentials")
    .addOption(
      new Option("--id <id>", "export a stored report, or `latest`, and scan nothing").conflicts(
        "from",
      ),
    )
    .addOption(
      new Option("--format <format>", "instead of a summary").choices(["csv", "html", "json"]),
    )
    .option("--out <file>", "write to this file")
    .option(
      "--fail-under <share>",
      "exit with 1 if coverage is lower, such as 0.95",
      parsedBy(share),
    )
    .action(async (options: ReportOptions) => {
      const projectId = loadProject(program.opts<ProjectOptions>());
      await (await import("./command.js")).report(projectId, withGlobals(program, options));
    });
}

export function declareEvidence(program: Command): void {
  program
    .command("evidence")
    .description("write the evidence of a period for an auditor, as HTML or JSON")
    .requiredOption("--from <date>", "the first day, such as 2027-01-01, in MFA_TIME_ZONE")
    .requiredOption("--to <date>", "the last day")
    .option("--out <file>", "write to this file")
    .action(async (options: EvidenceOptions) => {
      await openProject(program);
      await (await import("./evidence.js")).evidence(withGlobals(program, options));
    });
}
