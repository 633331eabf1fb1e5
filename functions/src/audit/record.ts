import type { CollectionReference, DocumentReference } from "firebase-admin/firestore";
import type { Expectation } from "../model/expectation.js";
import { maskFactors, redact, redactBlindly } from "../model/redact.js";
import { isStaff } from "../model/roles.js";
import type { Actor } from "../model/types/actor.js";
import type { Action, AuditEntry } from "../model/types/audit.js";
import { missingFrom } from "../model/view.js";
import { numbersOf, type Account } from "../platform/auth/account.js";
import { collection, type Stored } from "../platform/firestore/database.js";
import { randomId, userKey } from "../platform/keys.js";
import { hasLogService } from "../platform/log.js";
import { iso } from "../platform/time.js";

/** All that is needed to finish a change whose caller has crashed. */
export interface Intent {
  expected: Expectation;
  revoke: boolean;
  notify: boolean;
  /** If the change succeeds, the user's recovery codes are revoked. */
  clears: boolean;
  opensWindow: boolean;
  /** The user gets one hour to enrol, in place of the full window after a reset. */
  opensHour?: boolean;
  /** Restores the start of the user's enrolment window to this time. */
  resetAt?: number;
  /** The user caused the reset themselves. */
  selfServed?: boolean;
  requestKey: string | null;
  /** The slots to free if it fails: for a removal, and for an addition. */
  refundId: string | null;
  additionRefundId?: string | null;
  /** Removed numbers are retained under the entry's id, and are deleted if the change fails. */
  keepsPhones?: boolean;
}

/** What release 1.0.0 did not store. */
type Later = Pick<AuditEntry, "added" | "removed" | "approval">;

export interface AuditRecord extends Omit<AuditEntry, keyof Later>, Partial<Later>, Stored {
  userKey: string;
  finishedAt: string | null;
  /** Fingerprints of the factors before and after. A report uses them to recognise this change as ours. */
  marks: { before: string; after: string } | null;
  unsettled: boolean;
  intent: Intent | null;
  /** The command line made this entry, and a deployed function has yet to log it. */
  unlogged?: boolean;
  /** It changes a member of staff, or makes one. */
  ofStaff?: boolean;
  /** Whom the notice is for, if not the target. */
  noticeTo?: string | null;
  /** When its notice was given up on. Releases up to 1.3.0 did not store it. */
  noticeFailedAt?: string;
  /** Of an undo: every entry that it undoes. `details.auditId` names one. */
  takesBack?: string[];
  /** Of a dispute. Release 1.2.0 did not store it. */
  dispute?: "open" | "closed";
}

/** The record of a change of factors whose outcome is not known yet. */
export interface OpenRecord extends AuditRecord {
  intent: Intent;
}

export function auditLog(): CollectionReference<AuditRecord> {
  return collection<AuditRecord>("mfaAuditLog");
}

export function auditRef(id: string): DocumentReference<AuditRecord> {
  return auditLog().doc(id);
}

export interface Event {
  action: Action;
  actor: Actor;
  before: Account | null;
  after: Account;
  reason: string | undefined;
  details?: AuditEntry["details"];
  /** Numbers that the event is about, and that the user does not hold. */
  numbers?: string[];
}

/** The record of an event that has succeeded. Everything is masked here, before it is stored. */
export function newRecord({
  action,
  actor,
  before,
  after,
  reason,
  details,
  numbers = [],
}: Event): AuditRecord {
  const held = before?.factors ?? [];
  const known = [...numbersOf([...held, ...after.factors]), ...numbers];
  if (after.signInPhone) known.push(after.signInPhone);
  const time = iso(Date.now());
  return {
    schemaVersion: 1,
    id: randomId(20),
    time,
    action,
    actor,
    target: { uid: after.uid, tenantId: after.tenantId, email: after.email },
    reason: reason ? (actor.kind === "help-desk" ? redactBlindly : redact)(reason, known) : null,
    outcome: "succeeded",
    before: maskFactors(held, known),
    after: maskFactors(after.factors, known),
    added: maskFactors(missingFrom(held, after.factors), known),
    removed: maskFactors(missingFrom(after.factors, held), known),
    error: null,
    sessions: null,
    notice: null,
    details: details ?? {},
    userKey: userKey(after),
    finishedAt: null,
    marks: null,
    unsettled: false,
    intent: null,
    unlogged: !hasLogService(),
    ofStaff: isStaff(after),
  };
}

export function toEntry(record: AuditRecord): AuditEntry {
  const { id, time, action, actor, target, reason, outcome, before, after } = record;
  const { error, sessions, notice, details } = record;
  const { added = missingFrom(before, after), removed = missingFrom(after, before) } = record;
  const rest = {
    approval: record.approval ?? null,
    added,
    removed,
    error,
    sessions,
    notice,
    details,
  };
  return { id, time, action, actor, target, reason, outcome, before, after, ...rest };
}
