import type { Passkey } from "../../platform/auth/account.js";
import type { Dispute, MaskedFactor } from "./audit.js";
import type { Exemption, PolicyState } from "./policy.js";

export interface Factor {
  uid: string;
  factorId: "phone" | "totp";
  phoneNumber?: string;
  displayName: string | null;
  enrollmentTime: string | null;
}

export interface MfaUser {
  uid: string;
  tenantId: string | null;
  email: string | null;
  emailVerified: boolean;
  displayName: string | null;
  disabled: boolean;
  admin: boolean;
  providers: string[];
  enrolledFactors: Factor[];
  /** Factors that are neither phone nor TOTP. Present only if the user has any. */
  otherFactorUids?: string[];
  /** Present only if the user has any. */
  passkeys?: Passkey[];
  /** Changes whenever the factors do. */
  version: string;
}

/** What `getMfaUser` adds with `details: true`. */
export interface UserDetails {
  helpDesk: boolean;
  auditor: boolean;
  appAdmin: boolean;
  createdAt: string | null;
  lastSignInAt: string | null;
  /** Masked. */
  signInPhone: string | null;
  tenantName: string | null;
  state: PolicyState;
  enrollBy: string | null;
  /** The deadline that a reset would start now. `null` if the policy does not cover them. */
  enrollByAfterReset: string | null;
  exemption: Exemption | null;
  /** `null` when recovery is switched off. */
  recovery: { ownCodes: number; issuedUntil: string | null } | null;
  /** A sensitive call on this user needs a second admin. */
  needsApproval: boolean;
  /** Their open disputes, newest first. */
  disputes: Dispute[];
  /** Their factors that no audit entry explains: added in the app, or with another tool. */
  addedElsewhere: MaskedFactor[];
}

/** A result of `findMfaUsers`. */
export interface FoundUser {
  uid: string;
  tenantId: string | null;
  email: string | null;
  displayName: string | null;
  disabled: boolean;
  staff: boolean;
  /** The kind of each. */
  factors: ("phone" | "totp" | "other")[];
  /** Auth has this user under the query now. Otherwise they are as the newest report found them. */
  exact: boolean;
}

export interface Change {
  user: MfaUser;
  changed: boolean;
  added: Factor[];
  removed: Factor[];
  sessionsRevoked: boolean;
  auditId: string | null;
  /** Present only if a follow-up step failed, or something is left for a person to see to. */
  warnings?: string[];
  /** The user is left with passkeys that still work. The first warning then says so. */
  passkeysRemain?: true;
  /** The user had recovery codes, which no longer work. If a factor remains, a warning says so too. */
  recoveryCodesRevoked?: true;
}
