import { cliCall, type Call } from "../../access/call.js";
import { readTarget } from "../../access/target.js";
import { findEarlier, idempotencyKeyOf } from "../../changes/idempotency.js";
import { CODES_REVOKED } from "../../changes/plan.js";
import type { ChangeInput } from "../../changes/request.js";
import * as operations from "../../factors/operations.js";
import * as reads from "../../factors/read-schemas.js";
import { getMfaUser } from "../../factors/read.js";
import * as schemas from "../../factors/schemas.js";
import { ROLE_NAMES, ROLES } from "../../model/roles.js";
import type { Change, Factor, MfaUser } from "../../model/types/user.js";
import { toUser } from "../../model/view.js";
import { counted } from "../../model/words.js";
import {
  optional,
  parseInput,
  reason,
  targeted,
  type Target,
} from "../../platform/input/fields.js";
import { newDeadline } from "../../platform/retry.js";
import { readableTime } from "../../platform/time.js";
import { isLockedOut } from "../../policy/status.js";
import { changeRoles, isFirstGrant } from "../../roles/change.js";
import { confirm, note, print, printJson, uninterrupted } from "../terminal/io.js";

export interface UserOptions {
  json?: boolean;
  uid?: boolean;
  tenant?: string;
  reason?: string;
  auditor?: boolean;
  helpDesk?: boolean;
  label?: string;
  dryRun?: boolean;
  yes?: boolean;
  requestId?: string;
  expectedVersion?: string;
  revokeSessions?: boolean;
  removePasskeys?: boolean;
}

export function targetOf(user: string, { uid, tenant }: UserOptions): Target {
  return { ...(user.includes("@") && !uid ? { email: user } : { uid: user }), tenantId: tenant };
}

function changeInput(user: string, options: UserOptions): object {
  const { reason, dryRun, requestId, expectedVersion, revokeSessions } = options;
  return { ...targetOf(user, options), reason, dryRun, requestId, expectedVersion, revokeSessions };
}

export function userName({ uid, email }: Pick<MfaUser, "uid" | "email">): string {
  return email ? `${email} (${uid})` : uid;
}

function describe({ uid, factorId, phoneNumber, displayName }: Factor): string {
  return `${phoneNumber ?? factorId}${displayName ? ` "${displayName}"` : ""}, uid ${uid}`;
}

function printUser(user: MfaUser): void {
  const flags = [
    user.admin && "admin",
    user.disabled && "disabled",
    !user.emailVerified && "email not verified",
  ];
  const factors = [
    ...user.enrolledFactors.map(describe),
    ...(user.otherFactorUids ?? []).map((uid) => `unknown kind, uid ${uid}`),
  ];
  const passkeys = (user.passkeys ?? []).map(({ name }) => `passkey${name ? ` "${name}"` : ""}`);
  print(
    [userName(user), ...flags.filter(Boolean)].join(", "),
    ...[...(factors.length > 0 ? factors : ["no second factor"]), ...passkeys].map(
      (line) => `  ${line}`,
    ),
    ...(user.providers.length > 0 ? [`  signs in with ${user.providers.join(", ")}`] : []),
  );
}

function printChange(change: Change, { json, dryRun }: UserOptions): void {
  for (const warning of change.warnings ?? []) note(`Warning: ${warning}`);
  // What happens to passkeys and codes follows from the request. Any other warning needs attention.
  const others = change.warnings?.filter((text) => text !== CODES_REVOKED) ?? [];
  if (others.length > (change.passkeysRemain ? 1 : 0)) process.exitCode = 1;
  if (json) return printJson(change);
  print(
    ...(change.changed ? [] : ["No factor changes."]),
    ...change.added.map((factor) => `${dryRun ? "Would add" : "Added"} ${describe(factor)}`),
    ...change.removed.map((factor) => `${dryRun ? "Would remove" : "Removed"} ${describe(factor)}`),
    ...(change.sessionsRevoked ? ["Signed out everywhere."] : []),
  );
  if (!dryRun) printUser(change.user);
}

export async function get(name: string, options: UserOptions): Promise<void> {
  const result = await getMfaUser(parseInput(reads.getMfaUser, targetOf(name, options)), cliCall());
  if (options.json) printJson(result);
  else printUser(result.user);
}

export async function enroll(
  name: string,
  phoneNumber: string,
  options: UserOptions,
): Promise<void> {
  const given = { ...changeInput(name, options), phoneNumber, displayName: options.label };
  const input = parseInput(schemas.enrollSecondFactor, given);
  printChange(await uninterrupted(() => operations.enrollSecondFactor(input, cliCall())), options);
}

