import type { RawUser } from "../src/platform/auth/account.js";
import { idFrom } from "../src/platform/keys.js";

/** A made-up user with the fields and the bulk of a real record. Seven in ten have a phone. */
export function benchUser(
  n: number,
  enrolled = n % 10 < 7,
  phone = n,
): RawUser & Record<string, unknown> {
  const localId = idFrom(n);
  const email = `${idFrom("email", n).slice(0, 12).toLowerCase()}@example.com`;
  const createdAt = 1_600_000_000_000 + ((n * 7_919_317) % 150_000_000_000);
  const provider = { providerId: n % 3 ? "password" : "google.com", email, rawId: email };
  const phoneInfo = `+1650${2_000_000 + (phone % 7_000_000)}`;
  const factor = {
    mfaEnrollmentId: idFrom("factor", n),
    phoneInfo,
    enrolledAt: new Date(createdAt).toISOString(),
  };
  return {
    localId,
    email,
    emailVerified: enrolled || n % 20 !== 19,
    displayName: `User ${n}`,
    passwordHash: localId.repeat(3),
    salt: localId.slice(0, 16),
    providerUserInfo: [provider],
    createdAt: `${createdAt}`,
    lastLoginAt: `${createdAt + n}`,
    validSince: `${Math.floor(createdAt / 1000)}`,
    ...(n % 5000 === 0 && { customAttributes: '{"admin":true}' }),
    ...(enrolled && { mfaInfo: [factor] }),
  };
}

/** The factor of the admin who calls. It is older than MFA_NEW_FACTOR_HOURS. */
export const ADMIN_FACTOR = {
  mfaEnrollmentId: "own",
  phoneInfo: "+12125550100",
  enrolledAt: "2024-01-01T00:00:00Z",
};
