import type { Account } from "../platform/auth/account.js";
import type { Settings } from "../platform/settings/settings.js";
import { DAY, HOUR, wholeSeconds } from "../platform/time.js";
import { classify, isEligible, isFederated, type Class } from "./classify.js";
import type { Exemption, MyMfaStatus, PolicyState } from "./types/policy.js";

export interface Policy {
  requiredFor: "admins" | "everyone";
  from: number | null;
  graceDays: number;
  resetGraceHours: number;
  /** A run that release 1.1.0 began has none. */
  trustedProviders?: string[];
}

/** What Firestore holds in a user's favour. */
export interface Allowances {
  exemption: Exemption | null;
  resetAt: number | null;
  /** When their one last chance ends, or ended. */
  lastChanceUntil: number | null;
}

export const NO_ALLOWANCES: Allowances = { exemption: null, resetAt: null, lastChanceUntil: null };

export interface PolicyStatus extends Class {
  state: PolicyState;
  enrollBy: number | null;
}

export function policyOf(settings: Settings): Policy {
  return {
    requiredFor: settings.MFA_REQUIRED_FOR,
    from: settings.MFA_REQUIRED_FROM ? Date.parse(settings.MFA_REQUIRED_FROM) : null,
    graceDays: settings.MFA_GRACE_DAYS,
    resetGraceHours: settings.MFA_RESET_GRACE_HOURS,
    trustedProviders: settings.MFA_TRUSTED_PROVIDERS,
  };
}

/** `paused` keeps the sign-in function deployed, and enforces nothing. */
export function enforcementOf({ MFA_ENFORCE }: Settings): MyMfaStatus["enforcement"] {
  return MFA_ENFORCE === "paused" ? "off" : MFA_ENFORCE;
}

/** Since when the policy covers a user, or `null`. A claim's date never postpones what holds without it. */
function coverageOf(
  { admin, helpDesk, appAdmin, requirement }: Account,
  policy: Policy,
): number | null {
  if (policy.requiredFor === "everyone" || admin || helpDesk || appAdmin) return 0;
  return typeof requirement === "number" ? requirement : null;
}

/** The one decision behind the sign-in check, `getMyMfaStatus` and the report. */
export function decide(
  account: Account,
  { exemption, resetAt, lastChanceUntil }: Allowances,
  policy: Policy,
  now: number,
): PolicyStatus {
  const exemptUntil = exemption ? Date.parse(exemption.expiresAt) : 0;
  const federated = isFederated(account, policy.trustedProviders);
  const { status, reason } = classify(account, exemptUntil > now, federated);
  if (account.factors.length > 0) return { status, reason, state: "enrolled", enrollBy: null };
  const coveredSince = coverageOf(account, policy);
  if (coveredSince === null || federated || account.disabled || !isEligible(account)) {
    return { status, reason, state: "not-required", enrollBy: null };
  }
  const graceFrom = Math.max(coveredSince, policy.from ?? 0, wholeSeconds(account.createdAt ?? 0));
  // Without a date to count from, there is no grace period and no deadline.
  const enrollBy = Math.max(
    graceFrom === 0 ? 0 : graceFrom + policy.graceDays * DAY,
    resetAt === null ? 0 : resetAt + policy.resetGraceHours * HOUR,
    exemptUntil,
    lastChanceUntil ?? 0,
  );
  const byDeadline = now < enrollBy ? "grace" : "overdue";
  const state = status === "exempt" ? "exempt" : byDeadline;
  return { status, reason, state, enrollBy: enrollBy || null };
}
