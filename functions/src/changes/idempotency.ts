// What makes a call with a `requestId` safe to repeat.
import { scryptSync } from "node:crypto";
import type { DocumentReference, WriteBatch } from "firebase-admin/firestore";
import type { Actor } from "../model/types/actor.js";
import { invalidInput } from "../platform/errors.js";
import { collection, readDoc, type Expiring } from "../platform/firestore/database.js";
import { digest, userKey } from "../platform/keys.js";
import { DAY } from "../platform/time.js";

const REMEMBERED = 30 * DAY;

export interface RequestDoc<Result> extends Expiring {
  fingerprint: string;
  /** While this is false, `result` is the one that was planned. */
  done: boolean;
  result: Result;
}

/** A call that came with a `requestId`. */
export interface IdempotencyKey {
  key: string;
  fingerprint: string;
}

export function requestRef<Result>(key: string): DocumentReference<RequestDoc<Result>> {
  return collection<RequestDoc<Result>>("mfaRequests").doc(key);
}

export function idempotencyKeyOf(
  actor: Actor,
  action: string,
  input: { requestId?: string; password?: string; dryRun?: boolean },
): IdempotencyKey | null {
  const { requestId, password, dryRun, ...rest } = input;
  if (requestId === undefined || dryRun) return null;
  const key = digest(userKey(actor), requestId);
  // The fingerprint is stored, so it must not be a quick way to test guesses of the password.
  const secret = password && scryptSync(password, key, 16).toString("hex");
  const given = Object.entries<unknown>(rest).filter(([, value]) => value !== undefined);
  given.sort(([a], [b]) => (a < b ? -1 : 1));
  return { key, fingerprint: digest(action, given, secret) };
}

export async function findEarlier<Result>(
  request: IdempotencyKey | null,
): Promise<RequestDoc<Result> | undefined> {
  const earlier = request ? await readDoc(requestRef<Result>(request.key)) : undefined;
  if (earlier && earlier.fingerprint !== request?.fingerprint) {
    const message = "It was used before with different input. Use a new one for each change.";
    throw invalidInput({ path: "requestId", message });
  }
  return earlier;
}

export function remember(
  batch: WriteBatch,
  request: IdempotencyKey | null,
  result: object,
  done: boolean,
): void {
  if (!request) return;
  batch.create(requestRef(request.key), {
    schemaVersion: 1,
    fingerprint: request.fingerprint,
    done,
    result,
    deleteAt: new Date(Date.now() + REMEMBERED),
  });
}
