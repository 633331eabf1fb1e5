import { isMfaAdminError } from "mfa-admin/client";
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useLoad, useTask } from "../../lib/loading.js";
import { counted, formatDateTime, number } from "../../lib/words.js";
import { Awaiting, Card, Empty, Failure, Notice } from "../../ui/parts.js";
import { path } from "../address.js";
import { mfa } from "../api.js";
import { PageHead } from "../parts.js";
import { useMe } from "../session.js";
import { Waiting } from "./approvals.js";
import { OpenDisputes } from "./disputes.js";
import { RowsPage } from "./rows.js";
import { isAboutHealth, Summary } from "./summary.js";

const TREND_REPORTS = 30;

/** Follows a running report, and calls `onEnd` when it is over. */
function Progress({ reportId, onEnd }: { reportId: string; onEnd: () => void }): VNode {
  const loaded = useLoad(reportId, () => mfa.getCoverageReport({ reportId }));
  const { value } = loaded;
  useEffect(() => {
    if (!value) return undefined;
    const timer =
      value.report.status === "running" ? setTimeout(loaded.reload, 1000) : setTimeout(onEnd);
    return () => clearTimeout(timer);
  }, [value]);
  const read = value?.usersRead ?? 0;
  const expected = value?.report.previous?.users;
  return (
    <Card>
      <div class="stack">
        <p role="status">
          A report is running: {counted(read, "user")} read
          {expected ? ` of about ${number(expected)}` : ""}.
        </p>
        <progress
          aria-label="Users read"
          max={expected}
          value={read > 0 && expected ? read : undefined}
        />
        <Failure error={loaded.error} retry={loaded.reload} />
      </div>
    </Card>
  );
}

/** A report that was run by hand since must not hide what went wrong in the night. */
function LastNight({ reportId }: { reportId: string }): VNode | null {
  const { value } = useLoad(reportId, () => mfa.getCoverageReport({ reportId }));
  const alerts = value?.alerts.filter(isAboutHealth) ?? [];
  if (!value || alerts.length === 0) return null;
  return (
    <Notice tone="bad">
      <a href={path("reports", reportId)}>
        The scheduled report of {formatDateTime(value.report.startedAt)}
      </a>
      : {alerts.map(({ text }) => text).join(" ")}
    </Notice>
  );
}

export function Overview(): VNode {
  const me = useMe();
  const [started, setStarted] = useState<string>();
  const task = useTask();
  const loaded = useLoad("overview", async () => {
    const [{ reports }, view] = await Promise.all([
      mfa.listCoverageReports({ maxResults: TREND_REPORTS }),
      mfa.getCoverageReport().catch((error: unknown) => {
        if (isMfaAdminError(error, "report-not-found")) return null;
        throw error;
      }),
    ]);
    return { reports, view };
  });
  const [ended, setEnded] = useState<string>();
  const newest = loaded.value?.reports[0];
  const latest = started ?? (newest?.status === "running" ? newest.id : undefined);
  const running = latest === ended ? undefined : latest;
  const start = (): void =>
    task.run(async () => setStarted((await mfa.runCoverageReport()).reportId));
  const report = loaded.value?.view?.report;
  const night = loaded.value?.reports.find(
    ({ scheduledFor, status }) => scheduledFor && status !== "running",
  );
  return (
    <>
      <PageHead
        title="Overview"
        about={
          report && (
            <span>
              From the{" "}
              <a href={path("reports", report.id)}>report of {formatDateTime(report.startedAt)}</a>
            </span>
          )
        }
      >
        {me.isAdmin && (
          <button disabled={Boolean(running)} aria-busy={task.isBusy} onClick={start}>
            Run a report
          </button>
        )}
      </PageHead>
      <Failure error={task.error} />
      {loaded.value && <OpenDisputes />}
      {running && (
        <Progress
          reportId={running}
          onEnd={() => {
            setEnded(running);
            loaded.reload();
          }}
        />
      )}
      {night && night.id !== report?.id && <LastNight reportId={night.id} />}
      {newest?.status === "failed" && newest !== night && (
        <Notice tone="bad">The newest report failed. {newest.error}</Notice>
      )}
      <Awaiting loaded={loaded}>
        {({ reports, view }) =>
          view ? (
            <Summary view={view} history={reports.toReversed()}>
              {me.helpsUsers && <Waiting />}
            </Summary>
          ) : (
            <>
              <Card>
                <Empty>
                  There is no report yet. One runs every night
                  {me.isAdmin && ", or you can run one now"}.
                </Empty>
              </Card>
              {me.helpsUsers && <Waiting />}
            </>
          )
        }
      </Awaiting>
    </>
  );
}

/** For those who have no reports to see. */
export function Home(): VNode {
  const { helpsUsers, audits } = useMe();
  if (!helpsUsers)
    return (
      <>
        {audits && <OpenDisputes />}
        <RowsPage filters={{}} />
      </>
    );
  return (
    <>
      <PageHead
        title="Who needs help?"
        about="Search above by a whole email, uid or sign-in phone, or by part of a name, an email or a uid. A second factor's number finds nobody."
      />
      {audits && <OpenDisputes />}
      <Waiting />
    </>
  );
}
