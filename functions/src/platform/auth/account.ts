import { fieldOf } from "../errors.js";
import type { UserRef } from "../keys.js";
import { SECOND, wholeSeconds } from "../time.js";
import { requirementIn, rolesIn, type Requirement, type Roles } from "./claims.js";

/** A second factor as Auth holds it. `other` is any kind but the two that Firebase documents. */
export interface HeldFactor {
  uid: string;
  factorId: "phone" | "totp" | "other";
  phoneNumber?: string;
  displayName: string | null;
  /** Epoch ms, in whole seconds: the SDK can write no finer. */
  enrolledAt: number | null;
}

/** Which kinds of factor Auth asks for at sign-in. They are switched apart. */
export interface MfaKinds {
  phone: boolean;
  totp: boolean;
}

export interface Passkey {
  credentialId: string;
  name: string | null;
}

/** What we need of a user. Password hashes and other claims never get this far. */
export interface Account extends UserRef, Roles {
  email: string | null;
  /** They have no email of their own, but a provider knows one. */
  hasProviderEmailOnly: boolean;
  /** Their `password` provider came from a sign-in link, and they have no password. */
  isLinkOnly: boolean;
  emailVerified: boolean;
  displayName: string | null;
  disabled: boolean;
  /** Their custom claim of this name: the language of their mail. */
  locale: string | null;
  requirement: Requirement;
  signInPhone: string | null;
  providers: string[];
  factors: HeldFactor[];
  /** No second factors, but another way in. */
  passkeys: Passkey[];
  createdAt: number | null;
  lastSignInAt: number | null;
  /** Sessions that began before this are revoked. */
  validSince: number;
}

/** Identity Toolkit's `UserInfo`, which is also the format of `firebase auth:export`. */
export interface RawUser {
  localId: string;
  email?: string;
  emailVerified?: boolean;
  displayName?: string;
  disabled?: boolean;
  phoneNumber?: string;
  customAttributes?: string;
  providerUserInfo?: { providerId: string; email?: string | null }[];
  mfaInfo?: RawFactor[];
  passkeyInfo?: { credentialId?: string; name?: string }[];
  createdAt?: string | number;
  lastLoginAt?: string | number;
  validSince?: string | number;
  emailLinkSignin?: boolean;
  passwordHash?: string;
  passwordUpdatedAt?: number;
}

interface RawFactor {
  mfaEnrollmentId?: string;
  displayName?: string;
  enrolledAt?: string;
  phoneInfo?: string;
  unobfuscatedPhoneInfo?: string;
  totpInfo?: unknown;
}

const LAST_TIME = Date.UTC(9999, 11, 31);

function timeOrNull(ms: number): number | null {
  return ms > 0 && ms <= LAST_TIME ? ms : null;
}

/** Other tools' exports write `null` for a field that Auth leaves out. */
type Loose<T> = { [K in keyof T]: undefined extends T[K] ? T[K] | null : T[K] };
type LooseUser = Loose<Omit<RawUser, "mfaInfo"> & { mfaInfo?: Loose<RawFactor>[] }>;

export function claimsOf(raw: LooseUser): unknown {
  try {
    return raw.customAttributes ? JSON.parse(raw.customAttributes) : undefined;
  } catch {
    return undefined;
  }
}

function toFactor(raw: Loose<RawFactor>): HeldFactor {
  const uid = raw.mfaEnrollmentId ?? "";
  const displayName = raw.displayName || null;
  const enrolledAt = raw.enrolledAt ? timeOrNull(wholeSeconds(Date.parse(raw.enrolledAt))) : null;
  const phoneNumber = raw.unobfuscatedPhoneInfo ?? raw.phoneInfo;
  return phoneNumber
    ? { uid, factorId: "phone", phoneNumber, displayName, enrolledAt }
    : { uid, factorId: raw.totpInfo ? "totp" : "other", displayName, enrolledAt };
}

export function toAccount(raw: LooseUser, tenantId: string | null): Account {
  const claims = claimsOf(raw);
  const { admin, helpDesk, auditor, appAdmin } = rolesIn(claims);
  const locale = fieldOf(claims, "locale");
  return {
    uid: raw.localId,
    tenantId,
    email: raw.email || null,
    hasProviderEmailOnly: !raw.email && (raw.providerUserInfo?.some(({ email }) => email) ?? false),
    isLinkOnly: raw.emailLinkSignin === true && !raw.passwordUpdatedAt && !raw.passwordHash,
    emailVerified: raw.emailVerified === true,
    displayName: raw.displayName || null,
    disabled: raw.disabled === true,
    admin,
    helpDesk,
    auditor,
    appAdmin,
    locale: typeof locale === "string" ? locale : null,
    requirement: requirementIn(claims),
    signInPhone: raw.phoneNumber || null,
    providers: raw.providerUserInfo?.map(({ providerId }) => providerId) ?? [],
    factors: raw.mfaInfo?.map(toFactor) ?? [],
    passkeys:
      raw.passkeyInfo?.map(({ credentialId = "", name }) => ({
        credentialId,
        name: name || null,
      })) ?? [],
    createdAt: timeOrNull(Number(raw.createdAt)),
    lastSignInAt: timeOrNull(Number(raw.lastLoginAt)),
    validSince: Number(raw.validSince ?? 0) * SECOND,
  };
}

/**
 * Whether something stored for an account created at `storedFor` belongs to this account, and not
 * to an earlier one with its uid. Blocking functions learn the time in whole seconds only.
 */
export function isSameAccount(storedFor: number | null, account: Account): boolean {
  return storedFor === account.createdAt || wholeSeconds(storedFor ?? 0) === account.createdAt;
}

export function numbersOf(factors: { phoneNumber?: string }[]): string[] {
  return factors.flatMap(({ phoneNumber }) => phoneNumber ?? []);
}

const WITHOUT_MFA = ["phone", "gc.apple.com"];

/** Phone and Game Center sign-in can't be followed by a second factor. */
export function hasOnlyUnsupportedProviders({ providers }: Pick<Account, "providers">): boolean {
  return providers.length > 0 && providers.every((provider) => WITHOUT_MFA.includes(provider));
}

/** The part of a page that follows the user `uid`, who may have been deleted since. */
export function accountsAfter(page: Account[], uid: string | null): Account[] {
  if (uid === null) return page;
  const index = page.findIndex((account) => account.uid === uid);
  return index >= 0 ? page.slice(index + 1) : page.filter((account) => account.uid > uid);
}
