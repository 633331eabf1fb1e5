import type { CollectionReference } from "firebase-admin/firestore";
import type { AuditEntry } from "../model/types/audit.js";
import type { Exemption } from "../model/types/policy.js";
import type { Account } from "../platform/auth/account.js";
import { collection, type Expiring } from "../platform/firestore/database.js";
import { DAY } from "../platform/time.js";

export interface ExemptionDoc extends Exemption, Expiring {
  accountCreatedAt: number | null;
}

export function exemptions(): CollectionReference<ExemptionDoc> {
  return collection<ExemptionDoc>("mfaExemptions");
}

export function toExemption(doc: Exemption): Exemption {
  const { uid, tenantId, email, reason, author, createdAt, expiresAt } = doc;
  return { uid, tenantId, email, reason, author, createdAt, expiresAt };
}

/** The exemption that an entry grants. */
export function exemptionFrom(
  { target, actor, reason, time }: Pick<AuditEntry, "target" | "actor" | "reason" | "time">,
  expiresAt: string,
  account: Account,
): ExemptionDoc {
  return {
    schemaVersion: 1,
    ...target,
    reason: reason ?? "",
    author: { uid: actor.uid, email: actor.email },
    createdAt: time,
    expiresAt,
    accountCreatedAt: account.createdAt,
    // A report that began before the expiry may still need it.
    deleteAt: new Date(Date.parse(expiresAt) + 7 * DAY),
  };
}
