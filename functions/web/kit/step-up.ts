// Has the signed-in user sign in again, by the provider that their session used.
import {
  browserPopupRedirectResolver,
  EmailAuthProvider,
  multiFactor,
  reauthenticateWithCredential,
  reauthenticateWithPopup,
  signOut,
  type MultiFactorResolver,
  type User,
} from "firebase/auth";
import { askForSecondStep } from "./code-screens.js";
import type { Context } from "./context.js";
import { button, element, inDialog } from "./dialog.js";
import { codeOf } from "./errors.js";
import { reloadFactors } from "./factors.js";
import { nameOfProvider, providerFor } from "./providers.js";
import { resolverFor, userMismatch } from "./second-step.js";

/** What an error asks for. Security rules don't say why they deny, so theirs is `unknown`. */
export type Need = "factor" | "recent" | "unknown";

interface ActionError {
  code?: string;
  details?: { reason?: string; retryAt?: string };
}

export function needOf(error: unknown): Need | undefined {
  const { code, details } = (error ?? {}) as ActionError;
  if (details?.reason === "recent-sign-in-required" || code === "auth/requires-recent-login")
    return "recent";
  if (details?.reason === "second-factor-required") return "factor";
  return code === "permission-denied" || code === "storage/unauthorized" ? "unknown" : undefined;
}

/** From when the session's factor is old enough, if `error` says that it is too new. */
export function getRetryTime(error: unknown): number | undefined {
  const { details } = (error ?? {}) as ActionError;
  if (details?.reason !== "second-factor-too-new") return undefined;
  return Date.parse(details.retryAt ?? "") || undefined;
}

export function showRetryTime(context: Context, retryTime: number): void {
  const { say, language } = context;
  const format = new Intl.DateTimeFormat(language, { dateStyle: "long", timeStyle: "short" });
  // Rounded up, so that the minute shown is not too early.
  const time = format.format(Math.ceil(retryTime / 60_000) * 60_000);
  inDialog<void>(context, say("home.title"), (dialog, resolve) =>
    dialog.show(
      element("p", {}, say("stepUp.tooNew", { time })),
      button("primary", say("codes.done"), resolve),
    ),
  ).catch(() => undefined);
}

/** Sessions by these providers can't have a second step. */
export function canStepUp(providerId: string | null): providerId is string {
  return providerId !== null && !["anonymous", "custom", "phone"].includes(providerId);
}

/** Resolves if the user wants to sign in again all the same: this session may predate their factor. */
async function sendToEnrol(context: Context, need: Need): Promise<void> {
  const { say, ui, accountLink } = context;
  const href = accountLink("");
  if (ui.enroll) return ui.enroll({ accountUrl: href });
  return inDialog(context, say("home.title"), (dialog, resolve) =>
    dialog.show(
      element("p", {}, say(need === "factor" ? "stepUp.needed" : "stepUp.deniedWithoutFactor")),
      href && element("p", {}, say("stepUp.signInThere")),
      href && element("a", { class: "primary", href }, say("stepUp.setUp")),
      element("p", { class: "note" }, say("stepUp.already")),
      button("", say("stepUp.again"), resolve),
    ),
  );
}

/** Resolves to the second step that is still to do, if there is one. */
function firstStep(
  context: Context,
  user: User,
  providerId: string,
  need: Need,
): Promise<MultiFactorResolver | null> {
  const { auth, say, ui } = context;
  const outcomeOf = (signingIn: Promise<unknown>): Promise<MultiFactorResolver | null> =>
    signingIn.then(
      () => null,
      (error: unknown) => resolverFor(auth, error, user),
    );
  if (ui.reauthenticate) return outcomeOf(ui.reauthenticate({ providerId }));
  return inDialog(context, say("again.title"), (dialog, resolve) => {
    const about = element("p", {}, say(need === "unknown" ? "stepUp.denied" : "again.about"));
    if (providerId !== "password") {
      // Nothing may be awaited between the click and the pop-up.
      const label = say("signIn.provider", { provider: nameOfProvider(providerId) });
      const popUp = (): Promise<unknown> =>
        reauthenticateWithPopup(user, providerFor(providerId), browserPopupRedirectResolver);
      return dialog.show(
        about,
        dialog.form([], label, () => outcomeOf(popUp()).then(resolve)),
      );
    }
    const email = user.email ?? "";
    const name = element("input", {
      value: email,
      readonly: "",
      autocomplete: "username",
      dir: "ltr",
    });
    const password = element("input", {
      type: "password",
      autocomplete: "current-password",
      required: "",
    });
    const fields = [
      element("label", {}, say("page.email"), name),
      element("label", {}, say("signIn.password"), password),
    ];
    const submit = (): Promise<unknown> =>
      reauthenticateWithCredential(user, EmailAuthProvider.credential(email, password.value));
    dialog.show(
      about,
      dialog.form(fields, say("again.submit"), () => outcomeOf(submit()).then(resolve)),
    );
  });
}

/** The SDK's list is as old as the session, and the last factor may have been removed since. */
async function hasFactor(user: User): Promise<boolean> {
  if (multiFactor(user).enrolledFactors.length === 0) return false;
  return (await reloadFactors(user)).length > 0;
}

export async function signInAgain(
  context: Context,
  user: User,
  providerId: string,
  need: Need,
): Promise<void> {
  const { auth } = context;
  const { uid } = user;
  if (need !== "recent" && !(await hasFactor(user))) await sendToEnrol(context, need);
  // The SDK sends `auth.tenantId`, not the user's, and it is `null` after a reload.
  const { tenantId } = auth;
  auth.tenantId = user.tenantId;
  let isCancelled = false;
  try {
    const resolver = await firstStep(context, user, providerId, need);
    if (resolver) await askForSecondStep(context, resolver);
  } catch (error) {
    isCancelled = codeOf(error ?? {}) === "mfa/cancelled";
    throw error;
  } finally {
    if (auth.tenantId === user.tenantId) auth.tenantId = tenantId;
    // No other user stays signed in, unless the app signed them in, which cancels the dialog.
    const token = isCancelled ? undefined : await auth.currentUser?.getIdTokenResult();
    if (token && token.claims.sub !== uid) await signOut(auth);
  }
  if (auth.currentUser?.uid !== uid) throw userMismatch();
}
