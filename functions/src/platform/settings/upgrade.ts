// The settings with which a 1.x deployment keeps every protection that it had.
import { flag } from "./rules.js";
import type { Environment } from "./settings.js";

/** The settings that `env` lacks, if its `MFA_PROTECT` or `MFA_STRICT` was written for 1.x. */
export function findMissingProtections(env: Environment): Record<string, string> {
  const parseFlag = (name: string): boolean | undefined => flag.parse(env[name]?.trim() ?? "");
  const wasProtected = parseFlag("MFA_PROTECT") ?? false;
  const wasStrict = parseFlag("MFA_STRICT") ?? wasProtected;
  return {
    ...(wasStrict && !env.MFA_REQUIRE_REASON && { MFA_REQUIRE_REASON: "true" }),
    ...(wasProtected && !wasStrict && !env.MFA_NEW_FACTOR_HOURS && { MFA_NEW_FACTOR_HOURS: "24" }),
  };
}

/** What the operator has to change by hand, or `undefined` if there is nothing. */
export function describeUpgradeSteps(env: Environment): string | undefined {
  const steps = Object.entries(findMissingProtections(env)).map(
    ([name, value]) =>
      `${name} no longer follows from MFA_STRICT or MFA_PROTECT. To keep that protection, set ${name}=${value}.`,
  );
  if (env.MFA_PROTECT) steps.push("MFA_PROTECT is no longer a setting. Delete its line.");
  return steps.join(" ") || undefined;
}
