// Auth's errors, as messages that say what to do.
import type { PlainKey, Translate } from "../../src/messages/catalogue.js";

/** An error whose meaning depends on where it came up, and has been decided there. */
export class Explained extends Error {
  constructor(readonly key: PlainKey) {
    super(key);
  }
}

/** By the web SDK's code, without `auth/`. */
const AUTH: Record<string, PlainKey> = {
  "invalid-credential": "error.wrongSignIn",
  "wrong-password": "error.wrongSignIn",
  "user-not-found": "error.wrongSignIn",
  "invalid-email": "error.email",
  "invalid-tenant-id": "error.address",
  "tenant-id-mismatch": "error.address",
  "user-disabled": "error.disabled",
  "tenant-disabled": "error.disabled",
  "user-mismatch": "error.otherAccount",
  "user-token-expired": "error.signedOut",
  "invalid-user-token": "error.signedOut",
  "requires-recent-login": "error.confirmFirst",
  "operation-not-allowed": "error.switchedOff",
  "admin-restricted-operation": "error.switchedOff",
  "too-many-requests": "error.tooMany",
  "quota-exceeded": "error.tooMany",
  "network-request-failed": "error.network",
  "error-code:-47": "error.slowCheck",
  "popup-blocked": "error.popupBlocked",
  "web-storage-unsupported": "error.popupBlocked",
  "operation-not-supported-in-this-environment": "error.popupBlocked",
  "popup-closed-by-user": "error.popupClosed",
  "cancelled-popup-request": "error.popupClosed",
  "invalid-action-code": "error.usedLink",
  "expired-action-code": "error.usedLink",
  "invalid-verification-code": "error.wrongCode",
  "code-expired": "error.expiredCode",
  "invalid-verification-id": "error.expiredCode",
  "totp-challenge-timeout": "error.tooSlow",
  "invalid-multi-factor-session": "error.tooSlow",
  "invalid-mfa-enrollment-id": "error.methodGone",
  "multi-factor-info-not-found": "error.methodGone",
  "invalid-phone-number": "error.phone",
  "second-factor-already-in-use": "error.added",
  "maximum-second-factor-count-exceeded": "error.full",
  "unverified-email": "error.unverified",
  "unsupported-first-factor": "error.firstStep",
  "error-code:-39": "error.smsRefused",
  "invalid-app-credential": "error.robotCheck",
  "captcha-check-failed": "error.robotCheck",
};

/** The project does not trust this page's address, or its key. */
const NOT_SET_UP =
  /^(unauthorized-(domain|continue-uri)|requests-(from|to)-|api-key-|invalid-api-key)/;

export function codeOf(error: unknown): string {
  const { code } = error as { code?: unknown };
  return typeof code === "string" ? code.replace(/^auth\//, "") : "";
}

export function messageOf(error: unknown): string {
  return (error as Partial<Error>).message ?? "";
}

export function keyOf(error: unknown): PlainKey | undefined {
  return error instanceof Explained ? error.key : AUTH[codeOf(error)];
}

/** For a `catch`: gives some of Auth's codes the meaning that they have at this step. */
export function meaning(keys: Record<string, PlainKey>): (error: unknown) => never {
  return (error) => {
    const key = keys[codeOf(error)];
    throw key ? new Explained(key) : error;
  };
}

/** A sign-in function's refusal is inside the message, as JSON. */
export function refusalIn(error: unknown): string | undefined {
  const quoted = /"message":\s*("(?:[^"\\]|\\["\\/bfnrt]|\\u[\da-f]{4})*")/i.exec(
    messageOf(error),
  )?.[1];
  return quoted && (JSON.parse(quoted) as string);
}

export function describeAuthError(error: unknown, say: Translate): string {
  const key = keyOf(error);
  if (key) return say(key);
  if (NOT_SET_UP.test(codeOf(error))) return say("error.notSetUp", { host: location.hostname });
  if (messageOf(error).includes("deadline exceeded")) return say("error.slowCheck");
  return refusalIn(error) ?? say("error.other", { code: codeOf(error) || (error as Error).name });
}
