// A thief's exemptions that have outlived their audit entries, which retention has deleted.
import { reaches } from "../access/authority.js";
import { asTarget } from "../access/target.js";
import { historyOf } from "../audit/history.js";
import { readTrailStart } from "../audit/trail-start.js";
import { changeRecords, recordOf } from "../changes/record-only.js";
import { requestOf } from "../changes/request.js";
import type { Exemption } from "../model/types/policy.js";
import { revokeSessions } from "../platform/auth/writes.js";
import { eachDoc, readDoc } from "../platform/firestore/database.js";
import { userKey } from "../platform/keys.js";
import { iso } from "../platform/time.js";
import { exemptions } from "../stores/exemptions.js";
import type { Theft } from "./rollback.js";

/** An exemption names its author by uid and email, without a tenant. */
export async function findOrphanExemptions(
  { thief, since }: Theft,
  thiefsEmail: string | null,
): Promise<Exemption[]> {
  if ((await readTrailStart()) === null) return [];
  const orphans: Exemption[] = [];
  for await (const doc of eachDoc(exemptions().where("expiresAt", ">", iso(Date.now())))) {
    const exemption = doc.data();
    const { author, createdAt } = exemption;
    if (author.uid !== thief.uid || createdAt < since || !reaches(thief, exemption)) continue;
    // Only the project's staff exempt the project's users, so there the uid is enough.
    if (exemption.tenantId !== null && author.email !== thiefsEmail) continue;
    const history = await historyOf(exemption);
    if (!history.some(({ time }) => time === createdAt)) orphans.push(exemption);
  }
  return orphans;
}

export async function endOrphanExemption(orphan: Exemption, theft: Theft): Promise<void> {
  const call = await theft.newCall();
  const request = requestOf(call, "removeExemption", { ...asTarget(orphan), reason: theft.reason });
  await changeRecords(request, async ({ account }) => {
    const ref = exemptions().doc(userKey(orphan));
    if (!account || (await readDoc(ref))?.createdAt !== orphan.createdAt) return { result: {} };
    // A session that began under the exemption would outlast it.
    await revokeSessions(account, call.deadline);
    const record = recordOf(request, account, { expiresAt: orphan.expiresAt });
    return {
      result: {},
      change: { record: { ...record, sessions: "revoked" }, write: (batch) => batch.delete(ref) },
    };
  });
}
