// A whole night's work: the scheduled function, then the deployed task until the report is done.
import { WriteBatch } from "firebase-admin/firestore";
import { Checkpoint } from "../../src/coverage/scan/checkpoint.js";
import { reports, runs } from "../../src/coverage/store/reports.js";
import { mfaCoverageTask, nightlyCoverageReport } from "../../src/index.js";
import { redirectLog } from "../../src/platform/log.js";
import { startMeasuring } from "./result.js";

async function main(): Promise<void> {
  const counts = startMeasuring();
  const commit = Reflect.get(WriteBatch.prototype, "commit");
  WriteBatch.prototype.commit = async function (this: WriteBatch) {
    const results = await commit.call(this);
    counts.writes += results.length;
    return results;
  };
  const add = Reflect.get(Checkpoint.prototype, "add");
  Checkpoint.prototype.add = function (this: Checkpoint, chunks, advance) {
    for (const { bytes } of chunks) counts.bytes += bytes;
    return add.call(this, chunks, advance);
  };
  redirectLog((entry) => entry.severity === "ERROR" && console.error(entry));

  const scheduleTime = process.env.BENCH_NIGHT ?? "";
  await nightlyCoverageReport.run({ scheduleTime });
  for (;;) {
    const run = (await runs().get()).docs.at(0);
    if (!run) break;
    const request = { data: { reportId: run.id, leg: run.data().leg } };
    await mfaCoverageTask.run(request as Parameters<typeof mfaCoverageTask.run>[0]);
  }
  const report = (await reports().where("scheduledFor", "==", scheduleTime).get()).docs[0].data();
  if (report.status !== "complete") throw new Error(report.error ?? report.status);
  counts.users = report.totals.users;
  counts.sharing = report.sharedPhones?.users;
  process.exit();
}

void main();
