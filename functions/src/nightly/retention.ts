// MFA_AUDIT_RETENTION_DAYS: old entries go, and old summaries keep their counts alone.
import { isOpenDispute } from "../audit/disputes.js";
import { auditLog, type AuditRecord } from "../audit/record.js";
import { retentionCutoff, storeTrailStart } from "../audit/trail-start.js";
import { reports } from "../coverage/store/reports.js";
import { rewrite } from "../erasure/documents.js";
import { ERASED } from "../erasure/free-text.js";
import type { Report } from "../model/types/report.js";
import { committed, db, eachDoc } from "../platform/firestore/database.js";

const BATCH = 400;
const WITHOUT_PEOPLE =
  "The people whom this summary named have been taken out (MFA_AUDIT_RETENTION_DAYS).";

function hasPendingWork({ unsettled, sessions, notice, unlogged }: AuditRecord): boolean {
  return unsettled || sessions === "failed" || notice === "pending" || unlogged === true;
}

/** Whoever looks into a dispute needs all of that user's history. */
async function usersInDispute(): Promise<Set<string>> {
  const keys = new Set<string>();
  for await (const doc of eachDoc(
    auditLog().where("action", "==", "disputeMfaChange").orderBy("time", "desc"),
  )) {
    if (isOpenDispute(doc.data())) keys.add(doc.data().userKey);
  }
  return keys;
}

async function deleteEntries(before: string, until: number): Promise<void> {
  const disputed = await usersInDispute();
  let batch = db().batch();
  let size = 0;
  for await (const doc of eachDoc(auditLog().where("time", "<", before).orderBy("time"))) {
    if (Date.now() > until) break;
    if (hasPendingWork(doc.data()) || disputed.has(doc.data().userKey)) continue;
    batch.delete(doc.ref);
    if (++size % BATCH > 0) continue;
    await committed(batch.commit());
    batch = db().batch();
  }
  if (size % BATCH > 0) await committed(batch.commit());
}

function withoutPeople(report: Report): Report & { peopleRemoved: true } {
  const { changes, sharedPhones, exposedStaff } = report;
  const emptied = <Group>(group: Group): Group => ({ ...group, users: [] });
  return {
    ...report,
    peopleRemoved: true,
    // Release 1.3.0 added the warning, but not the field.
    warnings: [...new Set([...report.warnings, WITHOUT_PEOPLE])],
    exposedAdmins: [],
    exposedStaff: exposedStaff && [],
    exemptions: { ...report.exemptions, listed: [] },
    changes: changes && {
      ...changes,
      enrolled: emptied(changes.enrolled),
      lost: emptied(changes.lost),
      swapped: emptied(changes.swapped),
      newAdmins: emptied(changes.newAdmins),
    },
    sharedPhones: sharedPhones && {
      ...sharedPhones,
      listed: sharedPhones.listed.map((shared) => ({ ...shared, phoneNumber: ERASED, sample: [] })),
    },
  };
}

/** What is left at `until` waits for the next night. */
export async function endOldRecords(until: number): Promise<void> {
  const before = retentionCutoff();
  if (before === null) return;
  await storeTrailStart();
  for await (const doc of eachDoc(
    reports()
      .where("startedAt", "<", before)
      .orderBy("startedAt")
      .select("peopleRemoved", "startedAt"),
  )) {
    if (Date.now() > until) return;
    if (!doc.get("peopleRemoved")) await rewrite(reports().doc(doc.id), withoutPeople);
  }
  await deleteEntries(before, until);
}
