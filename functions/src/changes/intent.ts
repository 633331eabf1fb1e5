// Step 3 of the write path: all that a plan entails is stored before anything is written to Auth.
import { auditRef, newRecord, type OpenRecord } from "../audit/record.js";
import { digestOfSet, expectationOf } from "../model/expectation.js";
import type { AuditEntry } from "../model/types/audit.js";
import { lostPasskeys, missingFrom } from "../model/view.js";
import { retainPhones, phonesToRetain } from "../stores/removed-phones.js";
import { ownWindowFor } from "../stores/resets.js";
import { costsOf } from "./costs.js";
import { describePlan, removesAnything, type Plan } from "./plan.js";
import { remember } from "./idempotency.js";
import type { LockedChange } from "./locked-change.js";

function detailsOf({
  before,
  after,
  revokesCodes,
  losesCodes,
  details,
}: Plan): AuditEntry["details"] {
  const lost = lostPasskeys(before, after).length;
  return {
    ...details,
    ...(losesCodes && { recoveryCodes: "voided" }),
    ...(lost > 0 && { passkeysRemoved: `${lost}` }),
    ...(revokesCodes && after.passkeys.length > 0 && { passkeysLeft: `${after.passkeys.length}` }),
  };
}

/** Resolves to `null`, and records nothing, if there is nothing to do. */
export async function recordIntent(locked: LockedChange, plan: Plan): Promise<OpenRecord | null> {
  const { call, action, options, repeat } = locked.request;
  const { before, after, selfServed = false, deletesCodes = false, losesCodes = false } = plan;
  const planned = describePlan(plan);
  const held = before?.factors ?? [];
  const removes = removesAnything(plan);
  const revoke = plan.revokes === true || (options.revokeSessions ?? removes);
  if (!planned.changed && !revoke && !losesCodes) return null;

  const adds = before === null || missingFrom(held, after.factors).length > 0;
  const costs = await costsOf(locked, { removal: removes || plan.countsAsRemoval, addition: adds });
  const details = detailsOf(plan);
  const kept = phonesToRetain(missingFrom(after.factors, held));
  const window = plan.opensWindow && (selfServed ? await ownWindowFor(after) : "whole");
  const opened: OpenRecord = {
    ...newRecord({ action, actor: call.actor, before, after, reason: options.reason, details }),
    approval: costs.approval,
    ...(plan.takesBack && { takesBack: plan.takesBack }),
    outcome: "pending",
    unsettled: true,
    marks: { before: digestOfSet(held), after: digestOfSet(after.factors) },
    intent: {
      expected: expectationOf(before, after),
      revoke,
      notify: losesCodes || (planned.changed && (before !== null || after.factors.length > 0)),
      clears: deletesCodes,
      opensWindow: window === "whole",
      // Whoever has redeemed a code is told to sign in now.
      opensHour: window === "hour" && action === "redeemRecoveryCode",
      ...(plan.resetAt !== undefined && { resetAt: plan.resetAt }),
      selfServed,
      requestKey: repeat?.key ?? null,
      ...costs.refunds,
      ...(kept.length > 0 && { keepsPhones: true }),
    },
  };
  await locked.lease.commit((batch) => {
    batch.create(auditRef(opened.id), opened);
    remember(batch, repeat, planned, false);
    costs.pay(batch);
    if (kept.length > 0) retainPhones(batch, opened.id, after, kept);
  }, opened.id);
  await costs.afterPaying();
  return opened;
}
