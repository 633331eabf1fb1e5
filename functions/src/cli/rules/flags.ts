import type { Command } from "commander";
import { settings } from "../../platform/settings/settings.js";
import { loadProject, type ProjectOptions } from "../project/connect.js";
import { note, printJson } from "../terminal/io.js";

export function declareRules(program: Command): void {
  program
    .command("rules")
    .description("print the functions with which your security rules require MFA")
    .action(async () => {
      const options = program.opts<ProjectOptions>();
      loadProject(options);
      const rules = (await import("./text.js")).rulesFor(settings());
      const { MFA_ENFORCE } = settings();
      if (MFA_ENFORCE === "off" || MFA_ENFORCE === "paused") {
        note(
          `Warning: MFA_ENFORCE is ${MFA_ENFORCE}, so meetsMfaPolicy() lets every signed-in user in. Print it again once enforcement is on.`,
        );
      }
      if (options.json) printJson({ rules });
      else process.stdout.write(rules);
    });
}
