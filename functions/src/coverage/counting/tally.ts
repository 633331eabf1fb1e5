import { redactName } from "../../model/redact.js";
import { isStaff } from "../../model/roles.js";
import type { Changes, Person, Report, Totals } from "../../model/types/report.js";
import { STATUSES, type Status } from "../../model/types/status.js";
import { type Account } from "../../platform/auth/account.js";
import type { Finding } from "./finding.js";

/** Lists are cut to these lengths, so that a summary stays small. The rows name everyone. */
const LISTED = { admins: 100, exemptions: 50, changes: 25 };

const COUNTERS = [
  "admins", // enabled ones
  "adminsEnrolled",
  "adminRows", // disabled ones too
  "helpDesk",
  "helpDeskEnrolled",
  "auditors",
  "auditorsEnrolled",
  "appAdmins",
  "appAdminsEnrolled",
  "staffRows",
  "required", // enabled, and meeting MFA_REQUIRED_CLAIM
  "requiredEnrolled",
  "requirementUnreadable",
  "phone",
  "totp",
  "smsOnly",
  "totpOnly",
  "exemptions",
  "excused", // exempt, and otherwise unenrolled
  "providerEmailOnly", // ineligible for that alone
  "remindersDue",
  "inGrace",
  "overdue",
  "changed",
  "added",
] as const;

const GROUPS = ["enrolled", "lost", "swapped"] as const;

/** The sums over some users. Tallies of different users can be merged in any grouping. */
export interface Tally {
  totals: Totals;
  counts: Record<(typeof COUNTERS)[number], number>;
  providers: [providerId: string, totals: Totals][];
  exposedAdmins: Report["exposedAdmins"];
  exposedStaff: NonNullable<Report["exposedStaff"]>;
  exemptions: Report["exemptions"]["listed"];
  changes: Omit<Changes, "usersAdded" | "usersRemoved">;
}

export function noTotals(): Totals {
  return {
    users: 0,
    disabled: 0,
    enrolled: 0,
    exempt: 0,
    federated: 0,
    ineligible: 0,
    unenrolled: 0,
  };
}

export function addTotals(sum: Totals, more: Totals): Totals {
  for (const key of ["users", ...STATUSES] as const) sum[key] += more[key];
  return sum;
}

export function emptyTally(): Tally {
  const group = (): Changes["lost"] => ({ total: 0, elsewhere: 0, users: [] });
  const newAdmins = { total: 0, users: [] };
  return {
    totals: noTotals(),
    counts: Object.fromEntries(COUNTERS.map((name) => [name, 0])) as Tally["counts"],
    providers: [],
    exposedAdmins: [],
    exposedStaff: [],
    exemptions: [],
    changes: { enrolled: group(), lost: group(), swapped: group(), newAdmins },
  };
}

/** A tally that an earlier release stored lacks the counters that were added since. */
export function parseTally(json: string): Tally {
  const tally = JSON.parse(json) as Tally;
  tally.counts.staffRows ??= tally.counts.adminRows;
  for (const name of COUNTERS) tally.counts[name] ??= 0;
  tally.exposedStaff ??= [];
  for (const member of tally.exposedStaff) member.appAdmin ??= false;
  for (const totals of [tally.totals, ...tally.providers.map(([, sums]) => sums)])
    totals.federated ??= 0;
  return tally;
}

function personOf(account: Account): Person {
  const { uid, tenantId, email } = account;
  return { uid, tenantId, email, displayName: redactName(account) };
}

/** An index of each tally's `providers`, because an export file can name any number of them. */
const providerIndexes = new WeakMap<Tally["providers"], Map<string, Totals>>();

function providerTotals({ providers }: Tally, providerId: string): Totals {
  const index = providerIndexes.get(providers) ?? new Map(providers);
  providerIndexes.set(providers, index);
  const known = index.get(providerId);
  if (known) return known;
  const totals = noTotals();
  index.set(providerId, totals);
  providers.push([providerId, totals]);
  return totals;
}

