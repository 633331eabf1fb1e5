// Edits custom claims as text. JSON.parse would round another claim's integer over 2^53.
import { applyEdits, modify } from "jsonc-parser";
import { claimNamed, findClaimPath } from "../platform/auth/claim-rule.js";
import { invalidInput } from "../platform/errors.js";

/** Sets the claim `name` to `true`. Throws if that would replace a value that is not a boolean. */
export function addClaim(text: string, name: string): string {
  const value = claimNamed(JSON.parse(text), name) ?? false;
  if (typeof value === "boolean") return applyEdits(text, modify(text, [name], true, {}));
  throw invalidInput({
    path: "",
    message: `The user's claim ${JSON.stringify(name)} holds a value that is not a boolean, which this would overwrite. If your app uses that claim, set MFA_ADMIN_CLAIM to another name, such as mfaAdmin. Otherwise delete the claim first.`,
  });
}

/** Deletes the claim `name` wherever it is `true`: under its whole name, and along its path. */
export function removeClaim(text: string, name: string): string {
  const claims: unknown = JSON.parse(text);
  const path = findClaimPath(claims, name);
  if (!path || claimNamed(claims, name) !== true) return text;
  return removeClaim(applyEdits(text, modify(text, path, undefined, {})), name);
}
