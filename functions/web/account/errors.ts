// Our callables' errors, in a user's words.
import { isMfaAdminError, type Reason } from "mfa-admin/client";
import { say } from "../lib/say.js";
import type { PlainKey } from "../lib/words.js";

const REASONS: Partial<Record<Reason, PlainKey>> = {
  "recovery-refused": "error.recovery",
  "link-refused": "error.disputeLink",
  "sign-in-required": "error.signedOut",
  "session-revoked": "error.signedOut",
  "second-factor-required": "error.confirmFirst",
  "recent-sign-in-required": "error.confirmFirst",
  "service-unavailable": "error.later",
  "rate-limited": "error.tooMany",
  "user-busy": "error.later",
  "outcome-unknown": "error.unknown",
};

export function messageForUser(error: unknown): string | undefined {
  if (!isMfaAdminError(error)) return undefined;
  const [issue] = error.details.issues ?? [];
  if (issue?.path === "email") return say("error.email");
  if (issue?.path === "code") return say("error.oneCode");
  if (issue?.path === "tenantId") return say("error.address");
  const key = REASONS[error.reason];
  return key ? say(key) : say("error.other", { code: error.details.errorId ?? error.reason });
}

/** Whether the request that failed with `error` may have taken effect. */
export function isOutcomeUnknown(error: unknown): boolean {
  return (
    !isMfaAdminError(error) ||
    isMfaAdminError(error, "outcome-unknown", "service-unavailable", "internal")
  );
}
