// Reads one user's audit entries, and finds the links between them.
import { traitsOf } from "../model/actions.js";
import type { Account } from "../platform/auth/account.js";
import { eachDoc } from "../platform/firestore/database.js";
import { userKey, type UserRef } from "../platform/keys.js";
import { auditLog, type AuditRecord } from "./record.js";

/** The user's entries, oldest first, without the failed ones. */
export async function historyOf(user: UserRef): Promise<AuditRecord[]> {
  const history: AuditRecord[] = [];
  const query = auditLog().where("userKey", "==", userKey(user)).orderBy("time");
  for await (const doc of eachDoc(query)) {
    if (doc.data().outcome !== "failed") history.push(doc.data());
  }
  return history;
}

/** False for an entry about an earlier account with the same uid. */
export function isAbout({ finishedAt, time }: AuditRecord, account: Account): boolean {
  return Date.parse(finishedAt ?? time) >= (account.createdAt ?? 0);
}

export const CODE_ISSUED_IN = "The code issued in audit entry";

/**
 * The id of the entry that issued the code which `record` redeems. Before 1.3.0 only the reason told,
 * where masking can spoil an id. But a user has one issued code at a time: the latest.
 */
export function issueOf(record: AuditRecord, history: AuditRecord[]): string | undefined {
  if (record.action !== "redeemRecoveryCode") return undefined;
  if (record.details.issuedIn) return record.details.issuedIn;
  if (!record.reason?.startsWith(CODE_ISSUED_IN)) return undefined;
  return history.findLast(
    ({ action, time }) => action === "issueRecoveryCode" && time <= record.time,
  )?.id;
}

/** These ids, and those of the entries in which their codes were redeemed. */
export function withRedemptions(ids: string[], history: AuditRecord[]): Set<string> {
  const all = new Set(ids);
  for (const record of history) {
    if (all.has(issueOf(record, history) ?? "")) all.add(record.id);
  }
  return all;
}

/** The ids of the entries that `record` undoes. */
export function undoneBy({ action, details, takesBack }: AuditRecord): string[] {
  if (takesBack) return takesBack;
  const isReversal = action === "undoMfaChange" || traitsOf(action).setsExemption;
  return isReversal && details.auditId ? [details.auditId] : [];
}

/** Whether `contain` wrote this entry. */
export function isRepair(record: AuditRecord): boolean {
  return record.actor.kind === "cli" && undoneBy(record).length > 0;
}
