import { targetOfEntry } from "../access/authority.js";
import type { StaffCall } from "../access/call.js";
import { readTarget } from "../access/target.js";
import { announceEntry } from "../audit/announce.js";
import { auditRef, newRecord, type AuditRecord } from "../audit/record.js";
import { findEarlier, remember, idempotencyKeyOf } from "../changes/idempotency.js";
import { hasVersion, versionFor, withLease } from "../changes/locked-change.js";
import { redactBlindly } from "../model/redact.js";
import type { Approval } from "../model/types/approval.js";
import type { Change } from "../model/types/user.js";
import { toUser, versionOf } from "../model/view.js";
import { numbersOf } from "../platform/auth/account.js";
import { fieldOf, invalidInput, MfaError } from "../platform/errors.js";
import { fetched, readDoc } from "../platform/firestore/database.js";
import type * as z from "../platform/input/zod.js";
import { randomId, userKey } from "../platform/keys.js";
import { DAY, iso } from "../platform/time.js";
import {
  approvals,
  effectOf,
  fingerprintOf,
  OPEN,
  toApproval,
  type ApprovalDoc,
} from "../stores/approvals.js";
import type * as schemas from "./schemas.js";

const LIFETIME = DAY;
/** A request holds whole numbers, so it is not kept for long after it has expired. */
const KEPT = 7 * DAY;
const MAX_OPEN = 50;

async function assertRoomFor(requesterKey: string): Promise<void> {
  const open = approvals()
    .where("requesterKey", "==", requesterKey)
    .where("status", "in", OPEN)
    .where("expiresAt", ">", iso(Date.now()))
    .orderBy("expiresAt", "desc");
  const oldest = (await fetched(open.select("expiresAt").limit(MAX_OPEN).get())).docs[MAX_OPEN - 1];
  if (!oldest) return;
  throw new MfaError(
    "rate-limited",
    `You have ${MAX_OPEN} open requests. Have some decided, or wait for them to expire.`,
    { retryAt: String(oldest.get("expiresAt")) },
  );
}

/** The input as it was sent, without nulls (the web SDK's `undefined`) and without per-attempt options such as `requestId`. */
function toKeep(sent: Record<string, unknown>, parsed: object): Record<string, unknown> {
  const passing = ["requestId", "approvalId", "dryRun", "expectedVersion"];
  return Object.fromEntries(
    Object.entries(sent).filter(
      ([name]) => fieldOf(parsed, name) !== undefined && !passing.includes(name),
    ),
  );
}

/** Tries the call as a dry run, so that what an approver sees is what would happen. */
async function draft(
  { action, input: sent }: z.output<typeof schemas.requestApproval>,
  call: StaffCall,
): Promise<{ doc: ApprovalDoc; record: AuditRecord }> {
  const { input, dryRun } = await call.prepare(action, sent);
  const { reason } = input;
  if (!reason)
    throw invalidInput({ path: "input.reason", message: "An approver needs to know why." });
  const account = await readTarget(
    input.auditId ? await targetOfEntry(input.auditId, call.actor) : input,
    call.deadline,
  );
  const version = versionOf(account.factors);
  // If the caller sent a version, it must match the one just read, which the dry run then uses.
  const shown = versionFor(call.actor, account);
  const isStale =
    input.expectedVersion !== undefined && !hasVersion(call.actor, account, input.expectedVersion);
  const { user } = (await dryRun(isStale ? "stale" : shown)) as Partial<Change>;

  const id = randomId(20);
  const numbers = numbersOf(user?.enrolledFactors ?? []);
  const event = {
    before: account,
    after: account,
    reason,
    numbers,
    details: { approvalId: id, action },
  };
  const record = {
    ...newRecord({ action: "requestApproval", actor: call.actor, ...event }),
    ofStaff: false,
  };
  const before = toUser(account).enrolledFactors;
  const expiry = Date.parse(record.time) + LIFETIME;
  const doc: ApprovalDoc = {
    schemaVersion: 1,
    id,
    status: "pending",
    action,
    input: JSON.stringify({ ...toKeep(sent, input), reason }),
    target: record.target,
    before,
    after: user?.enrolledFactors ?? before,
    requester: call.actor,
    decider: null,
    decisionReason: null,
    createdAt: record.time,
    decidedAt: null,
    expiresAt: iso(expiry),
    requesterKey: userKey(call.actor),
    fingerprint: fingerprintOf(action, account, effectOf(input)),
    reasons: [reason, redactBlindly(reason, numbersOf(account.factors))],
    version,
    passkeys: account.passkeys.map(({ credentialId }) => credentialId),
    accountCreatedAt: account.createdAt,
    deleteAt: new Date(expiry + KEPT),
  };
  return { doc, record };
}

export async function requestApproval(
  input: z.output<typeof schemas.requestApproval>,
  call: StaffCall,
): Promise<{ approval: Approval }> {
  const repeat = idempotencyKeyOf(call.actor, "requestApproval", input);
  const findFirst = async (): Promise<Approval | undefined> => {
    const earlier = await findEarlier<{ id: string; approval?: Approval }>(repeat);
    if (!earlier) return undefined;
    // A request is deleted long before its requestId is forgotten. Release 1.1.0 kept only its id.
    const { id, approval } = earlier.result;
    const doc = await readDoc(approvals().doc(id));
    if (doc) return toApproval(doc);
    if (approval) return { ...approval, status: "expired" };
    throw new MfaError(
      "approval-required",
      "That request has expired. Ask again, with a new requestId.",
    );
  };
  const first = await findFirst();
  if (first) return { approval: first };
  const { doc, record } = await draft(input, call);
  // A lease serialises one caller's requests, so that their limit is exact. No real tenant has this id.
  const queue = { uid: doc.requesterKey, tenantId: "/requests" };
  const asked = toApproval(doc);
  const approval = await withLease(queue, call.deadline, async (lease) => {
    const raced = await findFirst();
    if (raced) return raced;
    await assertRoomFor(doc.requesterKey);
    await lease.commit((batch) => {
      batch.create(approvals().doc(doc.id), doc).create(auditRef(record.id), record);
      remember(batch, repeat, { id: doc.id, approval: asked }, true);
    });
    return asked;
  });
  if (approval === asked) await announceEntry(record);
  return { approval };
}
