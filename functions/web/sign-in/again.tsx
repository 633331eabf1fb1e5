// Asks for a recent sign-in in place, over whatever is being typed.
import type { Reason } from "mfa-admin/client";
import { isMfaAdminError } from "mfa-admin/client";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { codeOf } from "../kit/errors.js";
import { useBack } from "../lib/back.js";
import { auth } from "../lib/firebase.js";
import { say } from "../lib/say.js";
import { Dialog } from "../ui/dialog.js";
import { SignInForm } from "./first-factor.js";
import { startOver } from "./mailed-link.js";

let ask: (() => Promise<boolean>) | undefined;

/** Sends a change and, if the sign-in is too old for it, sends it again after a new one. */
export async function withRecentSignIn<Result>(
  send: () => Promise<Result>,
  ...alsoAfter: Reason[]
): Promise<Result> {
  try {
    return await send();
  } catch (error) {
    if (codeOf(error) === "user-token-expired") await startOver();
    const isTooOld =
      isMfaAdminError(error, "recent-sign-in-required", ...alsoAfter) ||
      codeOf(error) === "requires-recent-login";
    if (isTooOld && (await ask?.())) return send();
    throw error;
  }
}

export function SignInAgain(): VNode | null {
  const [waiting, setWaiting] = useState<((isConfirmed: boolean) => void)[]>([]);
  useEffect(() => {
    ask = () => new Promise((resolve) => setWaiting((others) => [...others, resolve]));
    return () => (ask = undefined);
  }, []);
  const end = (isConfirmed: boolean): void => {
    for (const resolve of waiting) resolve(isConfirmed);
    setWaiting([]);
  };
  // A link in the dialog, such as "Lost your phone?", leads to a page that would open behind it.
  useEffect(() => {
    const leave = (): void => end(false);
    addEventListener("hashchange", leave);
    return () => removeEventListener("hashchange", leave);
  }, [waiting]);
  useBack(() => end(false), waiting.length > 0);
  if (waiting.length === 0 || !auth.currentUser) return null;
  return (
    <Dialog
      title={say("again.title")}
      about={say("again.about")}
      isLayered
      onClose={() => end(false)}
    >
      <SignInForm user={auth.currentUser} onDone={() => end(true)} />
    </Dialog>
  );
}
