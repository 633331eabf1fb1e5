// What a report finds out about one user, and how a row stores it.
import { isEligible, isFederated } from "../../model/classify.js";
import { digestOfSet } from "../../model/expectation.js";
import { decide, type Allowances, type Policy, type PolicyStatus } from "../../model/policy.js";
import { redactName } from "../../model/redact.js";
import { isCovered, stepReached, type Reminded, type Reminder } from "../../model/reminders.js";
import type { Exemption, PolicyState } from "../../model/types/policy.js";
import type { FactorChange, Row } from "../../model/types/report.js";
import type { Status, UnenrolledReason } from "../../model/types/status.js";
import type { Account } from "../../platform/auth/account.js";
import { isoOrNull } from "../../platform/time.js";

/** What a report finds out about one user. The comparison fills in the fields after `factorFingerprint`. */
export interface Finding {
  account: Account;
  policyStatus: PolicyStatus;
  exemption: Exemption | null;
  /** Exempt, and otherwise unenrolled. */
  isExcused: boolean;
  /** The reminder that is due, if any. */
  reminder: Reminder | null;
  factorFingerprint: string;
  isNew: boolean;
  change: FactorChange | null;
  elsewhere: boolean;
  newAdmin: boolean;
}

/** The inputs with which a run classifies each user. */
export interface EvaluationContext {
  policy: Policy;
  at: number;
  remindDays: number[];
  lastReminded(this: void, user: Account): Reminded | undefined;
}

function reminderFor(
  account: Account,
  policyStatus: PolicyStatus,
  { at, remindDays, lastReminded }: EvaluationContext,
): Reminder | null {
  const step = stepReached(policyStatus, remindDays, at);
  if (step === null) return null;
  const reminder = {
    uid: account.uid,
    tenantId: account.tenantId,
    enrollBy: policyStatus.enrollBy ?? 0,
    step,
  };
  return isCovered(reminder, lastReminded(account)) ? null : reminder;
}

/** A report that nothing will be compared with can pass an empty fingerprint, and save the hash. */
export function examine(
  account: Account,
  granted: Allowances,
  context: EvaluationContext,
  factorFingerprint = digestOfSet(account.factors),
): Finding {
  const policyStatus = decide(account, granted, context.policy, context.at);
  return {
    account,
    policyStatus,
    exemption: granted.exemption,
    isExcused:
      policyStatus.status === "exempt" &&
      isEligible(account) &&
      !isFederated(account, context.policy.trustedProviders),
    reminder: reminderFor(account, policyStatus, context),
    factorFingerprint,
    isNew: false,
    change: null,
    elsewhere: false,
    newAdmin: false,
  };
}

/** What the next report needs of a user. It is stored apart, so that the rest is not read. */
export type Key = [uid: string, factorFingerprint: string, admin: 0 | 1];

/** The rest of a row. Both orders are a released format: add to the end only. */
export type Detail = [
  email: string | null,
  status: Status,
  reason: UnenrolledReason | null,
  factors: Row["factors"],
  providers: string[],
  createdAt: number | null,
  lastSignInAt: number | null,
  policyState: PolicyState,
  enrollBy: number | null,
  exemption: [until: string, reason: string] | null,
  change: FactorChange | null,
  elsewhere: 0 | 1,
  newAdmin: 0 | 1,
  /** 1 for the help desk, 2 for an auditor, and 4 for an admin of the app. */
  roles?: number,
  displayName?: string | null,
  enrolledAt?: number | null,
];

/** The places in a `Detail` that are read without making a row of it. */
export const AT = { email: 0, exemption: 9, change: 10, elsewhere: 11, displayName: 14 } as const;

export function keyOf({ account, factorFingerprint }: Finding): Key {
  return [account.uid, factorFingerprint, account.admin ? 1 : 0];
}

function oldestEnrolment({ factors }: Account): number | null {
  let oldest: number | null = null;
  for (const { enrolledAt } of factors) {
    if (enrolledAt !== null && (oldest === null || enrolledAt < oldest)) oldest = enrolledAt;
  }
  return oldest;
}

export function detailOf(found: Finding): Detail {
  const { account, policyStatus, exemption } = found;
  return [
    account.email,
    policyStatus.status,
    policyStatus.reason,
    account.factors.map(({ factorId }) => factorId),
    account.providers,
    account.createdAt,
    account.lastSignInAt,
    policyStatus.state,
    policyStatus.enrollBy,
    exemption && [exemption.expiresAt, exemption.reason],
    found.change,
    found.elsewhere ? 1 : 0,
    found.newAdmin ? 1 : 0,
    (account.helpDesk ? 1 : 0) + (account.auditor ? 2 : 0) + (account.appAdmin ? 4 : 0),
    redactName(account),
    oldestEnrolment(account),
  ];
}

export function toRow([uid, , admin]: Key, detail: Detail, tenantId: string | null): Row {
  // prettier-ignore
  const [
    email, status, reason, factors, providers, createdAt, lastSignInAt,
    policyState, enrollBy, exemption, change, elsewhere, newAdmin, roles, displayName, enrolledAt,
  ] = detail;
  return {
    uid,
    tenantId,
    email,
    admin: admin === 1,
    status,
    reason,
    factors,
    providers,
    createdAt: isoOrNull(createdAt),
    lastSignInAt: isoOrNull(lastSignInAt),
    policyState,
    enrollBy: isoOrNull(enrollBy),
    exemptUntil: exemption?.[0] ?? null,
    exemptionReason: exemption?.[1] ?? null,
    change,
    changedElsewhere: elsewhere === 1,
    newAdmin: newAdmin === 1,
    helpDesk: roles === undefined ? null : (roles & 1) > 0,
    auditor: roles === undefined ? null : (roles & 2) > 0,
    // `appAdmin` is unknown in older rows, because it was added together with `displayName`.
    appAdmin: displayName === undefined ? null : ((roles ?? 0) & 4) > 0,
    displayName: displayName ?? null,
    enrolledAt: isoOrNull(enrolledAt ?? null),
  };
}
