// "This wasn't me". Whoever holds the mailbox may be the thief, so it adds and removes no factor.
import { ownerCall } from "../access/call.js";
import { asTarget } from "../access/target.js";
import { auditRef } from "../audit/record.js";
import { changeRecords, recordOf } from "../changes/record-only.js";
import { requestOf } from "../changes/request.js";
import { revokeSessions } from "../platform/auth/writes.js";
import { hasReason, MfaError } from "../platform/errors.js";
import { readDoc } from "../platform/firestore/database.js";
import { linkRef } from "../stores/dispute-links.js";
import { codesRef, hasLiveCodes, readCodes } from "../stores/recovery-codes.js";

function refusal(): MfaError {
  return new MfaError(
    "link-refused",
    "This link has been used or has expired, or it is not whole.",
  );
}

async function auditIdOf(token: string): Promise<string> {
  const link = await readDoc(linkRef(token));
  if (!link || link.expiresAt <= Date.now()) throw refusal();
  return link.auditId;
}

export async function disputeMfaChange({ token }: { token: string }): Promise<{ received: true }> {
  const entry = await readDoc(auditRef(await auditIdOf(token)));
  if (!entry) throw refusal();
  const call = ownerCall(entry.target);
  const request = requestOf(call, "disputeMfaChange", asTarget(entry.target));
  return changeRecords<{ received: true }>(request, async ({ account }) => {
    // The link is checked again under the lease, because another click may have used it.
    const auditId = await auditIdOf(token);
    if (!account || (account.createdAt ?? 0) > Date.parse(entry.finishedAt ?? entry.time))
      throw refusal();
    // The link is spent only in the commit that follows, so a fault leaves it usable.
    await revokeSessions(account, call.deadline);
    const details = {
      auditId,
      action: entry.action,
      ...(hasLiveCodes(await readCodes(account)) && { recoveryCodes: "voided" }),
    };
    const record = recordOf(request, account, details);
    return {
      result: { received: true },
      change: {
        record: { ...record, sessions: "revoked", dispute: "open" },
        write: (batch) => batch.delete(linkRef(token)).delete(codesRef(account)),
      },
    };
  }).catch((error: unknown) => {
    throw hasReason(error, "tenant-not-found") ? refusal() : error;
  });
}
