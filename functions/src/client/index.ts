import type { Functions } from "firebase/functions";
import type { Sent } from "../contract.js";
import type { Approval } from "../model/types/approval.js";
import type { AuditEntry } from "../model/types/audit.js";
import type { Exemption } from "../model/types/policy.js";
import type { ExportPart, Report, Row } from "../model/types/report.js";
import type { MfaUser } from "../model/types/user.js";
import { createRoute } from "./route.js";
import { createCalls, createMethod, type Calls } from "./transport.js";

export type { CallableName, Results, Sent } from "../contract.js";
export type * from "../model/types/audit.js";
export type * from "../model/types/evidence.js";
export type * from "../model/types/policy.js";
export type { ExportFormat, ExportPart, Report, Row, Totals } from "../model/types/report.js";
export type { Status } from "../model/types/status.js";
export type * from "../model/types/user.js";

export type { Approval, ApprovalStatus, SensitiveAction } from "../model/types/approval.js";
export type { ConsoleConfig } from "../model/types/console.js";
export type { Alert } from "../model/types/report.js";

export { isMfaAdminError, MfaAdminError, type Issue, type Reason } from "./errors.js";

export interface ClientOptions {
  /**
   * `true` calls through the one function `mfaAdmin`, and `false` calls each callable by its name.
   * By default the client finds out, with one read before its first call, which the project has.
   */
  gateway?: boolean;
}

export interface WaitOptions {
  /** Default: 2 seconds. */
  intervalMs?: number;
  /** Ends the wait, not the report: for example `AbortSignal.timeout(600_000)`. */
  signal?: AbortSignal;
}

export interface MfaAdminClient extends Calls {
  users(input?: Sent<"listMfaUsers">): AsyncGenerator<MfaUser>;
  auditEntries(input?: Sent<"listAuditEntries">): AsyncGenerator<AuditEntry>;
  reports(input?: Sent<"listCoverageReports">): AsyncGenerator<Report>;
  rows(input?: Sent<"listCoverageRows">): AsyncGenerator<Row>;
  exemptions(input?: Sent<"listExemptions">): AsyncGenerator<Exemption>;
  approvals(input?: Sent<"listApprovals">): AsyncGenerator<Approval>;
  /** The parts of an export, for a file too large to hold as one string. */
  exportParts(input: Sent<"exportCoverageReport">): AsyncGenerator<ExportPart>;
  exportWholeReport(input: Sent<"exportCoverageReport">): Promise<Omit<ExportPart, "pageToken">>;
  exportWholeAudit(input?: Sent<"exportAuditEntries">): Promise<Omit<ExportPart, "pageToken">>;
  /** Resolves when the report is no longer running. Check its `status`: it may have failed. */
  waitForReport(reportId: string, options?: WaitOptions): Promise<Report>;
}

async function* each<Input extends object, Page extends { pageToken?: string }, Item>(
  list: (input: Input) => Promise<Page>,
  input: Input,
  itemsOf: (page: Page) => Item[],
): AsyncGenerator<Item> {
  let page = await list(input);
  yield* itemsOf(page);
  while (page.pageToken) {
    page = await list({ ...input, pageToken: page.pageToken });
    yield* itemsOf(page);
  }
}

async function joined(parts: AsyncIterable<ExportPart>): Promise<Omit<ExportPart, "pageToken">> {
  let whole = { content: "", contentType: "", fileName: "" };
  for await (const { content, contentType, fileName } of parts) {
    whole = { content: whole.content + content, contentType, fileName };
  }
  return whole;
}

/** `functions` is the app's `getFunctions(app, region)`. */
export function createMfaAdminClient(
  functions: Functions,
  options?: ClientOptions,
): MfaAdminClient {
  const calls = createCalls(functions, createRoute(functions, options?.gateway));
  const exportParts: MfaAdminClient["exportParts"] = (input) =>
    each(calls.exportCoverageReport, input, (part) => [part]);
  return {
    ...calls,
    users: (input = {}) => each(calls.listMfaUsers, input, (page) => page.users),
    auditEntries: (input = {}) => each(calls.listAuditEntries, input, (page) => page.entries),
    reports: (input = {}) => each(calls.listCoverageReports, input, (page) => page.reports),
    rows: (input = {}) => each(calls.listCoverageRows, input, (page) => page.rows),
    exemptions: (input = {}) => each(calls.listExemptions, input, (page) => page.exemptions),
    approvals: (input = {}) => each(calls.listApprovals, input, (page) => page.approvals),
    exportParts,

    exportWholeReport: (input) => joined(exportParts(input)),
    exportWholeAudit: (input = {}) =>
      joined(each(calls.exportAuditEntries, input, (part) => [part])),

    async waitForReport(reportId, { intervalMs = 2000, signal } = {}) {
      for (;;) {
        signal?.throwIfAborted();
        const { report } = await calls.getCoverageReport({ reportId });
        if (report.status !== "running") return report;
        await new Promise((resolve) => setTimeout(resolve, intervalMs));
      }
    },
  };
}

export type MfaAccountClient = Pick<
  Calls,
  "getMyMfaStatus" | "generateRecoveryCodes" | "redeemRecoveryCode" | "disputeMfaChange"
>;

/** What users call on their own account. A bundle that uses only this holds nothing for staff. */
export function createMfaAccountClient(
  functions: Functions,
  options?: ClientOptions,
): MfaAccountClient {
  const route = createRoute(functions, options?.gateway);
  return {
    getMyMfaStatus: createMethod(functions, "getMyMfaStatus", "read", route),
    generateRecoveryCodes: createMethod(functions, "generateRecoveryCodes", "once", route),
    redeemRecoveryCode: createMethod(functions, "redeemRecoveryCode", "once", route),
    disputeMfaChange: createMethod(functions, "disputeMfaChange", "once", route),
  };
}
