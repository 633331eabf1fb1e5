import type { Actor } from "./actor.js";
import type { AuditEntry } from "./audit.js";
import type { Report } from "./report.js";

/** The figures are `null` on a day without a complete report, or where that report did not record them. */
export interface EvidenceDay {
  date: string;
  status: "complete" | "failed" | "missing";
  reportId: string | null;
  source: Report["source"] | null;
  coverage: number | null;
  exposedAdmins: number | null;
  changedElsewhere: number | null;
  enforcement: Report["policy"]["enforcement"] | null;
  mfaEnabled: boolean | null;
  failedRunCount: number;
}

/** Days in a row on which the control was not shown to work. */
export interface EvidenceGap {
  kind:
    | "no-report"
    | "run-failed"
    | "not-enforced"
    | "mfa-off"
    | "admin-without-factor"
    | "under-target"
    | "trail-expired";
  from: string;
  to: string;
  text: string;
}

export interface SettingChange {
  /** The day of the first report that had the new value. */
  date: string;
  setting: string;
  before: string | null;
  after: string | null;
}

interface Event extends Pick<AuditEntry, "time" | "target"> {
  auditId: string;
}

interface StaffEvent extends Event, Pick<AuditEntry, "actor" | "reason" | "outcome"> {
  approver: Actor | null;
}

export interface EvidenceExemption extends StaffEvent {
  expiresAt: string;
  /** When it was removed or replaced, if that was before it expired. */
  endedAt: string | null;
}

export interface EvidenceReset extends StaffEvent, Pick<AuditEntry, "action"> {
  factorsRemoved: number;
}

export interface EvidenceDispute extends Event {
  disputedAuditId: string | null;
  isOpen: boolean;
  closed: Pick<AuditEntry, "time" | "actor" | "reason"> | null;
}

/** What `exportEvidence` gives as JSON. docs/evidence.md describes it. */
export interface Evidence {
  from: string;
  to: string;
  days: EvidenceDay[];
  gaps: EvidenceGap[];
  settingChanges: SettingChange[];
  exemptions: EvidenceExemption[];
  resets: EvidenceReset[];
  disputes: EvidenceDispute[];
  /** What is cut short or unknown. */
  notes: string[];
}
