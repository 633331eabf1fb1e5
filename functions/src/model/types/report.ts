import type { MfaKinds } from "../../platform/auth/account.js";
import type { Exemption, PolicyState } from "./policy.js";
import type { Status, UnenrolledReason } from "./status.js";

export type FactorChange = "enrolled" | "lost" | "swapped";
export type Totals = Record<"users" | Status, number>;

export interface Person {
  uid: string;
  tenantId: string | null;
  email: string | null;
  displayName: string | null;
}

export interface ChangeGroup {
  total: number;
  /** How many of them the audit trail does not explain. */
  elsewhere: number;
  /** The first 25. */
  users: (Person & { elsewhere: boolean })[];
}

export interface Changes extends Record<FactorChange, ChangeGroup> {
  newAdmins: { total: number; users: Person[] };
  usersAdded: number;
  usersRemoved: number;
}

export interface Share {
  totals: Totals;
  /** enrolled / (enrolled + unenrolled), from 0 to 1; `null` when that is 0 / 0. */
  coverage: number | null;
}

export interface StaffCount {
  total: number;
  enrolled: number;
  unenrolled: number;
}

export interface SharedPhone {
  /** For the filter `sharedPhone` on this report's rows. It says nothing of the number. */
  id: string;
  /** Masked. */
  phoneNumber: string;
  users: number;
  admins: number;
  /** The first 5. */
  sample: Pick<Person, "uid" | "tenantId" | "email">[];
}

/** The numbers that are a factor of `minUsers` or more enabled accounts. */
export interface SharedPhones {
  minUsers: number;
  numbers: number;
  users: number;
  /** The 25 largest. */
  listed: SharedPhone[];
}

export interface UndeliveredMail {
  /** How many messages have waited for over 12 hours. */
  waiting: number;
  /** How many have been given up on since the last report. */
  failed: number;
}

/** docs/reports.md defines every field. */
export interface Report extends Share {
  id: string;
  schemaVersion: 1;
  status: "running" | "complete" | "failed";
  source: "schedule" | "callable" | "cli" | "export";
  scheduledFor: string | null;
  projectId: string | null;
  startedAt: string;
  finishedAt: string | null;
  error: string | null;
  warnings: string[];
  coverageWithoutExemptions: number | null;
  sharedPhones: SharedPhones | null;
  reminders: { due: number; queued: number } | null;
  mfaEnabled: boolean | null;
  mfaKinds: MfaKinds | null;
  /** Enrolled users whose only factors are of a kind that is switched off. */
  notAsked: number | null;
  admins: { total: number; enrolled: number; unenrolled: number };
  /** The first 100 of `admins.unenrolled`. */
  exposedAdmins: (Person & { status: Status })[];
  helpDesk: StaffCount | null;
  auditors: StaffCount | null;
  appAdmins: StaffCount | null;
  /** The first 100 help-desk agents, auditors and admins of the app who have no factor. */
  exposedStaff:
    (Person & { status: Status; helpDesk: boolean; auditor: boolean; appAdmin: boolean })[] | null;
  byFactor: { phone: number; totp: number };
  smsOnly: number;
  tenantCount: number;
  /** The project itself (`tenantId: null`), then the 100 largest tenants. */
  byTenant: (Share & {
    tenantId: string | null;
    mfaEnabled: boolean | null;
    mfaKinds: MfaKinds | null;
    displayName: string | null;
    suspended: boolean;
  })[];
  otherTenants: Share | null;
  /** The 50 most used. */
  byProvider: (Share & { providerId: string })[];
  /** `listed` holds the first 50. */
  exemptions: { total: number; listed: Exemption[] };
  policy: {
    enforcement: "off" | "claim" | "block";
    requiredFor: "admins" | "everyone";
    /** `MFA_REQUIRED_CLAIM`, and the enabled users who meet it. Both are `null` without it. */
    requiredClaim: string | null;
    requiredByClaim: StaffCount | null;
    requiredFrom: string | null;
    graceDays: number;
    inGrace: number;
    overdue: number;
  };
  previous: {
    id: string;
    startedAt: string;
    users: number;
    coverage: number | null;
    tenantCount: number;
    /** Its `sharedPhones.users`. */
    sharedPhoneUsers: number | null;
  } | null;
  sharpDrop: boolean;
  changes: Changes | null;
  rowsExpireAt: string | null;
  rowChunks: number;
  /** The security-relevant settings, by their `MFA_*` names. Releases up to 1.3.0 recorded none. */
  settings: Record<string, string | null> | null;
  /** The first scheduled time since the last scheduled report at which no report ran. */
  missedSchedule: string | null;
  undeliveredMail: UndeliveredMail | null;
}

export interface Alert {
  kind:
    | "run-failed"
    | "under-target"
    | "admin-without-factor"
    | "factor-lost-elsewhere"
    | "shared-phone"
    | "report-missed"
    | "mail-undelivered";
  text: string;
}

export interface Row {
  uid: string;
  tenantId: string | null;
  email: string | null;
  admin: boolean;
  status: Status;
  reason: UnenrolledReason | null;
  /** The kind of each factor. */
  factors: ("phone" | "totp" | "other")[];
  providers: string[];
  createdAt: string | null;
  lastSignInAt: string | null;
  policyState: PolicyState;
  enrollBy: string | null;
  exemptUntil: string | null;
  exemptionReason: string | null;
  change: FactorChange | null;
  changedElsewhere: boolean;
  newAdmin: boolean;
  helpDesk: boolean | null;
  auditor: boolean | null;
  appAdmin: boolean | null;
  displayName: string | null;
  /** When the user's oldest factor was enrolled. */
  enrolledAt: string | null;
}

export type ExportFormat = "csv" | "html" | "json";

export interface ExportPart {
  content: string;
  contentType: string;
  fileName: string;
  pageToken?: string;
}
