import { ownerCall } from "../access/call.js";
import { announceEntry } from "../audit/announce.js";
import { firstNoticeState } from "../audit/notice-queue.js";
import { auditRef, newRecord } from "../audit/record.js";
import { isSameAccount, type Account } from "../platform/auth/account.js";
import {
  committed,
  db,
  fetched,
  putIfUnchanged,
  untilNoConflict,
} from "../platform/firestore/database.js";
import { userKey } from "../platform/keys.js";
import { logFailure } from "../platform/log.js";
import { within } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import { HOUR, iso, SECOND } from "../platform/time.js";
import { lastChances } from "../stores/last-chances.js";

/** Resolves to when the account's last chance ends. Of several sign-ins at once, one opens it. */
export function openLastChance(account: Account): Promise<number> {
  const ref = lastChances().doc(userKey(account));
  return untilNoConflict(Date.now() + SECOND, async () => {
    const snapshot = await fetched(ref.get());
    const earlier = snapshot.data();
    if (earlier && isSameAccount(earlier.accountCreatedAt, account)) return earlier.until;
    const until = Date.now() + settings().MFA_LAST_CHANCE_HOURS * HOUR;
    const event = {
      before: account,
      after: account,
      reason: undefined,
      details: { expiresAt: iso(until) },
    };
    const record = {
      ...newRecord({ action: "lastChance", actor: ownerCall(account).actor, ...event }),
      notice: firstNoticeState(),
    };
    const { uid, tenantId, createdAt: accountCreatedAt } = account;
    const batch = db().batch().create(auditRef(record.id), record);
    putIfUnchanged(
      batch,
      ref,
      { schemaVersion: 1, uid, tenantId, accountCreatedAt, until },
      snapshot.updateTime,
    );
    await committed(batch.commit());
    // The user is waiting. A mail that is not queued by then stays pending.
    await logFailure(
      "announce a last chance",
      within(SECOND, "Cloud Tasks", announceEntry(record)),
    );
    return until;
  });
}
