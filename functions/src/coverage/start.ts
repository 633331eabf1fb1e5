import type { QueryDocumentSnapshot } from "firebase-admin/firestore";
import type { Call } from "../access/call.js";
import { findUndeliveredMail } from "../audit/undelivered.js";
import { policyOf } from "../model/policy.js";
import type { Report } from "../model/types/report.js";
import { app } from "../platform/app.js";
import { messageOf } from "../platform/errors.js";
import {
  collection,
  committed,
  db,
  fetched,
  putIfUnchanged,
  readDoc,
  untilNoConflict,
  type Stored,
} from "../platform/firestore/database.js";
import { logFailure } from "../platform/log.js";
import { settings } from "../platform/settings/settings.js";
import { enqueue } from "../platform/tasks.js";
import { DAY, HOUR, iso, MINUTE } from "../platform/time.js";
import { newScanOptions } from "./counting/scan-options.js";
import { openReport } from "./counting/summary.js";
import { failReport } from "./finish.js";
import { missedSince } from "./missed.js";
import { hasAllRows } from "./store/chunks.js";
import {
  completeReports,
  lastScheduledReport,
  reports,
  runs,
  type RunDoc,
} from "./store/reports.js";

/** Longer than a task's time limit and the queue's longest backoff together. */
const DEAD_AFTER = 30 * MINUTE;

export interface Started {
  reportId: string;
  /** False if the report was there already. */
  isNew: boolean;
}

/** The run that is under way, if any. One that has died is marked failed. */
async function findRunning(): Promise<QueryDocumentSnapshot<Report> | undefined> {
  const { docs } = await fetched(reports().where("status", "==", "running").get());
  for (const doc of docs) {
    const run = await readDoc(runs().doc(doc.id));
    if (run && Date.now() - run.beatAt < DEAD_AFTER) return doc;
    await failReport(doc.id, "The run died: it made no progress for 30 minutes.");
  }
  return undefined;
}

async function newRun(source: Report["source"]): Promise<{ report: Report; run: RunDoc }> {
  const now = Date.now();
  const report = openReport(source, now, settings());
  report.projectId = app().options.projectId ?? null;
  report.rowsExpireAt = iso(now + settings().MFA_REPORT_RETENTION_DAYS * DAY);
  const [last] = await completeReports(1);
  await logFailure(
    "look for undelivered mail",
    findUndeliveredMail(last?.startedAt ?? "").then((found) => (report.undeliveredMail = found)),
  );
  // Its rows must outlast this run.
  const comparable = last !== undefined && (await hasAllRows(last, now + 12 * HOUR));
  if (last) {
    const { id, startedAt, totals, coverage, tenantCount } = last;
    report.previous = {
      id,
      startedAt,
      users: totals.users,
      coverage,
      tenantCount,
      sharedPhoneUsers: last.sharedPhones?.users ?? null,
    };
    if (!comparable)
      report.warnings.push("The last report's rows have expired: changes are unknown.");
  }
  const run: RunDoc = {
    schemaVersion: 1,
    leg: 0,
    commitId: "",
    beatAt: now,
    position: { lanes: [], lastScope: null },
    hasTenants: false,
    chunks: 0,
    users: 0,
    policy: policyOf(settings()),
    rollout: newScanOptions(settings()),
    baselineId: comparable ? last.id : null,
  };
  return { report, run };
}

/** Two firings of one forced run come within this. */
const SAME_FIRING = 10 * MINUTE;

/** Whether a report counts as the one for this scheduled time. A failed one does not, nor does one that was forced early. */
function answersSchedule({ status, startedAt, finishedAt }: Report, scheduledAt: number): boolean {
  if (status !== "complete") return status === "running";
  const isEarly = (time: number): boolean => time < scheduledAt - MINUTE;
  if (!isEarly(Date.parse(finishedAt ?? startedAt))) return true;
  return isEarly(Date.now()) && Date.now() - Date.parse(startedAt) < SAME_FIRING;
}

/** A schedule that we can't read must not keep the report from running. */
async function findMissed(scheduledFor: string): Promise<string | null> {
  let missed: string | null = null;
  const look = async (): Promise<void> => {
    missed = missedSince(await lastScheduledReport(scheduledFor), Date.parse(scheduledFor));
  };
  await logFailure("look for a missed report", look());
  return missed;
}

/** Opens a report, unless one is running or this scheduled time has one. */
export function startReport(
  source: Report["source"],
  scheduledFor: string | null,
  deadline: number,
): Promise<Started> {
  // Every start rewrites this document on condition that it is unchanged, so only one can win.
  const latest = collection<Stored & { reportId: string }>("mfaCoverageState").doc("latest");
  return untilNoConflict(deadline, async () => {
    const { updateTime: lastUpdateTime } = await fetched(latest.get());
    const running = await findRunning();
    if (scheduledFor) {
      const same = reports().where("scheduledFor", "==", scheduledFor);
      const earlier = (await fetched(same.get())).docs.find((doc) =>
        answersSchedule(doc.data(), Date.parse(scheduledFor)),
      );
      if (earlier) return { reportId: earlier.id, isNew: false };
    }
    const missedSchedule = scheduledFor && (await findMissed(scheduledFor));
    if (running) {
      if (scheduledFor && !running.data().scheduledFor) {
        const unchanged = { lastUpdateTime: running.updateTime };
        await committed(running.ref.update({ scheduledFor, missedSchedule }, unchanged));
      }
      return { reportId: running.id, isNew: false };
    }

    const { report, run } = await newRun(source);
    const pointer = { schemaVersion: 1, reportId: report.id } as const;
    const batch = db().batch();
    putIfUnchanged(batch, latest, pointer, lastUpdateTime);
    batch.create(reports().doc(report.id), { ...report, scheduledFor, missedSchedule });
    await committed(batch.create(runs().doc(report.id), run).commit());
    return { reportId: report.id, isNew: true };
  });
}

/** Starts a report on the task queue. */
export async function queueReport(
  scheduledFor: string | null,
  deadline: number,
): Promise<{ reportId: string }> {
  const source = scheduledFor ? "schedule" : "callable";
  const { reportId, isNew } = await startReport(source, scheduledFor, deadline);
  // Whoever opened it may have been killed: a command line, or a call before this step.
  // The queue drops a second copy of a task.
  const leg = isNew ? 0 : (await readDoc(runs().doc(reportId)))?.leg;
  try {
    if (leg !== undefined) await enqueue("mfaCoverageTask", { reportId, leg }, deadline);
  } catch (error) {
    if (isNew) await failReport(reportId, `The scan could not be queued. ${messageOf(error)}`);
    throw error;
  }
  return { reportId };
}

export function runCoverageReport(_input: unknown, call: Call): Promise<{ reportId: string }> {
  return queueReport(null, call.deadline);
}
