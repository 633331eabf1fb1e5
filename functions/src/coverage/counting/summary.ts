import { enforcementOf, policyOf } from "../../model/policy.js";
import { recordSettings } from "../../model/recorded-settings.js";
import type { Report, Share, SharedPhones, StaffCount, Totals } from "../../model/types/report.js";
import { counted } from "../../model/words.js";
import type { MfaKinds } from "../../platform/auth/account.js";
import { randomId } from "../../platform/keys.js";
import type { Settings } from "../../platform/settings/settings.js";
import { iso, isoOrNull } from "../../platform/time.js";
import { claimWarnings } from "./claim-warnings.js";
import { addTotals, noTotals, type Tally } from "./tally.js";

const LISTED_TENANTS = 100;
const LISTED_PROVIDERS = 50;
/** Losing more than this share of users between reports is flagged. */
const SHARP_DROP = 0.1;

/** The project itself, or a tenant. */
export interface Scope {
  tenantId: string | null;
  displayName: string | null;
  suspended: boolean;
  mfaKinds: MfaKinds | null;
  totals: Totals;
  /** Enrolled users who have factors of one kind only. */
  only: Record<keyof MfaKinds, number>;
}

export function newScope(tenantId: string | null, known: Partial<Scope> = {}): Scope {
  const unknown = { displayName: null, suspended: false, mfaKinds: null };
  return { tenantId, ...unknown, totals: noTotals(), only: { phone: 0, totp: 0 }, ...known };
}

export function addToScope(scope: Scope, { totals, counts }: Tally): void {
  addTotals(scope.totals, totals);
  scope.only.phone += counts.smsOnly;
  scope.only.totp += counts.totpOnly;
}

function isOn(kinds: MfaKinds | null): boolean | null {
  return kinds && (kinds.phone || kinds.totp);
}

function notAskedIn({ mfaKinds, totals, only }: Scope): number {
  if (!mfaKinds) return 0;
  if (!isOn(mfaKinds)) return totals.enrolled;
  return (mfaKinds.phone ? 0 : only.phone) + (mfaKinds.totp ? 0 : only.totp);
}

function share(totals: Totals): Share {
  const basis = totals.enrolled + totals.unenrolled;
  return { totals, coverage: basis === 0 ? null : totals.enrolled / basis };
}

function staffCount(total: number, enrolled: number): StaffCount {
  return { total, enrolled, unenrolled: total - enrolled };
}

/** A report that has counted nobody yet. */
export function openReport(source: Report["source"], at: number, settings: Settings): Report {
  const { requiredFor, from, graceDays } = policyOf(settings);
  const startedAt = iso(at);
  return {
    id: `${startedAt.slice(0, 19).replace(/[-:]/g, "")}Z-${randomId(6)}`,
    schemaVersion: 1,
    status: "running",
    source,
    scheduledFor: null,
    projectId: null,
    startedAt,
    finishedAt: null,
    error: null,
    warnings: [],
    mfaEnabled: null,
    mfaKinds: null,
    notAsked: null,
    coverageWithoutExemptions: null,
    sharedPhones: null,
    reminders: null,
    ...share(noTotals()),
    admins: staffCount(0, 0),
    helpDesk: staffCount(0, 0),
    auditors: staffCount(0, 0),
    appAdmins: staffCount(0, 0),
    exposedStaff: [],
    exposedAdmins: [],
    byFactor: { phone: 0, totp: 0 },
    smsOnly: 0,
    tenantCount: 0,
    byTenant: [],
    otherTenants: null,
    byProvider: [],
    exemptions: { total: 0, listed: [] },
    policy: {
      enforcement: enforcementOf(settings),
      requiredFor,
      requiredClaim: settings.MFA_REQUIRED_CLAIM ?? null,
      requiredByClaim: null,
      requiredFrom: isoOrNull(from),
      graceDays,
      inGrace: 0,
      overdue: 0,
    },
    previous: null,
    sharpDrop: false,
    changes: null,
    rowsExpireAt: null,
    rowChunks: 0,
    settings: recordSettings(settings),
    missedSchedule: null,
    undeliveredMail: null,
  };
}

