import {
  getFirestore,
  type CollectionReference,
  type DocumentData,
  type DocumentReference,
  type Firestore,
  type Query,
  type QueryDocumentSnapshot,
  type Timestamp,
  type WriteBatch,
} from "firebase-admin/firestore";
import { app } from "../app.js";
import { fieldOf, messageOf, MfaError } from "../errors.js";
import { unavailable, within } from "../retry.js";
import { settings } from "../settings/settings.js";
import { SECOND } from "../time.js";

export type CollectionName =
  | "mfaAdditionSlots"
  | "mfaAlerts"
  | "mfaApprovals"
  | "mfaAuditLog"
  | "mfaCoverageReports"
  | "mfaCoverageRuns"
  | "mfaCoverageState"
  | "mfaDisputeLinks"
  | "mfaErasures"
  | "mfaExemptions"
  | "mfaLastChances"
  | "mfaLeases"
  | "mfaOwedAlerts"
  | "mfaRecoveryCodes"
  | "mfaReminders"
  | "mfaRemovalSlots"
  | "mfaRemovedPhones"
  | "mfaRequests"
  | "mfaResets"
  | "mfaRoleChanges";

export interface Stored {
  schemaVersion: number;
}

/** A document that the TTL policy on `deleteAt` removes. */
export interface Expiring extends Stored {
  deleteAt: Date;
}

/** A write lost a race: its document already existed, was gone, or had changed. */
export class Conflict extends MfaError {
  constructor() {
    super(
      "service-unavailable",
      "Another change got in the way, so this one was not made. Try again.",
    );
  }
}

// gRPC status codes.
const CONFLICT = [5, 6, 9]; // NOT_FOUND, ALREADY_EXISTS, FAILED_PRECONDITION
const TRANSIENT = [1, 2, 4, 8, 10, 13, 14];

export function db(): Firestore {
  return getFirestore(app(), settings().MFA_DATABASE_ID);
}

export function collection<T extends Stored>(name: CollectionName): CollectionReference<T> {
  const untyped: unknown = db().collection(name);
  return untyped as CollectionReference<T>;
}

function translate(error: unknown): MfaError {
  if (error instanceof MfaError) return error;
  if (TRANSIENT.includes(Number(fieldOf(error, "code")))) return unavailable("Firestore");
  return new MfaError("internal", `Firestore refused a request: ${messageOf(error)}`);
}

/** Left alone, the client keeps trying for minutes when Firestore is down. */
const PATIENCE = 15 * SECOND;

export async function fetched<T>(request: Promise<T>): Promise<T> {
  try {
    return await within(PATIENCE, "Firestore", request);
  } catch (error) {
    throw translate(error);
  }
}

export function committed<T>(request: Promise<T>): Promise<T> {
  return fetched(
    request.catch((error: unknown) => {
      const noDatabase = /database .* does not exist/.test(messageOf(error));
      const lostRace = CONFLICT.includes(Number(fieldOf(error, "code"))) && !noDatabase;
      throw lostRace ? new Conflict() : error;
    }),
  );
}

/**
 * Writes `doc` on condition that the document is as it was read: last updated at `lastUpdateTime`,
 * or absent if there is none. Otherwise the commit fails with a `Conflict`.
 */
export function putIfUnchanged<T extends Stored>(
  batch: WriteBatch,
  ref: DocumentReference<T>,
  doc: T,
  lastUpdateTime: Timestamp | undefined,
): void {
  if (lastUpdateTime) batch.update(ref, doc as DocumentData, { lastUpdateTime });
  else batch.create(ref, doc);
}

/**
 * Runs `attempt` again when its commit loses a race. Each loss is another writer's win, so this
 * ends in a commit or in a refusal.
 */
export async function untilNoConflict<T>(deadline: number, attempt: () => Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Conflict) || Date.now() >= deadline) throw error;
    }
  }
}

export async function readDoc<T>(ref: DocumentReference<T>): Promise<T | undefined> {
  return (await fetched(ref.get())).data();
}

/** Every match of a query, fetched a page at a time. */
export async function* eachDoc<T>(
  query: Query<T>,
  pageSize = 500,
): AsyncGenerator<QueryDocumentSnapshot<T>> {
  let page = query.limit(pageSize);
  for (;;) {
    const { docs } = await fetched(page.get());
    yield* docs;
    if (docs.length < pageSize) return;
    page = query.startAfter(docs.at(-1)).limit(pageSize);
  }
}
