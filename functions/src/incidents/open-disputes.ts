// A dispute stays before the admins until one who had no part in it closes it.
import type { Query } from "firebase-admin/firestore";
import { targetOfEntry } from "../access/authority.js";
import { isSignedInStaff, type Call } from "../access/call.js";
import { changeDisputedIn, isOpenDispute, toDispute } from "../audit/disputes.js";
import { historyOf, isAbout, issueOf } from "../audit/history.js";
import { firstNoticeState } from "../audit/notice-queue.js";
import { auditLog, auditRef, type AuditRecord } from "../audit/record.js";
import { changeRecords, recordOf } from "../changes/record-only.js";
import { requestOf } from "../changes/request.js";
import type { Actor } from "../model/types/actor.js";
import type { Dispute } from "../model/types/audit.js";
import { toAccount } from "../platform/auth/account.js";
import { invalidInput, MfaError } from "../platform/errors.js";
import { readDoc } from "../platform/firestore/database.js";
import { queryPage } from "../platform/firestore/paging.js";
import { withToken } from "../platform/input/page-tokens.js";
import type * as z from "../platform/input/zod.js";
import { isSameUser } from "../platform/keys.js";
import type * as schemas from "./schemas.js";

export async function listMfaDisputes(
  input: z.output<typeof schemas.listMfaDisputes>,
): Promise<{ disputes: Dispute[]; pageToken?: string }> {
  const { tenantId, maxResults = 100, pageToken } = input;
  let query: Query<AuditRecord> = auditLog().where("action", "==", "disputeMfaChange");
  if (tenantId) query = query.where("target.tenantId", "==", tenantId);
  const { docs, next } = await queryPage(
    {
      identity: ["disputes", tenantId],
      query,
      orderBy: "time",
      direction: "desc",
      keeps: isOpenDispute,
    },
    maxResults,
    pageToken,
  );
  return withToken({ disputes: await Promise.all(docs.map((doc) => toDispute(doc.data()))) }, next);
}

/** A change is also theirs who approved it, or who issued the code for it. */
async function assertImpartial(actor: Actor, dispute: AuditRecord): Promise<void> {
  if (!isSignedInStaff(actor)) return;
  const [change, history] = await Promise.all([
    changeDisputedIn(dispute),
    historyOf(dispute.target),
  ]);
  const issueId = issueOf(change, history);
  const entries = [change, ...history.filter(({ id }) => id === issueId)];
  const involved = [
    dispute.actor,
    ...entries.flatMap((one) => [one.actor, one.approval?.approver]),
  ];
  if (!involved.some((one) => one && one.kind !== "cli" && isSameUser(one, actor))) return;
  throw new MfaError(
    "self-change-forbidden",
    "You can't close your own dispute, or one about a change that you had a part in. " +
      "Ask another admin, or use the command close-dispute.",
  );
}

export async function closeMfaDispute(
  input: z.output<typeof schemas.closeMfaDispute>,
  call: Call,
): Promise<{ closed: boolean }> {
  const ref = auditRef(input.auditId);
  const request = requestOf(
    call,
    "closeMfaDispute",
    input,
    await targetOfEntry(input.auditId, call.actor),
  );
  return changeRecords<{ closed: boolean }>(request, async ({ user, account }) => {
    const dispute = await readDoc(ref);
    if (dispute?.action !== "disputeMfaChange") {
      const message = "It must be the id of the dispute's own entry, as listMfaDisputes gives it.";
      throw invalidInput({ path: "auditId", message });
    }
    if (!isOpenDispute(dispute)) return { result: { closed: false } };
    await assertImpartial(call.actor, dispute);
    // The dispute of a deleted account can be closed too, and then nobody is mailed.
    const owner = account && isAbout(dispute, account) ? account : null;
    const subject = owner ?? toAccount({ localId: user.uid }, user.tenantId);
    const record = {
      ...recordOf(request, subject, { auditId: dispute.id }),
      notice: owner && firstNoticeState(),
    };
    return {
      result: { closed: true },
      change: { record, write: (batch) => batch.update(ref, { dispute: "closed" }) },
    };
  });
}
