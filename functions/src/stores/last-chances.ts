import type { CollectionReference } from "firebase-admin/firestore";
import { collection, type Stored } from "../platform/firestore/database.js";
import type { UserRef } from "../platform/keys.js";

/** The document never expires, because an account gets only one last chance. */
export interface LastChanceDoc extends Stored, UserRef {
  accountCreatedAt: number | null;
  until: number;
}

export function lastChances(): CollectionReference<LastChanceDoc> {
  return collection<LastChanceDoc>("mfaLastChances");
}
