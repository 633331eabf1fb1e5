// When each of a user's roles was last given or taken through us. Codes and approvals from before that time are invalid.
import type { DocumentReference, WriteBatch } from "firebase-admin/firestore";
import type { Role } from "../model/roles.js";
import { collection, readDoc, type Stored } from "../platform/firestore/database.js";
import { userKey, type UserRef } from "../platform/keys.js";

type RoleChangesDoc = Stored & Partial<Record<Role, number>>;

function ref(user: UserRef): DocumentReference<RoleChangesDoc> {
  return collection<RoleChangesDoc>("mfaRoleChanges").doc(userKey(user));
}

export async function readRoleChanges(user: UserRef): Promise<Partial<Record<Role, number>>> {
  return (await readDoc(ref(user))) ?? {};
}

export function noteRoleChange(batch: WriteBatch, user: UserRef, roles: readonly Role[]): void {
  const times = Object.fromEntries(roles.map((role) => [role, Date.now()]));
  batch.set(ref(user), { schemaVersion: 1, ...times }, { merge: true });
}
