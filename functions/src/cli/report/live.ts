import { setTimeout as sleep } from "node:timers/promises";
import { exportCoverageReport } from "../../coverage/export.js";
import { failReport } from "../../coverage/finish.js";
import { runScanSegment } from "../../coverage/scan-task.js";
import { getCoverageReport } from "../../coverage/schemas.js";
import { startReport } from "../../coverage/start.js";
import { readCompleteReport, readReport, runs } from "../../coverage/store/reports.js";
import type { ExportFormat, Report } from "../../model/types/report.js";
import { isTransient } from "../../platform/errors.js";
import { readDoc } from "../../platform/firestore/database.js";
import { parseInput } from "../../platform/input/fields.js";
import { newDeadline } from "../../platform/retry.js";
import { MINUTE, SECOND } from "../../platform/time.js";
import { CliError, note, onInterrupt, withProgress } from "../terminal/io.js";
import type { Made } from "./offline.js";

const ATTEMPTS = 3;
/** A run that has been still for this long gets no further by itself soon. */
const STALLED = MINUTE;

/** Does here what the chain of tasks does, so the command needs no deploy. */
async function drive(
  reportId: string,
  isOurs: boolean,
  onProgress: (users: number) => void,
): Promise<void> {
  for (let attempt = 1; ;) {
    const run = await readDoc(runs().doc(reportId));
    if (!run) return;
    if (!isOurs && Date.now() - run.beatAt < STALLED) {
      onProgress(run.users);
      await sleep(SECOND);
      continue;
    }
    isOurs = true;
    const isLastAttempt = attempt === ATTEMPTS;
    const task = { reportId, leg: run.leg, pauseAt: Date.now() + 5 * MINUTE, isLastAttempt };
    try {
      await runScanSegment({ ...task, onProgress, handOn: () => Promise.resolve() });
      attempt = 1;
    } catch (error) {
      if (isLastAttempt || !isTransient(error)) throw error;
      attempt++;
    }
  }
}

export async function reportFromProject(format?: ExportFormat): Promise<Made> {
  const { reportId, isNew } = await startReport("cli", null, newDeadline());
  const interrupt = (): void => {
    // A run that the schedule has adopted is finished by its tasks.
    const isAdopted = ({ scheduledFor }: Report): boolean => scheduledFor !== null;
    void failReport(reportId, "The command was interrupted.", isAdopted).finally(() =>
      process.exit(1),
    );
  };
  const restore = isNew ? onInterrupt(interrupt) : undefined;
  if (!isNew) note(`Report ${reportId} is running already. Waiting for it.`);

  const expected = (await readReport(reportId)).previous?.users ?? 1;
  await withProgress("Reading users", expected, (update) => drive(reportId, isNew, update));
  restore?.();
  const report = await readReport(reportId);
  if (report.status !== "complete") throw new CliError(`The report failed. ${report.error}`);
  return exportOf(report, format);
}

/** `id` may be `latest`, for the newest complete report. */
export async function storedReport(id: string, format?: ExportFormat): Promise<Made> {
  const { reportId } = parseInput(getCoverageReport, { reportId: id === "latest" ? null : id });
  return exportOf(await readCompleteReport(reportId), format);
}

function exportOf(report: Report, format: ExportFormat | undefined): Made {
  const reportId = report.id;
  return {
    report,
    async *pieces() {
      let pageToken: string | undefined;
      do {
        const part = await exportCoverageReport({ reportId, format: format ?? "html", pageToken });
        yield part.content;
        pageToken = part.pageToken;
      } while (pageToken);
    },
  };
}
