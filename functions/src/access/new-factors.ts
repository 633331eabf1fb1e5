// Whoever has the password of an admin without a factor can enrol one. So a new factor has to wait.
import { auditLog, toEntry, type AuditRecord } from "../audit/record.js";
import { maskFactors } from "../model/redact.js";
import type { MaskedFactor } from "../model/types/audit.js";
import type { Account, HeldFactor } from "../platform/auth/account.js";
import { MfaError } from "../platform/errors.js";
import { eachDoc } from "../platform/firestore/database.js";
import { userKey } from "../platform/keys.js";
import { settings } from "../platform/settings/settings.js";
import { HOUR, iso } from "../platform/time.js";

/**
 * When a factor was enrolled, or `null` if it need not wait. Any admin can write its time in Auth,
 * so the trail counts too: it shows when they added it, and what its time was before they changed it.
 */
function bornAt(factor: HeldFactor, account: Account, trail: AuditRecord[]): number | null {
  const isIt = ({ uid }: MaskedFactor): boolean =>
    uid === factor.uid || uid === maskFactors([factor])[0]?.uid;
  let born = factor.enrolledAt ?? account.createdAt ?? 0;
  let isVouchedFor = false;
  for (const record of trail) {
    const { time, actor, approval, outcome, before, added, details } = toEntry(record);
    if (outcome === "failed") continue;
    // An account's first `grant` vouches for the factors that it showed.
    if (details.factors === "vouched" && outcome === "succeeded" && before.some(isIt)) {
      isVouchedFor = true;
    }
    born = Math.max(born, Date.parse(before.find(isIt)?.enrollmentTime ?? "") || 0);
    if (!added.some(isIt)) continue;
    born = Math.max(born, Date.parse(time));
    isVouchedFor = outcome === "succeeded" && (actor.kind === "cli" || approval !== null);
  }
  return isVouchedFor ? null : born;
}

/** Throws unless each of `used`, the factors that the caller signed in with, is old enough. */
export async function requireMinFactorAge(account: Account, used: HeldFactor[]): Promise<void> {
  const wait = settings().MFA_NEW_FACTOR_HOURS * HOUR;
  const recent = auditLog()
    .where("userKey", "==", userKey(account))
    .where("time", ">=", iso(Date.now() - wait))
    .orderBy("time");
  const trail: AuditRecord[] = [];
  for await (const doc of eachDoc(recent)) trail.push(doc.data());

  const usableAt = Math.max(
    ...used.map((factor) => (bornAt(factor, account, trail) ?? -Infinity) + wait),
  );
  if (usableAt <= Date.now()) return;
  const retryAt = iso(usableAt);
  throw new MfaError(
    "second-factor-too-new",
    `The second factor that you signed in with is too new (MFA_NEW_FACTOR_HOURS). Sign in with an older one, or try again at ${retryAt}. A phone that is added with \`mfa-admin enroll\` works at once.`,
    { retryAt },
  );
}
