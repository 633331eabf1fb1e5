// Reads everything about a user that an undo needs.
import { historyOf, isAbout } from "../audit/history.js";
import { toEntry, type AuditRecord } from "../audit/record.js";
import { readTrailStart } from "../audit/trail-start.js";
import type { Account, HeldFactor } from "../platform/auth/account.js";

import { readAllowances } from "../stores/allowances.js";
import type { Exemption } from "../model/types/policy.js";
import { readStoredCodes, type CodesDoc } from "../stores/recovery-codes.js";
import { readRetainedPhones } from "../stores/removed-phones.js";

export interface UserState {
  account: Account;
  /** Of this account alone, oldest first. */
  history: AuditRecord[];
  /** Removed phones, by entry. */
  retainedPhones: Map<string, HeldFactor[]>;
  codes: CodesDoc;
  exemption: Exemption | null;
  resetAt: number | null;
  /** Entries before this time may have been deleted by retention. */
  trailStart: string | null;
  now: number;
}

export async function readUserState(account: Account): Promise<UserState> {
  const [all, codes, { exemption, resetAt }, trailStart] = await Promise.all([
    historyOf(account),
    readStoredCodes(account),
    readAllowances(account),
    readTrailStart(),
  ]);
  const history = all.filter((record) => isAbout(record, account));
  const removals = history.filter((record) => toEntry(record).removed.length > 0);
  const retainedPhones = await readRetainedPhones(
    removals.map(({ id }) => id),
    account,
  );
  return {
    account,
    history,
    retainedPhones,
    codes,
    exemption,
    resetAt,
    trailStart,
    now: Date.now(),
  };
}
