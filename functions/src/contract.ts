// Every callable, declared once. The deployed functions and the typed client derive from this.
// It is loaded with the host app's functions, so it imports features only when they are called.
import { returning } from "./access/declaration.js";
import type { Approval } from "./model/types/approval.js";
import type { AuditEntry, Dispute } from "./model/types/audit.js";
import type { Exemption, MyMfaStatus } from "./model/types/policy.js";
import type { Alert, ExportPart, Report, Row } from "./model/types/report.js";
import type { Change, FoundUser, MfaUser, UserDetails } from "./model/types/user.js";
import type * as z from "./platform/input/zod.js";
import { settings } from "./platform/settings/settings.js";
import { HOUR } from "./platform/time.js";

const ADMIN = { admits: [] };
const HELP_DESK = { admits: ["helpDesk" as const] };
const AUDITOR = { admits: ["auditor" as const] };
const PROJECT_ADMIN = { ...ADMIN, projectWide: true as const };
const PROJECT_AUDITOR = { ...AUDITOR, projectWide: true as const };

/** For what anyone may call, with a code or a link as the proof. A flood must not use up Auth's quota, or the budget. */
const FLOOD_CAPS = { maxInstances: 2, concurrency: 10 };

export const CALLABLES = {
  getMfaUser: returning<{ user: MfaUser; details?: UserDetails }>()({
    who: HELP_DESK,
    discloses: true,
    kind: "read",
    input: async () => (await import("./factors/read-schemas.js")).getMfaUser,
    answer: async () => (await import("./factors/read.js")).getMfaUser,
  }),
  listMfaUsers: returning<{ users: MfaUser[]; pageToken?: string }>()({
    who: ADMIN,
    discloses: true,
    kind: "read",
    input: async () => (await import("./factors/read-schemas.js")).listMfaUsers,
    answer: async () => (await import("./factors/read.js")).listMfaUsers,
  }),
  findMfaUsers: returning<{ users: FoundUser[]; reportedAt: string | null; pageToken?: string }>()({
    who: HELP_DESK,
    discloses: true,
    kind: "read",
    input: async () => (await import("./search/schemas.js")).findMfaUsers,
    answer: async () => (await import("./search/find.js")).findMfaUsers,
  }),
  createMfaUser: returning<Change>()({
    who: ADMIN,
    kind: "idempotent",
    input: async () => (await import("./factors/schemas.js")).createMfaUser,
    answer: async () => (await import("./factors/operations.js")).createMfaUser,
  }),
  enrollSecondFactor: returning<Change>()({
    who: ADMIN,
    kind: "idempotent",
    input: async () => (await import("./factors/schemas.js")).enrollSecondFactor,
    answer: async () => (await import("./factors/operations.js")).enrollSecondFactor,
  }),
  replaceSecondFactors: returning<Change>()({
    who: ADMIN,
    kind: "idempotent",
    input: async () => (await import("./factors/schemas.js")).replaceSecondFactors,
    answer: async () => (await import("./factors/operations.js")).replaceSecondFactors,
  }),
  removeSecondFactor: returning<Change>()({
    who: HELP_DESK,
    kind: "idempotent",
    input: async () => (await import("./factors/schemas.js")).removeSecondFactor,
    answer: async () => (await import("./factors/operations.js")).removeSecondFactor,
  }),
  unenrollUser: returning<Change>()({
    who: HELP_DESK,
    kind: "idempotent",
    input: async () => (await import("./factors/schemas.js")).unenrollUser,
    answer: async () => (await import("./factors/operations.js")).unenrollUser,
  }),
  undoMfaChange: returning<Change>()({
    who: ADMIN,
    kind: "idempotent",
    input: async () => (await import("./incidents/schemas.js")).undoMfaChange,
    answer: async () => (await import("./incidents/undo.js")).undoMfaChange,
  }),
  signOutMfaUser: returning<{ sessionsRevoked: boolean; auditId: string | null }>()({
    who: HELP_DESK,
    kind: "idempotent",
    input: async () => (await import("./incidents/schemas.js")).signOutMfaUser,
    answer: async () => (await import("./incidents/sign-out.js")).signOutMfaUser,
  }),
  listMfaDisputes: returning<{ disputes: Dispute[]; pageToken?: string }>()({
    who: AUDITOR,
    kind: "read",
    input: async () => (await import("./incidents/schemas.js")).listMfaDisputes,
    answer: async () => (await import("./incidents/open-disputes.js")).listMfaDisputes,
  }),
  closeMfaDispute: returning<{ closed: boolean }>()({
    who: ADMIN,
    kind: "idempotent",
    input: async () => (await import("./incidents/schemas.js")).closeMfaDispute,
    answer: async () => (await import("./incidents/open-disputes.js")).closeMfaDispute,
  }),
  listAuditEntries: returning<{ entries: AuditEntry[]; pageToken?: string }>()({
    who: {
      admits: ["auditor", "helpDesk"],
      helpDeskBar: ({ uid, email }) =>
        !uid && !email && "The help desk reads one user's history at a time, by uid or email.",
    },
    kind: "read",
    input: async () => (await import("./audit/schemas.js")).listAuditEntries,
    answer: async () => (await import("./audit/list.js")).listAuditEntries,
  }),
  exportAuditEntries: returning<ExportPart>()({
    who: AUDITOR,
    discloses: true,
    kind: "read",
    input: async () => (await import("./audit/schemas.js")).exportAuditEntries,
    answer: async () => (await import("./audit/export.js")).exportAuditEntries,
  }),
  runCoverageReport: returning<{ reportId: string }>()({
    who: PROJECT_ADMIN,
    kind: "once",
    input: async () => (await import("./platform/input/fields.js")).noInput,
    answer: async () => (await import("./coverage/start.js")).runCoverageReport,
  }),
  getCoverageReport: returning<{
    report: Report;
    alerts: Alert[];
    cautions: string[];
    usersRead: number;
  }>()({
    who: PROJECT_AUDITOR,
    kind: "read",
    input: async () => (await import("./coverage/schemas.js")).getCoverageReport,
    answer: async () => (await import("./coverage/list.js")).getCoverageReport,
  }),
  listCoverageReports: returning<{ reports: Report[]; pageToken?: string }>()({
    who: PROJECT_AUDITOR,
    kind: "read",
    input: async () => (await import("./coverage/schemas.js")).listCoverageReports,
    answer: async () => (await import("./coverage/list.js")).listCoverageReports,
  }),
  listCoverageRows: returning<{ rows: Row[]; pageToken?: string }>()({
    who: AUDITOR,
    discloses: true,
    kind: "read",
    input: async () => (await import("./coverage/schemas.js")).listCoverageRows,
    answer: async () => (await import("./coverage/list.js")).listCoverageRows,
  }),
  exportCoverageReport: returning<ExportPart>()({
    who: PROJECT_AUDITOR,
    discloses: true,
    kind: "read",
    input: async () => (await import("./coverage/schemas.js")).exportCoverageReport,
    answer: async () => (await import("./coverage/export.js")).exportCoverageReport,
  }),
  exportEvidence: returning<Omit<ExportPart, "pageToken">>()({
    who: PROJECT_AUDITOR,
    discloses: true,
    kind: "read",
    input: async () => (await import("./evidence/schemas.js")).exportEvidence,
    answer: async () => (await import("./evidence/export.js")).exportEvidence,
  }),
  setExemption: returning<{ exemption: Exemption }>()({
    who: {
      ...HELP_DESK,
      helpDeskBar: ({ expiresAt }) =>
        expiresAt > Date.now() + 72 * HOUR &&
        "The help desk can exempt a user for 72 hours at most.",
    },
    kind: "idempotent",
    input: async () => (await import("./policy/schemas.js")).setExemption,
    answer: async () => (await import("./policy/exemptions.js")).setExemption,
  }),
  removeExemption: returning<{ removed: boolean }>()({
    who: ADMIN,
    kind: "idempotent",
    input: async () => (await import("./policy/schemas.js")).removeExemption,
    answer: async () => (await import("./policy/exemptions.js")).removeExemption,
  }),
  listExemptions: returning<{ exemptions: Exemption[]; pageToken?: string }>()({
    who: AUDITOR,
    kind: "read",
    input: async () => (await import("./policy/schemas.js")).listExemptions,
    answer: async () => (await import("./policy/exemptions.js")).listExemptions,
  }),
  getMyMfaStatus: returning<MyMfaStatus>()({
    who: "user",
    kind: "read",
    input: async () => (await import("./policy/schemas.js")).getMyMfaStatus,
    answer: async () => (await import("./policy/my-status.js")).getMyMfaStatus,
  }),
  generateRecoveryCodes: returning<{ codes: string[] }>()({
    who: "fresh-user",
    kind: "once",
    deployedBy: "MFA_RECOVERY",
    input: async () => (await import("./platform/input/fields.js")).noInput,
    answer: async () => (await import("./recovery/issue.js")).generateRecoveryCodes,
  }),
  issueRecoveryCode: returning<{ code: string; expiresAt: string }>()({
    who: HELP_DESK,
    kind: "idempotent",
    deployedBy: "MFA_RECOVERY",
    input: async () => (await import("./recovery/schemas.js")).issueRecoveryCode,
    answer: async () => (await import("./recovery/issue.js")).issueRecoveryCode,
  }),
  redeemRecoveryCode: returning<{ recovered: true; warnings?: string[] }>()({
    who: "anyone",
    kind: "once",
    deployedBy: "MFA_RECOVERY",
    caps: FLOOD_CAPS,
    input: async () => (await import("./recovery/schemas.js")).redeemRecoveryCode,
    answer: async () => (await import("./recovery/redeem.js")).redeemRecoveryCode,
  }),
  revokeRecoveryCodes: returning<{ revoked: boolean }>()({
    who: HELP_DESK,
    kind: "idempotent",
    deployedBy: "MFA_RECOVERY",
    input: async () => (await import("./recovery/schemas.js")).revokeRecoveryCodes,
    answer: async () => (await import("./recovery/issue.js")).revokeRecoveryCodes,
  }),
  disputeMfaChange: returning<{ received: true }>()({
    who: "anyone",
    kind: "once",
    deployedBy: "MFA_ACCOUNT_PAGE",
    caps: FLOOD_CAPS,
    input: async () => (await import("./incidents/schemas.js")).disputeMfaChange,
    answer: async () => (await import("./incidents/dispute.js")).disputeMfaChange,
  }),

  requestApproval: returning<{ approval: Approval }>()({
    who: HELP_DESK,
    kind: "idempotent",
    input: async () => (await import("./approvals/schemas.js")).requestApproval,
    answer: async () => (await import("./approvals/request.js")).requestApproval,
  }),
  listApprovals: returning<{ approvals: Approval[]; pageToken?: string }>()({
    who: HELP_DESK,
    discloses: true,
    kind: "read",
    input: async () => (await import("./approvals/schemas.js")).listApprovals,
    answer: async () => (await import("./approvals/list.js")).listApprovals,
  }),
  decideApproval: returning<{ approval: Approval }>()({
    who: ADMIN,
    kind: "once",
    input: async () => (await import("./approvals/schemas.js")).decideApproval,
    answer: async () => (await import("./approvals/decide.js")).decideApproval,
  }),
};

