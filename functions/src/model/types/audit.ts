import type { Reason } from "../../platform/errors.js";
import type { Action } from "./action.js";
import type { Actor } from "./actor.js";

export type { Action };

export interface MaskedFactor {
  uid: string;
  factorId: "phone" | "totp" | "other";
  /** Masked, as in `+*******0001`. */
  phoneNumber?: string;
  displayName: string | null;
  enrollmentTime: string | null;
}

export interface AuditEntry {
  id: string;
  time: string;
  action: Action;
  actor: Actor;
  target: { uid: string; tenantId: string | null; email: string | null };
  reason: string | null;
  /** The approval that the change was made with. */
  approval: { id: string; approver: Actor } | null;
  outcome: "pending" | "succeeded" | "failed" | "unknown";
  before: MaskedFactor[];
  /** The list that was seen afterwards; the intended one as long as none has been seen. */
  after: MaskedFactor[];
  /** Worked out before masking, so a swap shows even between numbers that end alike. */
  added: MaskedFactor[];
  removed: MaskedFactor[];
  /** Why it failed. */
  error: Reason | null;
  /** `null` when no revocation was due. */
  sessions: "revoked" | "failed" | null;
  /** The mail to the user. `null` when none was due. */
  notice: "pending" | "sent" | "failed" | "no-address" | null;
  /** What changed besides factors, such as an exemption's expiry or a role. */
  details: Record<string, string | null>;
}

export interface Dispute {
  /** The user's "this wasn't me". */
  entry: AuditEntry;
  /** The change in question. */
  change: AuditEntry;
  /** In `getMfaUser`'s details: what `undoMfaChange` with `wholeTakeover` would undo. */
  takeover?: { since: string; entries: AuditEntry[]; gained: MaskedFactor[] };
}
