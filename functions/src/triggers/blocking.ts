import type { BlockingFunction } from "firebase-functions/v1";
import { beforeUserSignedIn } from "firebase-functions/v2/identity";
import { pausedClaims } from "../model/session-claims.js";
import { settings } from "../platform/settings/settings.js";
import { isolated, ownOptions } from "./options.js";

export function signInFunction(): BlockingFunction | undefined {
  const { MFA_ENFORCE, MFA_SIGN_IN_FUNCTION, MFA_SIGN_IN_MIN_INSTANCES } = settings();
  if (MFA_ENFORCE === "off" || !MFA_SIGN_IN_FUNCTION) return undefined;
  const options = { ...ownOptions(), timeoutSeconds: 7, minInstances: MFA_SIGN_IN_MIN_INSTANCES };
  return isolated(
    beforeUserSignedIn(options, async (event) =>
      // Paused, it loads nothing, so that no fault of ours can fail a sign-in.
      settings().MFA_ENFORCE === "paused"
        ? { sessionClaims: pausedClaims() }
        : (await import("./sign-in.js")).checkSignIn(event),
    ),
  );
}
