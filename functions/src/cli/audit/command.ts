import { exportAuditEntries } from "../../audit/export.js";
import { listAuditEntries } from "../../audit/list.js";
import * as schemas from "../../audit/schemas.js";
import { periodOf } from "../../evidence/period.js";
import { parseInput } from "../../platform/input/fields.js";
import { settings } from "../../platform/settings/settings.js";
import { iso } from "../../platform/time.js";
import { assertWritable } from "../project/output-path.js";
import { save, show } from "../terminal/output.js";

export interface AuditOptions {
  uid?: string;
  actor?: string;
  email?: string;
  actorEmail?: string;
  action?: string;
  tenant?: string;
  from?: string;
  to?: string;
  out?: string;
  json?: boolean;
}

/** A bare date is the whole of that day in `MFA_TIME_ZONE`, as in the evidence. Both bounds are inclusive. */
function parseBound(text: string | undefined, bound: "from" | "to"): string | undefined {
  if (!text || text.includes("T")) return text && iso(Date.parse(text));
  const { start, end } = periodOf(text, text, settings().MFA_TIME_ZONE, Date.now());
  return bound === "from" ? start : iso(Date.parse(end) - 1);
}

export async function audit({
  uid,
  actor,
  email,
  actorEmail,
  action,
  tenant,
  from,
  to,
  out,
  json,
}: AuditOptions): Promise<void> {
  if (out) assertWritable(out, undefined);
  const given = {
    uid,
    actorUid: actor,
    email,
    actorEmail,
    action,
    tenantId: tenant,
    from: parseBound(from, "from"),
    to: parseBound(to, "to"),
  };
  const filters = parseInput(schemas.exportAuditEntries, given);
  async function* asCsv(): AsyncGenerator<string> {
    let pageToken: string | undefined;
    do {
      const part = await exportAuditEntries({ ...filters, pageToken });
      yield part.content;
      pageToken = part.pageToken;
    } while (pageToken);
  }
  async function* asJson(): AsyncGenerator<string> {
    let pageToken: string | undefined;
    do {
      const page = await listAuditEntries({ ...filters, maxResults: 1000, pageToken });
      const lead = pageToken ? "," : '{"entries":[';
      yield lead + page.entries.map((entry) => `\n${JSON.stringify(entry)}`).join(",");
      pageToken = page.pageToken;
    } while (pageToken);
    yield "\n]}\n";
  }
  const pieces = json ? asJson() : asCsv();
  await (out ? save(pieces, out) : show(pieces));
}
