import { detailOf, examine, keyOf, toRow } from "../../coverage/counting/finding.js";
import { PhoneCensus } from "../../coverage/counting/phone-census.js";
import { newScanOptions } from "../../coverage/counting/scan-options.js";
import { sealPhones } from "../../coverage/counting/sealed-phones.js";
import {
  addToScope,
  completeReport,
  newScope,
  openReport,
  phoneAndReminderFigures,
  type Scope,
} from "../../coverage/counting/summary.js";
import { countFinding, emptyTally, mergeTally, type Tally } from "../../coverage/counting/tally.js";
import { renderHtml } from "../../coverage/formats/html.js";
import { ROW_FORMATS } from "../../coverage/formats/row-formats.js";
import { NO_ALLOWANCES, policyOf } from "../../model/policy.js";
import type { ExportFormat, Report } from "../../model/types/report.js";
import type { Account } from "../../platform/auth/account.js";
import { settings } from "../../platform/settings/settings.js";
import { sizeOf } from "../terminal/input-file.js";
import { withProgress } from "../terminal/io.js";
import { readAuthExport } from "./auth-export.js";
import { Spool } from "./spool.js";

const MAX_FILE_MIB = 32_768;
const KIB = 1024;

export interface Made {
  report: Report;
  /** The file's content, in the format that was asked for. */
  pieces(): AsyncIterable<string | Buffer>;
}

/** Apart from its caller, so that what it returns holds on to no batch of users. */
function holdersFrom(read: () => string): Parameters<PhoneCensus["add"]>[1] {
  return () => {
    const holders = JSON.parse(read()) as [string, string | null, string | null][];
    return Promise.resolve(holders.map(([uid, tenantId, email]) => ({ uid, tenantId, email })));
  };
}

/** Rows wait on disk until the whole file has proved sound, so a bad one gives no partial output. */
export async function reportFromExport(path: string, format?: ExportFormat): Promise<Made> {
  const size = sizeOf(path, MAX_FILE_MIB);
  const now = Date.now();
  const opened = openReport("export", now, settings());
  const { phoneKey, minUsers, remindDays } = newScanOptions(settings());
  const context = {
    policy: policyOf(settings()),
    at: now,
    remindDays,
    lastReminded: () => undefined,
  };
  const census = new PhoneCensus(phoneKey, minUsers);
  const names = new Spool();
  const tallies = new Map<string | null, Tally>([[null, emptyTally()]]);
  let isFirst = true;
  const rows = format && format !== "html" && { ...ROW_FORMATS[format], spool: new Spool() };

  const take = (accounts: Account[]): void => {
    const findings = accounts.map((account) => examine(account, NO_ALLOWANCES, context, ""));
    const named = JSON.stringify(
      accounts.map(({ uid, tenantId, email }) => [uid, tenantId, email]),
    );
    census.add(sealPhones(accounts, phoneKey), holdersFrom(names.append(named)));
    for (const finding of findings) {
      const { tenantId } = finding.account;
      const tally = tallies.get(tenantId) ?? emptyTally();
      if (tally.totals.users === 0) tallies.set(tenantId, tally);
      countFinding(tally, finding);
    }
    if (!rows || findings.length === 0) return;
    const made = findings.map((finding) =>
      toRow(keyOf(finding), detailOf(finding), finding.account.tenantId),
    );
    rows.spool.append(rows.body(made, isFirst));
    isFirst = false;
  };
  const warnings = await withProgress("Reading (KiB)", Math.ceil(size / KIB), (update) =>
    readAuthExport(path, take, (bytes) => update(Math.ceil(bytes / KIB))),
  );

  const sum = emptyTally();
  const scopes = [...tallies].map(([tenantId, tally]) => {
    const scope = newScope(tenantId);
    addToScope(scope, tally);
    mergeTally(sum, tally);
    return scope;
  }) as [Scope, ...Scope[]];
  const figures = phoneAndReminderFigures(sum, await census.count(), 0);
  const report = completeReport({ ...opened, ...figures, warnings }, sum, scopes, {
    usersBefore: 0,
    compared: false,
  });
  return {
    report,
    async *pieces() {
      if (!rows) {
        yield renderHtml(report, []);
        return;
      }
      yield rows.head(report);
      yield* rows.spool.whole();
      yield rows.tail;
    },
  };
}
