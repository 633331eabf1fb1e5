// What the scheduled function and the scan task do.
import { raiseAlert } from "../audit/alerts.js";
import { relayEntries } from "../audit/relay.js";
import { announcePendingReports } from "../coverage/announce.js";
import { runScanSegment } from "../coverage/scan-task.js";
import { queueReport } from "../coverage/start.js";
import { messageOf } from "../platform/errors.js";
import { log, logFailure } from "../platform/log.js";
import { newDeadline } from "../platform/retry.js";
import { enqueue, type Payloads } from "../platform/tasks.js";
import { iso, MINUTE } from "../platform/time.js";
import { answerProbe } from "./probe.js";
import { endOldRecords } from "./retention.js";
import { sweepInterruptedChanges } from "./sweep.js";

/** Both jobs may run for 9 minutes. The rest is for requests that are under way, and their retries. */
const WORKING_TIME = 5 * MINUTE;

async function relay(until: number): Promise<void> {
  await relayEntries(until);
  await announcePendingReports();
}

export async function nightly(scheduleTime: string): Promise<void> {
  const until = Date.now() + WORKING_TIME;
  try {
    await queueReport(iso(Date.parse(scheduleTime) || Date.now()), newDeadline());
  } catch (error) {
    const alerts = [{ kind: "run-failed", text: `The run did not start. ${messageOf(error)}` }];
    log("ERROR", "mfa.coverage.alert", { reportId: null, alerts });
    throw error;
  } finally {
    await logFailure("finish interrupted changes", sweepInterruptedChanges(until));
    await logFailure("relay the command line's log", relay(until));
    await logFailure("end old records", endOldRecords(until));
  }
}

export async function scanTask(
  payload: Payloads["mfaCoverageTask"],
  isLastAttempt: boolean,
): Promise<void> {
  if ("probe" in payload) return answerProbe(payload.probe);
  if ("relay" in payload) {
    if (payload.alert) await raiseAlert(payload.alert);
    return relay(Date.now() + WORKING_TIME);
  }
  const { reportId, leg } = payload;
  return runScanSegment({
    reportId,
    leg,
    isLastAttempt,
    pauseAt: Date.now() + WORKING_TIME,
    handOn: (next) => enqueue("mfaCoverageTask", { reportId, leg: next }, newDeadline()),
  });
}
