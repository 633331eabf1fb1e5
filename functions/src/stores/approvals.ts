import type { CollectionReference } from "firebase-admin/firestore";
import type { Role } from "../model/roles.js";
import type { Actor } from "../model/types/actor.js";
import type { Approval, ApprovalStatus } from "../model/types/approval.js";
import type { Action } from "../model/types/audit.js";
import { versionOf } from "../model/view.js";
import type { Account } from "../platform/auth/account.js";
import { fieldOf, MfaError } from "../platform/errors.js";
import {
  collection,
  committed,
  eachDoc,
  untilNoConflict,
  type Expiring,
} from "../platform/firestore/database.js";
import { digest, isSameUser, userKey, type UserRef } from "../platform/keys.js";
import { iso } from "../platform/time.js";

export interface ApprovalDoc extends Omit<Approval, "status" | "input">, Expiring {
  /** Expiry is not written: it follows from `expiresAt`. */
  status: Exclude<ApprovalStatus, "expired">;
  /** As JSON. */
  input: string;
  requesterKey: string;
  fingerprint: string;
  /** The reason as it was given, and as the help desk is shown it. Either fits. */
  reasons: string[];
  version: string;
  /** The ids of the user's passkeys at the request. Release 1.1.0 stored none. */
  passkeys?: string[];
  accountCreatedAt: number | null;
}

/** The stored statuses of a request that can still lead to a change, until it expires. */
export const OPEN: ApprovalStatus[] = ["pending", "approved"];

export function approvals(): CollectionReference<ApprovalDoc> {
  return collection<ApprovalDoc>("mfaApprovals");
}

export function statusOf({ status, expiresAt }: ApprovalDoc): ApprovalStatus {
  return OPEN.includes(status) && Date.parse(expiresAt) <= Date.now() ? "expired" : status;
}

/** These say how a call is sent, or whom it names, and not what it does to them. */
const INCIDENTAL = [
  "uid",
  "email",
  "tenantId",
  "reason",
  "requestId",
  "approvalId",
  "dryRun",
  "expectedVersion",
];

export type Effect = [name: string, value: unknown][];

/** What a call, parsed, would do. */
export function effectOf(input: object): Effect {
  const given: Effect = Object.entries(input).filter(
    ([name, value]) => value !== undefined && !INCIDENTAL.includes(name),
  );
  return given.sort(([a], [b]) => (a < b ? -1 : 1));
}

export function fingerprintOf(action: Action, user: UserRef, effect: Effect): string {
  return digest(action, userKey(user), effect);
}

export function assertSameFactors(doc: ApprovalDoc, account: Account): void {
  const takesNewPasskey =
    fieldOf(JSON.parse(doc.input), "removePasskeys") === true &&
    account.passkeys.some(({ credentialId }) => !doc.passkeys?.includes(credentialId));
  const isSame =
    doc.version === versionOf(account.factors) && doc.accountCreatedAt === account.createdAt;
  if (isSame && !takesNewPasskey) return;
  throw new MfaError(
    "version-mismatch",
    "The user's factors or passkeys have changed since the approval was asked for. Ask for a new one.",
  );
}

export function toApproval(doc: ApprovalDoc): Approval {
  const {
    id,
    action,
    target,
    before,
    after,
    requester,
    decider,
    decisionReason,
    createdAt,
    decidedAt,
    expiresAt,
  } = doc;
  const input = JSON.parse(doc.input) as Approval["input"];
  return {
    id,
    status: statusOf(doc),
    action,
    input,
    target,
    before,
    after,
    requester,
    decider,
    decisionReason,
    createdAt,
    decidedAt,
    expiresAt,
  };
}

/** Rejects the open requests that `staff` made or approved in one of these roles. */
export function withdrawApprovalsOf(
  staff: UserRef,
  roles: readonly Role[],
  by: Actor,
  deadline: number,
): Promise<void> {
  const isTheirs = (actor: Actor | null): boolean =>
    actor !== null &&
    isSameUser(actor, staff) &&
    roles.includes(actor.kind === "admin" ? "admin" : "helpDesk");
  return untilNoConflict(deadline, async () => {
    const now = iso(Date.now());
    const open = approvals()
      .where("status", "in", OPEN)
      .where("expiresAt", ">", now)
      .orderBy("expiresAt", "desc");
    for await (const doc of eachDoc(open)) {
      if (!isTheirs(doc.data().requester) && !isTheirs(doc.data().decider)) continue;
      const decisionReason = "Its requester or approver lost their role.";
      const rejected = { status: "rejected", decider: by, decidedAt: now, decisionReason } as const;
      await committed(doc.ref.update(rejected, { lastUpdateTime: doc.updateTime }));
    }
  });
}
