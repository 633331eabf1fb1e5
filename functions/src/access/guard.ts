import { ROLE_NAMES, type Role } from "../model/roles.js";
import type { Account, HeldFactor } from "../platform/auth/account.js";
import type { Roles } from "../platform/auth/claims.js";
import { findAccountAgain } from "../platform/auth/reads.js";
import { fieldOf, MfaError } from "../platform/errors.js";
import { isSameUser, type UserRef } from "../platform/keys.js";
import { newDeadline } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import { MINUTE } from "../platform/time.js";
import { assertRequiredReason, type Call, type FreshUser } from "./call.js";
import type { Kind, Rule } from "./declaration.js";

/** What a verified ID token says. */
export interface Session extends UserRef, Roles {
  signedInAt: number;
  usedSecondFactor: boolean;
  /** The uid of that factor. */
  factorUid: string | null;
}

const RECENT = 5 * MINUTE;

export function requireSession(session: Session | null): asserts session is Session {
  if (!session) throw new MfaError("sign-in-required", "Sign in, then try again.");
}

/** Chooses the caller's role. The rule must admit it, and each of the `holders` must have it. */
function requireRole({ admits }: Rule, ...holders: Roles[]): Role {
  const roles = ["admin" as const, ...admits];
  const role = roles.find((name) => holders.every((holder) => holder[name]));
  if (role) return role;
  const needed = roles.map((name) => ROLE_NAMES[name]).join(" or ");
  throw new MfaError("admin-required", `Only ${needed} may do this. Ask for the role.`);
}

const ENROL_STAFF =
  "Staff need one (MFA_STRICT). Enrol one with `mfa-admin enroll <user> <phone>`, and sign in again with it.";

function requireSecondFactor(session: Session, account: Account, howToEnrol: string): void {
  if (account.factors.length > 0 && session.usedSecondFactor) return;
  const advice = account.factors.length > 0 ? "Sign in again with it." : howToEnrol;
  throw new MfaError("second-factor-required", `This needs your second factor. ${advice}`);
}

function requireRecent(session: Session): void {
  if (Date.now() - session.signedInAt <= RECENT) return;
  const message = "Changing your own account needs a sign-in within 5 minutes. Sign in again.";
  throw new MfaError("recent-sign-in-required", message);
}

/** The maximum age of a staff session for reads, unless MFA_SESSION_MINUTES is longer. */
const READ_SESSION_MINUTES = 24 * 60;

function requireLiveSession({ signedInAt }: Session, kind: Kind): void {
  const { MFA_SESSION_MINUTES } = settings();
  const minutes = Math.max(MFA_SESSION_MINUTES, kind === "read" ? READ_SESSION_MINUTES : 0);
  if (Date.now() - signedInAt <= minutes * MINUTE) return;
  const message = `A ${kind === "read" ? "read" : "change"} needs a sign-in within ${minutes} minutes. Sign in again, or raise MFA_SESSION_MINUTES.`;
  throw new MfaError("recent-sign-in-required", message);
}

export function wrongTenant(): MfaError {
  const message = "You can reach your own tenant's users only. Ask a project-level admin.";
  return new MfaError("wrong-tenant", message);
}

/** A token stays valid for an hour, whatever happens to its user, so Auth is asked afresh. */
export async function admitUser(session: Session | null): Promise<Account> {
  requireSession(session);
  const account = await findAccountAgain(session, newDeadline());
  if (account && !account.disabled && session.signedInAt >= account.validSince) return account;
  throw new MfaError("session-revoked", "Your session has ended. Sign in again.");
}

/** Throws if the factor that the session passed has been removed since. */
function findPassedFactors({ factorUid }: Session, { factors }: Account): HeldFactor[] {
  const passed = factors.filter(({ uid }) => factorUid === null || uid === factorUid);
  if (passed.length > 0) return passed;
  const message = "The factor that you signed in with has been removed. Sign in again.";
  throw new MfaError("second-factor-required", message);
}

export async function admitFreshUser(session: Session | null): Promise<FreshUser> {
  requireSession(session);
  const account = await admitUser(session);
  requireSecondFactor(session, account, "Enrol one, and sign in again with it.");
  requireRecent(session);
  return { account, passedFactors: findPassedFactors(session, account) };
}

export async function admitStaff(session: Session | null, rule: Rule, kind: Kind): Promise<Call> {
  requireSession(session);
  requireRole(rule, session);
  const deadline = newDeadline();
  const account = await admitUser(session);
  const role = requireRole(rule, session, account);
  const { MFA_STRICT, MFA_NEW_FACTOR_HOURS } = settings();
  if (MFA_STRICT || account.factors.length > 0) {
    requireSecondFactor(session, account, ENROL_STAFF);
    const passedFactors = findPassedFactors(session, account);
    if (MFA_NEW_FACTOR_HOURS > 0) {
      await (await import("./new-factors.js")).requireMinFactorAge(account, passedFactors);
    }
  }
  requireLiveSession(session, kind);
  if (rule.projectWide && session.tenantId !== null) throw wrongTenant();

  const { uid, tenantId, email } = account;
  return {
    actor: { uid, tenantId, email, kind: role === "helpDesk" ? "help-desk" : "admin" },
    deadline,
    assertMayChange(user, reason) {
      if (isSameUser(user, account)) {
        if (MFA_STRICT) {
          const message =
            "Nobody changes their own account on this project (MFA_STRICT). Ask another admin, or use the command line.";
          throw new MfaError("self-change-forbidden", message);
        }
        requireRecent(session);
      }
      assertRequiredReason(reason);
    },
  };
}

/** Confines a tenant's staff to their tenant, whatever the input asks for. */
export function confine<Input>({ actor }: Call, input: Input): Input {
  if (actor.tenantId === null) return input;
  if ((fieldOf(input, "tenantId") ?? actor.tenantId) !== actor.tenantId) throw wrongTenant();
  return { ...input, tenantId: actor.tenantId };
}

export function assertWithinRole<Input>({ actor }: Call, rule: Rule<Input>, input: Input): void {
  const bar = actor.kind === "help-desk" && rule.helpDeskBar?.(input);
  if (bar) throw new MfaError("admin-required", `${bar} Ask an admin.`);
}
