// How every change to a user begins, whether it is made in Auth or in Firestore alone.
import { resolveTarget } from "../access/target.js";
import { maskedVersionOf } from "../model/masked-view.js";
import { isStaff } from "../model/roles.js";
import type { Actor } from "../model/types/actor.js";
import { toUser, versionOf } from "../model/view.js";
import type { Account } from "../platform/auth/account.js";
import { userNotFound } from "../platform/auth/errors.js";
import { findAccount } from "../platform/auth/reads.js";
import { MfaError } from "../platform/errors.js";
import { untilNoConflict } from "../platform/firestore/database.js";
import type { UserRef } from "../platform/keys.js";
import { logFailure } from "../platform/log.js";
import { checkApproval, type Granted } from "./approval.js";
import { Lease } from "./lease.js";
import { findEarlier, remember } from "./idempotency.js";
import type { ChangeRequest, Subject } from "./request.js";
import { reconcileInterrupted } from "./reconcile.js";

/** An authorised change that holds the user's lease. */
export interface LockedChange extends Subject {
  request: ChangeRequest;
  lease: Lease;
  approval: Granted | null;
}

/** Runs `work` under the user's lease, after reconciling any change that the last holder left open. */
export async function withLease<Result>(
  user: UserRef,
  deadline: number,
  work: (lease: Lease) => Promise<Result>,
): Promise<Result> {
  const lease = await Lease.acquire(user, deadline);
  try {
    if (lease.openAuditId !== null) await reconcileInterrupted(lease, lease.openAuditId, deadline);
    return await work(lease);
  } finally {
    await logFailure("release a lease", lease.release());
  }
}

async function identify({ call, target, options }: ChangeRequest): Promise<UserRef> {
  const user = await resolveTarget(target, call.deadline);
  call.assertMayChange(user, options.reason);
  return user;
}

/** The help desk's version says nothing of the digits that it can't see. */
export function versionFor({ kind }: Actor, account: Account): string {
  return kind === "help-desk" ? maskedVersionOf(toUser(account)) : versionOf(account.factors);
}

/** The true version is not taken from the help desk, which could otherwise test guesses with it. */
export function hasVersion(actor: Actor, account: Account, version: string): boolean {
  return version === versionFor(actor, account) || version === maskedVersionOf(toUser(account));
}

async function read({ call, target, options }: ChangeRequest, user: UserRef): Promise<Subject> {
  const account = await findAccount(user, call.deadline);
  if (account && call.actor.kind === "help-desk" && isStaff(account)) {
    throw new MfaError(
      "target-protected",
      "The help desk can't change a member of staff. Ask an admin.",
    );
  }
  const expected = options.expectedVersion ?? call.shownVersion;
  if (account && expected && !hasVersion(call.actor, account, expected)) {
    const message = "The user's factors have changed since you read them. Read the user again.";
    throw new MfaError("version-mismatch", message);
  }
  const existing = (): Account => {
    const hasMoved = target.uid === undefined && account?.email?.toLowerCase() !== target.email;
    if (!account || hasMoved) throw userNotFound();
    return account;
  };
  return { user, account, existing };
}

/** For a dry run: makes the same checks as a real change, but takes no lease and needs no approval. */
export async function readWithoutLock(request: ChangeRequest): Promise<Subject> {
  return read(request, await identify(request));
}

/** Answers a repeat with its first result. Otherwise checks, locks, reads, and runs `work`. */
export async function withLockedUser<Result>(
  request: ChangeRequest,
  work: (locked: LockedChange) => Promise<Result>,
): Promise<Result> {
  const { call, repeat } = request;
  // Looked up before the user is, since their email or the user themselves may be gone by now.
  const first = await findEarlier<Result>(repeat);
  if (first?.done) return first.result;

  const user = await identify(request);
  return withLease(user, call.deadline, (lease) =>
    untilNoConflict(call.deadline, async () => {
      const earlier = await findEarlier<Result>(repeat);
      if (earlier?.done) return earlier.result;
      if (earlier) {
        const message = "The first call with this requestId has no known outcome. Read the user.";
        throw new MfaError("outcome-unknown", message);
      }
      const subject = await read(request, user);
      const approval = subject.account && (await checkApproval(request, subject.account));
      return work({ ...subject, request, lease, approval });
    }),
  );
}

/** Ends a call that changed nothing. Its result is stored, so that a late repeat does not act on newer state. */
export async function endUnchanged<Result extends object>(
  { lease, request: { repeat } }: LockedChange,
  result: Result,
): Promise<Result> {
  if (repeat) await lease.release((batch) => remember(batch, repeat, result, true));
  return result;
}
