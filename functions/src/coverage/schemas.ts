import { STATUSES } from "../model/types/status.js";
import { optional, pageToken, paging, tenantId, text } from "../platform/input/fields.js";
import * as z from "../platform/input/zod.js";
import { REPORT_ID } from "./store/reports.js";

const reportId = optional(text(128).regex(REPORT_ID, "It must be a report's id."));

const rowFilters = {
  status: optional(z.enum(STATUSES)),
  admin: optional(z.boolean()),
  staff: optional(z.boolean()),
  exposed: optional(z.boolean()),
  changed: optional(z.boolean()),
  change: optional(z.enum(["enrolled", "lost", "swapped"])),
  newAdmin: optional(z.boolean()),
  overdue: optional(z.boolean()),
  inGrace: optional(z.boolean()),
  sharedPhone: optional(
    text(32).regex(/^[0-9a-f]{32}$/, "It must be an id from the report's sharedPhones."),
  ),
  tenantId: optional(tenantId),
};

export const getCoverageReport = z.strictObject({ reportId });

export const listCoverageReports = z.strictObject(paging);

export const listCoverageRows = z.strictObject({ reportId, ...rowFilters, ...paging });

export const exportCoverageReport = z.strictObject({
  reportId,
  format: z.enum(["csv", "html", "json"]),
  ...rowFilters,
  pageToken,
});
