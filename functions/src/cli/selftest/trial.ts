// The steps of `selftest` that follow its test user. Each resolves to what it saw, or throws.
import { setTimeout as sleep } from "node:timers/promises";
import { cliCall } from "../../access/call.js";
import { listAuditEntries } from "../../audit/list.js";
import { enrollSecondFactor } from "../../factors/operations.js";
import { enrollSecondFactor as enrolment } from "../../factors/schemas.js";
import type { AuditEntry } from "../../model/types/audit.js";
import { handlerFor } from "../../platform/auth/handler.js";
import { readProjectConfig } from "../../platform/auth/project.js";
import { findAccount, findByEmail } from "../../platform/auth/reads.js";
import { fieldOf, hasReason, messageOf } from "../../platform/errors.js";
import { parseInput } from "../../platform/input/fields.js";
import { randomId } from "../../platform/keys.js";
import { newDeadline, retry } from "../../platform/retry.js";
import { settings } from "../../platform/settings/settings.js";
import { HOUR, SECOND } from "../../platform/time.js";
import { removeExemption, setExemption } from "../../policy/exemptions.js";
import { isLockedOut } from "../../policy/status.js";
import { issueRecoveryCode } from "../../recovery/issue.js";
import { isEmulated } from "../project/connect.js";
import { NotApplicable, Unproven } from "./causes.js";
import { FirstStep } from "./first-step.js";
import { addApp, addPhone, type SecondStep } from "./second-step.js";
import { Refused, type Visitor } from "./visitor.js";

const reason = "mfa-admin selftest";
const MAIL_SECONDS = 90;

/** A number that is reserved for fiction. No text message is sent to it. */
const UNUSED_PHONE = "+16505550199";

function claimsOf(idToken: string): unknown {
  return JSON.parse(Buffer.from(idToken.split(".")[1] ?? "", "base64url").toString());
}

export class Trial {
  readonly user = { uid: `mfa-selftest-${randomId(12)}`, tenantId: null };
  private readonly firstStep: FirstStep;
  private mayExist = false;
  private isExempt = false;
  private idToken = "";
  private secondStep: SecondStep | undefined;
  private code = "";

  constructor(
    readonly visitor: Visitor,
    mailbox: string | undefined,
  ) {
    this.firstStep = new FirstStep(visitor, this.user.uid, mailbox);
  }

  private get email(): string {
    return this.firstStep.email;
  }

  async createUser(): Promise<string> {
    const { email } = this;
    const { uid } = this.user;
    if ((await findByEmail(null, email, newDeadline())).length > 0) {
      throw new Error(
        `${email} has an account. Give an address that has none, such as you+test@….`,
      );
    }
    await this.firstStep.choosePassword();
    const { password } = this.firstStep;
    this.mayExist = true;
    await handlerFor(null).createNewAccount({ uid, email, password, emailVerified: true });
    const account = await findAccount(this.user, newDeadline());
    // A policy without grace would refuse any new user.
    if (account && (await isLockedOut(account))) {
      this.isExempt = true;
      await setExemption({ uid, reason, expiresAt: Date.now() + HOUR }, cliCall());
    }
    return `Made the user ${uid}.`;
  }

  async signIn(): Promise<string> {
    if (!this.visitor.key) throw new Unproven("There is no MFA_WEB_API_KEY to sign in with.");
    this.idToken = (await this.firstStep.findWayIn()).idToken ?? "";
    return `Signed in with ${this.firstStep.way} and the web key, from the pages' address.`;
  }

  /** The sign-in check leaves the claim `mfaState` in every session that it admits. */
  seeEnforcement(): string {
    const state = fieldOf(claimsOf(this.idToken), "mfaState");
    if (typeof state === "string")
      return `Auth called the sign-in check, which found the user ${state}.`;
    if (settings().MFA_SIGN_IN_FUNCTION) {
      throw new Error(
        "Auth did not call mfaBeforeSignIn, so nothing is enforced. Run: npm run deploy",
      );
    }
    throw new Error(
      "The session has no mfaState. Your own sign-in function must be registered, call checkSignIn, and return its result.",
    );
  }

  async readStatus(): Promise<string> {
    await this.visitor.call("getMyMfaStatus", {}, this.idToken);
    return "mfaAdmin answered a signed-in user.";
  }

  async addFactor(): Promise<string> {
    const kinds = (await readProjectConfig(0))?.mfaKinds;
    if (isEmulated() && !kinds) {
      this.secondStep = await addPhone(this.visitor, this.idToken);
      return "Added a phone, since the emulator has no authenticator apps.";
    }
    if (kinds?.phone && !kinds.totp) {
      throw new Unproven(
        "Authenticator apps are off, and selftest sends no text message. Add a phone on the account page by hand.",
      );
    }
    this.secondStep = await addApp(this.visitor, this.idToken);
    return "Added an authenticator app.";
  }

