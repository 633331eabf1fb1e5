/** Every reason a call can fail with, and the callable error code it travels under. */
export const ERROR_CODES = {
  "sign-in-required": "unauthenticated",
  "session-revoked": "unauthenticated",
  "admin-required": "permission-denied",
  "second-factor-required": "permission-denied",
  "recent-sign-in-required": "permission-denied",
  "self-change-forbidden": "permission-denied",
  "second-factor-too-new": "permission-denied",
  "target-protected": "permission-denied",
  "wrong-tenant": "permission-denied",
  "recovery-refused": "permission-denied",
  "link-refused": "permission-denied",
  "invalid-input": "invalid-argument",
  "user-not-found": "not-found",
  "factor-not-found": "not-found",
  "report-not-found": "not-found",
  "tenant-not-found": "not-found",
  "user-exists": "already-exists",
  "email-not-verified": "failed-precondition",
  "unsupported-first-factor": "failed-precondition",
  "too-many-factors": "failed-precondition",
  "would-lose-factor": "failed-precondition",
  "mfa-not-enabled": "failed-precondition",
  "tenant-disabled": "failed-precondition",
  "approval-required": "failed-precondition",
  "cannot-undo": "failed-precondition",
  "version-mismatch": "aborted",
  "user-busy": "aborted",
  "rate-limited": "resource-exhausted",
  "service-unavailable": "unavailable",
  "outcome-unknown": "unavailable",
  internal: "internal",
} as const;

export type Reason = keyof typeof ERROR_CODES;

export interface Issue {
  path: string;
  message: string;
}

export interface ErrorDetails {
  /** With `invalid-input`. */
  issues?: Issue[];
  /** With `internal`: the id to find in the logs. */
  errorId?: string;
  /** With `outcome-unknown`: the audit entry that will show how the change ended. */
  auditId?: string;
  /** With `rate-limited` and `second-factor-too-new`. */
  retryAt?: string;
  /** With `approval-required`, when the request has been decided, used or has expired already. */
  approvalStatus?: string;
  /** With `admin-required`, when the help desk would shorten an exemption. */
  exemptUntil?: string;
}

/** The message of an `internal` error is for operators: it is logged, and never sent to a client. */
export class MfaError extends Error {
  constructor(
    readonly reason: Reason,
    message: string,
    readonly details: ErrorDetails = {},
  ) {
    super(message);
  }
}

export function invalidInput(...issues: Issue[]): MfaError {
  const listed = issues.map(({ path, message }) => (path ? `${path}: ${message}` : message));
  return new MfaError("invalid-input", `Invalid input. ${listed.join(" ")}`, { issues });
}

export function hasReason(error: unknown, ...reasons: Reason[]): error is MfaError {
  return error instanceof MfaError && reasons.includes(error.reason);
}

/** Whether trying again could help. */
export function isTransient(error: unknown): boolean {
  return hasReason(error, "service-unavailable");
}

/** Reads a property of a thrown value, which can be anything. */
export function fieldOf(error: unknown, name: string): unknown {
  return typeof error === "object" && error !== null ? Reflect.get(error, name) : undefined;
}

export function messageOf(error: unknown): string {
  const message = fieldOf(error, "message");
  return typeof message === "string" ? message : String(error);
}
