import type { Call } from "../access/call.js";
import { announceEntry } from "../audit/announce.js";
import { historyOf, isAbout } from "../audit/history.js";
import { auditRef, newRecord, type AuditRecord } from "../audit/record.js";
import { requestOf } from "../changes/request.js";
import { withLockedUser } from "../changes/locked-change.js";
import { ROLES, type Role } from "../model/roles.js";
import type { Account } from "../platform/auth/account.js";
import { claimRules } from "../platform/auth/claims.js";
import { userNotFound } from "../platform/auth/errors.js";
import { findAccount, findRaw } from "../platform/auth/reads.js";
import { writeClaims } from "../platform/auth/writes.js";
import { invalidInput, MfaError } from "../platform/errors.js";
import { committed, db } from "../platform/firestore/database.js";
import type { Target } from "../platform/input/fields.js";
import type { UserRef } from "../platform/keys.js";
import { logFailure } from "../platform/log.js";
import { retry } from "../platform/retry.js";
import { settings } from "../platform/settings/settings.js";
import { withdrawApprovalsOf } from "../stores/approvals.js";
import { noteRoleChange, readRoleChanges } from "../stores/role-changes.js";
import { addClaim, removeClaim } from "./edit-claims.js";

/** A claim with values, such as `role=owner`, is the app's own, and not ours to write. */
export function isOursToSet(role: Role): boolean {
  return claimRules()[role].values === null;
}

function assertOursToSet(roles: Role[]): void {
  if (roles.every(isOursToSet)) return;
  const message = `Admins are marked by your app's own claim (MFA_ADMIN_CLAIM=${settings().MFA_ADMIN_CLAIM}). Change it in your app.`;
  throw invalidInput({ path: "", message });
}

export interface RoleChange {
  account: Account;
  changed: boolean;
  auditId: string | null;
}

/** Permanently revokes the codes that they issued, and the approvals that they asked for or gave, in these roles. */
export async function revokeAuthority(
  staff: UserRef,
  roles: readonly Role[],
  { actor, deadline }: Call,
): Promise<void> {
  const batch = db().batch();
  noteRoleChange(batch, staff, roles);
  await committed(batch.commit());
  await withdrawApprovalsOf(staff, roles, actor, deadline);
}

/** The user's custom claims as JSON, with `roles` added or removed. */
async function readEditedClaims(
  user: UserRef,
  roles: Role[],
  isGrant: boolean,
  deadline: number,
): Promise<string> {
  const raw = await findRaw(user, deadline);
  if (!raw) throw userNotFound();
  const edit = isGrant ? addClaim : removeClaim;
  return roles.reduce(
    (text, role) => edit(text, claimRules()[role].name),
    raw.customAttributes || "{}",
  );
}

function assertMayBeStaff({ factors, emailVerified }: Account, named: Target): void {
  if (!settings().MFA_STRICT) return;
  if (named.email !== undefined && !emailVerified) {
    throw new MfaError(
      "email-not-verified",
      "The account's email is not verified, so it may be someone else's. Have them verify it, or name the account by its uid.",
    );
  }
  if (factors.length > 0) return;
  throw new MfaError(
    "second-factor-required",
    "Staff need a second factor first (MFA_STRICT). Have them enrol one, or run: mfa-admin enroll <user> <phone> --reason <why>",
  );
}

/** False once a role of the account has been given or taken through us, as `contain` does. */
export async function isFirstGrant(account: Account): Promise<boolean> {
  const [changedAt, history] = await Promise.all([readRoleChanges(account), historyOf(account)]);
  const hasRoleChange = ROLES.some((role) => (changedAt[role] ?? -1) >= (account.createdAt ?? 0));
  // Early releases recorded a change of role in the audit trail only.
  const hasEntry = history.some(
    (record) => ["grant", "revoke"].includes(record.action) && isAbout(record, account),
  );
  return !hasRoleChange && !hasEntry;
}

/**
 * Only the command line does this: no callable can make an admin. With `call.shownVersion`, an
 * account's first grant vouches for those factors, so that MFA_NEW_FACTOR_HOURS does not apply to them.
 */
export function changeRoles(
  call: Call,
  action: "grant" | "revoke",
  roles: Role[],
  input: Target & { reason?: string },
): Promise<RoleChange> {
  const wanted = action === "grant";
  return withLockedUser<RoleChange>(requestOf(call, action, input), async ({ lease, existing }) => {
    const before = existing();
    const due = roles.filter((role) => before[role] !== wanted);
    assertOursToSet(wanted || roles.length === 1 ? roles : due);
    // Also for a role that was taken elsewhere, and might be given back there.
    if (!wanted) await revokeAuthority(before, roles, call);
    if (due.length === 0) return { account: before, changed: false, auditId: null };

    // This throws before anything is recorded, if a claim can't be written.
    await readEditedClaims(before, due, wanted, call.deadline);
    if (wanted) assertMayBeStaff(before, input);
    const isVouching = wanted && call.shownVersion !== undefined && (await isFirstGrant(before));
    const details = { role: due.join(" "), ...(isVouching && { factors: "vouched" }) };
    const event = { before, after: before, reason: input.reason, details };
    const opened = { ...newRecord({ action, actor: call.actor, ...event }), ofStaff: true };
    const ref = auditRef(opened.id);
    const pending = { ...opened, outcome: "pending", unsettled: true } as const;
    await lease.commit(
      (batch) => noteRoleChange(batch.create(ref, pending), before, due),
      opened.id,
    );

    const writing = retry(call.deadline, async () =>
      writeClaims(lease, before, await readEditedClaims(before, due, wanted, 0)),
    );
    const failure = await writing.catch((error: unknown) => error);
    const seen = await findAccount(before, call.deadline).catch(() => null);
    const landed = seen !== null && due.every((role) => seen[role] === wanted);
    const otherwise = seen ? "failed" : "unknown";
    const outcome = landed ? "succeeded" : otherwise;
    const record: AuditRecord = { ...opened, outcome };
    // Until Auth had the demotion, they could still act.
    const closing = lease.release(
      (batch) => noteRoleChange(batch.set(ref, record), before, wanted ? [] : due),
      null,
    );
    await announceEntry(record, await logFailure("record an outcome", closing));

    if (landed) return { account: seen, changed: true, auditId: opened.id };
    if (seen && failure instanceof Error) throw failure;
    throw new MfaError("outcome-unknown", "Auth did not confirm the role. Run this again.");
  });
}
