// Adds a second factor and signs in with it, as a person would.
import { setTimeout as sleep } from "node:timers/promises";
import { SECOND } from "../../platform/time.js";
import { codeAt, type TotpSecret } from "./authenticator.js";
import { Refused, type Visitor } from "./visitor.js";

export interface Pending {
  mfaPendingCredential: string;
  mfaEnrollmentId: string;
}

/** Resolves to the ID token. */
export type SecondStep = (pending: Pending) => Promise<string>;

async function finishSignIn(visitor: Visitor, body: object): Promise<string> {
  return (await visitor.askAuth<{ idToken: string }>("v2/accounts/mfaSignIn:finalize", body))
    .idToken;
}

export async function addApp(visitor: Visitor, idToken: string): Promise<SecondStep> {
  const { totpSessionInfo: secret } = await visitor.askAuth<{
    totpSessionInfo: TotpSecret & { sessionInfo: string };
  }>("v2/accounts/mfaEnrollment:start", { idToken, totpEnrollmentInfo: {} });
  const enrolledAt = Date.now();
  await visitor.askAuth("v2/accounts/mfaEnrollment:finalize", {
    idToken,
    displayName: "Authenticator app",
    totpVerificationInfo: {
      sessionInfo: secret.sessionInfo,
      verificationCode: codeAt(secret, enrolledAt),
    },
  });
  return async (pending) => {
    const enter = (time: number): Promise<string> =>
      finishSignIn(visitor, {
        ...pending,
        totpVerificationInfo: { verificationCode: codeAt(secret, time) },
      });
    // A code works once. Most projects take the next one early; the others make us wait for it.
    const next = enrolledAt + secret.periodSec * SECOND;
    try {
      return await enter(Math.max(next, Date.now()));
    } catch (error) {
      if (!(error instanceof Refused && error.message.startsWith("INVALID_CODE"))) throw error;
      await sleep(Math.max(0, next - Date.now()), undefined, { signal: visitor.signal });
      return enter(Date.now());
    }
  };
}

/** For the emulator alone, which has no authenticator apps. */
export async function addPhone(visitor: Visitor, idToken: string): Promise<SecondStep> {
  type Sent = { sessionInfo: string };
  const proofOf = async ({ sessionInfo }: Sent): Promise<object> => ({
    phoneVerificationInfo: { sessionInfo, code: await visitor.emulatorCode(sessionInfo) },
  });
  const { phoneSessionInfo } = await visitor.askAuth<{ phoneSessionInfo: Sent }>(
    "v2/accounts/mfaEnrollment:start",
    { idToken, phoneEnrollmentInfo: { phoneNumber: "+16505550199" } },
  );
  await visitor.askAuth("v2/accounts/mfaEnrollment:finalize", {
    idToken,
    displayName: "Phone",
    ...(await proofOf(phoneSessionInfo)),
  });
  return async (pending) => {
    const { phoneResponseInfo } = await visitor.askAuth<{ phoneResponseInfo: Sent }>(
      "v2/accounts/mfaSignIn:start",
      { ...pending, phoneSignInInfo: {} },
    );
    const { mfaPendingCredential } = pending;
    return finishSignIn(visitor, { mfaPendingCredential, ...(await proofOf(phoneResponseInfo)) });
  };
}
