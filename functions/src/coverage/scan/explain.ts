// Tells changes that the audit trail accounts for from those made elsewhere.
import { auditLog, type AuditRecord } from "../../audit/record.js";
import { eachDoc } from "../../platform/firestore/database.js";
import { userKey } from "../../platform/keys.js";
import { iso } from "../../platform/time.js";
import type { Finding } from "../counting/finding.js";
import { LONGEST_CHANGE, type Touched } from "./touched.js";

type Step = Pick<AuditRecord, "userKey" | "marks" | "finishedAt" | "unsettled" | "time">;

/** Firestore's limit for an `in` filter. */
const KEYS_PER_QUERY = 30;

/** Whether the audited steps lead from one set of factors to the other, with no gap between. */
function leadsTo(steps: Step[], from: string, to: string, readAt: string): boolean {
  let possible = new Set([from]);
  for (const { marks, finishedAt, unsettled } of steps) {
    if (!marks || !possible.has(marks.before)) continue;
    // A step that was still open when the user was read may or may not show in what was read.
    if (!unsettled && finishedAt !== null && finishedAt < readAt) possible = new Set();
    possible.add(marks.after);
  }
  return possible.has(to);
}

/** The uids whose change the audit trail accounts for. `touched` avoids most of the queries. */
export async function explain(
  changed: Map<Finding, string>,
  since: string,
  readAt: number,
  touched: Touched,
): Promise<Set<string>> {
  const audited = new Set<string>();
  if (changed.size === 0) return audited;
  await touched.catchUp();
  const all = [...changed]
    .map(([finding, was]) => ({ finding, was, key: userKey(finding.account) }))
    .filter(({ key }) => touched.mayHave(key));
  while (all.length > 0) {
    const some = all.splice(0, KEYS_PER_QUERY);
    const keys = some.map(({ key }) => key);
    const query = auditLog()
      .where("userKey", "in", keys)
      .where("time", ">=", iso(Date.parse(since) - LONGEST_CHANGE))
      .orderBy("time")
      .select("userKey", "marks", "finishedAt", "unsettled", "time");
    const steps: Step[] = [];
    for await (const doc of eachDoc(query)) {
      const step = doc.data() as Step;
      if (step.unsettled || (step.finishedAt ?? since) >= since) steps.push(step);
    }
    for (const { finding, was, key } of some) {
      const own = steps.filter((step) => step.userKey === key);
      if (leadsTo(own, was, finding.factorFingerprint, iso(readAt)))
        audited.add(finding.account.uid);
    }
  }
  return audited;
}