function largestFirst(a: { totals: Totals }, b: { totals: Totals }): number {
  return b.totals.users - a.totals.users;
}

/** How a report compares with the one before it. */
export interface Comparison {
  /** The users that there were, in the scopes that are counted now. */
  usersBefore: number;
  /** Whether the tally holds changes. */
  compared: boolean;
}

export function phoneAndReminderFigures(
  { totals, counts }: Tally,
  sharedPhones: SharedPhones,
  queued: number,
): Pick<Report, "coverageWithoutExemptions" | "sharedPhones" | "reminders"> {
  const { coverage } = share({ ...totals, unenrolled: totals.unenrolled + counts.excused });
  return {
    coverageWithoutExemptions: coverage,
    sharedPhones,
    reminders: { due: counts.remindersDue, queued },
  };
}

function providerEmailWarning(users: number): string {
  const who = `${counted(users, "user")} ${users === 1 ? "has" : "have"}`;
  return (
    `${who} an email only at their sign-in provider, and so can't enrol. Coverage and the policy leave them out as ineligible. ` +
    "Give each account a verified email with the Admin SDK's updateUser. To prevent it, link accounts that use the same email, under Authentication > Settings."
  );
}

/** `scopes` begins with the project. */
export function completeReport(
  opened: Report,
  { totals, counts, ...tally }: Tally,
  [project, ...tenants]: [Scope, ...Scope[]],
  { usersBefore, compared }: Comparison,
): Report {
  tenants.sort(largestFirst);
  const others = tenants.slice(LISTED_TENANTS).map((tenant) => tenant.totals);
  const scopes = [project, ...tenants];
  const usersRemoved = usersBefore - (totals.users - counts.added);
  return {
    ...opened,
    status: "complete",
    finishedAt: iso(Date.now()),
    warnings: [
      ...opened.warnings,
      ...claimWarnings(counts),
      ...(counts.providerEmailOnly > 0 ? [providerEmailWarning(counts.providerEmailOnly)] : []),
    ],
    mfaEnabled: isOn(project.mfaKinds),
    mfaKinds: project.mfaKinds,
    notAsked: scopes.some(({ mfaKinds }) => mfaKinds)
      ? scopes.reduce((sum, scope) => sum + notAskedIn(scope), 0)
      : null,
    ...share(totals),
    admins: staffCount(counts.admins, counts.adminsEnrolled),
    helpDesk: staffCount(counts.helpDesk, counts.helpDeskEnrolled),
    auditors: staffCount(counts.auditors, counts.auditorsEnrolled),
    appAdmins: staffCount(counts.appAdmins, counts.appAdminsEnrolled),
    exposedStaff: tally.exposedStaff,
    exposedAdmins: tally.exposedAdmins,
    byFactor: { phone: counts.phone, totp: counts.totp },
    smsOnly: counts.smsOnly,
    tenantCount: tenants.length,
    byTenant: scopes
      .slice(0, 1 + LISTED_TENANTS)
      .map(({ tenantId, displayName, suspended, mfaKinds, totals }) => ({
        tenantId,
        displayName,
        suspended,
        mfaEnabled: isOn(mfaKinds),
        mfaKinds,
        ...share(totals),
      })),
    otherTenants: others.length > 0 ? share(others.reduce(addTotals, noTotals())) : null,
    byProvider: tally.providers
      .map(([providerId, sums]) => ({ providerId, ...share(sums) }))
      .sort(largestFirst)
      .slice(0, LISTED_PROVIDERS),
    exemptions: { total: counts.exemptions, listed: tally.exemptions },
    policy: {
      ...opened.policy,
      requiredByClaim: opened.policy.requiredClaim
        ? staffCount(counts.required, counts.requiredEnrolled)
        : null,
      inGrace: counts.inGrace,
      overdue: counts.overdue,
    },
    sharpDrop: totals.users < usersBefore * (1 - SHARP_DROP),
    changes: compared ? { ...tally.changes, usersAdded: counts.added, usersRemoved } : null,
  };
}
