import type { Report, Row } from "../../model/types/report.js";
import { csvHead, csvLines } from "../../platform/text/csv.js";

/** A file with a row per user, in pieces that can be written as they come. */
export interface RowFormat {
  head(this: void, report: Report): string;
  body(this: void, rows: Row[], isFirst: boolean): string;
  tail: string;
}

const COLUMNS: (keyof Row)[] = [
  "uid",
  "tenantId",
  "email",
  "admin",
  "status",
  "reason",
  "factors",
  "providers",
  "createdAt",
  "lastSignInAt",
  "policyState",
  "enrollBy",
  "exemptUntil",
  "exemptionReason",
  "change",
  "changedElsewhere",
  "newAdmin",
  "helpDesk",
  "auditor",
  "appAdmin",
  "displayName",
  "enrolledAt",
];

export const ROW_FORMATS: Record<"csv" | "json", RowFormat> = {
  csv: {
    head: () => csvHead(COLUMNS),
    body: (rows) => csvLines(rows.map((row) => COLUMNS.map((column) => row[column]))),
    tail: "",
  },
  json: {
    head: (report) => `{"report":${JSON.stringify(report)},"rows":[`,
    body: (rows, isFirst) =>
      rows.map((row, at) => `${isFirst && at === 0 ? "" : ","}\n${JSON.stringify(row)}`).join(""),
    tail: "\n]}\n",
  },
};
