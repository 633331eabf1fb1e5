import type { Command } from "commander";
import { loadProject, type ProjectOptions } from "../project/connect.js";

export function declareDoctor(program: Command): void {
  program
    .command("doctor")
    .description("check the project's set-up, and say how to fix it")
    .option("--strict", "exit with 1 on a warning too")
    .action(async ({ strict }: { strict?: boolean }) => {
      const globals = program.opts<ProjectOptions>();
      const projectId = loadProject(globals);
      await (await import("./command.js")).doctor(projectId, { json: globals.json, strict });
    });
}
