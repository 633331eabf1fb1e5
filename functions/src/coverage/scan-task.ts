// A report is read by a chain of tasks. Each reads one segment, whose number is stored as `leg`.
import { setTimeout as sleep } from "node:timers/promises";
import type { Report } from "../model/types/report.js";
import { listTenants } from "../platform/auth/project.js";
import { isTransient, messageOf, MfaError } from "../platform/errors.js";
import { fetched, readDoc } from "../platform/firestore/database.js";
import { describeError, log } from "../platform/log.js";
import { newDeadline } from "../platform/retry.js";
import { SECOND } from "../platform/time.js";
import { announceReport } from "./announce.js";
import { failReport, finishReport } from "./finish.js";
import { Checkpoint, Superseded } from "./scan/checkpoint.js";
import { collect, type Limits } from "./scan/collect.js";
import { reports, runs } from "./store/reports.js";

/** One task's share of a report. */
export interface ScanSegment extends Limits {
  reportId: string;
  leg: number;
  /** Nothing will try again after this, so even a transient fault fails the report. */
  isLastAttempt: boolean;
  handOn(nextSegment: number): Promise<void>;
}

/** A working task commits every few seconds. */
const QUIET = 30 * SECOND;

/** Waits while another delivery of this task is at work, in case that one dies. */
async function standBy({ reportId, leg, pauseAt }: ScanSegment): Promise<void> {
  for (;;) {
    const run = await readDoc(runs().doc(reportId));
    if (run?.leg !== leg || Date.now() >= Math.min(pauseAt, run.beatAt + QUIET)) return;
    await sleep(SECOND / 2);
  }
}

async function work(task: ScanSegment, report: Report, checkpoint: Checkpoint): Promise<void> {
  const listed = await listTenants(newDeadline());
  if (listed === null && checkpoint.run.hasTenants) {
    throw new MfaError("internal", "Auth stopped listing the project's tenants during the run.");
  }
  const tenants = listed ?? [];
  checkpoint.run.hasTenants ||= tenants.length > 0;
  const done = await collect(report, checkpoint, tenants, task).catch((error: unknown) => {
    // A task that made progress queues a new task, so a long run does not use up one task's attempts.
    if (isTransient(error) && checkpoint.run.users > checkpoint.usersAtStart) return false;
    throw error;
  });
  if (!done) checkpoint.run.leg++;
  await checkpoint.save();
  await (done ? finishReport(report, checkpoint, tenants) : task.handOn(checkpoint.run.leg));
}

async function attempt(task: ScanSegment): Promise<void> {
  for (;;) {
    const snapshot = await fetched(runs().doc(task.reportId).get());
    const report = await readDoc(reports().doc(task.reportId));
    const run = snapshot.data();
    if (!report) return;
    // An earlier delivery got further, and may have been killed before its last step.
    if (!run || !snapshot.updateTime || report.status !== "running")
      return announceReport(report.id);
    if (run.leg !== task.leg) return task.handOn(run.leg);
    try {
      return await work(task, report, new Checkpoint(report.id, run, snapshot.updateTime));
    } catch (error) {
      if (!(error instanceof Superseded)) throw error;
      await standBy(task);
    }
  }
}

/** Rejects only when another attempt could help. */
export async function runScanSegment(task: ScanSegment): Promise<void> {
  try {
    await attempt(task);
  } catch (error) {
    if (isTransient(error) && !task.isLastAttempt) throw error;
    log("ERROR", "mfa.error", { reportId: task.reportId, ...describeError(error) });
    await failReport(task.reportId, messageOf(error));
  }
}
