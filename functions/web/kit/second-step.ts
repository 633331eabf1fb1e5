// The second step of a sign-in, without a screen. Our pages and an app's dialog each draw its state.
import {
  getMultiFactorResolver,
  multiFactor,
  PhoneAuthProvider,
  PhoneMultiFactorGenerator,
  TotpMultiFactorGenerator,
  type Auth,
  type MultiFactorError,
  type MultiFactorInfo,
  type MultiFactorResolver,
  type User,
  type UserCredential,
} from "firebase/auth";
import { readCode } from "./code.js";
import { codeOf, keyOf, meaning } from "./errors.js";
import { SmsSender } from "./sms.js";

export interface StepEvents {
  /** Where reCAPTCHA draws itself. */
  anchor(this: void): HTMLElement | null;
  onChange(this: void): void;
  onDone(this: void, credential: UserCredential): void;
  /** The half-finished sign-in is of no more use, and has to be started again. */
  onExpired(this: void, cause: unknown): void;
}

export function userMismatch(): Error {
  const error = new Error("That sign-in is another user's.");
  return Object.assign(error, { code: "auth/user-mismatch" });
}

/** The user whom Auth asks for a second factor. The SDK has no public property for it. */
export function getPendingUser(error: unknown): { localId?: string; email?: string } {
  const { customData } = error as { customData?: { _serverResponse?: object } };
  return customData?._serverResponse ?? {};
}

/** Throws any error but Auth's request for a second factor. `user` is one who is signing in again. */
export function resolverFor(auth: Auth, error: unknown, user?: User): MultiFactorResolver {
  if (codeOf(error) !== "multi-factor-auth-required") throw error;
  // After a second step the SDK does not check whose it was, and would give `user` another's tokens.
  const uid = getPendingUser(error).localId;
  if (user && uid && uid !== user.uid) throw userMismatch();
  return getMultiFactorResolver(auth, error as MultiFactorError);
}

function hasExpired(error: unknown): boolean {
  return ["error.tooSlow", "error.methodGone"].includes(keyOf(error ?? {}) ?? "");
}

/** The steps that are waiting for Auth to verify a code, and have not been cancelled. */
const verifyingSteps = new Set<SecondStep>();

export class SecondStep {
  /** The chosen factor. */
  hint: MultiFactorInfo | undefined;
  readonly sms: SmsSender;
  private verification: Promise<UserCredential> | undefined;

  constructor(
    private readonly auth: Auth,
    private readonly resolver: MultiFactorResolver,
    private readonly events: StepEvents,
  ) {
    this.sms = new SmsSender(auth, events.anchor, () => {
      const { error } = this.sms.state;
      if (hasExpired(error)) events.onExpired(error);
      else events.onChange();
    });
  }

  get hints(): MultiFactorInfo[] {
    return this.resolver.hints;
  }

  /** A user with one factor has nothing to choose. */
  start(): void {
    this.choose(this.hints.length === 1 ? this.hints[0] : undefined);
  }

  /** Texts a phone at once. `undefined` goes back to the choice. */
  choose(hint: MultiFactorInfo | undefined): void {
    this.hint = hint;
    this.sms.reset();
    if (hint?.factorId === "phone") this.sendCode();
  }

  sendCode(): void {
    const to = { multiFactorHint: this.hint, session: this.resolver.session };
    this.sms.send((text) => text(to));
  }

  /** Rejects if the user can try another code. */
  async verify(typed: string): Promise<void> {
    try {
      this.verification = this.signIn(readCode(typed));
      verifyingSteps.add(this);
      this.events.onDone(await this.verification);
    } catch (error) {
      if (!hasExpired(error)) throw error;
      this.events.onExpired(error);
    } finally {
      verifyingSteps.delete(this);
    }
  }

  /** The SDK can't abort a request, so the sign-in is blocked if its response arrives after this. */
  cancel(): void {
    this.sms.reset();
    if (!verifyingSteps.delete(this)) return;
    const unsubscribe = this.auth.beforeAuthStateChanged((user) => {
      const factors = user ? multiFactor(user).enrolledFactors : [];
      const isSameUser = factors.some(({ uid }) => uid === this.hint?.uid);
      if (isSameUser && verifyingSteps.size === 0) throw new Error("The sign-in was cancelled.");
    });
    void this.verification?.then(unsubscribe, unsubscribe);
  }

  private signIn(code: string): Promise<UserCredential> {
    if (this.hint?.factorId === "totp") {
      const assertion = TotpMultiFactorGenerator.assertionForSignIn(this.hint.uid, code);
      const explain = meaning({ "invalid-verification-code": "error.usedCode" });
      return this.resolver.resolveSignIn(assertion).catch(explain);
    }
    const credential = PhoneAuthProvider.credential(this.sms.state.sent?.id ?? "", code);
    return this.resolver.resolveSignIn(PhoneMultiFactorGenerator.assertion(credential));
  }
}
