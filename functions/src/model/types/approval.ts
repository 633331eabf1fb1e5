import type { Actor } from "./actor.js";
import type { Factor } from "./user.js";

/** The calls that can let someone in, and so may need a second admin. */
export const SENSITIVE_ACTIONS = [
  "enrollSecondFactor",
  "replaceSecondFactors",
  "removeSecondFactor",
  "unenrollUser",
  "issueRecoveryCode",
  "setExemption",
  "undoMfaChange",
] as const;

export type SensitiveAction = (typeof SENSITIVE_ACTIONS)[number];

export const APPROVAL_STATUSES = ["pending", "approved", "rejected", "used", "expired"] as const;

export type ApprovalStatus = (typeof APPROVAL_STATUSES)[number];

export interface Approval {
  id: string;
  status: ApprovalStatus;
  action: SensitiveAction;
  /** Send this again, with `approvalId`, to make the change. */
  input: Record<string, unknown>;
  target: { uid: string; tenantId: string | null; email: string | null };
  /** The user's factors at the request, and as the call would leave them. */
  before: Factor[];
  after: Factor[];
  requester: Actor;
  decider: Actor | null;
  decisionReason: string | null;
  createdAt: string;
  decidedAt: string | null;
  expiresAt: string;
}