  async signInWithFactor(): Promise<string> {
    const { mfaPendingCredential, mfaInfo: [factor] = [] } = await this.firstStep.enter();
    if (!mfaPendingCredential || !factor || !this.secondStep) {
      throw new Error(
        "Auth did not ask for the factor. Switch MFA on: npm run deploy -- --factors totp",
      );
    }
    const { mfaEnrollmentId } = factor;
    this.idToken = await this.secondStep({ mfaPendingCredential, mfaEnrollmentId });
    return "Auth asked for it, and took its code.";
  }

  async getCodes(): Promise<string> {
    const { codes } = await this.visitor.call<{ codes: string[] }>(
      "generateRecoveryCodes",
      {},
      this.idToken,
    );
    this.code = codes[0] ?? "";
    return `Got ${codes.length} recovery codes.`;
  }

  /** Where the user could get no code, the help desk's way is tried instead. */
  private async issueCode(): Promise<void> {
    const { uid } = this.user;
    const account = await findAccount(this.user, newDeadline());
    if (account?.factors.length === 0) {
      const input = parseInput(enrolment, { uid, phoneNumber: UNUSED_PHONE, reason });
      await enrollSecondFactor(input, cliCall()).catch((error: unknown) => {
        throw new Unproven(`The user has no factor to remove. ${messageOf(error)}`);
      });
    }
    this.code = (await issueRecoveryCode({ uid, reason }, cliCall())).code;
  }

  async redeem(): Promise<string> {
    const isIssued = this.code === "";
    if (isIssued) await this.issueCode();
    // A revocation spares the sessions of its own second.
    await sleep(SECOND);
    await this.visitor.call("redeemRecoveryCode", { email: this.email, code: this.code });
    return isIssued ? "Redeemed a code that this command issued." : "Redeemed one.";
  }

  async seeFactorGone(): Promise<string> {
    const account = await findAccount(this.user, newDeadline());
    if (account?.factors.length === 0) return "The factor is gone.";
    throw new Error(
      "The factor is still there. Look for a function of yours that writes it back, and read the log of redeemRecoveryCode.",
    );
  }

  async seeSessionGone(): Promise<string> {
    try {
      await this.visitor.call("getMyMfaStatus", {}, this.idToken);
    } catch (error) {
      if (error instanceof Refused && error.reason === "session-revoked")
        return "The session has ended.";
      throw error;
    }
    throw new Error(
      "The old session still works, so it was not revoked. Look for mfa.unfinished in the log of redeemRecoveryCode.",
    );
  }

  private async readEntry(): Promise<AuditEntry | undefined> {
    const { entries } = await listAuditEntries({ uid: this.user.uid });
    return entries.find(({ action }) => action === "redeemRecoveryCode");
  }

  async findEntry(): Promise<string> {
    const entry = await this.readEntry();
    if (entry?.outcome === "succeeded") return `The trail has it, as ${entry.id}.`;
    throw new Error(
      `The database ${settings().MFA_DATABASE_ID} has no finished entry for it. The functions may use another (MFA_DATABASE_ID). Run: npm run deploy`,
    );
  }

  async awaitNotice(): Promise<string> {
    for (let waited = 0; waited < MAIL_SECONDS; waited++) {
      const notice = (await this.readEntry())?.notice;
      if (notice === "sent")
        return `The SMTP server took the notice. Look for it at ${this.email}.`;
      if (notice === null)
        throw new Error("The deployed functions send no mail. Run: npm run deploy");
      if (notice !== "pending")
        throw new Error(`The SMTP server refused ${this.email}. Check the address.`);
      await sleep(SECOND, undefined, { signal: this.visitor.signal });
    }
    throw new Error(
      `No notice went out in ${MAIL_SECONDS} seconds. MFA_SMTP_URL may be wrong, or the queue may not call mfaNoticeTask. Look for mfa.notice.failed in its log.`,
    );
  }

  async deleteUser(): Promise<string> {
    if (!this.mayExist) throw new NotApplicable("No user was made.");
    const { uid } = this.user;
    try {
      await retry(newDeadline(), () => handlerFor(null).deleteAccount(uid)).catch(
        (error: unknown) => {
          if (!hasReason(error, "user-not-found")) throw error;
        },
      );
      if (await findAccount(this.user, newDeadline())) throw new Error("Auth still has it.");
    } catch (error) {
      throw new Error(`Delete the user ${uid} in the Firebase console. ${messageOf(error)}`, {
        cause: error,
      });
    }
    if (this.isExempt) await removeExemption({ uid, reason }, cliCall());
    return "Deleted the user.";
  }
}
