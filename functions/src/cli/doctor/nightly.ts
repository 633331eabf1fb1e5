// The checks of `doctor` on the scheduled report, and on mail.
import { describeUndelivered, findUndeliveredMail } from "../../audit/undelivered.js";
import { missedSince } from "../../coverage/missed.js";
import { completeReports, lastScheduledReport, reports } from "../../coverage/store/reports.js";
import { counted } from "../../model/words.js";
import { fetched } from "../../platform/firestore/database.js";
import { HOUR, readableTime } from "../../platform/time.js";
import { ok, warn, type CheckResult } from "./result.js";

const LOOK_AT_LOGS = "Look at the logs of nightlyCoverageReport and mfaCoverageTask.";

export async function checkReport(): Promise<CheckResult> {
  const [[last], scheduled, { docs }] = await Promise.all([
    completeReports(1),
    lastScheduledReport(),
    fetched(reports().orderBy("startedAt", "desc").limit(1).get()),
  ]);
  const newest = docs[0]?.data();
  if (newest?.status === "failed") return warn(`The newest report failed. ${newest.error}`);
  // A report that was run by hand since then says nothing about the schedule.
  if (scheduled?.status === "failed")
    return warn(`The last scheduled report failed. ${scheduled.error}`);
  if (!last) return warn("There is no report yet. Run `mfa-admin report`.");
  const hours = Math.floor((Date.now() - Date.parse(last.startedAt)) / HOUR);
  const age = `The last report is ${counted(hours, "hour")} old.`;
  const missed = missedSince(scheduled ?? { ...last, scheduledFor: last.startedAt }, Date.now());
  if (!missed) return ok(age);
  return warn(
    `${age} The one that was scheduled for ${readableTime(missed)} did not run. ${LOOK_AT_LOGS}`,
  );
}

export async function checkMail(): Promise<CheckResult> {
  const [last] = await completeReports(1);
  const undelivered = await findUndeliveredMail(last?.previous?.startedAt ?? "");
  if (!undelivered) return ok("No mail is overdue, and none has failed lately.");
  return warn(
    `${describeUndelivered(undelivered)} Look for mfa.notice.failed in the log, and check MFA_SMTP_URL.`,
  );
}
