// Signs the test user in, by whichever way the project allows.
import { getAuth } from "firebase-admin/auth";
import { app } from "../../platform/app.js";
import { send } from "../../platform/auth/handler.js";
import { listAccounts } from "../../platform/auth/reads.js";
import { randomId } from "../../platform/keys.js";
import { newDeadline } from "../../platform/retry.js";
import { settings } from "../../platform/settings/settings.js";
import { Unproven, whyUntriable } from "./causes.js";
import { Refused, type Visitor } from "./visitor.js";

export interface SignedIn {
  idToken?: string;
  mfaPendingCredential?: string;
  mfaInfo?: { mfaEnrollmentId: string }[];
}

interface PasswordPolicy {
  customStrengthOptions?: { maxPasswordLength?: number };
}

/** No policy can ask for more than 30 characters. */
const PASSWORD_LENGTH = 32;

/** The app's own sign-in function refused on purpose. Ours never refuses the test user. */
function isRefusedByApp(error: unknown): boolean {
  const { MFA_ENFORCE, MFA_SIGN_IN_FUNCTION } = settings();
  const isOurs = MFA_ENFORCE !== "off" && MFA_SIGN_IN_FUNCTION;
  const refusal =
    /^BLOCKING_FUNCTION.*(PERMISSION_DENIED|INVALID_ARGUMENT|FAILED_PRECONDITION|UNAUTHENTICATED)/s;
  return !isOurs && error instanceof Refused && refusal.test(error.message);
}

export class FirstStep {
  email: string;
  password = "";
  way: "a password" | "a sign-in link" = "a password";

  constructor(
    private readonly visitor: Visitor,
    private readonly uid: string,
    private readonly mailbox: string | undefined,
  ) {
    this.email = (mailbox ?? `${uid}@mfa-admin.invalid`).toLowerCase();
  }

  /** The password has every kind of character that a policy can ask for. */
  async choosePassword(): Promise<void> {
    // If the policy can't be read, the sign-in that follows names the cause.
    const policy = await this.visitor
      .readAuth<PasswordPolicy>("v2/passwordPolicy")
      .catch((): PasswordPolicy => ({}));
    const longest = policy.customStrengthOptions?.maxPasswordLength ?? PASSWORD_LENGTH;
    this.password = `aZ9!${randomId(PASSWORD_LENGTH)}`.slice(0, Math.min(longest, PASSWORD_LENGTH));
  }

  /** Signs in by the way that has been found to work. */
  async enter(): Promise<SignedIn> {
    const { visitor, email, password } = this;
    if (this.way === "a password") {
      const body = { email, password, returnSecureToken: true };
      return visitor.askAuth("v1/accounts:signInWithPassword", body);
    }
    // An admin is handed the link, and no mail is sent.
    const link = await getAuth(app()).generateSignInWithEmailLink(email, {
      url: visitor.addressOf("account"),
      handleCodeInApp: true,
    });
    const oobCode = new URL(link).searchParams.get("oobCode");
    return visitor.askAuth("v1/accounts:signInWithEmailLink", { email, oobCode });
  }

  /** Tries a password, and then whatever may get round the reason for which that was refused. */
  async findWayIn(): Promise<SignedIn> {
    try {
      return await this.enter();
    } catch (error) {
      if (isRefusedByApp(error)) return this.enterFromUsersDomain();
      if (!whyUntriable(error)) throw error;
      this.way = "a sign-in link";
      return this.enter().catch(() => Promise.reject(error as Error));
    }
  }

  /** Such a function most often admits only addresses at the app's own domain. */
  private async enterFromUsersDomain(): Promise<SignedIn> {
    const refused = new Unproven(
      "Your own sign-in function refused the test user. Run this again with --email and an address that it admits.",
    );
    const { accounts } = await listAccounts(
      { tenantId: null, token: null, size: 100 },
      newDeadline(),
    );
    const others = accounts.filter(({ uid, email }) => uid !== this.uid && email);
    const domain = (others.find(({ admin }) => admin) ?? others[0])?.email?.split("@").at(-1);
    if (this.mailbox || !domain) throw refused;
    this.email = `${this.uid}@${domain}`.toLowerCase();
    await send(null, "update", { localId: this.uid, email: this.email, emailVerified: true });
    return this.enter().catch((error: unknown) => {
      throw isRefusedByApp(error) ? refused : error;
    });
  }
}
