import { reaches } from "../access/authority.js";
import type { Call } from "../access/call.js";
import { wrongTenant } from "../access/guard.js";
import { announceEntry } from "../audit/announce.js";
import { firstNoticeState } from "../audit/notice-queue.js";
import { auditRef, newRecord } from "../audit/record.js";
import type { Actor } from "../model/types/actor.js";
import type { Approval } from "../model/types/approval.js";
import { numbersOf, toAccount } from "../platform/auth/account.js";
import { userNotFound } from "../platform/auth/errors.js";
import { findAccountAgain } from "../platform/auth/reads.js";
import { hasReason, invalidInput, MfaError } from "../platform/errors.js";
import { committed, db, fetched, untilNoConflict } from "../platform/firestore/database.js";
import type * as z from "../platform/input/zod.js";
import { isSameUser } from "../platform/keys.js";
import {
  approvals,
  assertSameFactors,
  statusOf,
  toApproval,
  type ApprovalDoc,
} from "../stores/approvals.js";
import type * as schemas from "./schemas.js";

function assertMayDecide(actor: Actor, doc: ApprovalDoc, status: "approved" | "rejected"): void {
  if (
    status === "approved" &&
    (isSameUser(actor, doc.requester) || isSameUser(actor, doc.target))
  ) {
    throw new MfaError(
      "self-change-forbidden",
      "Nobody approves their own request, or a change to their own account. Ask another admin.",
    );
  }
  const now = statusOf(doc);
  // Until it is used, an approval can be withdrawn.
  if (now === "pending" || (now === "approved" && status === "rejected")) return;
  throw new MfaError(
    "approval-required",
    `This request is ${now} already, so it can't be decided.`,
    { approvalStatus: now },
  );
}

export function decideApproval(
  { approvalId, decision, reason }: z.output<typeof schemas.decideApproval>,
  { actor, deadline }: Call,
): Promise<{ approval: Approval }> {
  const status = decision === "approve" ? "approved" : "rejected";
  return untilNoConflict(deadline, async () => {
    const snapshot = await fetched(approvals().doc(approvalId).get());
    const doc = snapshot.data();
    if (!doc) throw invalidInput({ path: "approvalId", message: "There is no such request." });
    if (!reaches(actor, doc.target)) throw wrongTenant();
    const isRepeat =
      statusOf(doc) === status && doc.decider !== null && isSameUser(actor, doc.decider);
    if (isRepeat) return { approval: toApproval(doc) };
    assertMayDecide(actor, doc, status);

    const { uid, tenantId, email } = doc.target;
    // A rejection needs nothing of Auth, so neither an outage nor a suspended tenant holds it up.
    const found = await findAccountAgain(doc.target, status === "approved" ? deadline : 0).catch(
      (error: unknown) => {
        if (status === "rejected" && hasReason(error, "tenant-disabled", "service-unavailable"))
          return null;
        throw error;
      },
    );
    if (status === "approved") {
      if (!found) throw userNotFound();
      assertSameFactors(doc, found);
    }
    const account = found ?? toAccount({ localId: uid, email: email ?? "" }, tenantId);
    const details = { approvalId, action: doc.action, decision };
    const record = {
      ...newRecord({
        action: "decideApproval",
        actor,
        before: account,
        after: account,
        reason,
        details,
        numbers: numbersOf([...doc.before, ...doc.after]),
      }),
      ofStaff: false,
      // The requester is waiting to hear.
      notice: isSameUser(actor, doc.requester) ? null : firstNoticeState(),
      noticeTo: doc.requester.email,
    };
    const decided = {
      status,
      decider: actor,
      decisionReason: record.reason,
      decidedAt: record.time,
    } as const;
    const batch = db()
      .batch()
      .update(snapshot.ref, decided, { lastUpdateTime: snapshot.updateTime });
    await committed(batch.create(auditRef(record.id), record).commit());
    await announceEntry(record);
    return { approval: toApproval({ ...doc, ...decided }) };
  });
}
