import type { Report } from "mfa-admin/client";
import type { VNode } from "preact";
import { useLoad, usePages } from "../../lib/loading.js";
import { inert, formatDateTime, number, percent } from "../../lib/words.js";
import { Awaiting, Badge, Card, Notice, type Tone } from "../../ui/parts.js";
import { path, withFilters } from "../address.js";
import { mfa } from "../api.js";
import { Download } from "../download.js";
import { PagedTable, Table, type Columns } from "../list.js";
import { PageHead } from "../parts.js";
import { EvidenceCard } from "./evidence.js";
import { Summary } from "./summary.js";

const SOURCES: Record<Report["source"], string> = {
  schedule: "Nightly",
  callable: "By hand",
  cli: "Command line",
  export: "Export",
};

function figure(read: (report: Report) => string): (report: Report) => string {
  return (report) => (report.status === "complete" ? read(report) : "–");
}

const TONES: Record<Report["status"], Tone> = { complete: "good", failed: "bad", running: "info" };

const COLUMNS: Columns<Report> = {
  Report: ({ id, startedAt }) => <a href={path("reports", id)}>{formatDateTime(startedAt)}</a>,
  Status: ({ status }) => <Badge tone={TONES[status]}>{status}</Badge>,
  Run: ({ source, scheduledFor }) => SOURCES[scheduledFor ? "schedule" : source],
  "#Users": figure(({ totals }) => number(totals.users)),
  "#Admins at risk": figure(({ admins }) => number(admins.unenrolled)),
  "#Coverage": figure(({ coverage }) => percent(coverage)),
};

export function ReportsPage(): VNode {
  const pages = usePages(
    "reports",
    async (token, maxResults) => {
      const { reports, pageToken } = await mfa.listCoverageReports({
        maxResults,
        pageToken: token,
      });
      return { items: reports, pageToken };
    },
    20,
  );
  return (
    <>
      <PageHead title="Reports" about="One every night, newest first" />
      <EvidenceCard />
      <PagedTable pages={pages} columns={COLUMNS} empty="There is no report yet." />
    </>
  );
}

function Tenants({ report }: { report: Report }): VNode {
  const columns: Columns<Report["byTenant"][0]> = {
    Tenant: ({ tenantId, displayName, suspended }) =>
      tenantId === null ? (
        "The project itself"
      ) : (
        <span class="person">
          <a href={withFilters(path("rows"), { reportId: report.id, tenantId })}>
            {inert(displayName ?? tenantId)}
          </a>{" "}
          {displayName && <Badge>{tenantId}</Badge>}{" "}
          {suspended && <Badge tone="bad">Suspended</Badge>}
        </span>
      ),
    "#Users": ({ totals }) => number(totals.users),
    "#Coverage": ({ coverage }) => percent(coverage),
  };
  return (
    <Card title="By tenant">
      <Table items={report.byTenant} columns={columns} />
    </Card>
  );
}

export function ReportPage({ reportId }: { reportId: string }): VNode {
  const loaded = useLoad(reportId, () => mfa.getCoverageReport({ reportId }));
  const history = useLoad("history", () => mfa.listCoverageReports({ maxResults: 30 }));
  const report = loaded.value?.report;
  const earlier =
    history.value?.reports.filter(({ startedAt }) => startedAt <= (report?.startedAt ?? "")) ?? [];
  return (
    <>
      <PageHead
        title={report ? `Report of ${formatDateTime(report.startedAt)}` : "Report"}
        about={<code>{reportId}</code>}
      >
        {report?.status === "complete" &&
          (["html", "csv", "json"] as const).map((format) => (
            <Download
              key={format}
              label={format.toUpperCase()}
              parts={() => mfa.exportParts({ reportId, format })}
            />
          ))}
      </PageHead>
      <Awaiting loaded={loaded}>
        {(view) =>
          view.report.status === "complete" ? (
            <Summary view={view} history={earlier.toReversed()}>
              {view.report.tenantCount > 0 && <Tenants report={view.report} />}
            </Summary>
          ) : (
            <Notice tone={view.report.error ? "bad" : "info"}>
              {view.report.error ??
                "This report is still running. The overview shows how far it is."}
            </Notice>
          )
        }
      </Awaiting>
    </>
  );
}
