import { enforcementOf } from "../model/policy.js";
import type { MyMfaStatus } from "../model/types/policy.js";
import type { Account } from "../platform/auth/account.js";
import { readScope } from "../platform/auth/project.js";
import { settings } from "../platform/settings/settings.js";
import { isoOrNull } from "../platform/time.js";
import { readCodes } from "../stores/recovery-codes.js";
import { policyStatusOf } from "./status.js";

async function detailsOf(account: Account): Promise<MyMfaStatus["details"]> {
  const [{ kinds, displayName }, { state, enrollBy }] = await Promise.all([
    readScope(account.tenantId),
    policyStatusOf({ ...account, factors: [] }),
  ]);
  return {
    kinds,
    tenantName: displayName,
    withoutFactors: { state, enrollBy: isoOrNull(enrollBy) },
  };
}

export async function getMyMfaStatus(
  input: { details?: boolean },
  account: Account,
): Promise<MyMfaStatus> {
  const current = settings();
  const [policyStatus, codes, details] = await Promise.all([
    policyStatusOf(account),
    current.MFA_RECOVERY ? readCodes(account) : null,
    input.details ? detailsOf(account) : null,
  ]);
  return {
    ...policyStatus,
    enrollBy: isoOrNull(policyStatus.enrollBy),
    enforcement: enforcementOf(current),
    hasRecoveryCodes: codes && codes.own.length > 0,
    ...(details && { details }),
  };
}