function countChanges({ counts, changes }: Tally, finding: Finding): void {
  const { account, change, elsewhere, newAdmin } = finding;
  if (finding.isNew) counts.added++;
  if (change || newAdmin) counts.changed++;
  if (change) {
    const group = changes[change];
    if (group.total++ < LISTED.changes) group.users.push({ ...personOf(account), elsewhere });
    if (elsewhere) group.elsewhere++;
  }
  if (newAdmin && changes.newAdmins.total++ < LISTED.changes) {
    changes.newAdmins.users.push(personOf(account));
  }
}

function countStaff(
  { counts, exposedAdmins, exposedStaff }: Tally,
  account: Account,
  status: Status,
): void {
  const { admin, helpDesk, auditor, appAdmin } = account;
  counts.staffRows++;
  if (admin) counts.adminRows++;
  if (status === "disabled") return;
  for (const [holds, name] of [
    [admin, "admins"],
    [helpDesk, "helpDesk"],
    [auditor, "auditors"],
    [appAdmin, "appAdmins"],
  ] as const) {
    if (holds) counts[name]++;
    if (holds && status === "enrolled") counts[`${name}Enrolled`]++;
  }
  if (status === "enrolled") return;
  const person = { ...personOf(account), status };
  if (admin) append(exposedAdmins, [person], LISTED.admins);
  if (helpDesk || auditor || appAdmin)
    append(exposedStaff, [{ ...person, helpDesk, auditor, appAdmin }], LISTED.admins);
}

export function countFinding(tally: Tally, finding: Finding): void {
  const { account, exemption } = finding;
  const { status, state } = finding.policyStatus;
  const { totals, counts } = tally;
  totals.users++;
  totals[status]++;
  for (const providerId of account.providers.length > 0 ? new Set(account.providers) : ["none"]) {
    const sums = providerTotals(tally, providerId);
    sums.users++;
    sums[status]++;
  }
  if (status === "enrolled") {
    const phones = account.factors.filter(({ factorId }) => factorId === "phone").length;
    if (phones > 0) counts.phone++;
    if (phones === account.factors.length) counts.smsOnly++;
    else if (account.factors.some(({ factorId }) => factorId === "totp")) counts.totp++;
    if (account.factors.every(({ factorId }) => factorId === "totp")) counts.totpOnly++;
  }
  if (isStaff(account)) countStaff(tally, account, status);
  if (exemption && counts.exemptions++ < LISTED.exemptions) {
    const { uid, tenantId, email } = account;
    const { reason, author, createdAt, expiresAt } = exemption;
    tally.exemptions.push({ uid, tenantId, email, reason, author, createdAt, expiresAt });
  }
  if (account.requirement === "unreadable") counts.requirementUnreadable++;
  if (typeof account.requirement === "number" && status !== "disabled") {
    counts.required++;
    if (status === "enrolled") counts.requiredEnrolled++;
  }
  if (finding.isExcused) counts.excused++;
  if (status === "ineligible" && account.hasProviderEmailOnly) counts.providerEmailOnly++;
  if (finding.reminder) counts.remindersDue++;
  if (state === "grace") counts.inGrace++;
  if (state === "overdue") counts.overdue++;
  countChanges(tally, finding);
}

export function tallyOf(findings: Finding[]): Tally {
  const tally = emptyTally();
  for (const finding of findings) countFinding(tally, finding);
  return tally;
}

function append<T>(list: T[], more: T[], limit: number): void {
  list.push(...more.slice(0, limit - list.length));
}

export function mergeTally(sum: Tally, more: Tally): void {
  addTotals(sum.totals, more.totals);
  for (const name of COUNTERS) sum.counts[name] += more.counts[name];
  for (const [id, totals] of more.providers) addTotals(providerTotals(sum, id), totals);
  append(sum.exposedAdmins, more.exposedAdmins, LISTED.admins);
  append(sum.exposedStaff, more.exposedStaff, LISTED.admins);
  append(sum.exemptions, more.exemptions, LISTED.exemptions);
  for (const name of GROUPS) sum.changes[name].elsewhere += more.changes[name].elsewhere;
  for (const name of [...GROUPS, "newAdmins"] as const) {
    sum.changes[name].total += more.changes[name].total;
    append(sum.changes[name].users, more.changes[name].users, LISTED.changes);
  }
}
