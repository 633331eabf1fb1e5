import type { WriteBatch } from "firebase-admin/firestore";
import type { Call } from "../access/call.js";
import { firstNoticeState } from "../audit/notice-queue.js";
import { changeRecords, recordOf } from "../changes/record-only.js";
import { requestOf } from "../changes/request.js";
import type { Exemption } from "../model/types/policy.js";
import { isSameAccount, toAccount } from "../platform/auth/account.js";
import { findByAny, USERS_PER_LOOKUP } from "../platform/auth/reads.js";
import { hasReason, invalidInput, MfaError } from "../platform/errors.js";
import { readDoc } from "../platform/firestore/database.js";
import { queryPage } from "../platform/firestore/paging.js";
import { withToken } from "../platform/input/page-tokens.js";
import type * as z from "../platform/input/zod.js";
import { userKey } from "../platform/keys.js";
import { settings } from "../platform/settings/settings.js";
import { iso } from "../platform/time.js";
import { readAllowances } from "../stores/allowances.js";
import { exemptionFrom, exemptions, toExemption, type ExemptionDoc } from "../stores/exemptions.js";
import type * as schemas from "./schemas.js";
import { policyStatusOf } from "./status.js";

function assertWithinYear(expiresAt: number): void {
  const limit = new Date();
  limit.setUTCFullYear(limit.getUTCFullYear() + 1);
  if (expiresAt > Date.now() && expiresAt <= limit.getTime()) return;
  const message = "It must be in the future, and at most a year ahead.";
  throw invalidInput({ path: "expiresAt", message });
}

export function setExemption(
  input: z.output<typeof schemas.setExemption>,
  call: Call,
): Promise<{ exemption: Exemption }> {
  const request = requestOf(call, "setExemption", input);
  return changeRecords(request, async ({ existing }) => {
    assertWithinYear(input.expiresAt);
    const account = existing();
    const expiresAt = iso(input.expiresAt);
    const held = call.actor.kind === "help-desk" && (await readAllowances(account)).exemption;
    if (held && held.expiresAt > expiresAt) {
      const message = `The user is exempt until ${held.expiresAt}, which the help desk can't shorten. Ask an admin.`;
      throw new MfaError("admin-required", message, { exemptUntil: held.expiresAt });
    }

    // A blocked user has no other way to learn that they can sign in again.
    const letsIn =
      settings().MFA_ENFORCE === "block" && (await policyStatusOf(account)).state === "overdue";
    const record = {
      ...recordOf(request, account, { expiresAt }),
      notice: letsIn ? firstNoticeState() : null,
    };
    const doc = exemptionFrom(record, expiresAt, account);
    const write = (batch: WriteBatch): void =>
      void batch.set(exemptions().doc(userKey(account)), doc);
    return {
      result: { exemption: toExemption(doc) },
      change: { record, write, countsAs: "addition" },
    };
  });
}

export function removeExemption(
  input: z.output<typeof schemas.removeExemption>,
  call: Call,
): Promise<{ removed: boolean }> {
  const request = requestOf(call, "removeExemption", input);
  return changeRecords<{ removed: boolean }>(
    request,
    async ({ account: found, user, existing }) => {
      const ref = exemptions().doc(userKey(user));
      const doc = await readDoc(ref);
      // The exemption of a deleted user can still be removed, by uid.
      const account =
        !found && doc && input.uid ? toAccount({ localId: user.uid }, user.tenantId) : existing();
      if (!doc) return { result: { removed: false } };
      const record = recordOf(request, account, { expiresAt: doc.expiresAt });
      return { result: { removed: true }, change: { record, write: (batch) => batch.delete(ref) } };
    },
  );
}

/** Leaves out those of deleted accounts, whether or not the uid has been made again. */
async function inForce(docs: ExemptionDoc[], deadline: number): Promise<ExemptionDoc[]> {
  const gone = new Set<ExemptionDoc>();
  for (const tenantId of new Set(docs.map((doc) => doc.tenantId))) {
    const waiting = docs.filter((doc) => doc.tenantId === tenantId);
    while (waiting.length > 0) {
      const some = waiting.splice(0, USERS_PER_LOOKUP);
      const accounts = await findByAny(
        tenantId,
        { localId: some.map(({ uid }) => uid) },
        deadline,
      ).catch((error: unknown) => {
        if (hasReason(error, "tenant-not-found")) return [];
        // A suspended tenant's users can't be read, and may come back.
        if (hasReason(error, "tenant-disabled")) return null;
        throw error;
      });
      for (const doc of accounts ? some : []) {
        const account = accounts?.find(({ uid }) => uid === doc.uid);
        if (!account || !isSameAccount(doc.accountCreatedAt, account)) gone.add(doc);
      }
    }
  }
  return docs.filter((doc) => !gone.has(doc));
}

/** Those in force, the soonest to expire first. */
export async function listExemptions(
  input: z.output<typeof schemas.listExemptions>,
  { deadline }: Call,
): Promise<{ exemptions: Exemption[]; pageToken?: string }> {
  const { tenantId, maxResults = 100, pageToken } = input;
  let query = exemptions().where("expiresAt", ">", iso(Date.now()));
  if (tenantId) query = query.where("tenantId", "==", tenantId);
  const { docs, next } = await queryPage(
    { identity: ["exemptions", tenantId], query, orderBy: "expiresAt", direction: "asc" },
    maxResults,
    pageToken,
  );
  const listed = await inForce(
    docs.map((doc) => doc.data()),
    deadline,
  );
  return withToken({ exemptions: listed.map(toExemption) }, next);
}
