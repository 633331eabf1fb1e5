// Describes the caller to the features.
import type { Actor } from "../model/types/actor.js";
import type { SensitiveAction } from "../model/types/approval.js";
import type { Account, HeldFactor } from "../platform/auth/account.js";
import { invalidInput } from "../platform/errors.js";
import type { Target } from "../platform/input/fields.js";
import { isSameUser, type UserRef } from "../platform/keys.js";
import { newDeadline } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";

/** A call that has been let in and parsed, and not yet made. */
export interface Prepared {
  input: Target & { auditId?: string; reason?: string; expectedVersion?: string };
  dryRun(this: void, expectedVersion: string): Promise<unknown>;
}

/** What a feature knows about who is asking. */
export interface Call {
  actor: Actor;
  /** Epoch ms after which nothing is retried. */
  deadline: number;
  /** The version of the factors that the caller confirmed. It is not part of the input, so a repeated request may omit it. */
  shownVersion?: string;
  /** The command line is undoing a theft, so the hourly limit does not apply. */
  isContaining?: true;
  /** Set once the call has logged a change of factors as `mfa.audit`. */
  isLogged?: true;
  /** Throws unless the actor may change this user, with this reason. */
  assertMayChange(user: UserRef, reason: string | undefined): void;
}

/** A call by a member of staff, through a callable. */
export interface StaffCall extends Call {
  /** Checks another call by the same caller against all of that call's rules. */
  prepare(action: SensitiveAction, data: unknown): Promise<Prepared>;
}

/** A user who passed their second factor within the last few minutes. */
export interface FreshUser {
  account: Account;
  /** The factor that the session passed, or all of theirs if the token does not name it. */
  passedFactors: HeldFactor[];
}

/** Approval and the other protections apply to these callers. The command line holds the project's own credentials. */
export function isSignedInStaff({ kind }: Actor): boolean {
  return kind === "admin" || kind === "help-desk";
}

export function assertRequiredReason(reason: string | undefined): void {
  if (settings().MFA_REQUIRE_REASON && !reason) {
    throw invalidInput({
      path: "reason",
      message: "This project needs a reason for every change (MFA_REQUIRE_REASON).",
    });
  }
}

/** The command line holds the project's own credentials, so only the rule on reasons applies. */
export function cliCall(): Call {
  return {
    actor: { uid: "cli", tenantId: null, email: null, kind: "cli" },
    deadline: newDeadline(),
    assertMayChange: (_user, reason) => assertRequiredReason(reason),
  };
}

/** For a user who has proved, by a sign-in or a recovery code, that the account is theirs. */
export function ownerCall({ uid, tenantId, email }: UserRef & { email: string | null }): Call {
  return {
    actor: { uid, tenantId, email, kind: "user" },
    deadline: newDeadline(),
    assertMayChange(user) {
      if (!isSameUser(user, { uid, tenantId })) throw new Error("Not the owner's account");
    },
  };
}
