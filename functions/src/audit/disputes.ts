// Which disputes are open, and what each is about.
import type { Dispute } from "../model/types/audit.js";
import { readDoc } from "../platform/firestore/database.js";
import { DAY } from "../platform/time.js";
import { auditRef, toEntry, type AuditRecord } from "./record.js";

/** Release 1.2.0 could not close a dispute, and showed each for this long. */
const OLD_ONES_OPEN_FOR = 30 * DAY;

export function isOpenDispute({ action, dispute, time }: AuditRecord): boolean {
  if (action !== "disputeMfaChange") return false;
  return dispute ? dispute === "open" : Date.now() < Date.parse(time) + OLD_ONES_OPEN_FOR;
}

/** The entry that a dispute is about. It is kept for as long as the dispute is open. */
export async function changeDisputedIn({ id, details }: AuditRecord): Promise<AuditRecord> {
  const change = await readDoc(auditRef(details.auditId ?? id));
  if (!change) throw new Error(`The entry that dispute ${id} is about has been deleted.`);
  return change;
}

export async function toDispute(record: AuditRecord): Promise<Dispute> {
  return { entry: toEntry(record), change: toEntry(await changeDisputedIn(record)) };
}
