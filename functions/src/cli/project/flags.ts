// What the commands' declarations share. A declaration loads its command's code only to run it.
import { InvalidArgumentError, type Command } from "commander";
import { country, type Rule } from "../../platform/settings/rules.js";
import { connect, loadProject, type ProjectOptions } from "./connect.js";

export function parsedBy<Value>(rule: Rule<Value>): (text: string) => Value {
  return (text) => {
    const value = rule.parse(text);
    if (value === undefined) throw new InvalidArgumentError(`It must be ${rule.expects}.`);
    return value;
  };
}

export const COUNTRY = [
  "--country <code>",
  "read numbers without a + as this country's",
  parsedBy(country),
] as const;
export const REASON = ["--reason <text>", "why, for the audit trail"] as const;
export const TENANT = ["--tenant <id>", "the tenant, if not the project itself"] as const;
export const DRY_RUN = ["--dry-run", "show what would happen, and change nothing"] as const;
export const YES = ["-y, --yes", "do not ask for confirmation"] as const;

/** A command's own options, with `--project` and `--json`. */
export function withGlobals<Options extends object>(
  program: Command,
  options: Options,
): Options & ProjectOptions {
  return { ...program.opts<ProjectOptions>(), ...options };
}

export function openProject(program: Command): Promise<void> {
  return connect(loadProject(program.opts<ProjectOptions>()));
}

export async function openProjectToWrite(program: Command): Promise<void> {
  const projectId = loadProject(program.opts<ProjectOptions>());
  await connect(projectId);
  await (await import("./deployed-settings.js")).assertDeployedSettings(projectId ?? "");
}
