import type { Query } from "firebase-admin/firestore";
import type { AuditEntry } from "../model/types/audit.js";
import { queryPage } from "../platform/firestore/paging.js";
import { withToken } from "../platform/input/page-tokens.js";
import type * as z from "../platform/input/zod.js";
import { iso } from "../platform/time.js";
import { auditLog, toEntry, type AuditRecord } from "./record.js";
import type * as schemas from "./schemas.js";

export async function listAuditEntries(
  input: z.output<typeof schemas.listAuditEntries>,
): Promise<{ entries: AuditEntry[]; pageToken?: string }> {
  const {
    uid,
    actorUid,
    tenantId,
    email,
    actorEmail,
    action,
    from,
    to,
    maxResults = 100,
    pageToken,
  } = input;
  let query: Query<AuditRecord> = auditLog();
  if (uid) query = query.where("target.uid", "==", uid);
  if (actorUid) query = query.where("actor.uid", "==", actorUid);
  if (tenantId) query = query.where("target.tenantId", "==", tenantId);
  // Each of these has one index, which Firestore merges with the others'. Auth keeps emails in lower case.
  const later = Object.entries({ "target.email": email, "actor.email": actorEmail, action }).filter(
    ([, value]) => value,
  );
  for (const [field, value] of later) query = query.where(field, "==", value);
  if (from) query = query.where("time", ">=", iso(from));
  if (to) query = query.where("time", "<=", iso(to));
  const identity = ["audit", uid, actorUid, tenantId, ...later];
  const { docs, next } = await queryPage(
    { identity, query, orderBy: "time", direction: "desc" },
    maxResults,
    pageToken,
  );
  return withToken({ entries: docs.map((doc) => toEntry(doc.data())) }, next);
}
