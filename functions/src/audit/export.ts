import type { AuditEntry, MaskedFactor } from "../model/types/audit.js";
import type { ExportPart } from "../model/types/report.js";
import { withToken } from "../platform/input/page-tokens.js";
import type * as z from "../platform/input/zod.js";
import { CSV_TYPE, csvHead, csvLines, type Cell } from "../platform/text/csv.js";
import { listAuditEntries } from "./list.js";
import type * as schemas from "./schemas.js";

const ENTRIES_PER_PART = 2000;

function inWords(factors: MaskedFactor[]): string {
  return factors
    .map(({ factorId, phoneNumber, displayName }) =>
      [factorId, phoneNumber, displayName && `(${displayName})`].filter(Boolean).join(" "),
    )
    .join(", ");
}

/** A released format: add to the end only. */
export const AUDIT_COLUMNS: Record<string, (entry: AuditEntry) => Cell> = {
  id: ({ id }) => id,
  time: ({ time }) => time,
  action: ({ action }) => action,
  outcome: ({ outcome }) => outcome,
  actorKind: ({ actor }) => actor.kind,
  actorUid: ({ actor }) => actor.uid,
  actorTenantId: ({ actor }) => actor.tenantId,
  actorEmail: ({ actor }) => actor.email,
  uid: ({ target }) => target.uid,
  tenantId: ({ target }) => target.tenantId,
  email: ({ target }) => target.email,
  reason: ({ reason }) => reason,
  added: ({ added }) => inWords(added),
  removed: ({ removed }) => inWords(removed),
  before: ({ before }) => inWords(before),
  after: ({ after }) => inWords(after),
  approvalId: ({ approval, details }) => approval?.id ?? details.approvalId ?? null,
  approverUid: ({ approval }) => approval?.approver.uid ?? null,
  approverEmail: ({ approval }) => approval?.approver.email ?? null,
  error: ({ error }) => error,
  sessions: ({ sessions }) => sessions,
  notice: ({ notice }) => notice,
  details: ({ details }) =>
    Object.entries(details)
      .map(([name, value]) => `${name}=${value}`)
      .sort()
      .join(", "),
};

export async function exportAuditEntries(
  input: z.output<typeof schemas.exportAuditEntries>,
): Promise<ExportPart> {
  const { entries, pageToken } = await listAuditEntries({ ...input, maxResults: ENTRIES_PER_PART });
  const head = input.pageToken ? "" : csvHead(Object.keys(AUDIT_COLUMNS));
  const lines = csvLines(
    entries.map((entry) => Object.values(AUDIT_COLUMNS).map((cell) => cell(entry))),
  );
  return withToken(
    { content: head + lines, contentType: CSV_TYPE, fileName: "mfa-audit.csv" },
    pageToken,
  );
}
