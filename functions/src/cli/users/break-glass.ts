// The commands for when no second admin is available: set an exemption, issue a recovery code, or close a dispute.
import { cliCall } from "../../access/call.js";
import { closeMfaDispute } from "../../incidents/open-disputes.js";
import * as incidents from "../../incidents/schemas.js";
import { parseInput } from "../../platform/input/fields.js";
import { settings } from "../../platform/settings/settings.js";
import { HOUR, iso, readableTime } from "../../platform/time.js";
import { removeExemption, setExemption } from "../../policy/exemptions.js";
import * as policy from "../../policy/schemas.js";
import { issueRecoveryCode } from "../../recovery/issue.js";
import * as recovery from "../../recovery/schemas.js";
import { CliError, note, print, printJson, uninterrupted } from "../terminal/io.js";
import { targetOf, userName, type UserOptions } from "./factors-and-roles.js";

export interface BreakGlassOptions extends UserOptions {
  until?: string;
  hours?: number;
  minutes?: number;
}

function inputOf(name: string, options: UserOptions): object {
  return { ...targetOf(name, options), reason: options.reason, dryRun: options.dryRun };
}

export async function exempt(name: string, options: BreakGlassOptions): Promise<void> {
  const { until, hours = 24, dryRun } = options;
  const expiresAt = iso(until ? Date.parse(until) : Date.now() + hours * HOUR);
  const input = parseInput(policy.setExemption, { ...inputOf(name, options), expiresAt });
  const result = await uninterrupted(() => setExemption(input, cliCall()));
  if (options.json) return printJson(result);
  print(
    `${userName(result.exemption)} ${dryRun ? "would be" : "is"} exempt until ${readableTime(expiresAt)}.`,
  );
}

export async function unexempt(name: string, options: UserOptions): Promise<void> {
  const input = parseInput(policy.removeExemption, inputOf(name, options));
  const result = await uninterrupted(() => removeExemption(input, cliCall()));
  if (options.json) return printJson(result);
  print(
    result.removed
      ? `The exemption ${options.dryRun ? "would be" : "is"} removed.`
      : "There is no exemption.",
  );
}

export async function recoveryCode(name: string, options: BreakGlassOptions): Promise<void> {
  if (!settings().MFA_RECOVERY) {
    throw new CliError(
      "Nobody could redeem a code: set MFA_RECOVERY=true and deploy, or use `unenroll`.",
    );
  }
  const input = parseInput(recovery.issueRecoveryCode, {
    ...inputOf(name, options),
    expiresInMinutes: options.minutes,
    removePasskeys: options.removePasskeys,
  });
  const result = await uninterrupted(() => issueRecoveryCode(input, cliCall()));
  if (options.json) return printJson(result);
  print(result.code);
  note(`It works once, until ${readableTime(result.expiresAt)}. Read it to them: don't mail it.`);
}

export async function closeDispute(auditId: string, { reason, json }: UserOptions): Promise<void> {
  const input = parseInput(incidents.closeMfaDispute, { auditId, reason });
  const result = await uninterrupted(() => closeMfaDispute(input, cliCall()));
  if (json) return printJson(result);
  print(result.closed ? "The dispute is closed." : "That dispute is not open.");
}
