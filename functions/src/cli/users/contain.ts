// The one command for a stolen sign-in. Each of its steps is safe to take again.
import { cliCall, type Call } from "../../access/call.js";
import { readTarget } from "../../access/target.js";
import { auditLog, type AuditRecord } from "../../audit/record.js";
import { readTrailStart } from "../../audit/trail-start.js";
import { disableUser } from "../../incidents/disable.js";
import { endOrphanExemption, findOrphanExemptions } from "../../incidents/orphan-exemptions.js";
import { signOutMfaUser } from "../../incidents/sign-out.js";
import { isStolen, ownFactorsGained, rollBackUser, type Theft } from "../../incidents/rollback.js";
import { attention, type UndoResult } from "../../incidents/undo-result.js";
import { ROLES } from "../../model/roles.js";
import type { Action, AuditEntry } from "../../model/types/audit.js";
import { counted, nameOf } from "../../model/words.js";
import { toAccount, type Account } from "../../platform/auth/account.js";

import { eachConcurrently, pacer } from "../../platform/concurrency.js";
import { hasReason, isTransient, messageOf, MfaError } from "../../platform/errors.js";
import { eachDoc } from "../../platform/firestore/database.js";
import { parseInput, requiredReason, targeted, type Target } from "../../platform/input/fields.js";
import { userKey } from "../../platform/keys.js";
import { newDeadline } from "../../platform/retry.js";
import { maskPhone } from "../../platform/text/mask.js";
import { iso, readableTime } from "../../platform/time.js";
import { revokeRecoveryCodes } from "../../recovery/issue.js";
import { changeRoles, isOursToSet, revokeAuthority } from "../../roles/change.js";
import {
  CliError,
  confirm,
  note,
  onInterrupt,
  print,
  printJson,
  uninterrupted,
  withProgress,
} from "../terminal/io.js";
import { targetOf, userName, type UserOptions } from "./factors-and-roles.js";

export interface ContainOptions extends UserOptions {
  since: string;
  undo?: boolean;
}

/** What is about the person's own account, and not about one entry, has no `auditId` or `action`. */
interface Line extends UndoResult {
  auditId: string | null;
  action: Action | null;
  target: AuditEntry["target"];
}

/** Google allows 10 account updates a second. Each user takes two: one for the factors, and one for the sign-out. */
const CHANGES_PER_SECOND = 4;

function containingCall(): Call {
  return { ...cliCall(), isContaining: true };
}

/** Newest first, across tenants. */
async function entriesOf(theft: Theft): Promise<AuditRecord[]> {
  const query = auditLog()
    .where("actor.uid", "==", theft.thief.uid)
    .where("time", ">=", theft.since);
  const entries: AuditRecord[] = [];
  for await (const doc of eachDoc(query.orderBy("time", "desc"))) {
    const record = doc.data();
    if (isStolen(record, theft) && record.outcome !== "failed") entries.push(record);
  }
  return entries;
}

interface Thief {
  account: Account;
  /** Why Auth does not show the account, if it does not. */
  absence?: "deleted" | "suspended";
}

/** An admin may already have deleted the compromised account, or suspended its tenant. The trail still knows it. */
async function findThief(target: Target): Promise<Thief> {
  try {
    return { account: await readTarget(target, newDeadline()) };
  } catch (error) {
    if (!hasReason(error, "user-not-found", "tenant-not-found", "tenant-disabled")) throw error;
    const field = target.uid ? "actor.uid" : "actor.email";
    const query = auditLog()
      .where(field, "==", target.uid ?? target.email)
      .orderBy("time", "desc");
    for await (const doc of eachDoc(query)) {
      const { uid, email, tenantId, kind } = doc.data().actor;
      if (kind === "cli" || tenantId !== (target.tenantId ?? null)) continue;
      // The attacker may have changed the email, so the account is absent only if its uid is.
      if (!target.uid) return findThief({ uid, tenantId: target.tenantId });
      const absence = hasReason(error, "tenant-disabled") ? "suspended" : "deleted";
      return { account: toAccount({ localId: uid, email }, tenantId), absence };
    }
    throw error;
  }
}

