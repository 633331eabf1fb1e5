// The exemptions, resets and disputes of a period, from the audit trail.
import { isOpenDispute } from "../audit/disputes.js";
import { auditLog, toEntry, type AuditRecord } from "../audit/record.js";
import { ACTION_TRAITS } from "../model/actions.js";
import type { Action } from "../model/types/audit.js";
import type {
  Evidence,
  EvidenceDispute,
  EvidenceExemption,
  EvidenceReset,
} from "../model/types/evidence.js";
import { number } from "../model/words.js";
import { eachDoc, fetched } from "../platform/firestore/database.js";
import { DAY, iso } from "../platform/time.js";
import type { Period } from "./period.js";

/** For each list. It keeps the answer within a callable's limit, and the page printable. */
export const MOST_ENTRIES = 5000;

export const LONGEST_EXEMPTION = 366 * DAY;

const FIELDS = [
  "id",
  "time",
  "action",
  "outcome",
  "actor",
  "target",
  "reason",
  "approval",
  "details",
  "userKey",
  "dispute",
];

const RESET_ACTIONS = (Object.keys(ACTION_TRAITS) as Action[]).filter(
  (action) => ACTION_TRAITS[action].mayReset,
);

function eventOf({
  id,
  time,
  target,
  actor,
  reason,
  outcome,
  approval,
}: AuditRecord): Omit<EvidenceReset, "action" | "factorsRemoved"> {
  return {
    auditId: id,
    time,
    target,
    actor,
    approver: approval?.approver ?? null,
    reason,
    outcome,
  };
}

/**
 * Those that were in force in the period, newest first, and at most one more than `MOST_ENTRIES`.
 * The limit is not on the query, in which expired exemptions would displace older ones in force.
 */
async function readExemptions({ start, end }: Period): Promise<EvidenceExemption[]> {
  const query = auditLog()
    .where("action", "in", ["setExemption", "removeExemption"])
    .where("time", ">=", iso(Date.parse(start) - LONGEST_EXEMPTION))
    .where("time", "<", end)
    .orderBy("time", "desc")
    .select(...FIELDS);
  const exemptions: EvidenceExemption[] = [];
  /** By user. Each entry ends its user's earlier exemption. */
  const nextEntryTimes = new Map<string, string>();
  for await (const doc of eachDoc(query, MOST_ENTRIES + 1)) {
    const entry = doc.data() as AuditRecord;
    if (entry.outcome === "failed") continue;
    const nextTime = nextEntryTimes.get(entry.userKey);
    nextEntryTimes.set(entry.userKey, entry.time);
    const expiresAt = entry.details.expiresAt ?? entry.time;
    const endedAt = nextTime && nextTime < expiresAt ? nextTime : null;
    if (entry.action !== "setExemption" || (endedAt ?? expiresAt) <= start) continue;
    if (exemptions.push({ ...eventOf(entry), expiresAt, endedAt }) > MOST_ENTRIES) break;
  }
  return exemptions;
}

function resetsIn(entries: AuditRecord[]): EvidenceReset[] {
  return entries.flatMap((entry) => {
    const { action, removed } = toEntry(entry);
    const factorsRemoved = removed.length;
    // An issued code removes nothing yet, but it is the help desk's reset.
    const isReset =
      factorsRemoved > 0 || action === "issueRecoveryCode" || action === "unenrollUser";
    return isReset ? { ...eventOf(entry), action, factorsRemoved } : [];
  });
}

/** Those that were raised in the period, or were still open at its start. */
function disputesIn(
  disputes: AuditRecord[],
  closings: AuditRecord[],
  { start }: Period,
): EvidenceDispute[] {
  const closingOf = new Map(closings.map((entry) => [entry.details.auditId, entry]));
  return disputes.flatMap((dispute) => {
    const { id, time, target, details } = dispute;
    const closing = closingOf.get(id);
    const isOpen = isOpenDispute(dispute);
    if (time < start && !closing && !isOpen) return [];
    const closed = closing
      ? { time: closing.time, actor: closing.actor, reason: closing.reason }
      : null;
    return { auditId: id, time, target, disputedAuditId: details.auditId ?? null, isOpen, closed };
  });
}

export async function readTrail(
  period: Period,
): Promise<Pick<Evidence, "exemptions" | "resets" | "disputes" | "notes">> {
  const notes: string[] = [];
  /** Takes a list that is newest first, and returns it oldest first. */
  const limitList = <Item extends { time: string }>(list: string, items: Item[]): Item[] => {
    const firstLeftOut = items[MOST_ENTRIES];
    if (firstLeftOut) {
      notes.push(
        `The list of ${list} is cut short. Only its newest ${number(MOST_ENTRIES)} audit entries were read, so those up to ${period.dateOf(firstLeftOut.time)} are missing. Choose a shorter period, or export the audit trail.`,
      );
    }
    return items.slice(0, MOST_ENTRIES).reverse();
  };
  /** Oldest first, without the changes that failed. */
  const read = async (
    list: string,
    actions: Action[],
    from: string,
    until = period.end,
  ): Promise<AuditRecord[]> => {
    const query = auditLog()
      .where("action", "in", actions)
      .where("time", ">=", from)
      .where("time", "<", until);
    const fields = actions === RESET_ACTIONS ? [...FIELDS, "before", "after", "removed"] : FIELDS;
    const newest = query
      .orderBy("time", "desc")
      .select(...fields)
      .limit(MOST_ENTRIES + 1);
    const records = (await fetched(newest.get())).docs.map((doc) => doc.data() as AuditRecord);
    return limitList(list, records).filter(({ outcome }) => outcome !== "failed");
  };
  const [exemptions, resets, disputes, closings] = await Promise.all([
    readExemptions(period),
    read("resets", RESET_ACTIONS, period.start),
    read("disputes", ["disputeMfaChange"], ""),
    read("closed disputes", ["closeMfaDispute"], period.start, "9999"),
  ]);
  return {
    exemptions: limitList("exemptions", exemptions),
    resets: resetsIn(resets),
    disputes: disputesIn(disputes, closings, period),
    notes: notes.sort(),
  };
}
