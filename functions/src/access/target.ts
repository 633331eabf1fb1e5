// Finds the user whom an input names.
import type { Account } from "../platform/auth/account.js";
import { userNotFound } from "../platform/auth/errors.js";
import { findAccount, findByEmail } from "../platform/auth/reads.js";
import { invalidInput } from "../platform/errors.js";
import type { Target } from "../platform/input/fields.js";
import type { UserRef } from "../platform/keys.js";

export async function readTarget(target: Target, deadline: number): Promise<Account> {
  const tenantId = target.tenantId ?? null;
  const [account, another] =
    target.uid === undefined
      ? await findByEmail(tenantId, target.email ?? "", deadline)
      : [await findAccount({ uid: target.uid, tenantId }, deadline)];
  if (another) {
    throw invalidInput({ path: "email", message: "Several users have it. Name the user by uid." });
  }
  if (!account) throw userNotFound();
  return account;
}

/** The uid of a target. Auth is asked only if the target is an email. */
export async function resolveTarget(target: Target, deadline: number): Promise<UserRef> {
  const uid = target.uid ?? (await readTarget(target, deadline)).uid;
  return { uid, tenantId: target.tenantId ?? null };
}

export function asTarget({ uid, tenantId }: UserRef): Target {
  return { uid, tenantId: tenantId ?? undefined };
}
