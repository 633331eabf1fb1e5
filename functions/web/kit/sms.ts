// Sends a text message with a code.
import { SDK_VERSION } from "firebase/app";
import {
  PhoneAuthProvider,
  RecaptchaVerifier,
  type Auth,
  type PhoneInfoOptions,
} from "firebase/auth";
import { emulatorOf, listSentCodes } from "../../src/client/auth-emulator.js";
import { codeOf, Explained, messageOf } from "./errors.js";

/** How long a user waits before they can have a code or a mail sent again. */
export const PAUSE_SECONDS = 30;

export interface SentSms {
  id: string;
  at: number;
  /** The emulator sends no text message, and lists its codes instead. */
  emulatorCode: string | undefined;
}

async function emulatorCode(auth: Auth, verificationId: string): Promise<string | undefined> {
  if (!auth.emulatorConfig || !auth.app.options.projectId) return undefined;
  const tenantId = auth.tenantId ?? auth.currentUser?.tenantId ?? null;
  const sent = await listSentCodes({ ...emulatorOf(auth), tenantId });
  return sent.find(({ sessionInfo }) => sessionInfo === verificationId)?.code;
}

function explained(error: unknown): unknown {
  if (codeOf(error) === "quota-exceeded") return new Explained("error.smsQuota");
  if (codeOf(error) !== "operation-not-allowed") return error;
  return new Explained(/region/i.test(messageOf(error)) ? "error.smsCountry" : "error.smsOff");
}

/**
 * When reCAPTCHA's challenge is dismissed, `verify` never settles, and nothing says so. So an attempt
 * that is at the challenge can be given up for a new one.
 */
interface Attempt {
  isAtChallenge: boolean;
  isGivenUp: boolean;
}

function createVerifier(auth: Auth, container: HTMLElement): RecaptchaVerifier {
  const parameters = { size: "invisible" } as const;
  if (!SDK_VERSION.startsWith("9.")) return new RecaptchaVerifier(auth, container, parameters);
  // Web SDK 9 takes `auth` last.
  return Reflect.construct(RecaptchaVerifier, [container, parameters, auth]) as RecaptchaVerifier;
}

async function sendSms(
  auth: Auth,
  to: PhoneInfoOptions,
  anchor: HTMLElement | null,
  attempt: Attempt,
): Promise<SentSms> {
  // It can be drawn in an element once only.
  const holder = document.createElement("div");
  anchor?.replaceChildren(holder);
  const verifier = createVerifier(auth, holder);
  const verify = verifier.verify.bind(verifier);
  verifier.verify = async () => {
    attempt.isAtChallenge = true;
    const token = await verify();
    attempt.isAtChallenge = false;
    if (attempt.isGivenUp) throw new Error("A later attempt has taken over.");
    return token;
  };
  try {
    const id = await new PhoneAuthProvider(auth).verifyPhoneNumber(to, verifier);
    return { id, at: Date.now(), emulatorCode: await emulatorCode(auth, id) };
  } catch (error) {
    throw explained(error);
  } finally {
    verifier.clear();
    holder.remove();
  }
}

/** Decides whom to text, and calls `text` to do so. */
export type Sending = (text: (to: PhoneInfoOptions) => Promise<SentSms>) => Promise<SentSms>;

export interface SmsState {
  sent?: SentSms;
  isBusy?: boolean;
  error?: unknown;
}

export class SmsSender {
  state: SmsState = {};
  private current: Attempt | undefined;

  constructor(
    private readonly auth: Auth,
    /** Where reCAPTCHA draws itself. */
    private readonly anchor: () => HTMLElement | null,
    private readonly onChange: () => void,
  ) {}

  /** Does nothing while an earlier attempt is past reCAPTCHA, so a double click sends one message. */
  send(sending: Sending): void {
    if (this.current && !this.current.isAtChallenge) return;
    if (this.current) this.current.isGivenUp = true;
    const attempt = { isAtChallenge: false, isGivenUp: false };
    this.current = attempt;
    this.update({ sent: this.state.sent, isBusy: true });
    const end = (ending: SmsState): void => {
      if (attempt.isGivenUp) return;
      this.current = undefined;
      this.update({ sent: this.state.sent, ...ending });
    };
    sending((to) => sendSms(this.auth, to, this.anchor(), attempt)).then(
      (sent) => end({ sent }),
      (error: unknown) => end({ error }),
    );
  }

  /** Forgets what was sent, and any attempt that is under way. */
  reset(): void {
    if (this.current) this.current.isGivenUp = true;
    this.current = undefined;
    this.update({});
  }

  private update(state: SmsState): void {
    this.state = state;
    this.onChange();
  }
}
