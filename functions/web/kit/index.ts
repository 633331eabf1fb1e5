// `mfa-admin/sign-in`: the second step and step-up for an app's own web pages. Importing it touches no `window`.
import type { Auth, UserCredential } from "firebase/auth";
import { askForSecondStep } from "./code-screens.js";
import { contextFor } from "./context.js";
import type { SignInOptions } from "./options.js";
import { getPendingUser, resolverFor } from "./second-step.js";
import { prepareTask, type SharedTask } from "./shared-task.js";
import { canStepUp, getRetryTime, needOf, showRetryTime, signInAgain } from "./step-up.js";

export type { CodeRequest, SignInOptions, SignInUi } from "./options.js";

const secondSteps = new WeakMap<Auth, SharedTask<UserCredential>>();
const stepUps = new WeakMap<Auth, SharedTask<void>>();

/** Web SDK 9 has no `authStateReady`. */
function waitForAuthState(auth: Auth): Promise<void> {
  return new Promise((resolve) => {
    const unsubscribe = auth.onAuthStateChanged(() => {
      unsubscribe();
      resolve();
    });
  });
}

/**
 * Finishes any sign-in. Where Auth asks for a second factor, it shows a dialog. Closing that rejects
 * with the `code` `mfa/cancelled`.
 */
export async function withSecondStep<Result extends UserCredential | null>(
  auth: Auth,
  signingIn: Promise<Result>,
  options: SignInOptions = {},
): Promise<Result | UserCredential> {
  const joinOrStart = prepareTask(secondSteps, auth);
  try {
    return await signingIn;
  } catch (error) {
    const resolver = resolverFor(auth, error);
    const { localId, email = null } = getPendingUser(error);
    const user = { tenantId: auth.tenantId, email };
    return joinOrStart([localId, ...resolver.hints.map(({ uid }) => uid)].join(), async () =>
      askForSecondStep(await contextFor(auth, options, user), resolver),
    );
  }
}

/**
 * Runs `action`. If it is refused for want of a second factor or a recent sign-in, or by security
 * rules, the same user signs in again, and it is run once more.
 */
export async function withStepUp<Result>(
  auth: Auth,
  action: () => Result | Promise<Result>,
  options: SignInOptions = {},
): Promise<Result> {
  await waitForAuthState(auth);
  const user = auth.currentUser;
  const joinOrStart = prepareTask(stepUps, auth);
  const runAction = async (): Promise<Result> => {
    try {
      return await action();
    } catch (error) {
      const retryTime = getRetryTime(error);
      if (retryTime && user) showRetryTime(await contextFor(auth, options, user), retryTime);
      throw error;
    }
  };
  try {
    return await runAction();
  } catch (error) {
    const need = needOf(error);
    if (!need || !user || auth.currentUser?.uid !== user.uid) throw error;
    const { signInProvider } = await user.getIdTokenResult();
    if (!canStepUp(signInProvider)) throw error;
    await joinOrStart(user.uid, async () =>
      signInAgain(await contextFor(auth, options, user), user, signInProvider, need),
    );
    if (auth.currentUser?.uid !== user.uid) throw error;
  }
  return runAction();
}
