// Decides who may change a user, and whether someone who was authorised earlier still is.
import { auditRef } from "../audit/record.js";
import { isStaff } from "../model/roles.js";
import type { Actor } from "../model/types/actor.js";
import { SENSITIVE_ACTIONS } from "../model/types/approval.js";
import type { Action } from "../model/types/audit.js";
import type { Account } from "../platform/auth/account.js";
import { findAccountAgain } from "../platform/auth/reads.js";
import { invalidInput } from "../platform/errors.js";
import { readDoc } from "../platform/firestore/database.js";
import type { Target } from "../platform/input/fields.js";
import type { UserRef } from "../platform/keys.js";
import { newDeadline } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import { readRoleChanges } from "../stores/role-changes.js";
import { isSignedInStaff } from "./call.js";
import { wrongTenant } from "./guard.js";
import { asTarget } from "./target.js";

/**
 * Their account, if it is enabled and is still the one that acted at the time `actedAt`. It has only
 * the roles that they have held ever since: one that was taken and given back does not count.
 */
export async function findStaffAgain(actor: UserRef, actedAt: number): Promise<Account | null> {
  const [account, changedAt] = await Promise.all([
    findAccountAgain(actor, newDeadline()),
    readRoleChanges(actor),
  ]);
  if (!account || account.disabled || (account.createdAt ?? 0) > actedAt) return null;
  const holds = (role: "admin" | "helpDesk"): boolean =>
    account[role] && (changedAt[role] ?? 0) <= actedAt;
  return { ...account, admin: holds("admin"), helpDesk: holds("helpDesk") };
}

/** The project's staff reach every user, and a tenant's staff that tenant's. */
export function reaches(staff: UserRef, user: UserRef): boolean {
  return staff.tenantId === null || staff.tenantId === user.tenantId;
}

/** Whether someone who approved a change to `user` at `approvedAt` could still approve it. */
export async function mayStillApprove(
  approver: UserRef,
  approvedAt: number,
  user: UserRef,
): Promise<boolean> {
  const account = await findStaffAgain(approver, approvedAt);
  return account !== null && account.admin && reaches(account, user);
}

export function needsApproval(actor: Actor, action: Action, user: Account): boolean {
  const { MFA_APPROVAL } = settings();
  const isCovered = MFA_APPROVAL === "all" || (MFA_APPROVAL === "staff" && isStaff(user));
  return isCovered && isSignedInStaff(actor) && SENSITIVE_ACTIONS.some((name) => name === action);
}

/** An issued recovery code is valid only while its issuer, and any approver, remain authorised. */
export async function isStillVouchedFor(auditId: string, account: Account): Promise<boolean> {
  const entry = await readDoc(auditRef(auditId));
  if (!entry) return false;
  if (entry.actor.kind === "cli") return true;
  const { actor, action, approval } = entry;
  const issuedAt = Date.parse(entry.time);
  const issuer = await findStaffAgain(actor, issuedAt);
  if (!issuer || !reaches(issuer, account)) return false;
  // The user may have joined the staff since.
  if (!issuer.admin && !(issuer.helpDesk && !isStaff(account))) return false;
  return approval
    ? mayStillApprove(approval.approver, issuedAt, account)
    : !needsApproval(actor, action, account);
}

/** The user whom an audit entry is about, if `caller` may reach them. */
export async function targetOfEntry(auditId: string, caller: UserRef): Promise<Target> {
  const entry = await readDoc(auditRef(auditId));
  if (!entry) throw invalidInput({ path: "auditId", message: "There is no such entry." });
  if (!reaches(caller, entry.target)) throw wrongTenant();
  return asTarget(entry.target);
}
