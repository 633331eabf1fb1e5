// How a report ends: complete, or failed.
import type { Report } from "../model/types/report.js";
import { counted, tenantName } from "../model/words.js";
import { readProjectConfig, type Tenant } from "../platform/auth/project.js";
import { MfaError } from "../platform/errors.js";
import {
  committed,
  db,
  eachDoc,
  fetched,
  untilNoConflict,
} from "../platform/firestore/database.js";
import { newDeadline } from "../platform/retry.js";
import { maskText } from "../platform/text/mask.js";
import { iso, SECOND } from "../platform/time.js";
import { announceReport, storeAnnouncement } from "./announce.js";
import { addToScope, completeReport, newScope, type Scope } from "./counting/summary.js";
import { emptyTally, mergeTally } from "./counting/tally.js";
import { PhonesAndReminders } from "./phones-and-reminders.js";
import { Checkpoint } from "./scan/checkpoint.js";
import { chunkHeads, chunksOf, tallyIn } from "./store/chunks.js";
import { reports, runs, toReport } from "./store/reports.js";
import {
  readLastRead,
  returnedTenants,
  saveLastRead,
  usersIn,
  type LastRead,
} from "./store/suspended.js";

const NAMED_TENANTS = 20;

function suspendedWarnings(scopes: Scope[]): string[] {
  const names = scopes.filter(({ suspended }) => suspended).map(tenantName);
  const rest = names.length - NAMED_TENANTS;
  return [
    ...names
      .slice(0, NAMED_TENANTS)
      .map((name) => `Tenant ${name} is suspended, so its users are not counted.`),
    ...(rest > 0 ? [`So are ${counted(rest, "more tenant")}.`] : []),
  ];
}

/** A suspended tenant's users count as neither deleted nor, when it returns, new. */
async function countUsersBefore(
  { previous, startedAt }: Report,
  scopes: Map<string, Scope>,
  suspended: string[],
  lastRead: LastRead,
): Promise<number> {
  if (!previous) return 0;
  let users = previous.users;
  for (const id of suspended) if (!lastRead.has(id)) users -= await usersIn(previous.id, id);
  for (const [id, reportId] of await returnedTenants(lastRead, suspended, Date.parse(startedAt))) {
    users += reportId ? await usersIn(reportId, id) : (scopes.get(id)?.totals.users ?? 0);
  }
  return users;
}

/** Sums the stored chunks, so the summary and the rows can't disagree. */
export async function finishReport(
  opened: Report,
  checkpoint: Checkpoint,
  tenants: Tenant[],
): Promise<void> {
  const { run } = checkpoint;
  const { suspended = [] } = run;
  const [config, lastRead] = await Promise.all([
    readProjectConfig(Date.now() + SECOND),
    readLastRead(),
  ]);
  const project = newScope(null, { mfaKinds: config?.mfaKinds ?? null });
  const scopes = new Map(
    tenants.map(({ id, displayName, mfaKinds }) => [id, newScope(id, { displayName, mfaKinds })]),
  );
  const scopeOf = (tenantId: string | null): Scope => {
    if (tenantId === null) return project;
    const scope = scopes.get(tenantId) ?? newScope(tenantId);
    scopes.set(tenantId, scope);
    return scope;
  };
  for (const id of suspended) scopeOf(id).suspended = true;

  const sum = emptyTally();
  const phonesAndReminders = run.rollout && new PhonesAndReminders(opened, run.rollout);
  const dropped: string[] = [];
  let stored = 0;
  for await (const doc of eachDoc(
    chunkHeads(opened.id, "tenantId", "tally", "phones", "due"),
    200,
  )) {
    const tally = tallyIn(doc.data());
    const scope = scopeOf(doc.data().tenantId);
    stored += tally.totals.users;
    if (scope.suspended) {
      dropped.push(doc.id);
      continue;
    }
    mergeTally(sum, tally);
    addToScope(scope, tally);
    phonesAndReminders?.add(doc.id, doc.data());
  }
  if (stored !== run.users) {
    throw new MfaError("internal", `${run.users} users were read, but ${stored} stored.`);
  }

  const usersBefore = await countUsersBefore(opened, scopes, suspended, lastRead);
  const decided = await phonesAndReminders?.decide(sum);
  const warnings = [...opened.warnings, ...suspendedWarnings([...scopes.values()])];
  const report = completeReport(
    { ...toReport(opened), ...decided?.figures, warnings, rowChunks: run.chunks - dropped.length },
    sum,
    [project, ...scopes.values()],
    { usersBefore, compared: run.baselineId !== null },
  );

  if (report.notAsked) {
    report.warnings.push(
      `${counted(report.notAsked, "enrolled user")} can sign in without a second factor: every kind that they have is switched off.`,
    );
  }

  // The schedule may have adopted this run meanwhile, so its fields are left as they are stored.
  const update = Object.fromEntries(
    Object.entries(report).filter(([name]) => name !== "scheduledFor" && name !== "missedSchedule"),
  );
  await checkpoint.end((batch) => {
    batch.update(reports().doc(opened.id), update);
    for (const id of dropped) batch.delete(chunksOf(opened.id).doc(id));
    if (suspended.length + lastRead.size > 0) {
      const readLastBy = (id: string): string | null =>
        (lastRead.has(id) ? lastRead.get(id) : opened.previous?.id) ?? null;
      saveLastRead(batch, new Map(suspended.map((id) => [id, readLastBy(id)])));
    }
    decided?.write(batch);
    storeAnnouncement(batch, opened.id);
  });
  await announceReport(opened.id);
}

/** Does nothing to a report that has ended already, or for which `isSpared` holds. */
export function failReport(
  reportId: string,
  cause: string,
  isSpared: (report: Report) => boolean = () => false,
): Promise<void> {
  return untilNoConflict(newDeadline(), async () => {
    const snapshot = await fetched(reports().doc(reportId).get());
    const report = snapshot.data();
    if (report?.status !== "running" || isSpared(report)) return;
    const error = maskText(cause).slice(0, 1000);
    const failure = { status: "failed", finishedAt: iso(Date.now()), error } as const;
    const batch = db()
      .batch()
      .update(snapshot.ref, failure, { lastUpdateTime: snapshot.updateTime });
    storeAnnouncement(batch, reportId);
    await committed(batch.delete(runs().doc(reportId)).commit());
    await announceReport(reportId);
  });
}
