// Erases what is stored about people whose accounts are deleted. Only the command line does this.
import { cliCall } from "../access/call.js";
import { auditRef, newRecord } from "../audit/record.js";
import { reports, runs } from "../coverage/store/reports.js";
import { toAccount, type Account } from "../platform/auth/account.js";
import { findByAny, USERS_PER_LOOKUP } from "../platform/auth/reads.js";
import { eachConcurrently } from "../platform/concurrency.js";
import { hasReason, invalidInput, type MfaError } from "../platform/errors.js";
import { committed, Conflict, eachDoc, fetched } from "../platform/firestore/database.js";
import { randomId, type UserRef } from "../platform/keys.js";
import { newDeadline } from "../platform/retry.js";
import { findInDocuments, learnFromDocuments, rewrite, type Trace } from "./documents.js";
import { deleteProgress, inBatches, loadProgress, saveProgress } from "./progress.js";
import { RowSearch } from "./rows.js";
import { scrub } from "./scrub.js";
import type { Subjects } from "./subjects.js";

const WIDTH = 8;

/** A deleted tenant has no accounts. One that can't be read may have any, so that error is thrown. */
async function livingAccounts(
  tenantId: string | null,
  field: "localId" | "email",
  names: string[],
): Promise<Account[]> {
  const accounts: Account[] = [];
  for (let at = 0; at < names.length; at += USERS_PER_LOOKUP) {
    const batch = { [field]: names.slice(at, at + USERS_PER_LOOKUP) };
    const found = await findByAny(tenantId, batch, newDeadline()).catch((error: unknown) => {
      if (hasReason(error, "tenant-not-found")) return [];
      throw error;
    });
    accounts.push(...found);
  }
  return accounts;
}

function livingSubjects({ tenantId, users }: Subjects): Promise<Account[]> {
  return livingAccounts(
    tenantId,
    "localId",
    users.map(({ uid }) => uid),
  );
}

function stillExists(who: string): MfaError {
  const message = `${who} still exists, and erase is only for deleted accounts. Nothing was erased.`;
  return invalidInput({ path: "user", message });
}

/** An email may have passed from a deleted account to a living one, which is then left alone. */
async function spareLiving(subjects: Subjects, withGivenEmail: Account[]): Promise<void> {
  for (const account of [...(await livingSubjects(subjects)), ...withGivenEmail]) {
    if (subjects.givenUids.includes(account.uid)) throw stillExists(`The account ${account.uid}`);
    subjects.spare(account);
  }
  for (const email of subjects.givenEmails) {
    const holders = subjects.holdersOf(email);
    if (holders.length === 0 || holders.some((holder) => subjects.has(holder))) continue;
    throw stillExists(
      `Our records know no deleted account for ${email}. The one that has had it (${holders[0]?.uid})`,
    );
  }
}

async function idsIn(collection: typeof reports | typeof runs): Promise<string[]> {
  const ids: string[] = [];
  for await (const doc of eachDoc(collection().select())) ids.push(doc.id);
  return ids;
}

export interface Findings {
  subjects: Subjects;
  /** Rows come first, because the other documents say whose rows to look at. */
  rows: Trace[];
  documents: Trace[];
  /** How many documents there are to erase, by collection. */
  counts: Record<string, number>;
  /** The given uids and emails that no record names. */
  unmatched: string[];
  exemptUsers: UserRef[];
  /** The reports that were complete before the search. Any other may have stored more since. */
  completeReports: string[];
}

function unmatchedIn(subjects: Subjects): string[] {
  const { givenUids, givenEmails, directory, tenantId } = subjects;
  return [
    ...givenUids.filter((uid) => !directory.isRecorded({ uid, tenantId })),
    ...[...givenEmails].filter((email) => subjects.holdersOf(email).length === 0),
  ];
}

/** Only reads. */
export async function findTraces(subjects: Subjects): Promise<Findings> {
  const reportIds = await idsIn(reports);
  const running = await idsIn(runs);
  const interrupted = await loadProgress(subjects);
  const rowSearch = new RowSearch(subjects);
  const [withGivenEmail] = await Promise.all([
    livingAccounts(subjects.tenantId, "email", [...subjects.givenEmails]),
    learnFromDocuments(subjects).then(() => rowSearch.search(reportIds)),
  ]);
  await spareLiving(subjects, withGivenEmail);
  const { traces: documents, exemptUsers } = await findInDocuments(subjects);
  const rows = await rowSearch.traces(exemptUsers);
  const collections = [
    ...[...documents, ...rows].map((trace) => trace.collection),
    ...interrupted.filter((person) => subjects.has(person)).map(() => "mfaErasures"),
  ];
  const counts: Record<string, number> = {};
  for (const name of collections) counts[name] = (counts[name] ?? 0) + 1;
  const completeReports = reportIds.filter((id) => !running.includes(id));
  const unmatched = unmatchedIn(subjects);
  return { subjects, rows, documents, counts, unmatched, exemptUsers, completeReports };
}

/** A task that finds its checkpoint changed drops what it holds in memory, and reads it again. */
async function restartTasks(): Promise<void> {
  for (const doc of (await fetched(runs().select().get())).docs) {
    await committed(doc.ref.update({ commitId: randomId() })).catch((error: unknown) => {
      if (!(error instanceof Conflict)) throw error;
    });
  }
}

/** A running report would store what it has read already after we have finished: in rows, then in its summary. */
async function followRunningReports(findings: Findings): Promise<void> {
  const { subjects, completeReports, exemptUsers } = findings;
  await restartTasks();
  const reportIds = (await idsIn(reports)).filter((id) => !completeReports.includes(id));
  const rowSearch = new RowSearch(subjects);
  await rowSearch.search(reportIds);
  await eachConcurrently(await rowSearch.traces(exemptUsers), WIDTH, ({ erase }) => erase());
  await restartTasks();
  for (const id of reportIds) await rewrite(reports().doc(id), (report) => scrub(report, subjects));
}

export async function eraseTraces(
  findings: Findings,
  reason: string,
  onProgress: (done: number) => void,
): Promise<void> {
  const { subjects, rows, documents, counts } = findings;
  // An account may have been created again while the operator was being asked.
  const [revived] = await livingSubjects(subjects);
  if (revived) throw stillExists(`The account ${revived.uid}`);
  const people = Object.keys(counts).length > 0 ? subjects.people : [];
  const entries = people.map(({ uid, tenantId }) => {
    const account = toAccount({ localId: uid }, tenantId);
    const event = { actor: cliCall().actor, before: account, after: account };
    return scrub(newRecord({ action: "erase", ...event, reason }), subjects);
  });
  await saveProgress(people);
  // An interrupted run leaves its entries with the outcome `unknown`.
  await inBatches(entries, (batch, entry) =>
    batch.create(auditRef(entry.id), { ...entry, outcome: "unknown", unlogged: false }),
  );
  let done = 0;
  for (const traces of [rows, documents]) {
    await eachConcurrently(traces, WIDTH, async ({ erase }) => {
      await erase();
      onProgress(++done);
    });
  }
  await followRunningReports(findings);
  await inBatches(entries, (batch, entry) => batch.set(auditRef(entry.id), entry));
  await deleteProgress(people);
}
