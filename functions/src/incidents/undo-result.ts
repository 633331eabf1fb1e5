// What became of one of a thief's entries, by the user as they were read afterwards.
import { withRedemptions } from "../audit/history.js";
import type { AuditRecord } from "../audit/record.js";
import { traitsOf } from "../model/actions.js";
import { isSameUser } from "../platform/keys.js";
import type { UserState } from "./user-state.js";
import type { RollbackPlan } from "./rollback-plan.js";

export interface UndoResult {
  outcome: "listed" | "undone" | "needs-attention";
  note?: string;
}

interface Found {
  stored: UserState;
  rollback: RollbackPlan;
  /** Why the user is not yet as the rollback plan has them. */
  shortfall: string | undefined;
}

export function attention(note: string): UndoResult {
  return { outcome: "needs-attention", note };
}

export function resultWithoutAccount({ action }: AuditRecord): UndoResult {
  if (action === "createMfaUser") return { outcome: "undone", note: "The account is deleted." };
  return attention("The account that this was done to has been deleted.");
}

function resultOfApproval({ actor, details }: AuditRecord, history: AuditRecord[]): UndoResult {
  if (details.decision === "reject") return { outcome: "listed" };
  const use = history.find(({ approval }) => approval?.id === details.approvalId);
  if (!use) return { outcome: "undone", note: "The request is revoked." };
  if (isSameUser(use.actor, actor)) return { outcome: "listed" };
  return attention(`Someone else used this approval. Check the audit entry ${use.id}.`);
}

function resultOfChange(entry: AuditRecord, { stored, rollback, shortfall }: Found): UndoResult {
  const ids = withRedemptions([entry.id], stored.history);
  const notes = [...rollback.losses, ...rollback.concerns]
    .filter((concern) => concern.ids.some((id) => ids.has(id)))
    .map(({ text }) => text);
  if (shortfall) notes.unshift(shortfall);
  const isLeftBare = stored.account.factors.length === 0 && entry.before.length > 0;
  if (isLeftBare && rollback.losses.length > 0 && notes.length > 0) {
    notes.push(
      "They have no factor now, and no extra time to enrol. Check who they are before you give any.",
    );
  }
  if (notes.length > 0) return attention([...new Set(notes)].join(" "));
  if (entry.action === "generateRecoveryCodes")
    return { outcome: "undone", note: "The codes are revoked." };
  const isUnusedCode = entry.action === "issueRecoveryCode" && ids.size === 1;
  return isUnusedCode ? { outcome: "undone", note: "The code is revoked." } : { outcome: "undone" };
}

export function resultOf(entry: AuditRecord, found: Found): UndoResult {
  const { history } = found.stored;
  const { ifStolen } = traitsOf(entry.action);
  if (ifStolen === "harmless") return { outcome: "listed" };
  if (!history.some(({ id }) => id === entry.id)) {
    return attention("That failed, or was done to an earlier account with this uid.");
  }
  if (ifStolen === "approval") return resultOfApproval(entry, history);
  if (ifStolen === "rollback") return resultOfChange(entry, found);
  const related = entry.details.auditId ? ` See entry ${entry.details.auditId}.` : "";
  return attention(ifStolen.review + related);
}
