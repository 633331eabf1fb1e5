import type { Alert, Report, Row } from "../model/types/report.js";
import { readDoc } from "../platform/firestore/database.js";
import { queryPage } from "../platform/firestore/paging.js";
import { withToken } from "../platform/input/page-tokens.js";
import * as z from "../platform/input/zod.js";
import { alertsFor } from "./announce.js";
import { cautions } from "./formats/cautions.js";
import type * as schemas from "./schemas.js";
import { readReport, reports, runs, toReport } from "./store/reports.js";
import { readRows } from "./store/rows.js";

export async function getCoverageReport({
  reportId,
}: z.output<typeof schemas.getCoverageReport>): Promise<{
  report: Report;
  alerts: Alert[];
  cautions: string[];
  usersRead: number;
}> {
  const report = await readReport(reportId);
  const run = report.status === "running" ? await readDoc(runs().doc(report.id)) : undefined;
  return {
    report,
    alerts: alertsFor(report),
    cautions: cautions(report),
    usersRead: run?.users ?? report.totals.users,
  };
}

/** Keeps a page far below the size limit of a response. */
const MAX_REPORTS = 50;

export async function listCoverageReports({
  maxResults = 20,
  pageToken,
}: z.output<typeof schemas.listCoverageReports>): Promise<{
  reports: Report[];
  pageToken?: string;
}> {
  const { docs, next } = await queryPage(
    { identity: "reports", query: reports(), orderBy: "startedAt", direction: "desc" },
    Math.min(maxResults, MAX_REPORTS),
    pageToken,
  );
  return withToken({ reports: docs.map((doc) => toReport(doc.data())) }, next);
}

export async function listCoverageRows(
  input: z.output<typeof schemas.listCoverageRows>,
): Promise<{ rows: Row[]; pageToken?: string }> {
  const { reportId, maxResults: size = 1000, pageToken, ...filter } = input;
  const { rows, next } = await readRows({ listing: "rows", reportId, filter, pageToken }, size);
  return withToken({ rows }, next);
}
