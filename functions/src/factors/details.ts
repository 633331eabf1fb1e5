import { isStillVouchedFor, needsApproval } from "../access/authority.js";
import type { Call } from "../access/call.js";
import { changeDisputedIn, isOpenDispute } from "../audit/disputes.js";
import { historyOf, isAbout } from "../audit/history.js";
import { addedElsewhere, trace, type HistoryStep } from "../audit/factor-periods.js";
import { toEntry, type AuditRecord } from "../audit/record.js";
import { takeoverAround } from "../audit/takeover.js";
import { readTrailStart } from "../audit/trail-start.js";
import { decide, policyOf } from "../model/policy.js";
import type { Dispute } from "../model/types/audit.js";
import type { UserDetails } from "../model/types/user.js";
import type { Account } from "../platform/auth/account.js";
import { readScope } from "../platform/auth/project.js";
import { settings } from "../platform/settings/settings.js";
import { maskPhone } from "../platform/text/mask.js";
import { iso, isoOrNull } from "../platform/time.js";
import { readAllowances } from "../stores/allowances.js";
import { toExemption } from "../stores/exemptions.js";
import { readCodes } from "../stores/recovery-codes.js";

async function withTakeover(dispute: AuditRecord, steps: HistoryStep[]): Promise<Dispute> {
  const change = await changeDisputedIn(dispute);
  const { since, entries, gained } = takeoverAround(change, dispute.time, steps);
  return {
    entry: toEntry(dispute),
    change: toEntry(change),
    takeover: { since, entries: entries.map(toEntry), gained: gained.map(({ last }) => last) },
  };
}

export async function readDetails(account: Account, { actor }: Call): Promise<UserDetails> {
  const now = Date.now();
  const [allowances, codes, tenant, entries, trailStart] = await Promise.all([
    readAllowances(account),
    settings().MFA_RECOVERY ? readCodes(account) : null,
    account.tenantId === null ? null : readScope(account.tenantId),
    historyOf(account),
    readTrailStart(),
  ]);
  const history = entries.filter((record) => isAbout(record, account));
  const steps = trace(history, new Map(), account.factors);
  const disputes = history.filter(isOpenDispute).reverse();
  const { state, enrollBy } = decide(account, allowances, policyOf(settings()), now);
  const { exemption } = allowances;
  const issued = codes?.issued;
  const issuedUntil =
    issued && issued.expiresAt > now && (await isStillVouchedFor(issued.auditId, account))
      ? iso(issued.expiresAt)
      : null;
  const reset = decide(
    { ...account, factors: [] },
    { ...allowances, resetAt: now },
    policyOf(settings()),
    now,
  );
  return {
    helpDesk: account.helpDesk,
    auditor: account.auditor,
    appAdmin: account.appAdmin,
    createdAt: isoOrNull(account.createdAt),
    lastSignInAt: isoOrNull(account.lastSignInAt),
    signInPhone: account.signInPhone && maskPhone(account.signInPhone),
    tenantName: tenant?.displayName ?? null,
    state,
    enrollBy: isoOrNull(enrollBy),
    enrollByAfterReset: isoOrNull(reset.enrollBy),
    exemption: exemption && Date.parse(exemption.expiresAt) > now ? toExemption(exemption) : null,
    recovery: codes && { ownCodes: codes.own.length, issuedUntil },
    needsApproval: needsApproval(actor, "unenrollUser", account),
    disputes: await Promise.all(disputes.map((dispute) => withTakeover(dispute, steps))),
    addedElsewhere: addedElsewhere(steps, trailStart),
  };
}