/** Shows what would go, asks, and then removes only if the factors are still the ones shown. */
async function removal<Input extends ChangeInput>(
  action: "removeSecondFactor" | "unenrollUser",
  operation: (input: Input, call: Call) => Promise<Change>,
  input: Input,
  options: UserOptions,
): Promise<void> {
  const call = cliCall();
  const isRepeat = async (): Promise<boolean> =>
    (await findEarlier(idempotencyKeyOf(call.actor, action, input))) !== undefined;
  let shownVersion: string | undefined;
  if (!options.yes && !options.dryRun && !(await isRepeat())) {
    const { user } = await getMfaUser(input, call);
    shownVersion = user.version;
    const { removed, changed, recoveryCodesRevoked } = await operation(
      { ...input, dryRun: true },
      call,
    );
    for (const factor of removed) note(`To remove: ${describe(factor)}`);
    if (options.removePasskeys && user.passkeys)
      note(`To remove: ${counted(user.passkeys.length, "passkey")}`);
    if (recoveryCodesRevoked) note("To revoke: their recovery codes");
    if (changed) await confirm(`Remove from ${userName(user)}?`);
  }
  printChange(await uninterrupted(() => operation(input, { ...cliCall(), shownVersion })), options);
}

export function remove(name: string, factorUid: string, options: UserOptions): Promise<void> {
  const input = parseInput(schemas.removeSecondFactor, {
    ...changeInput(name, options),
    factorUid,
  });
  return removal("removeSecondFactor", operations.removeSecondFactor, input, options);
}

export function unenroll(name: string, options: UserOptions): Promise<void> {
  const input = parseInput(schemas.unenrollUser, {
    ...changeInput(name, options),
    removePasskeys: options.removePasskeys,
  });
  return removal("unenrollUser", operations.unenrollUser, input, options);
}

/** Before an account's first grant: shows its factors, asks at a terminal, and resolves to their version. */
async function confirmFactors(target: Target, { yes }: UserOptions): Promise<string | undefined> {
  const account = await readTarget(target, newDeadline());
  if (account.factors.length === 0 || !(await isFirstGrant(account))) return undefined;
  const user = toUser(account);
  note(`${userName(user)} would sign in as staff with:`);
  for (const factor of user.enrolledFactors) {
    const time = factor.enrollmentTime ? readableTime(factor.enrollmentTime) : "an unknown time";
    note(`  ${describe(factor)}, enrolled at ${time}`);
  }
  for (const uid of user.otherFactorUids ?? []) note(`  unknown kind, uid ${uid}`);
  if (process.stdin.isTTY && !yes) await confirm("Have they confirmed that these are theirs?");
  return user.version;
}

export async function setRole(
  action: "grant" | "revoke",
  name: string,
  options: UserOptions,
): Promise<void> {
  const schema = targeted({ reason: optional(reason) });
  const input = parseInput(schema, { ...targetOf(name, options), reason: options.reason });
  const named = ROLES.filter((role) => role !== "admin" && options[role]);
  const byDefault = action === "grant" ? (["admin"] as const) : ROLES;
  const roles = named.length > 0 ? named : byDefault;
  const shownVersion = action === "grant" ? await confirmFactors(input, options) : undefined;
  const { account, ...result } = await uninterrupted(() =>
    changeRoles({ ...cliCall(), shownVersion }, action, [...roles], input),
  );
  const { uid, tenantId, email, admin, helpDesk, auditor } = account;
  if (action === "grant") {
    // MFA_STRICT rejects each of these.
    if (input.email && !account.emailVerified)
      note("Warning: their email is not verified. Is the account theirs?");
    if (await isLockedOut(account))
      note(
        "Warning: they can't sign in now: they are overdue, and MFA_ENFORCE=block. Enrol a phone with `mfa-admin enroll`, or give them time with `mfa-admin exempt`.",
      );
    else if (account.factors.length === 0) note("Warning: they have no second factor. Enrol one.");
    if (account.disabled) note("Warning: the account is disabled, so they can't sign in.");
    note("The role takes effect when they next sign in or refresh their token.");
  }
  if (options.json) return printJson({ uid, tenantId, email, admin, helpDesk, auditor, ...result });
  const held = ROLES.filter((role) => account[role])
    .map((role) => ROLE_NAMES[role])
    .join(" and ");
  print(`${userName(account)} is ${held || "not a member of staff"}.`);
}
