import {
  hasOnlyUnsupportedProviders,
  type Account,
  type HeldFactor,
} from "../platform/auth/account.js";
import { invalidInput, MfaError } from "../platform/errors.js";
import type { Actor } from "./types/actor.js";
import { missingFrom, versionOf } from "./view.js";

const MAX_FACTORS = 5;

function assertMayEnrol(account: Account): void {
  const anonymous = account.email === null && account.providers.length === 0;
  if (anonymous || hasOnlyUnsupportedProviders(account)) {
    throw new MfaError(
      "unsupported-first-factor",
      "Phone, anonymous and Game Center sign-in can't have a second factor. " +
        "Give the user a password or another provider first.",
    );
  }
  if (account.email === null || !account.emailVerified) {
    const message = "A second factor needs a verified email. Verify the user's email first.";
    throw new MfaError("email-not-verified", message);
  }
}

/** Production's rules, which the emulator does not check. Removing is never held to them. */
export function assertAllowed(account: Account, next: HeldFactor[]): void {
  if (versionOf(next) === versionOf(account.factors)) return;
  if (missingFrom(account.factors, next).length > 0) {
    assertMayEnrol(account);
    if (next.length > MAX_FACTORS) {
      const message = `A user can have at most ${MAX_FACTORS} second factors. Remove one first.`;
      throw new MfaError("too-many-factors", message);
    }
  }
  const unwritable = next.find(({ factorId }) => factorId !== "phone");
  if (unwritable) {
    const kind = unwritable.factorId === "totp" ? "a TOTP factor" : "a factor of an unknown kind";
    throw new MfaError(
      "would-lose-factor",
      `The user has ${kind}, which Firebase would delete in any edit of the list. Nothing was ` +
        "changed. Have the user make this change in the app, or first remove that factor " +
        `(uid ${unwritable.uid}) with removeSecondFactor, or all factors with unenrollUser.`,
    );
  }
}

/** A passkey signs in without a second factor, and only the user knows whether one was on the lost device. */
export function assertPasskeysDecided(
  { passkeys }: Account,
  removePasskeys: boolean | undefined,
  actor: Actor,
): void {
  if (passkeys.length === 0 || removePasskeys !== undefined) return;
  const [remove, keep] =
    actor.kind === "cli"
      ? ["--remove-passkeys", "--no-remove-passkeys"]
      : ["removePasskeys: true", "removePasskeys: false"];
  throw invalidInput({
    path: "removePasskeys",
    message: `The user has a passkey, which signs in without a second factor. If it may be on the lost device, pass ${remove}. To keep it, pass ${keep}.`,
  });
}
