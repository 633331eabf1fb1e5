// A change's input is read once, here. Each later step is given only its own part.
import type { Call } from "../access/call.js";
import type { Action } from "../model/types/audit.js";
import type { Account } from "../platform/auth/account.js";
import type { Target } from "../platform/input/fields.js";
import type { UserRef } from "../platform/keys.js";
import { effectOf, type Effect } from "../stores/approvals.js";
import { idempotencyKeyOf, type IdempotencyKey } from "./idempotency.js";

interface Options {
  reason?: string;
  expectedVersion?: string;
  dryRun?: boolean;
  approvalId?: string;
  revokeSessions?: boolean;
}

/** What any change may be sent. */
export type ChangeInput = Target & Options & { requestId?: string };

export interface ChangeRequest {
  call: Call;
  action: Action;
  target: Target;
  options: Options;
  repeat: IdempotencyKey | null;
  /** What an approval has to be for. */
  effect: Effect;
}

/** `named` is whom the change is for, where the input does not say. */
export function requestOf(
  call: Call,
  action: Action,
  input: ChangeInput,
  named: Target = input,
): ChangeRequest {
  const { reason, expectedVersion, dryRun, approvalId, revokeSessions } = input;
  return {
    call,
    action,
    target: { uid: named.uid, email: named.email, tenantId: named.tenantId },
    options: { reason, expectedVersion, dryRun, approvalId, revokeSessions },
    repeat: idempotencyKeyOf(call.actor, action, input),
    effect: effectOf(input),
  };
}

/** The user, as they are now. `account` is `null` if there is none. */
export interface Subject {
  user: UserRef;
  account: Account | null;
  /** Their account. Throws if they are gone, or if their email has passed to someone else meanwhile. */
  existing(this: void): Account;
}
