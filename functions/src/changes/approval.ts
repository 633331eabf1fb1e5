// Checks the approval that a change comes with, or should have.
import type { WriteBatch } from "firebase-admin/firestore";
import { findStaffAgain, mayStillApprove, needsApproval } from "../access/authority.js";
import type { Actor } from "../model/types/actor.js";
import type { Account } from "../platform/auth/account.js";
import { MfaError } from "../platform/errors.js";
import { fetched } from "../platform/firestore/database.js";
import { userKey } from "../platform/keys.js";
import { approvals, assertSameFactors, fingerprintOf, statusOf } from "../stores/approvals.js";
import type { ChangeRequest } from "./request.js";

export interface Granted {
  id: string;
  approver: Actor;
  /** Makes the commit fail with a `Conflict` if the approval was spent or withdrawn meanwhile. */
  spend(batch: WriteBatch): void;
}

function refusal(why: string): MfaError {
  return new MfaError(
    "approval-required",
    `${why} Ask for an approval with requestApproval, and send its approvalId.`,
  );
}

export async function checkApproval(
  { call: { actor }, action, effect, options: { approvalId, reason = "" } }: ChangeRequest,
  account: Account,
): Promise<Granted | null> {
  if (approvalId === undefined) {
    if (needsApproval(actor, action, account))
      throw refusal("This change needs a second admin (MFA_APPROVAL), or the command line.");
    return null;
  }
  const snapshot = await fetched(approvals().doc(approvalId).get());
  const doc = snapshot.data();
  if (doc?.requesterKey !== userKey(actor)) throw refusal("You have no approval with this id.");
  if (doc.fingerprint !== fingerprintOf(action, account, effect) || !doc.reasons.includes(reason)) {
    throw refusal("This approval is for another change.");
  }
  if (statusOf(doc) === "pending")
    throw new MfaError("approval-required", "No admin has decided on this request yet.");
  if (statusOf(doc) !== "approved" || !doc.decider)
    throw refusal(`This approval is ${statusOf(doc)}.`);
  assertSameFactors(doc, account);
  const requester = await findStaffAgain(actor, Date.parse(doc.createdAt));
  if (!requester?.admin && !requester?.helpDesk)
    throw refusal("You have lost your role since you asked for this.");
  if (!(await mayStillApprove(doc.decider, Date.parse(doc.decidedAt ?? ""), account))) {
    throw refusal("Whoever approved this is no longer an admin over this user.");
  }
  return {
    id: doc.id,
    approver: doc.decider,
    spend: (batch) =>
      batch.update(snapshot.ref, { status: "used" }, { lastUpdateTime: snapshot.updateTime }),
  };
}
