// What erasure does in each collection. A report's rows are in rows.ts.
import { isDeepStrictEqual } from "node:util";
import type {
  DocumentReference,
  DocumentSnapshot,
  QueryDocumentSnapshot,
} from "firebase-admin/firestore";
import {
  collection,
  committed,
  eachDoc,
  fetched,
  untilNoConflict,
  type CollectionName,
  type Stored,
} from "../platform/firestore/database.js";
import { userKey, type UserRef } from "../platform/keys.js";
import { newDeadline } from "../platform/retry.js";
import { scrub } from "./scrub.js";
import { isFields, isMention, type Fields } from "./mentions.js";
import type { Subjects } from "./subjects.js";

/**
 * - `scrub`: the people are taken out of each document.
 * - `own`: a document about one of them is deleted, and the others are scrubbed.
 * - `byUser`, `byEntry`: a document under their key, or for one of their entries, is deleted.
 * - `none`: it holds uids, hashes of uids, times and counts alone, or progress.ts deletes it.
 *
 * The trail comes before `byEntry`, which needs it. A collection that is missing here does not compile.
 */
const HANDLING: Record<CollectionName, "scrub" | "own" | "byUser" | "byEntry" | "none"> = {
  mfaAuditLog: "scrub",
  mfaCoverageReports: "scrub",
  mfaOwedAlerts: "scrub",
  mfaApprovals: "own",
  mfaExemptions: "own",
  mfaRequests: "own",
  mfaLastChances: "byUser",
  mfaLeases: "byUser",
  mfaRecoveryCodes: "byUser",
  mfaResets: "byUser",
  mfaRoleChanges: "byUser",
  mfaDisputeLinks: "byEntry",
  mfaRemovedPhones: "byEntry",
  mfaAdditionSlots: "none",
  mfaAlerts: "none",
  mfaCoverageRuns: "none",
  mfaCoverageState: "none",
  mfaErasures: "none",
  mfaReminders: "none",
  mfaRemovalSlots: "none",
};

/** A document that holds something of the subjects. */
export interface Trace {
  collection: string;
  erase(this: void): Promise<unknown>;
}

function collectionsFor(...kinds: (typeof HANDLING)[CollectionName][]): CollectionName[] {
  return (Object.keys(HANDLING) as CollectionName[]).filter((name) =>
    kinds.includes(HANDLING[name]),
  );
}

function allIn(name: CollectionName): AsyncGenerator<QueryDocumentSnapshot<Stored & Fields>> {
  return eachDoc(collection<Stored & Fields>(name), name === "mfaCoverageReports" ? 50 : 500);
}

export async function learnFromDocuments(subjects: Subjects): Promise<void> {
  for (const name of collectionsFor("scrub", "own")) {
    for await (const doc of allIn(name)) subjects.directory.learnFrom(doc.data());
  }
  subjects.matchEmails();
}

/** An exemption, an approval, or the stored result of a change. */
function isOwn(doc: Fields, subjects: Subjects): boolean {
  const { user, exemption, approval } = isFields(doc.result) ? doc.result : ({} as Fields);
  const owners = [doc, doc.target, user, exemption, isFields(approval) && approval.target];
  return owners.some((owner) => subjects.isNamedBy(owner));
}

/**
 * Rewrites the fields that `change` changes, in a document that others may be writing too. If the
 * caller has read it already, the first attempt uses that `snapshot`.
 */
export function rewrite<Doc extends object>(
  ref: DocumentReference<Doc>,
  change: (doc: Doc) => Doc,
  snapshot?: DocumentSnapshot<Doc>,
): Promise<void> {
  let unused = snapshot;
  return untilNoConflict(newDeadline(), async () => {
    const current = unused ?? (await fetched(ref.get()));
    unused = undefined;
    const doc = current.data();
    if (!doc) return;
    const changed = Object.entries(change(doc)).filter(
      ([name, value]) => !isDeepStrictEqual(value, Reflect.get(doc, name)),
    );
    if (changed.length === 0) return;
    const untyped = ref as DocumentReference<unknown> as DocumentReference;
    await committed(
      untyped.update(Object.fromEntries(changed), { lastUpdateTime: current.updateTime }),
    );
  });
}

function deletion(ref: DocumentReference<Stored>): Trace {
  return { collection: ref.parent.id, erase: () => committed(ref.delete()) };
}

function traceIn(
  snapshot: QueryDocumentSnapshot<Stored & Fields>,
  subjects: Subjects,
): Trace | undefined {
  const { ref } = snapshot;
  const doc = snapshot.data();
  const name = ref.parent.id as CollectionName;
  if (HANDLING[name] === "own" && isOwn(doc, subjects)) return deletion(ref);
  if (isDeepStrictEqual(scrub(doc, subjects), doc)) return undefined;
  return { collection: name, erase: () => rewrite(ref, (now) => scrub(now, subjects), snapshot) };
}

export interface DocumentFindings {
  traces: Trace[];
  /** Other people whose exemption names a subject. Reports repeat its reason in their rows. */
  exemptUsers: UserRef[];
}

export async function findInDocuments(subjects: Subjects): Promise<DocumentFindings> {
  const traces: Trace[] = [];
  const exemptUsers: UserRef[] = [];
  const entries = new Set<unknown>();
  for (const name of collectionsFor("scrub", "own")) {
    for await (const doc of allIn(name)) {
      if (name === "mfaAuditLog" && subjects.isNamedBy(doc.get("target"))) entries.add(doc.id);
      const trace = traceIn(doc, subjects);
      if (!trace) continue;
      traces.push(trace);
      const exempt: unknown = doc.get("action") === "setExemption" ? doc.get("target") : doc.data();
      if (isMention(exempt) && !subjects.has(exempt)) exemptUsers.push(exempt);
    }
  }
  for (const name of collectionsFor("byEntry")) {
    for await (const doc of eachDoc(collection(name).select("auditId"))) {
      if (entries.has(doc.get("auditId") ?? doc.id))
        traces.push(deletion(collection(name).doc(doc.id)));
    }
  }
  for (const name of subjects.users.length > 0 ? collectionsFor("byUser") : []) {
    const refs = subjects.users.map((user) => collection(name).doc(userKey(user)));
    const found = await fetched(collection(name).firestore.getAll(...refs, { fieldMask: [] }));
    traces.push(...refs.filter((_, at) => found[at]?.exists).map((ref) => deletion(ref)));
  }
  return { traces, exemptUsers };
}
