import type { AuthBlockingEvent } from "firebase-functions/v2/identity";
import { isFederated } from "../model/classify.js";
import { decide, NO_ALLOWANCES, policyOf } from "../model/policy.js";
import { pausedClaims, type SessionClaims } from "../model/session-claims.js";
import type { PolicyState } from "../model/types/policy.js";
import { toAccount, type Account } from "../platform/auth/account.js";
import { log } from "../platform/log.js";
import { settings } from "../platform/settings/settings.js";

export type { PolicyState };

export interface SignInResult {
  sessionClaims: SessionClaims;
}

/** A mailed link counts as a password, as it does in Auth. */
function providerUsed({
  eventType,
  additionalUserInfo,
}: Partial<AuthBlockingEvent>): string | undefined {
  const method = eventType?.split(":")[1] ?? additionalUserInfo?.providerId;
  return method === "emailLink" ? "password" : method;
}

/** The provider of the sign-in at hand is among theirs, though Auth links a new one only afterwards. */
function accountOf(
  user: NonNullable<AuthBlockingEvent["data"]>,
  providerId: string | undefined,
): Account {
  const { creationTime, lastSignInTime } = user.metadata;
  const raw = {
    localId: user.uid,
    email: user.email,
    emailVerified: user.emailVerified,
    disabled: user.disabled,
    customAttributes: JSON.stringify(user.customClaims),
    providerUserInfo: [...(user.providerData ?? []), ...(providerId ? [{ providerId }] : [])],
    mfaInfo: user.multiFactor?.enrolledFactors.map(({ uid }) => ({ mfaEnrollmentId: uid })),
    // An account that this very sign-in creates may have no time yet.
    createdAt: Date.parse(creationTime) || (lastSignInTime ? undefined : Date.now()),
  };
  return toAccount(raw, user.tenantId ?? null);
}

/**
 * The enrolment check, for a `beforeUserSignedIn` function. With `MFA_ENFORCE=block` it throws
 * for an overdue user; with `off` or `paused` it checks nothing.
 */
export async function checkSignIn(event: AuthBlockingEvent): Promise<SignInResult> {
  const current = settings();
  const enforcement = current.MFA_ENFORCE;
  if (enforcement === "paused") return { sessionClaims: pausedClaims() };
  if (enforcement === "off" || !event.data) return { sessionClaims: {} };
  const provider = providerUsed(event);
  const account = accountOf(event.data, provider);
  // Users who have a factor, or need none, load no SDK and cause no I/O: no outage of ours can lock them out.
  const byDates = decide(account, NO_ALLOWANCES, policyOf(current), Date.now());
  if (byDates.state === "enrolled") return { sessionClaims: { mfaState: "enrolled" } };
  if (byDates.state === "not-required") {
    const trusted = current.MFA_TRUSTED_PROVIDERS;
    const hasOtherWay = trusted.includes(provider ?? "") && !isFederated(account, trusted);
    return {
      sessionClaims: { mfaState: "not-required", ...(hasOtherWay && { mfaFederated: false }) },
    };
  }
  const { isFederatedButForLink, policyStatusAtSignIn } = await import("../policy/status.js");
  if (await isFederatedButForLink(account, provider)) {
    return { sessionClaims: { mfaState: "not-required" } };
  }
  const { state, enrollBy, baseEnrollBy, verified } = await policyStatusAtSignIn(account, byDates);

  if (enforcement === "block" && state === "overdue") {
    log("WARNING", "mfa.signIn.blocked", {
      uid: account.uid,
      tenantId: account.tenantId,
      verified,
    });
    const { refusalFor } = await import("./refusal.js");
    throw await refusalFor(account, { enrollBy, verified }, event.locale);
  }
  return {
    sessionClaims: {
      mfaState: state,
      ...(enrollBy !== null && { mfaEnrollBy: enrollBy }),
      ...(baseEnrollBy !== enrollBy && { mfaBaseEnrollBy: baseEnrollBy ?? 0 }),
    },
  };
}
