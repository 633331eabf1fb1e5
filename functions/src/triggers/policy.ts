// The entry `mfa-admin/policy`, for an app's own functions. It loads none of ours.
export type { SessionClaims } from "../model/session-claims.js";
export { requireMfa, type RequestOrToken, type RequireMfaOptions } from "./require-mfa.js";
export { checkSignIn, type PolicyState, type SignInResult } from "./sign-in.js";
