// From what went wrong in a step to its likely cause, and the remedy.
import { messageOf } from "../../platform/errors.js";
import { Refused } from "./visitor.js";

export interface Finding {
  status: "ok" | "fail" | "skipped";
  text: string;
  /** The step applies to this project, but could not be tried. */
  isUnproven?: boolean;
}

/** Ends a step that tests something which this project has switched off. */
export class NotApplicable extends Error {}

/** Ends a step that applies to this project, but can't be tried from here. */
export class Unproven extends Error {}

const APP_CHECK = "App Check is enforced, which only a browser can pass. Try the pages by hand.";

const UNTRIABLE: [RegExp, string][] = [
  [/app check/i, APP_CHECK],
  [
    /RECAPTCHA/,
    "reCAPTCHA guards the sign-in, which only a browser can pass. Try the pages by hand.",
  ],
  [/PASSWORD_LOGIN_DISABLED|^OPERATION_NOT_ALLOWED$/, "Sign-in with a password is off."],
];

const AUTH_REMEDIES: [RegExp, string][] = [
  [
    /referr?er/i,
    "The web key is restricted to other sites. Add the pages' domain to its websites, under APIs & Services > Credentials.",
  ],
  [
    /API.key|are blocked/i,
    "Check MFA_WEB_API_KEY, and that the key may use the Identity Toolkit API.",
  ],
  [
    /INVALID_LOGIN_CREDENTIALS|EMAIL_NOT_FOUND/,
    "The web key is probably another project's. Check MFA_WEB_API_KEY.",
  ],
  [
    /BLOCKING_FUNCTION|Error code: 47/,
    "A sign-in function refused, or was too slow. Read its log, and keep it warm: MFA_SIGN_IN_MIN_INSTANCES=1.",
  ],
  [/MFA not enabled/, "Switch it on: npm run deploy -- --factors totp"],
  [/INVALID_CODE/, "This computer's clock is probably wrong. Set it."],
  [/QUOTA_EXCEEDED|TOO_MANY/, "Auth's quota is used up. Wait some minutes."],
];

function remedyFor({ by, status, message, reason }: Refused): string {
  if (status === 0) return "Check the network, and MFA_REGION.";
  if (by === "auth") {
    return AUTH_REMEDIES.find(([sign]) => sign.test(message))?.[1] ?? "Run `mfa-admin doctor`.";
  }
  if (reason === "invalid-input")
    return "The deployed settings are older than these. Run: npm run deploy";
  if (reason)
    return "The functions' account may lack a role. Read the function's log, and run: npm run deploy";
  if (status === 404) return "The function is not deployed in MFA_REGION. Run: npm run deploy";
  // Cloud Run answers 401 to a request with an ID token, and 403 to one without.
  if (status === 401 || status === 403)
    return "Nobody may call the function. `mfa-admin doctor` gives the command that opens it.";
  if (status === 503)
    return "The function has no MFA_WEB_API_KEY, or does not start. Run: npm run deploy";
  return "Read the function's log.";
}

/** Why a refusal says nothing about whether the project works, if that is so. */
export function whyUntriable(error: unknown): string | undefined {
  if (error instanceof Unproven) return error.message;
  if (!(error instanceof Refused)) return undefined;
  // With a good token, only App Check gives this answer before our code runs.
  if (error.by === "function") return error.message === "Unauthenticated" ? APP_CHECK : undefined;
  return UNTRIABLE.find(([sign]) => sign.test(error.message))?.[1];
}

export function findingFor(error: unknown): Finding {
  if (error instanceof NotApplicable) return { status: "skipped", text: error.message };
  const why = whyUntriable(error);
  if (why) return { status: "skipped", text: why, isUnproven: true };
  if (!(error instanceof Refused)) return { status: "fail", text: messageOf(error) };
  return { status: "fail", text: `${error.message.replace(/\.$/, "")}. ${remedyFor(error)}` };
}
