// Finds the admins that `doctor` judges.
import { claimWarnings, type ClaimCounts } from "../../coverage/counting/claim-warnings.js";
import { completeReports } from "../../coverage/store/reports.js";
import { readRows } from "../../coverage/store/rows.js";
import type { Person } from "../../model/types/report.js";
import type { Account } from "../../platform/auth/account.js";
import { listTenants } from "../../platform/auth/project.js";
import { findAccount, listAccounts } from "../../platform/auth/reads.js";
import { newDeadline } from "../../platform/retry.js";
import { isLockedOut } from "../../policy/status.js";

/** In a larger project, the last report is asked about the admins instead. */
const MAX_PAGES = 30;

export interface Admins {
  /** The project's own: a tenant's admin reaches neither the project's users nor its reports. */
  ofProject: number;
  exposed: number;
  named: Person[];
  /** False if some users were not looked at. */
  isWhole: boolean;
  /** All of the project's own users were read just now. */
  hasReadProject?: true;
  /** What is wrong with the claim rules, as far as all users were read, or a report tells. */
  claimWarnings?: string[];
}

async function adminsInLastReport(): Promise<Admins | undefined> {
  const [last] = await completeReports(1);
  if (!last) return undefined;
  let ofProject = 0;
  let pageToken: string | undefined;
  do {
    const request = { listing: "doctor", reportId: last.id, filter: { admin: true } };
    const { rows, next } = await readRows({ ...request, pageToken }, 100);
    ofProject += rows.filter(({ tenantId, status }) => !tenantId && status !== "disabled").length;
    pageToken = rows.some(({ tenantId }) => tenantId) ? undefined : next;
  } while (pageToken);
  return {
    ofProject,
    exposed: last.admins.unenrolled,
    named: last.exposedAdmins,
    isWhole: true,
    claimWarnings: last.warnings
      .filter((text) => /MFA_\w+_CLAIM/.test(text))
      .map((text) => `In the last report: ${text}`),
  };
}

function countClaims(counts: ClaimCounts, accounts: Account[]): void {
  for (const { disabled, admin, appAdmin, requirement } of accounts) {
    if (requirement === "unreadable") counts.requirementUnreadable++;
    if (disabled) continue;
    if (admin) counts.admins++;
    if (appAdmin) counts.appAdmins++;
    if (typeof requirement === "number") counts.required++;
  }
}

export async function findAdmins(): Promise<Admins> {
  const tenants = ((await listTenants(newDeadline())) ?? []).filter(({ suspended }) => !suspended);
  const found: Admins = { ofProject: 0, exposed: 0, named: [], isWhole: true };
  const counts = { admins: 0, appAdmins: 0, required: 0, requirementUnreadable: 0 };
  let pages = 0;
  for (const tenantId of [null, ...tenants.map(({ id }) => id)]) {
    let token: string | null = null;
    do {
      if (pages++ === MAX_PAGES) {
        const reported = await adminsInLastReport().catch(() => undefined);
        if (tenantId === null) return reported?.ofProject ? reported : { ...found, isWhole: false };
        return {
          ...(reported ?? found),
          ofProject: found.ofProject,
          isWhole: reported !== undefined,
          hasReadProject: true,
        };
      }
      const page = await listAccounts({ tenantId, token, size: 1000 }, newDeadline());
      const admins = page.accounts.filter(({ admin, disabled }) => admin && !disabled);
      if (tenantId === null) found.ofProject += admins.length;
      found.named.push(...admins.filter(({ factors }) => factors.length === 0));
      found.exposed = found.named.length;
      countClaims(counts, page.accounts);
      token = page.next;
    } while (token !== null);
  }
  return { ...found, hasReadProject: true, claimWarnings: claimWarnings(counts) };
}

/** Those of the project's own admins whom the sign-in check refuses now. */
export async function lockedOut({ named }: Admins): Promise<Person[]> {
  const found: Person[] = [];
  for (const person of named.filter(({ tenantId }) => tenantId === null)) {
    const account = await findAccount(person, newDeadline());
    if (account && (await isLockedOut(account))) found.push(person);
  }
  return found;
}
