// Where one user stands with the policy, now.
import { isFederated } from "../model/classify.js";
import type { Allowances } from "../model/policy.js";
import { decide, NO_ALLOWANCES, policyOf, type PolicyStatus } from "../model/policy.js";
import type { Account } from "../platform/auth/account.js";
import { findAccount } from "../platform/auth/reads.js";
import { logFailure } from "../platform/log.js";
import { within } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import { SECOND } from "../platform/time.js";
import { readAllowances } from "../stores/allowances.js";

/** A blocking function has 7 seconds in all. */
const SIGN_IN_PATIENCE = 3 * SECOND;

function hasLastChance({ lastChanceUntil }: Allowances): boolean {
  return lastChanceUntil === null && settings().MFA_LAST_CHANCE_HOURS > 0;
}

/**
 * `claimed` is the user as the sign-in event shows them, and `byDates` where that alone leaves them.
 * `verified` is false when Auth or Firestore could not be asked. `baseEnrollBy` is the deadline
 * that they would have if the required claim gave no date.
 */
export async function policyStatusAtSignIn(
  claimed: Account,
  byDates: PolicyStatus,
): Promise<PolicyStatus & { verified: boolean; baseEnrollBy: number | null }> {
  const policy = policyOf(settings());

  let account = claimed;
  let allowances = NO_ALLOWANCES;
  let stored: Account | null = null;
  const askFirestore = async (): Promise<void> => {
    allowances = await within(SIGN_IN_PATIENCE, "Firestore", readAllowances(claimed));
  };
  // The event may not list every kind of factor, so nobody is called overdue on its word alone.
  const askAuth = async (): Promise<void> => {
    const reading = findAccount(claimed, Date.now() + SIGN_IN_PATIENCE / 2);
    stored = await within(SIGN_IN_PATIENCE, "Firebase Auth", reading);
    if (stored) account = { ...claimed, factors: stored.factors };
  };
  const answered = await Promise.all([
    logFailure("read a user's exemption", askFirestore()),
    byDates.state !== "overdue" || logFailure("read a user's factors", askAuth()),
  ]);
  let verified = answered.every(Boolean);
  const isOverdue = decide(account, allowances, policy, Date.now()).state === "overdue";
  if (verified && isOverdue && hasLastChance(allowances)) {
    const open = async (): Promise<void> => {
      const { openLastChance } = await import("./last-chance.js");
      const lastChanceUntil = await within(
        2 * SECOND,
        "Firestore",
        openLastChance(stored ?? claimed),
      );
      allowances = { ...allowances, lastChanceUntil };
    };
    verified = await logFailure("give a last chance", open());
  }
  const now = Date.now();
  const baseEnrollBy = decide({ ...account, requirement: 0 }, allowances, policy, now).enrollBy;
  return { ...decide(account, allowances, policy, now), verified, baseEnrollBy };
}

export async function policyStatusOf(account: Account): Promise<PolicyStatus> {
  const allowances = account.factors.length > 0 ? NO_ALLOWANCES : await readAllowances(account);
  return decide(account, allowances, policyOf(settings()), Date.now());
}

/** Whether the sign-in check would refuse this user now. */
export async function isLockedOut(account: Account): Promise<boolean> {
  if (settings().MFA_ENFORCE !== "block" || account.factors.length > 0) return false;
  const allowances = await readAllowances(account);
  const { state } = decide(account, allowances, policyOf(settings()), Date.now());
  return state === "overdue" && !hasLastChance(allowances);
}

/**
 * Whether someone who is signing in through a trusted provider has no other way in than a mailed
 * link. A sign-in event doesn't tell a link from a password, so this reads the account.
 */
export async function isFederatedButForLink(
  account: Account,
  provider: string | undefined,
): Promise<boolean> {
  const trusted = settings().MFA_TRUSTED_PROVIDERS;
  const mayBe =
    trusted.includes(provider ?? "") && isFederated({ ...account, isLinkOnly: true }, trusted);
  if (!mayBe) return false;
  // If Auth doesn't answer, the policy applies as it does to anyone with a password.
  const stored = await within(2 * SECOND, "Auth", findAccount(account, 0)).catch(() => null);
  return stored?.isLinkOnly ?? false;
}
