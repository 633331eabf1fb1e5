// Reads what gives a user more time to enrol: an exemption, a reset, or a last chance.
import type { Query } from "firebase-admin/firestore";
import { NO_ALLOWANCES, type Allowances, type Policy } from "../model/policy.js";
import { isSameAccount, type Account } from "../platform/auth/account.js";
import { eachDoc, readDoc } from "../platform/firestore/database.js";
import { userKey, userPath, type UserRef } from "../platform/keys.js";
import { settings } from "../platform/settings/settings.js";
import { HOUR, iso } from "../platform/time.js";
import { exemptions, type ExemptionDoc } from "./exemptions.js";
import { lastChances, type LastChanceDoc } from "./last-chances.js";
import { resets, type ResetDoc } from "./resets.js";

/** None passes to a new account that has an old one's uid. */
function granted(
  account: Account,
  exemption?: ExemptionDoc,
  reset?: ResetDoc,
  lastChance?: LastChanceDoc,
): Allowances {
  if (!exemption && !reset && !lastChance) return NO_ALLOWANCES;
  const own = <Doc extends { accountCreatedAt: number | null }>(
    doc: Doc | undefined,
  ): Doc | null => (doc && isSameAccount(doc.accountCreatedAt, account) ? doc : null);
  return {
    exemption: own(exemption),
    resetAt: own(reset)?.resetAt ?? null,
    lastChanceUntil: own(lastChance)?.until ?? null,
  };
}

export async function readAllowances(account: Account): Promise<Allowances> {
  const key = userKey(account);
  const docs = await Promise.all([
    readDoc(exemptions().doc(key)),
    readDoc(resets().doc(key)),
    settings().MFA_LAST_CHANCE_HOURS > 0 ? readDoc(lastChances().doc(key)) : undefined,
  ]);
  return granted(account, ...docs);
}

async function byUser<Doc extends UserRef>(query: Query<Doc>): Promise<Map<string, Doc>> {
  const docs = new Map<string, Doc>();
  for await (const doc of eachDoc(query)) docs.set(userPath(doc.data()), doc.data());
  return docs;
}

/** Everything in force at `at`, for a report to look users up in. */
export async function loadAllowances(
  policy: Policy,
  at: number,
): Promise<(account: Account) => Allowances> {
  const [exempt, reset, lastChance] = await Promise.all([
    byUser(exemptions().where("expiresAt", ">", iso(at))),
    byUser(resets().where("resetAt", ">", at - policy.resetGraceHours * HOUR)),
    settings().MFA_LAST_CHANCE_HOURS > 0 ? byUser(lastChances().where("until", ">", at)) : null,
  ]);
  if (exempt.size + reset.size + (lastChance?.size ?? 0) === 0) return () => NO_ALLOWANCES;
  return (account) => {
    const key = userPath(account);
    return granted(account, exempt.get(key), reset.get(key), lastChance?.get(key));
  };
}
