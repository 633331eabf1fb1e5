import { fieldOf, invalidInput, MfaError, type Reason } from "../errors.js";
import { unavailable } from "../retry.js";

/** What a failed request says about its effect. */
export type Effect =
  | "none" // Auth refused it.
  | "possible" // It is over, and may have taken effect.
  | "in-flight"; // It timed out, and may yet take effect.

export class AuthError extends MfaError {
  constructor(
    meaning: MfaError,
    readonly effect: Effect,
    /** The HTTP status, or 0 when no answer came. */
    readonly status = 0,
    readonly serverCode = "",
  ) {
    super(meaning.reason, meaning.message, meaning.details);
  }
}

export function userNotFound(): MfaError {
  const advice = "Check the uid or email, and the tenantId.";
  return new MfaError("user-not-found", `There is no such user. ${advice}`);
}

const as = (reason: Reason, message: string): MfaError => new MfaError(reason, message);
const field = (path: string, message: string): MfaError => invalidInput({ path, message });

const NOT_ENABLED =
  "Multi-factor authentication is not available on this project. Upgrade it to Identity " +
  "Platform, and switch on SMS multi-factor under Authentication > Sign-in method.";

/** Auth's own codes. The SDK would turn several of them into `auth/internal-error`. */
const TABLE: [codes: string[], meaning: MfaError][] = [
  [["USER_NOT_FOUND", "EMAIL_NOT_FOUND"], userNotFound()],
  [
    ["TENANT_NOT_FOUND", "INVALID_TENANT_ID", "TENANT_DELETED"],
    as("tenant-not-found", "There is no such tenant. Check the tenantId."),
  ],
  [
    // The second is the emulator's word for it.
    ["TENANT_DISABLED", "PROJECT_DISABLED"],
    as("tenant-disabled", "The tenant is suspended. Enable it in Identity Platform first."),
  ],
  [["DUPLICATE_LOCAL_ID"], as("user-exists", "A user has this uid already. Choose another.")],
  [
    ["EMAIL_EXISTS", "DUPLICATE_EMAIL"],
    as("user-exists", "A user has this email already. Change that user instead."),
  ],
  [
    ["PHONE_NUMBER_EXISTS"],
    as("user-exists", "A user signs in with this phoneNumber already. Choose another."),
  ],
  [["UNVERIFIED_EMAIL"], as("email-not-verified", "Verify the user's email, then try again.")],
  [
    ["UNSUPPORTED_FIRST_FACTOR"],
    as("unsupported-first-factor", "Link a password or an identity provider to the user first."),
  ],
  [
    ["SECOND_FACTOR_LIMIT_EXCEEDED"],
    as("too-many-factors", "The user has as many factors as Auth allows. Remove one first."),
  ],
  [
    ["UNSUPPORTED_SECOND_FACTOR"],
    as("would-lose-factor", "Auth can't write one of these factors. Remove that one first."),
  ],
  [
    ["MFA_ENROLLMENT_NOT_FOUND"],
    as("factor-not-found", "The user has no such factor. Read the user again."),
  ],
  [
    ["OPERATION_NOT_ALLOWED", "CONFIGURATION_NOT_FOUND", "MFA_NOT_ENABLED", "BILLING_NOT_ENABLED"],
    as("mfa-not-enabled", NOT_ENABLED),
  ],
  [["SECOND_FACTOR_EXISTS"], field("phoneNumber", "Auth says that this is enrolled already.")],
  [
    ["INVALID_MFA_PHONE_NUMBER", "INVALID_PHONE_NUMBER"],
    field("phoneNumber", "Auth does not accept this number."),
  ],
  [
    ["INVALID_MFA_ENROLLMENT_ID", "DUPLICATE_MFA_ENROLLMENT_ID"],
    field("enrolledFactors", "Auth does not accept a factor's uid."),
  ],
  [["INVALID_EMAIL"], field("email", "Auth does not accept this address.")],
  [
    ["WEAK_PASSWORD", "PASSWORD_DOES_NOT_MEET_REQUIREMENTS"],
    field("password", "It does not meet the project's password policy."),
  ],
  [["INVALID_DISPLAY_NAME"], field("displayName", "Auth does not accept this name.")],
  [["INVALID_PROFILE_ATTRIBUTE"], field("photoURL", "Auth does not accept this profile.")],
  [["INVALID_PAGE_SELECTION"], field("pageToken", "It has lapsed. Start from the first page.")],
  [["QUOTA_EXCEEDED", "TOO_MANY_ATTEMPTS_TRY_LATER"], unavailable("Firebase Auth")],
];

function meaningOf(status: number, code: string): MfaError {
  const known = TABLE.find(([codes]) => codes.includes(code));
  if (known) return known[1];
  if (status === 429 || status >= 500) return unavailable("Firebase Auth");
  const denied = status === 401 || status === 403;
  const advice = denied ? " A permission is missing: see the roles in docs/deploy-by-hand.md." : "";
  return as("internal", `Firebase Auth refused the request (${status} ${code}).${advice}`);
}

function effectOf(status: number): AuthError["effect"] {
  if (status === 504) return "in-flight";
  return status >= 500 ? "possible" : "none";
}

/** The leading code of the server's message. The rest is dropped: it can quote a phone number. */
function serverCodeOf(response: unknown): string {
  const text = String(fieldOf(response, "text"));
  const code = /"message":\s*"([A-Z_]{4,})\b/.exec(text) ?? /"status":\s*"([A-Z_]+)"/.exec(text);
  return code?.[1] ?? "";
}

/** Translates a failure of the SDK's HTTP client. */
export function toAuthError(error: unknown): AuthError {
  const response = fieldOf(error, "response");
  const status = fieldOf(response, "status");
  if (typeof status === "number") {
    const code = serverCodeOf(response);
    return new AuthError(meaningOf(status, code), effectOf(status), status, code);
  }
  const code = fieldOf(error, "code");
  if (code === "app/invalid-credential") {
    const advice = "Run `gcloud auth application-default login`, or set the emulator variables.";
    return new AuthError(as("internal", `No usable Google credentials. ${advice}`), "none");
  }
  const effect = code === "app/network-timeout" ? "in-flight" : "possible";
  return new AuthError(unavailable("Firebase Auth"), effect);
}
