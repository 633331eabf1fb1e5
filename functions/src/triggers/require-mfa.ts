// The guard for an app's own callables and servers. It reads no setting, and loads each SDK only when needed.
import type { DecodedIdToken, UserRecord } from "firebase-admin/auth";
import { ERROR_CODES, fieldOf, messageOf, type Reason } from "../platform/errors.js";
import { DAY, iso, SECOND } from "../platform/time.js";

export interface RequireMfaOptions {
  /** How long ago the sign-in may have been. Default: no limit. */
  maxAgeSeconds?: number;
  /**
   * How old the factor must be. Default: 86,400, which is 24 hours, because whoever has the
   * password of a user without a factor can enrol one. `0` accepts any factor.
   */
  minFactorAgeSeconds?: number;
}

/** A `CallableRequest`, or an ID token that has been verified. */
export type RequestOrToken = { auth?: { token: DecodedIdToken } } | DecodedIdToken;

const GONE = ["auth/user-not-found", "auth/tenant-not-found", "auth/invalid-tenant-id"];

async function refusal(reason: Reason, message: string, details: object = {}): Promise<Error> {
  const { HttpsError } = await import("firebase-functions/v2/https");
  return new HttpsError(ERROR_CODES[reason], message, { ...details, reason });
}

/** A token may have a custom claim named `auth`, but a request has no `firebase`. */
function tokenOf(given: RequestOrToken | undefined): DecodedIdToken | undefined {
  if (fieldOf(given, "firebase")) return given as DecodedIdToken;
  return fieldOf(fieldOf(given, "auth"), "token") as DecodedIdToken | undefined;
}

/** `null` if there is no such user. It uses the default app's credentials, if there is one. */
async function readUser({ sub, aud, firebase }: DecodedIdToken): Promise<UserRecord | null> {
  const { getApps, initializeApp } = await import("firebase-admin/app");
  const { getAuth } = await import("firebase-admin/auth");
  const named = (name: string): ReturnType<typeof getApps>[number] | undefined =>
    getApps().find((one) => one.name === name);
  const ownName = `mfa-admin-guard-${aud}`;
  const app = named("[DEFAULT]") ?? named(ownName) ?? initializeApp({ projectId: aud }, ownName);
  const project = getAuth(app);
  const auth = firebase.tenant ? project.tenantManager().authForTenant(firebase.tenant) : project;
  return auth.getUser(sub).catch((error: unknown) => {
    const isGone = GONE.includes(String(fieldOf(error, "code")));
    // The SDK has no code of its own for these two answers.
    if (isGone || /INVALID_TENANT_ID|TENANT_DELETED/.test(messageOf(error))) return null;
    throw error;
  });
}

function assertSeconds(name: string, value: number): void {
  // A comparison with NaN would let everyone pass.
  if (typeof value !== "number" || !(value >= 0)) {
    throw new TypeError(`requireMfa: ${name} must be a number of seconds, 0 or more.`);
  }
}

/**
 * Resolves to the token if the session is live, and passed a second factor that the user still has.
 * Otherwise it throws an `HttpsError`, whose `details.reason` says why.
 */
export async function requireMfa(
  requestOrToken: RequestOrToken,
  { maxAgeSeconds = Infinity, minFactorAgeSeconds = DAY / SECOND }: RequireMfaOptions = {},
): Promise<DecodedIdToken> {
  assertSeconds("maxAgeSeconds", maxAgeSeconds);
  assertSeconds("minFactorAgeSeconds", minFactorAgeSeconds);
  const token = tokenOf(requestOrToken);
  if (!token?.firebase) throw await refusal("sign-in-required", "Sign in, then try again.");

  const user = await readUser(token).catch(async (cause: unknown) => {
    const error = await refusal(
      "service-unavailable",
      "Your sign-in could not be checked. Try again.",
    );
    throw Object.assign(error, { cause });
  });
  const signedInAt = token.auth_time * SECOND;
  const validSince = Date.parse(user?.tokensValidAfterTime ?? "") || 0;
  if (!user || user.disabled || !(signedInAt >= validSince)) {
    throw await refusal("session-revoked", "Your session has ended. Sign in again.");
  }

  const { sign_in_provider, sign_in_second_factor, second_factor_identifier } = token.firebase;
  const factor = user.multiFactor?.enrolledFactors.find(
    ({ uid }) => uid === second_factor_identifier,
  );
  if (!factor || !sign_in_second_factor || sign_in_provider === "custom") {
    throw await refusal("second-factor-required", "Sign in with your second factor to do this.");
  }

  // A factor of unknown age counts as new.
  const enrolledAt = Date.parse(factor.enrollmentTime ?? "") || Date.now();
  const usableAt = enrolledAt + minFactorAgeSeconds * SECOND;
  if (minFactorAgeSeconds > 0 && usableAt > Date.now()) {
    const message =
      "The second factor that you signed in with is too new. Use an older one, or wait.";
    throw await refusal("second-factor-too-new", message, { retryAt: iso(usableAt) });
  }
  if (Date.now() - signedInAt > maxAgeSeconds * SECOND) {
    throw await refusal("recent-sign-in-required", "This needs a recent sign-in. Sign in again.");
  }
  return token;
}
