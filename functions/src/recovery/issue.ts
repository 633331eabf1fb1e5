import type { WriteBatch } from "firebase-admin/firestore";
import { ownerCall, type Call, type FreshUser } from "../access/call.js";
import { asTarget } from "../access/target.js";
import { firstNoticeState } from "../audit/notice-queue.js";
import { type AuditRecord } from "../audit/record.js";
import { changeRecords, recordOf } from "../changes/record-only.js";
import { requestOf, type ChangeRequest } from "../changes/request.js";
import { assertPasskeysDecided } from "../model/factor-rules.js";
import { missingFrom } from "../model/view.js";
import type { Account } from "../platform/auth/account.js";
import { MfaError } from "../platform/errors.js";
import type * as z from "../platform/input/zod.js";
import { isSameUser, randomId } from "../platform/keys.js";
import { iso, MINUTE } from "../platform/time.js";
import {
  codesRef,
  digestFactors,
  hasLiveCodes,
  noCodes,
  readCodes,
  readStoredCodes,
} from "../stores/recovery-codes.js";
import { codeFrom, hashCode, newCode } from "./codes.js";
import { assertMayGenerateCodes } from "./rate-limit.js";
import type * as schemas from "./schemas.js";

/** The user is told of whatever happens to their codes. */
function recordFor(
  request: ChangeRequest,
  account: Account,
  details?: AuditRecord["details"],
): AuditRecord {
  return { ...recordOf(request, account, details), notice: firstNoticeState() };
}

export function generateRecoveryCodes(
  _input: unknown,
  { account: caller, passedFactors }: FreshUser,
): Promise<{ codes: string[] }> {
  const request = requestOf(ownerCall(caller), "generateRecoveryCodes", asTarget(caller));
  return changeRecords(request, async ({ existing }) => {
    const account = existing();
    // A reset that came first must not be followed by codes from the session that it ended.
    const hasLostFactor = missingFrom(account.factors, passedFactors).length > 0;
    if (hasLostFactor || account.validSince !== caller.validSince) {
      throw new MfaError("session-revoked", "Your factors have changed. Sign in again.");
    }
    await assertMayGenerateCodes(account);
    const codes = Array.from({ length: 10 }, newCode);
    const own = codes.map((code) => hashCode(account, code));
    const record = recordFor(request, account);
    const write = (batch: WriteBatch): void =>
      void batch.set(codesRef(account), {
        ...noCodes(account),
        own,
        passedFactors: digestFactors(passedFactors),
      });
    return { result: { codes }, change: { record, write } };
  });
}

export async function issueRecoveryCode(
  input: z.output<typeof schemas.issueRecoveryCode>,
  admin: Call,
): Promise<{ code: string; expiresAt: string }> {
  const { actor } = admin;
  const call: Call = {
    ...admin,
    assertMayChange(user, reason) {
      if (isSameUser(user, actor)) {
        const message = "You can't issue a recovery code to yourself. Ask another admin.";
        throw new MfaError("self-change-forbidden", message);
      }
      admin.assertMayChange(user, reason);
    },
  };
  const request = requestOf(call, "issueRecoveryCode", input);
  // The result is stored for repeats, so it holds only the half of the code that the caller lacks.
  const secret = input.requestId ?? randomId();
  const { salt, expiresAt } = await changeRecords(request, async ({ existing }) => {
    const account = existing();
    if (account.disabled || account.email === null) {
      const advice = account.disabled ? "is disabled. Enable it" : "has no email. Give it one";
      throw new MfaError("recovery-refused", `The account ${advice} first.`);
    }
    const { removePasskeys } = input;
    assertPasskeysDecided(account, removePasskeys, actor);
    const stored = await readCodes(account);
    const salt = randomId();
    const expiry = Date.now() + (input.expiresInMinutes ?? 60) * MINUTE;
    const details = { expiresAt: iso(expiry) };
    const record = recordFor(request, account, {
      ...details,
      ...(removePasskeys && { removesPasskeys: "true" }),
    });
    const issued = {
      hash: hashCode(account, codeFrom(secret, salt)),
      expiresAt: expiry,
      auditId: record.id,
      removePasskeys: removePasskeys ?? false,
    };
    const write = (batch: WriteBatch): void =>
      void batch.set(codesRef(account), {
        ...(stored.own.length > 0 ? stored : noCodes(account)),
        schemaVersion: 2,
        issued,
      });
    return { result: { salt, ...details }, change: { record, write, countsAs: "removal" } };
  });
  return { code: input.dryRun ? "" : codeFrom(secret, salt), expiresAt };
}

export function revokeRecoveryCodes(
  input: z.output<typeof schemas.revokeRecoveryCodes>,
  call: Call,
): Promise<{ revoked: boolean }> {
  const request = requestOf(call, "revokeRecoveryCodes", input);
  return changeRecords<{ revoked: boolean }>(request, async ({ existing }) => {
    const account = existing();
    if (!hasLiveCodes(await readStoredCodes(account))) return { result: { revoked: false } };
    const record = recordFor(request, account);
    return {
      result: { revoked: true },
      change: { record, write: (batch) => batch.delete(codesRef(account)) },
    };
  });
}
