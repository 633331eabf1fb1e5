// Every write to Auth. Those that replace what was read take a fence, and can't be sent past it.
import type { UserRef } from "../keys.js";
import { retry, unavailable, within } from "../retry.js";
import { iso, SECOND } from "../time.js";
import type { Account, HeldFactor, Passkey } from "./account.js";
import { AuthError } from "./errors.js";
import { handlerFor, send } from "./handler.js";

/** How long a write may take. The SDK's own limit is the same, but leaves out fetching a token. */
export const AUTH_TIMEOUT = 25 * SECOND;

/** The right to write. `confirm` throws unless that right will outlast `AUTH_TIMEOUT`. */
export interface Fence {
  confirm(): Promise<void>;
}

/** One request, with nothing between it and the fence's check. */
async function fenced(fence: Fence, request: () => Promise<unknown>): Promise<void> {
  await fence.confirm();
  const inFlight = (service: string): AuthError => new AuthError(unavailable(service), "in-flight");
  await within(AUTH_TIMEOUT, "Firebase Auth", request(), inFlight);
}

/** Replaces the whole list, in a single attempt. Only the write path may call this. */
export function writeFactors(
  fence: Fence,
  user: UserRef,
  factors: HeldFactor[],
  lostPasskeys: Passkey[] = [],
): Promise<void> {
  const enrollments = factors.map(({ uid, phoneNumber, displayName, enrolledAt }) => ({
    mfaEnrollmentId: uid,
    phoneInfo: phoneNumber,
    ...(displayName && { displayName }),
    enrolledAt: iso(enrolledAt ?? Date.now()),
  }));
  const deletePasskey = lostPasskeys.map(({ credentialId }) => credentialId);
  const fields = {
    mfa: enrollments.length > 0 ? { enrollments } : {},
    ...(deletePasskey.length > 0 && { deletePasskey }),
  };
  return fenced(fence, () => send(user.tenantId, "update", { localId: user.uid, ...fields }));
}

/** Creates a user, in a single attempt. Auth chooses the factors' uids and times. */
export function createAccount(
  fence: Fence,
  { uid, tenantId, email, emailVerified, displayName, factors }: Account,
  profile: { password?: string; phoneNumber?: string; photoURL?: string },
): Promise<void> {
  // The SDK throws on a `null` name, so what is unknown is left out.
  const enrolledFactors = factors.map(({ phoneNumber = "", displayName }) => ({
    factorId: "phone",
    phoneNumber,
    ...(displayName && { displayName }),
  }));
  return fenced(fence, () =>
    handlerFor(tenantId).createNewAccount({
      ...profile,
      uid,
      email: email ?? undefined,
      emailVerified,
      displayName: displayName ?? undefined,
      multiFactor: { enrolledFactors },
    }),
  );
}

export async function revokeSessions(user: UserRef, deadline: number): Promise<void> {
  await retry(deadline, () => handlerFor(user.tenantId).revokeRefreshTokens(user.uid));
}

/** Replaces the user's custom claims with the JSON `text`, in a single attempt. */
export function writeClaims(fence: Fence, user: UserRef, text: string): Promise<void> {
  const fields = { localId: user.uid, customAttributes: text };
  return fenced(fence, () => send(user.tenantId, "update", fields));
}

export async function disableAccount(user: UserRef, deadline: number): Promise<void> {
  const fields = { localId: user.uid, disableUser: true };
  await retry(deadline, () => send(user.tenantId, "update", fields));
}
