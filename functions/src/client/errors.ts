import type { ErrorDetails, Issue, Reason } from "../platform/errors.js";

export type { Issue, Reason };

export type DetailsFor<R extends Reason> = ErrorDetails & { reason: R } & (R extends "invalid-input"
    ? { issues: Issue[] }
    : R extends "rate-limited" | "second-factor-too-new"
      ? { retryAt: string }
      : unknown);

export class MfaAdminError<R extends Reason = Reason> extends Error {
  override readonly name = "MfaAdminError";
  readonly reason: R;

  constructor(
    /** The web SDK's code, such as `functions/not-found`. */
    readonly code: string,
    message: string,
    readonly details: DetailsFor<R>,
    /** For a change: send it again with this, and it is made once at most. */
    readonly requestId?: string,
  ) {
    super(message);
    this.reason = details.reason;
  }
}

/** Narrows an error, and its `details`, to the given reasons, or to any of ours. */
export function isMfaAdminError<R extends Reason = Reason>(
  error: unknown,
  ...reasons: R[]
): error is MfaAdminError<R> {
  if (!(error instanceof MfaAdminError)) return false;
  return reasons.length === 0 || reasons.includes(error.reason as R);
}

/** These come from the Functions platform, before any of our code has run. */
const BEFORE_OUR_CODE: Record<string, Reason | undefined> = {
  "functions/unauthenticated": "sign-in-required",
  "functions/resource-exhausted": "service-unavailable",
  "functions/not-found": "service-unavailable",
};

export function fromCallableError(
  error: unknown,
  isChange: boolean,
  requestId: string | undefined,
): MfaAdminError {
  const { code = "functions/unknown", message = "", details } = error as Partial<MfaAdminError>;
  if (details?.reason) return new MfaAdminError(code, message, details, requestId);
  // With no answer of ours, a change may have been made all the same.
  const reason = BEFORE_OUR_CODE[code] ?? (isChange ? "outcome-unknown" : "service-unavailable");
  const text = `mfa-admin did not answer (${code}). Check the network, the region and the deploy.`;
  return new MfaAdminError(code, text, { reason }, requestId);
}
