// What an operation hands to the write path.
import { assertAllowed } from "../model/factor-rules.js";
import type { AuditEntry } from "../model/types/audit.js";
import type { Change } from "../model/types/user.js";
import { lostPasskeys, missingFrom, toChange, versionOf } from "../model/view.js";
import type { Account, HeldFactor } from "../platform/auth/account.js";
import { writeFactors, type Fence } from "../platform/auth/writes.js";
import { wholeSeconds } from "../platform/time.js";

/** What follows from a change, once it has succeeded. */
export interface Consequences {
  /** The user's recovery codes are revoked. */
  revokesCodes: boolean;
  /** The user gets a while to sign in and enrol again. */
  opensWindow: boolean;
  /** The user causes this themselves, so they get the window only once in 30 days. */
  selfServed?: boolean;
}

export interface Plan extends Consequences {
  /** `null` for a user who is to be created. */
  before: Account | null;
  after: Account;
  /** Nothing is written until the user's sessions have been revoked. */
  revokesFirst?: boolean;
  /** The user is signed out, whatever the caller has asked for. */
  revokes?: boolean;
  /** Restores the start of the user's enrolment window to this time. */
  resetAt?: number;
  /** The entries that it undoes. */
  takesBack?: string[];
  /** It counts toward the limit on removals, though it removes nothing. */
  countsAsRemoval?: boolean;
  /** Set by `withEffectOnCodes`: the stored codes are deleted, and at least one of them worked. */
  deletesCodes?: boolean;
  losesCodes?: boolean;
  details?: AuditEntry["details"];
  warnings?: string[];
  /** Makes one attempt to write the plan to Auth. */
  send(this: void, fence: Fence): Promise<void>;
}

const PASSKEYS_REMAIN =
  "The user still has a passkey, with which they can sign in. " +
  "To remove it, unenrol them with removePasskeys.";

export const CODES_REVOKED =
  "This revokes the user's recovery codes. They can get new ones after they next sign in.";

export function removesAnything({ before, after }: Plan): boolean {
  const removed = missingFrom(after.factors, before?.factors ?? []);
  return removed.length > 0 || lostPasskeys(before, after).length > 0;
}

/** The result of a plan, if it leaves the user as `seen`. */
export function describePlan(plan: Plan, seen = plan.after): Change {
  const passkeysRemain = plan.revokesCodes && seen.passkeys.length > 0;
  const warnings = [
    ...(passkeysRemain ? [PASSKEYS_REMAIN] : []),
    ...(plan.warnings ?? []),
    // After a reset, that is what the caller asked for.
    ...(plan.losesCodes && seen.factors.length > 0 ? [CODES_REVOKED] : []),
  ];
  return {
    ...toChange(plan.before, seen),
    ...(warnings.length > 0 && { warnings }),
    ...(passkeysRemain && { passkeysRemain }),
    ...(plan.losesCodes && { recoveryCodesRevoked: true }),
  };
}

/** Every factor is written with a time. A factor without one gets the account's creation time. */
export function dated(account: Account, factors: HeldFactor[]): HeldFactor[] {
  const fallback = wholeSeconds(account.createdAt ?? Date.now());
  return factors.map((factor) => ({ ...factor, enrolledAt: factor.enrolledAt ?? fallback }));
}

/** The plan that leaves a user with the factors `next`. Throws if Auth's rules forbid it. */
export function planEdit(before: Account, next: HeldFactor[], passkeys = before.passkeys): Plan {
  assertAllowed(before, next);
  const same = versionOf(next) === versionOf(before.factors);
  const after = { ...before, passkeys, factors: same ? before.factors : dated(before, next) };
  const noneKept =
    before.factors.length > 0 && missingFrom(next, before.factors).length === before.factors.length;
  return {
    before,
    after,
    send: (fence) => writeFactors(fence, before, after.factors, lostPasskeys(before, after)),
    revokesCodes: noneKept,
    opensWindow: noneKept && next.length === 0,
  };
}
