// Users and changes, as callers see them.
import type { Account, HeldFactor, Passkey } from "../platform/auth/account.js";
import { digest } from "../platform/keys.js";
import { isoOrNull } from "../platform/time.js";
import type { Change, Factor, MfaUser } from "./types/user.js";

function toFactors(held: HeldFactor[]): Factor[] {
  return held.flatMap(({ enrolledAt, factorId, ...rest }) =>
    factorId === "other" ? [] : { ...rest, factorId, enrollmentTime: isoOrNull(enrolledAt) },
  );
}

/** The order of the list means nothing, so it is no part of the version. */
export function versionOf(factors: HeldFactor[]): string {
  const parts = factors.map((f) =>
    digest(f.uid, f.factorId, f.phoneNumber, f.displayName, f.enrolledAt),
  );
  return digest(parts.sort()).slice(0, 16);
}

export function toUser(account: Account): MfaUser {
  const others = account.factors.filter(({ factorId }) => factorId === "other");
  return {
    uid: account.uid,
    tenantId: account.tenantId,
    email: account.email,
    emailVerified: account.emailVerified,
    displayName: account.displayName,
    disabled: account.disabled,
    admin: account.admin,
    providers: account.providers,
    enrolledFactors: toFactors(account.factors),
    ...(others.length > 0 && { otherFactorUids: others.map(({ uid }) => uid) }),
    ...(account.passkeys.length > 0 && { passkeys: account.passkeys }),
    version: versionOf(account.factors),
  };
}

/** The factors of `list` that `other` lacks. A new number under an old uid is a new factor. */
export function missingFrom<F extends Pick<HeldFactor, "uid" | "phoneNumber">>(
  other: F[],
  list: F[],
): F[] {
  return list.filter((a) => !other.some((b) => a.uid === b.uid && a.phoneNumber === b.phoneNumber));
}

export function lostPasskeys(before: Account | null, after: Account): Passkey[] {
  const kept = after.passkeys.map(({ credentialId }) => credentialId);
  return before?.passkeys.filter(({ credentialId }) => !kept.includes(credentialId)) ?? [];
}

/** Describes the step from `before` (`null`: no such user) to `after`. */
export function toChange(before: Account | null, after: Account): Change {
  const held = before?.factors ?? [];
  return {
    user: toUser(after),
    changed:
      before === null ||
      versionOf(held) !== versionOf(after.factors) ||
      lostPasskeys(before, after).length > 0,
    added: toFactors(missingFrom(held, after.factors)),
    removed: toFactors(missingFrom(after.factors, held)),
    sessionsRevoked: false,
    auditId: null,
  };
}
