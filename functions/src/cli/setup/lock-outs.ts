// Finds the app's admins whom a deploy would lock out, by bringing them under the policy.
import { nameOf } from "../../model/words.js";
import type { Account } from "../../platform/auth/account.js";
import { listTenants } from "../../platform/auth/project.js";
import { listAccounts } from "../../platform/auth/reads.js";
import { newDeadline } from "../../platform/retry.js";
import { settings, type Settings } from "../../platform/settings/settings.js";
import { isLockedOut } from "../../policy/status.js";

const MAX_NAMED = 50;

async function* listAllAccounts(): AsyncGenerator<Account> {
  const tenants = ((await listTenants(newDeadline())) ?? []).filter(({ suspended }) => !suspended);
  for (const tenantId of [null, ...tenants.map(({ id }) => id)]) {
    let token: string | null = null;
    do {
      const page = await listAccounts({ tenantId, token, size: 1000 }, newDeadline());
      yield* page.accounts;
      token = page.next;
    } while (token !== null);
  }
}

/** Describes the obstacle, if there is one. `deployed` holds the settings that are in force now. */
export async function findAppAdminLockOuts(deployed: Settings): Promise<string | undefined> {
  const { MFA_APP_ADMIN_CLAIM: rule, MFA_ENFORCE, MFA_REQUIRED_FOR } = settings();
  const isNewRule = rule !== undefined && rule !== deployed.MFA_APP_ADMIN_CLAIM;
  if (!isNewRule || MFA_ENFORCE !== "block" || MFA_REQUIRED_FOR === "everyone") return undefined;
  const names: string[] = [];
  for await (const account of listAllAccounts()) {
    if (!account.appAdmin || !(await isLockedOut(account))) continue;
    if (await isLockedOut({ ...account, appAdmin: false })) continue;
    names.push(nameOf(account));
  }
  if (names.length === 0) return undefined;
  const rest = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "";
  return `With MFA_APP_ADMIN_CLAIM=${rule}, the policy covers your app's admins, and would lock out ${names.slice(0, MAX_NAMED).join(", ")}${rest}. Enrol them with \`mfa-admin enroll\`, or give them time with \`mfa-admin exempt\`. If that claim does not mark your app's admins, set MFA_APP_ADMIN_CLAIM to the right rule, or to none.`;
}
