// Each set of codes sends a mail, from the quota that security notices share.
import { auditLog } from "../audit/record.js";
import { MfaError } from "../platform/errors.js";
import { eachDoc } from "../platform/firestore/database.js";
import { userKey, type UserRef } from "../platform/keys.js";
import { HOUR, iso } from "../platform/time.js";

const MAX_GENERATIONS_PER_HOUR = 5;

/** Call this under the user's lease, which makes the limit exact. */
export async function assertMayGenerateCodes(user: UserRef): Promise<void> {
  const lastHour = auditLog()
    .where("userKey", "==", userKey(user))
    .where("time", ">", iso(Date.now() - HOUR))
    .orderBy("time");
  const times: string[] = [];
  for await (const doc of eachDoc(lastHour)) {
    if (doc.data().action === "generateRecoveryCodes") times.push(doc.data().time);
  }
  const oldestCounted = times.at(-MAX_GENERATIONS_PER_HOUR);
  if (oldestCounted === undefined) return;
  const retryAt = iso(Date.parse(oldestCounted) + HOUR);
  throw new MfaError(
    "rate-limited",
    `You have generated recovery codes ${MAX_GENERATIONS_PER_HOUR} times within an hour, which is the limit. Try again at ${retryAt}.`,
    { retryAt },
  );
}
