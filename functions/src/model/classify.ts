import { hasOnlyUnsupportedProviders, type Account } from "../platform/auth/account.js";
import type { Status, UnenrolledReason } from "./types/status.js";

export interface Class {
  status: Status;
  reason: UnenrolledReason | null;
}

export function isEligible(account: Account): boolean {
  return account.email !== null && !hasOnlyUnsupportedProviders(account);
}

/**
 * Each of their ways to sign in asks for a second factor itself. One use of a sign-in link adds the
 * provider `password` for good, but no new way in: any account can be sent a link, and each sign-in
 * by link is checked when it happens.
 */
export function isFederated({ providers, isLinkOnly }: Account, trusted: string[] = []): boolean {
  const ways = isLinkOnly ? providers.filter((provider) => provider !== "password") : providers;
  return ways.length > 0 && ways.every((provider) => trusted.includes(provider));
}

/** Every user has exactly one status: the first that applies. */
export function classify(account: Account, exempt: boolean, federated: boolean): Class {
  if (account.disabled) return { status: "disabled", reason: null };
  if (account.factors.length > 0) return { status: "enrolled", reason: null };
  if (exempt) return { status: "exempt", reason: null };
  if (federated) return { status: "federated", reason: null };
  if (!isEligible(account)) return { status: "ineligible", reason: null };
  return { status: "unenrolled", reason: account.emailVerified ? "no-factor" : "email-unverified" };
}
