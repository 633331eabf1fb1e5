import { isStillVouchedFor } from "../access/authority.js";
import { ownerCall } from "../access/call.js";
import { asTarget } from "../access/target.js";
import { CODE_ISSUED_IN } from "../audit/history.js";
import { planEdit } from "../changes/plan.js";
import { requestOf } from "../changes/request.js";
import { changeFactors } from "../changes/write-path.js";
import { toAccount, type Account } from "../platform/auth/account.js";
import { findByEmail } from "../platform/auth/reads.js";
import { hasReason, MfaError } from "../platform/errors.js";
import type * as z from "../platform/input/zod.js";
import { newDeadline } from "../platform/retry.js";
import { readCodes } from "../stores/recovery-codes.js";
import { hashCode, isSameHash } from "./codes.js";
import type * as schemas from "./schemas.js";

function refusal(): MfaError {
  const message = "This email and code don't match. Check both, or ask for a new code.";
  return new MfaError("recovery-refused", message);
}

interface Match {
  /** Which code it is, in words for the audit trail. */
  reason: string;
  /** The entry that issued it. Absent for one of the user's own. */
  issuedIn?: string;
  /** Its issuer chose to have the user's passkeys removed too. */
  removePasskeys?: boolean;
}

async function identify(account: Account, code: string): Promise<Match | null> {
  const { own, issued } = await readCodes(account);
  const given = hashCode(account, code);
  if (account.disabled) return null;
  if (own.some((stored) => isSameHash(stored, given))) {
    return { reason: "One of the user's own codes" };
  }
  const live = issued && issued.expiresAt > Date.now() && isSameHash(issued.hash, given);
  if (!live || !(await isStillVouchedFor(issued.auditId, account))) return null;
  const { auditId, removePasskeys } = issued;
  return { reason: `${CODE_ISSUED_IN} ${auditId}`, issuedIn: auditId, removePasskeys };
}

/** Reads only, and does the same reads whether or not the user exists. */
async function findOwner({
  email,
  code,
  tenantId,
}: z.output<typeof schemas.redeemRecoveryCode>): Promise<Match & { owner: Account }> {
  const accounts = await findByEmail(tenantId ?? null, email, newDeadline()).catch(
    (error: unknown) => {
      if (
        hasReason(error, "tenant-not-found", "tenant-disabled", "invalid-input", "mfa-not-enabled")
      )
        return [];
      throw error;
    },
  );
  if (accounts.length === 0) await identify(toAccount({ localId: "" }, null), code);
  for (const owner of accounts) {
    const match = await identify(owner, code);
    if (match) return { owner, ...match };
  }
  throw refusal();
}

export async function redeemRecoveryCode(
  input: z.output<typeof schemas.redeemRecoveryCode>,
): Promise<{ recovered: true; warnings?: string[] }> {
  const { owner, reason, issuedIn, removePasskeys } = await findOwner(input);
  // The write path deletes the codes in the commit that records success, and not before.
  const request = requestOf(ownerCall(owner), "redeemRecoveryCode", {
    ...asTarget(owner),
    reason,
    revokeSessions: true,
  });
  const { passkeysRemain } = await changeFactors(request, async ({ account }) => {
    // Checked again under the lease: another redemption may have come first.
    if (!account || !(await identify(account, input.code))) throw refusal();
    const entails = {
      revokesCodes: true,
      opensWindow: true,
      selfServed: !issuedIn,
      details: issuedIn ? { issuedIn } : undefined,
    };
    // The answer can't tell of a failed revocation, so the factors stay until one has worked.
    const passkeys = removePasskeys ? [] : account.passkeys;
    return { ...planEdit(account, [], passkeys), ...entails, revokesFirst: true };
  });
  const warning = "Your passkeys still work. If one was on the lost device, remove it.";
  return { recovered: true, ...(passkeysRemain && { warnings: [warning] }) };
}