type Declared = typeof CALLABLES;

export type Results = {
  [Name in keyof Declared]: Awaited<ReturnType<Awaited<ReturnType<Declared[Name]["answer"]>>>>;
};

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only its type exists
declare const SCHEMAS: { [Name in CallableName]: Awaited<ReturnType<Declared[Name]["input"]>> };

export type CallableName = keyof Results;
export type Sent<Name extends CallableName> = z.input<(typeof SCHEMAS)[Name]>;

/** The callables that the current settings deploy under their own names, beside `mfaAdmin`. */
export function namedCallables(): CallableName[] {
  const current = settings();
  const wanted = current.MFA_NAMED_CALLABLES;
  const unknown = Array.isArray(wanted) && wanted.find((name) => !Object.hasOwn(CALLABLES, name));
  if (unknown) {
    throw new Error(`Wrong setting: MFA_NAMED_CALLABLES has ${unknown}, which is not a callable.`);
  }
  return (Object.keys(CALLABLES) as CallableName[]).filter((name) => {
    const { who, deployedBy } = CALLABLES[name];
    if (deployedBy && !current[deployedBy]) return false;
    // A public callable always has its own function, because it needs its own instance caps.
    if (who === "anyone") return true;
    return Array.isArray(wanted) ? wanted.includes(name) : wanted;
  });
}
