import type { Query } from "firebase-admin/firestore";
import type { Call } from "../access/call.js";
import type { Approval, ApprovalStatus } from "../model/types/approval.js";
import { readDoc } from "../platform/firestore/database.js";
import { queryPage } from "../platform/firestore/paging.js";
import { withToken } from "../platform/input/page-tokens.js";
import type * as z from "../platform/input/zod.js";
import { userKey } from "../platform/keys.js";
import { iso } from "../platform/time.js";
import { approvals, OPEN, statusOf, toApproval, type ApprovalDoc } from "../stores/approvals.js";
import type * as schemas from "./schemas.js";

function withStatus(query: Query<ApprovalDoc>, status: ApprovalStatus): Query<ApprovalDoc> {
  const now = iso(Date.now());
  if (status === "expired") return query.where("status", "in", OPEN).where("expiresAt", "<=", now);
  const stored = query.where("status", "==", status);
  return OPEN.includes(status) ? stored.where("expiresAt", ">", now) : stored;
}

/** Newest first. The help desk sees its own requests only. */
export async function listApprovals(
  {
    approvalId,
    status,
    tenantId,
    maxResults = 100,
    pageToken,
  }: z.output<typeof schemas.listApprovals>,
  { actor }: Call,
): Promise<{ approvals: Approval[]; pageToken?: string }> {
  const own = actor.kind === "help-desk" && userKey(actor);
  const isShown = (doc: ApprovalDoc): boolean =>
    (!own || doc.requesterKey === own) && (!tenantId || doc.target.tenantId === tenantId);
  if (approvalId) {
    const doc = await readDoc(approvals().doc(approvalId));
    return {
      approvals:
        doc && isShown(doc) && (status ?? statusOf(doc)) === statusOf(doc) ? [toApproval(doc)] : [],
    };
  }
  let query: Query<ApprovalDoc> = approvals();
  if (own) query = query.where("requesterKey", "==", own);
  else if (tenantId) query = query.where("target.tenantId", "==", tenantId);
  if (status) query = withStatus(query, status);
  const identity = ["approvals", own, tenantId, status];
  const { docs, next } = await queryPage(
    { identity, query, orderBy: "expiresAt", direction: "desc" },
    maxResults,
    pageToken,
  );
  return withToken(
    {
      approvals: docs
        .map((doc) => doc.data())
        .filter(isShown)
        .map(toApproval),
    },
    next,
  );
}