/** Resolves to what needs manual review. */
async function revokeAccess({ account, absence }: Thief, reason: string): Promise<string[]> {
  const { uid, tenantId, admin } = account;
  if (absence) await revokeAuthority(account, ROLES, containingCall());
  if (absence === "deleted") return [];
  if (absence === "suspended") {
    return [
      "Their tenant is suspended, so they keep their roles and sessions, and the account is not disabled. Run this again as soon as it is enabled.",
    ];
  }
  const input = { uid, tenantId: tenantId ?? undefined, reason };
  await changeRoles(containingCall(), "revoke", ROLES.filter(isOursToSet), input);
  // Before the sign-out, so that no new session begins after it.
  await disableUser(input, containingCall());
  const { sessionsRevoked } = await signOutMfaUser(input, containingCall());
  await revokeAuthority({ uid, tenantId }, ROLES, containingCall());
  await revokeRecoveryCodes(input, containingCall());
  if (!sessionsRevoked) throw new CliError("They could not be signed out. Run this again.");
  return admin && !isOursToSet("admin")
    ? ["They are still an admin, by your app's own claim. Take that away in your app now."]
    : [];
}

/** Users side by side. Resolves to whether all were reached. */
async function undoAll(
  entries: AuditRecord[],
  theft: Theft,
  results: Map<string, UndoResult>,
): Promise<boolean> {
  const byUser = new Map<string, AuditRecord[]>();
  for (const entry of entries)
    byUser.set(userKey(entry.target), [...(byUser.get(userKey(entry.target)) ?? []), entry]);
  let isInterrupted = false;
  let isWhole = true;
  const restore = onInterrupt(() => (isInterrupted = true));
  await withProgress("Undoing", entries.length, (update) =>
    eachConcurrently([...byUser.values()], 8, async (own) => {
      if (isInterrupted) return;
      try {
        const user = (own[0] as AuditRecord).target;
        for (const [id, result] of await rollBackUser(user, own, theft)) results.set(id, result);
      } catch (error) {
        // One user's trouble, of whatever kind, must not leave the others as the thief left them.
        for (const { id } of own) results.set(id, attention(messageOf(error)));
        const mayPass =
          isTransient(error) || hasReason(error, "user-busy", "outcome-unknown", "internal");
        if (mayPass || !(error instanceof MfaError)) isWhole = false;
      }
      update(results.size);
    }),
  );
  restore();
  return isWhole && !isInterrupted;
}

function show(lines: Line[], entries: AuditRecord[]): void {
  const times = new Map(entries.map(({ id, time }) => [id, readableTime(time)]));
  const who = ({ target }: Line): string => nameOf({ ...target, displayName: null });
  const open = lines.filter(({ outcome }) => outcome === "needs-attention");
  for (const line of lines.filter(({ auditId }) => auditId))
    print(
      `${times.get(line.auditId ?? "")}  ${line.outcome.padEnd(15)}  ${line.action?.padEnd(21)}  ${who(line)}`,
    );
  print(
    `${counted(entries.length, "change")}, ${lines.filter(({ outcome }) => outcome === "undone").length} undone.`,
  );
  if (open.length > 0)
    print(
      "",
      "Needs manual review:",
      ...new Set(open.map((line) => `- ${who(line)}: ${line.note}`)),
    );
}

function whatWasRevoked({ account, absence }: Thief): string {
  const name = userName(account);
  if (absence === "deleted") {
    return `${name}'s account has been deleted. Revoked the recovery codes and approvals that they gave.`;
  }
  if (absence === "suspended") {
    return `Revoked the recovery codes and approvals that ${name} gave, but not their roles or sessions.`;
  }
  const roles =
    account.admin && !isOursToSet("admin") ? "help-desk and auditor roles" : "staff roles";
  return `Revoked ${name}'s ${roles}, sessions, recovery codes and approvals. The account is disabled.`;
}

