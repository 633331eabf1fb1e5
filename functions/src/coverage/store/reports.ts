import type { CollectionReference } from "firebase-admin/firestore";
import type { Policy } from "../../model/policy.js";
import type { Report, Share } from "../../model/types/report.js";
import { MfaError } from "../../platform/errors.js";
import { collection, fetched, readDoc, type Stored } from "../../platform/firestore/database.js";
import type { ScanOptions } from "../counting/scan-options.js";

/** Any other text is no report's id, and some of it would not be a document's either. */
export const REPORT_ID = /^[A-Za-z0-9][\w-]*$/;

/** A range of uids in one scope: those above `after`, up to and including `until`. */
export interface Lane {
  tenantId: string | null;
  index: number;
  /** Leads to a page that begins at or before `after`. This is checked before it is trusted. */
  token: string | null;
  after: string | null;
  until: string | null;
  /** How many pages the lane has stored. */
  pages: number;
  /** What is still to be tried, to divide this lane. */
  split: "hints" | "guesses" | null;
}

/** All that a scan needs to go on where it stopped. */
export interface Position {
  lanes: Lane[];
  /** The last scope that was given a lane: a tenant's id, or "" for the project. */
  lastScope: string | null;
}

/** The checkpoint of a running report. It exists exactly as long as the report is `running`. */
export interface RunDoc extends Stored {
  /** Which task of the chain may work on it. */
  leg: number;
  /** Identifies the last commit, for a writer that did not get its answer. */
  commitId: string;
  beatAt: number;
  position: Position;
  /** Whether any task of this run has seen a tenant. */
  hasTenants: boolean;
  /** The tenants that any task of this run has found suspended. Release 1.0.0 stored none. */
  suspended?: string[];
  chunks: number;
  users: number;
  /** As they were at the start, so that a deploy during the run changes no total. */
  policy: Policy;
  /** Release 1.0.0 stored none, and a run that it began goes on without. */
  rollout?: ScanOptions;
  /** The report whose rows this one is compared with. */
  baselineId: string | null;
}

export function reports(): CollectionReference<Report> {
  return collection<Report>("mfaCoverageReports");
}

export function runs(): CollectionReference<RunDoc> {
  return collection<RunDoc>("mfaCoverageRuns");
}

function withEveryStatus<Counted extends Share>(share: Counted): Counted {
  return { ...share, totals: { ...share.totals, federated: share.totals.federated ?? 0 } };
}

/** A stored report, with `null` for what the release that stored it did not find out. */
export function toReport(stored: Report): Report {
  const later = {
    mfaKinds: null,
    notAsked: null,
    helpDesk: null,
    auditors: null,
    appAdmins: null,
    coverageWithoutExemptions: null,
    sharedPhones: null,
    reminders: null,
    settings: null,
    missedSchedule: null,
    undeliveredMail: null,
  };
  const laterOfScope = { mfaKinds: null, displayName: null, suspended: false };
  return {
    ...later,
    ...withEveryStatus(stored),
    exposedStaff:
      stored.exposedStaff?.map((member) => ({ ...member, appAdmin: member.appAdmin ?? false })) ??
      null,
    policy: {
      ...stored.policy,
      requiredClaim: stored.policy.requiredClaim ?? null,
      requiredByClaim: stored.policy.requiredByClaim ?? null,
    },
    otherTenants: stored.otherTenants && withEveryStatus(stored.otherTenants),
    byProvider: stored.byProvider.map(withEveryStatus),
    previous: stored.previous && {
      ...stored.previous,
      sharedPhoneUsers: stored.previous.sharedPhoneUsers ?? null,
    },
    byTenant: stored.byTenant.map((scope) => ({ ...laterOfScope, ...withEveryStatus(scope) })),
  };
}

/** Newest first. */
export async function completeReports(limit: number, upTo?: string): Promise<Report[]> {
  let query = reports().where("status", "==", "complete").orderBy("startedAt", "desc");
  if (upTo) query = query.startAt(upTo);
  return (await fetched(query.limit(limit).get())).docs.map((doc) => toReport(doc.data()));
}

/** Without an id: the newest complete report. */
export async function readReport(reportId: string | undefined): Promise<Report> {
  const report = reportId ? await readDoc(reports().doc(reportId)) : (await completeReports(1))[0];
  if (report) return toReport(report);
  throw new MfaError(
    "report-not-found",
    reportId
      ? "There is no such report. listCoverageReports gives their ids."
      : "No report is complete yet. Start one with runCoverageReport.",
  );
}

export async function readCompleteReport(reportId: string | undefined): Promise<Report> {
  const report = await readReport(reportId);
  if (report.status === "complete") return report;
  const state = report.status === "running" ? "is still running. Wait" : "failed. Run another";
  throw new MfaError("report-not-found", `Report ${report.id} has no results: it ${state}.`);
}

/** The newest report that the schedule started or adopted, whatever became of it. */
export async function lastScheduledReport(before?: string): Promise<Report | undefined> {
  const query = reports().where("scheduledFor", before ? "<" : ">", before ?? "");
  const { docs } = await fetched(query.orderBy("scheduledFor", "desc").limit(1).get());
  return docs[0] && toReport(docs[0].data());
}
