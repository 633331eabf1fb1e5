import type { CollectionReference, WriteBatch } from "firebase-admin/firestore";
import type { Account } from "../platform/auth/account.js";
import { collection, readDoc, type Expiring } from "../platform/firestore/database.js";
import { userKey, type UserRef } from "../platform/keys.js";
import { settings } from "../platform/settings/settings.js";
import { DAY, HOUR } from "../platform/time.js";

export interface ResetDoc extends Expiring, UserRef {
  accountCreatedAt: number | null;
  resetAt: number;
  /** When the user last opened a window for themselves. */
  selfServedAt?: number;
}

export function resets(): CollectionReference<ResetDoc> {
  return collection<ResetDoc>("mfaResets");
}

/** After a window that a user opened for themselves has closed, they get no other for this long. */
const SELF_SERVICE_PAUSE = 30 * DAY;

/** `hour` is for a user who may not have a whole window, and has less than an hour of their last one left. */
export type OwnWindow = "whole" | "hour" | "none";

/** Without this bound, a user could renew their own grace for ever: enrol, generate, redeem. */
export async function ownWindowFor(account: Account): Promise<OwnWindow> {
  const { selfServedAt = 0, resetAt = 0 } = (await readDoc(resets().doc(userKey(account)))) ?? {};
  const length = settings().MFA_RESET_GRACE_HOURS * HOUR;
  if (selfServedAt < (account.createdAt ?? 0)) return "whole";
  if (Date.now() >= selfServedAt + length + SELF_SERVICE_PAUSE) return "whole";
  return resetAt + length < Date.now() + HOUR ? "hour" : "none";
}

/** The time from which a window of the usual length ends in an hour. */
export function startOfLastHour(): number {
  return Date.now() + HOUR - settings().MFA_RESET_GRACE_HOURS * HOUR;
}

/** Notes that a user lost their last factor through us, so that they may sign in to enrol again. */
export function openResetWindow(
  batch: WriteBatch,
  account: Account,
  selfServed = false,
  resetAt = Date.now(),
): void {
  const doc: ResetDoc = {
    schemaVersion: 1,
    uid: account.uid,
    tenantId: account.tenantId,
    accountCreatedAt: account.createdAt,
    resetAt,
    ...(selfServed && { selfServedAt: resetAt }),
    // Longer than the longest window that the settings allow, and the pause after it.
    deleteAt: new Date(Date.now() + 32 * DAY + SELF_SERVICE_PAUSE),
  };
  batch.set(resets().doc(userKey(account)), doc, { merge: true });
}