function printRestoreSteps({ uid, tenantId }: Account): void {
  const where = tenantId
    ? `in the tenant ${tenantId}`
    : "under Authentication in the Firebase console";
  const steps = [
    "To give the account back to its owner:",
    "1. Check with `mfa-admin get` that its email, sign-in providers, passkeys and second factors are theirs. `mfa-admin remove` removes a factor.",
    "2. Set a new password, with the Admin SDK's updateUser. Its email and providersToUnlink correct the rest.",
    `3. Enable the user ${uid}, ${where}.`,
    "4. Give their role back, with `mfa-admin grant`.",
  ];
  for (const line of steps) note(line);
}

export async function contain(name: string, options: ContainOptions): Promise<void> {
  const input = parseInput(targeted({ reason: requiredReason }), {
    ...targetOf(name, options),
    reason: options.reason,
  });
  const since = iso(Date.parse(options.since));
  if (since > iso(Date.now()))
    throw new CliError("--since is in the future. Give a time before the theft, with its zone.", 2);
  const found = await findThief(input);
  const thief = found.account;
  const pace = pacer(CHANGES_PER_SECOND);
  const theft: Theft = {
    thief,
    since,
    reason: input.reason,
    newCall: () => pace().then(containingCall),
  };

  let entries = await entriesOf(theft);

  const ofThief: string[] = [];
  const results = new Map<string, UndoResult>();
  let isWhole = true;
  if (options.dryRun)
    note(
      `This would disable ${userName(thief)}, and revoke their staff roles, sessions, recovery codes and approvals.`,
    );
  else {
    if (!options.yes)
      await confirm(
        `Disable ${userName(thief)} and revoke their staff access${options.undo ? `, and undo ${counted(entries.length, "change")}` : ""}?`,
      );
    ofThief.push(...(await uninterrupted(() => revokeAccess(found, input.reason))));
    note(whatWasRevoked(found));
    // They may have gone on until now.
    entries = await entriesOf(theft);
    if (options.undo) isWhole = await undoAll(entries, theft, results);
  }
  const gained = found.absence ? [] : await ownFactorsGained(theft, newDeadline());
  for (const { phoneNumber, factorId, uid } of gained)
    ofThief.push(
      `They have gained ${phoneNumber ? maskPhone(phoneNumber) : `a ${factorId} factor`} since (uid ${uid}). Check that it is theirs.`,
    );

  const orphans = await findOrphanExemptions(theft, thief.email);
  const endsOrphans = Boolean(options.undo) && !options.dryRun;
  for (const orphan of endsOrphans ? orphans : []) await endOrphanExemption(orphan, theft);
  const trailStart = await readTrailStart();
  if (trailStart !== null && since < trailStart) {
    ofThief.push(
      `Entries before ${readableTime(trailStart)} have been deleted (MFA_AUDIT_RETENTION_DAYS), so what they did before then can't be listed or undone. Look for it in the log, as mfa.audit.`,
    );
  }

  const target = { uid: thief.uid, tenantId: thief.tenantId, email: thief.email };
  const changes: Line[] = [
    ...entries.map(({ id, action, target }): Line => ({
      auditId: id,
      action,
      target,
      outcome: "listed",
      ...results.get(id),
    })),
    ...orphans.map(({ uid, tenantId, email, expiresAt }): Line => ({
      auditId: null,
      action: "setExemption",
      target: { uid, tenantId, email },
      ...attention(
        `They exempted this user until ${readableTime(expiresAt)}, in an entry that has been deleted. ${endsOrphans ? "The exemption has been ended. Check the user's factors." : "--undo ends the exemption."}`,
      ),
    })),
    ...ofThief.map((text): Line => ({
      auditId: null,
      action: null,
      target,
      outcome: "needs-attention",
      note: text,
    })),
  ];
  if (options.json) printJson({ changes });
  else show(changes, entries);
  if (!options.dryRun && !found.absence) printRestoreSteps(thief);
  if (!isWhole)
    throw new CliError("Not everything was undone. Run the same command again to finish.");
  if (!options.undo && entries.length > 0) note("To undo these changes, add --undo.");
}
