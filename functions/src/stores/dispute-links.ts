// The "this wasn't me" link of each security notice. Only the hash of its token is stored.
import { hash, randomBytes } from "node:crypto";
import type { DocumentReference } from "firebase-admin/firestore";
import { collection, committed, type Expiring } from "../platform/firestore/database.js";
import { DAY } from "../platform/time.js";

export const LINK_DAYS = 7;

interface LinkDoc extends Expiring {
  auditId: string;
  expiresAt: number;
}

export function linkRef(token: string): DocumentReference<LinkDoc> {
  return collection<LinkDoc>("mfaDisputeLinks").doc(hash("sha256", token, "hex"));
}

/** Resolves to the token. */
export async function newLink(auditId: string): Promise<string> {
  const token = randomBytes(24).toString("hex");
  const expiresAt = Date.now() + LINK_DAYS * DAY;
  await committed(
    linkRef(token).set({ schemaVersion: 1, auditId, expiresAt, deleteAt: new Date(expiresAt) }),
  );
  return token;
}
