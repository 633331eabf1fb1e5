// Our errors, as messages for staff.
import { isMfaAdminError, MfaAdminError, type Reason } from "mfa-admin/client";
import { codeOf } from "../kit/errors.js";
import { relative } from "../lib/words.js";

/** The page shows something that has changed since it was loaded. */
export class StalePage extends Error {}

const SIGN_IN_AGAIN = "Sign out, and sign in again.";

/** The SDK adds the HTTP status to a message. */
function serversWords({ message }: MfaAdminError): string {
  return message.replace(/ \[\d+\]$/, "");
}

const REASONS: Record<Reason, string | ((error: MfaAdminError) => string)> = {
  "sign-in-required": `You are not signed in. ${SIGN_IN_AGAIN}`,
  "session-revoked": `Your session has ended. ${SIGN_IN_AGAIN}`,
  "admin-required": ({ details }) =>
    details.exemptUntil
      ? "They are exempt for longer already, which only an admin can shorten."
      : "Your role does not allow this. Ask an admin.",
  "second-factor-required":
    "Staff must sign in with a second factor. Sign in again with yours. If you have none, ask whoever runs this project to add your phone with “mfa-admin enroll”.",
  "second-factor-too-new": ({ details }) =>
    `The factor that you signed in with is too new. Use an older one, or come back ${relative(details.retryAt ?? "")}.`,
  "recent-sign-in-required": "This needs a recent sign-in. Try again, and confirm that it is you.",
  "self-change-forbidden": "You can't do this to your own account or request. Ask another admin.",
  "wrong-tenant": "This is outside your tenant. Ask an admin of the project.",
  "target-protected": "The help desk can't change a member of staff. Ask an admin.",
  "cannot-undo": serversWords,
  "recovery-refused": serversWords,
  "link-refused": serversWords,
  "invalid-input": ({ details }) =>
    details.issues?.map(({ path, message }) => `${FIELDS[path] ?? path}: ${message}`).join(" ") ??
    "Check what you typed.",
  "user-not-found": "There is no such user. Search for them again.",
  "factor-not-found": "That factor is gone already. Close this, and look at the user again.",
  "report-not-found":
    "There is no such report, or its rows have expired. Choose another, or run one.",
  "tenant-not-found": "There is no such tenant. Check its id.",
  "tenant-disabled": "This tenant is suspended. Ask for it to be enabled in Identity Platform.",
  "user-exists": "That user exists already. Search for them.",
  "email-not-verified": "The user's email is not verified. Have them verify it, then try again.",
  "unsupported-first-factor":
    "This user's way of signing in can't have a second factor. They need a password or another provider first.",
  "too-many-factors": "The user has five factors, which is the most. Remove one first.",
  "would-lose-factor":
    "Firebase can't make this edit without deleting the user's authenticator app. Have them make it in the app, or remove that factor first.",
  "mfa-not-enabled":
    "MFA is not switched on for this project. Ask whoever runs it to switch it on.",
  "approval-required": ({ details }) =>
    details.approvalStatus
      ? `This request is ${details.approvalStatus} already, so your decision was not recorded.`
      : "This needs a second admin's approval, and has none that is still good. Ask for a new one.",
  "version-mismatch":
    "The user's factors have changed since you looked. This change was not made: check them, and start again.",
  "user-busy": "Someone else is changing this user. Try again in a moment.",
  "rate-limited": ({ details }) =>
    `You have reached a limit. Try again ${relative(details.retryAt ?? "")}, or ask another admin.`,
  "service-unavailable":
    "The service is not answering, so this change was not made. Try again shortly.",
  "outcome-unknown":
    "No answer came, so this may or may not have been done. Repeat it: that is safe, and does it once at most.",
  internal: ({ details }) =>
    `Something went wrong. Give the code ${details.errorId} to whoever runs this project.`,
};

const FIELDS: Record<string, string> = {
  phoneNumber: "Phone number",
  displayName: "Name",
  expiresAt: "Length",
  reason: "Reason",
  tenantId: "Tenant",
  query: "Search",
  from: "From",
  to: "To",
};

export function messageForStaff(error: unknown): string | undefined {
  if (codeOf(error) === "invalid-tenant-id") return REASONS["tenant-not-found"] as string;
  if (error instanceof StalePage) return error.message;
  if (!isMfaAdminError(error)) return undefined;
  const describe = REASONS[error.reason];
  return typeof describe === "string" ? describe : describe(error);
}
