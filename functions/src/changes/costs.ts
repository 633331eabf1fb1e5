// The approval and the limit slots that a change uses up. They are taken in the commit that records the change.
import type { WriteBatch } from "firebase-admin/firestore";
import type { Intent } from "../audit/record.js";
import type { AuditEntry } from "../model/types/audit.js";
import { findSlot, type LimitKind } from "./limits.js";
import type { LockedChange } from "./locked-change.js";

export interface Costs {
  /** For the audit entry. */
  approval: AuditEntry["approval"];
  refunds: Pick<Intent, "refundId" | "additionRefundId">;
  pay(batch: WriteBatch): void;
  afterPaying(): Promise<unknown>;
}

export async function costsOf(
  { request: { call }, user, approval }: LockedChange,
  counts: Partial<Record<LimitKind, boolean>>,
): Promise<Costs> {
  const removal =
    counts.removal && !call.isContaining ? await findSlot("removal", call.actor, user) : null;
  const addition = counts.addition ? await findSlot("addition", call.actor, user) : null;
  return {
    approval: approval && { id: approval.id, approver: approval.approver },
    refunds: { refundId: removal?.refundId ?? null, additionRefundId: addition?.refundId ?? null },
    pay(batch) {
      removal?.claim(batch);
      addition?.claim(batch);
      approval?.spend(batch);
    },
    afterPaying: () => Promise.all([removal?.alertIfLast(), addition?.alertIfLast()]),
  };
}
