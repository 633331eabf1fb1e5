// Helpers for an app's tests on the Auth emulator. They work in Node and in a browser.
import {
  getMultiFactorResolver,
  signInWithEmailAndPassword,
  type Auth,
  type MultiFactorError,
  type UserCredential,
} from "firebase/auth";
import {
  emulatorOf,
  importUser,
  listSentCodes,
  passSmsStep,
  TEST_PASSWORD,
  type TestUser,
} from "./auth-emulator.js";

export type { TestUser };

/** Creates a user with a verified email, in `auth.tenantId` if that is set. Nobody is signed in. */
export async function createTestUser(auth: Auth, user: TestUser): Promise<{ uid: string }> {
  return importUser(emulatorOf(auth), user);
}

/** Signs in, through the SMS step if the user has a phone, and leaves `auth.currentUser` set. */
export async function signInTestUser(
  auth: Auth,
  email: string,
  password: string = TEST_PASSWORD,
): Promise<UserCredential> {
  const emulator = emulatorOf(auth);
  try {
    return await signInWithEmailAndPassword(auth, email, password);
  } catch (error) {
    if ((error as { code?: string }).code !== "auth/multi-factor-auth-required") throw error;
    const resolver = getMultiFactorResolver(auth, error as MultiFactorError);
    const phone = resolver.hints.find(({ factorId }) => factorId === "phone");
    if (!phone) throw error;
    // The web SDK's Node build can't do the SMS step, so this stands in for its phone assertion.
    const assertion = {
      factorId: "phone" as const,
      _process: (_auth: Auth, session: { credential: string }) =>
        passSmsStep(emulator, session.credential, phone.uid),
    };
    return resolver.resolveSignIn(assertion);
  }
}

const POLL_MS = 100;
const POLLS = 50;

/**
 * The newest unused code that the emulator "sent", to `phoneNumber` if one is given. If there is
 * none yet, it waits for five seconds, because the page under test may still be asking for it.
 */
export async function readSmsCode(auth: Auth, phoneNumber?: string): Promise<string> {
  const emulator = emulatorOf(auth);
  const isWanted = (to: string): boolean =>
    phoneNumber === undefined || to.replace(/\D/g, "") === phoneNumber.replace(/\D/g, "");
  for (let poll = 0; poll < POLLS; poll++) {
    const sent = (await listSentCodes(emulator)).filter((one) => isWanted(one.phoneNumber));
    const newest = sent.at(-1);
    if (newest) return newest.code;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  throw new Error(`The Auth emulator has sent no code${phoneNumber ? " to that number" : ""}.`);
}
