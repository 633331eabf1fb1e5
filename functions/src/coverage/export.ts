import type { ExportFormat, ExportPart, Report } from "../model/types/report.js";
import { invalidInput } from "../platform/errors.js";
import { withToken } from "../platform/input/page-tokens.js";
import type * as z from "../platform/input/zod.js";
import { CSV_TYPE } from "../platform/text/csv.js";
import { renderHtml } from "./formats/html.js";
import { ROW_FORMATS } from "./formats/row-formats.js";
import type * as schemas from "./schemas.js";
import { completeReports, readCompleteReport } from "./store/reports.js";
import { feedRows } from "./store/rows.js";

const CONTENT_TYPES: Record<ExportFormat, string> = {
  csv: CSV_TYPE,
  html: "text/html; charset=utf-8",
  json: "application/json; charset=utf-8",
};

/** A part ends with the chunk that takes it past this. A response may have 32 MB, and JSON's escapes can double a part. */
const PART_BYTES = 12_000_000;
const TREND_REPORTS = 30;

export async function exportCoverageReport({
  reportId,
  format,
  pageToken,
  ...filter
}: z.output<typeof schemas.exportCoverageReport>): Promise<ExportPart> {
  const part = ({ id }: Report, content: string): ExportPart => ({
    content,
    contentType: CONTENT_TYPES[format],
    fileName: `mfa-coverage-${id}.${format}`,
  });

  if (format === "html") {
    if (pageToken) throw invalidInput({ path: "pageToken", message: "The HTML has one part." });
    const [given] = Object.entries<unknown>(filter).find(([, value]) => value !== undefined) ?? [];
    if (given) throw invalidInput({ path: given, message: "The HTML has no rows to filter." });
    const report = await readCompleteReport(reportId);
    const trend = await completeReports(TREND_REPORTS, report.startedAt);
    return part(report, renderHtml(report, trend.reverse()));
  }

  const { head, body, tail } = ROW_FORMATS[format];
  const pieces: string[] = [];
  let bytes = 0;
  const { report, next } = await feedRows(
    { listing: format, reportId, filter, pageToken },
    {
      room: () => (bytes < PART_BYTES ? Infinity : 0),
      take(rows, isFirst) {
        const piece = body(rows, isFirst);
        pieces.push(piece);
        // In a response, a control character takes six bytes.
        bytes += Buffer.byteLength(piece) * (/[^\P{Cc}\r\n]/u.test(piece) ? 3 : 1);
      },
    },
  );
  const content =
    (pageToken === undefined ? head(report) : "") + pieces.join("") + (next ? "" : tail);
  return withToken(part(report, content), next);
}
