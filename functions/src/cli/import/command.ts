import { parsePhoneNumberFromString } from "libphonenumber-js/max";
import { assertRequiredReason, cliCall } from "../../access/call.js";
import { enrollSecondFactor } from "../../factors/operations.js";
import * as schemas from "../../factors/schemas.js";
import { counted } from "../../model/words.js";
import type { Account } from "../../platform/auth/account.js";
import { eachConcurrently, pacer } from "../../platform/concurrency.js";
import { hasReason, MfaError } from "../../platform/errors.js";
import { optional, parseInput, reason, tenantId } from "../../platform/input/fields.js";
import * as z from "../../platform/input/zod.js";
import { maskPhone, maskText } from "../../platform/text/mask.js";
import { CliError, note, onInterrupt, print, printJson, withProgress } from "../terminal/io.js";
import {
  findRival,
  findUser,
  mayBeHeld,
  refuse,
  refuseRivalled,
  simulate,
  toImportRow,
  type ImportRow,
} from "./check.js";
import { readTable } from "./csv-table.js";
import type { Table } from "./table.js";
import { describeQuestions, flagsOf, type Answers, type Question } from "./questions.js";
import { openQuestions, readRows, type OtherName, type Reading } from "./rows.js";
import { userQuestions } from "./user-questions.js";
import { asTyped } from "../cloud/step.js";

export interface ImportOptions extends Answers {
  encoding?: string;
  rate?: number;
  tenant?: string;
  reason?: string;
  dryRun?: boolean;
  skipInvalid?: boolean;
  json?: boolean;
}

const WIDTH = 16;
/** A fifth of the 500 a second that one service account may send. */
const LOOKUPS_PER_SECOND = 100;
/** Google allows 10 account updates a second, and the app needs some of them too. */
const WRITES_PER_SECOND = 8;
/** After this many failures in a row, the fault is not in the rows. */
const GIVE_UP_AFTER = 20;

interface UserRows {
  account: Account;
  rows: ImportRow[];
}

function duration(seconds: number): string {
  if (seconds < 90) return counted(Math.round(seconds), "second");
  return seconds < 5400
    ? counted(Math.round(seconds / 60), "minute")
    : `${(seconds / 3600).toFixed(1)} hours`;
}

async function check(rows: ImportRow[], tenant: string | undefined): Promise<UserRows[]> {
  const readable = rows.filter((row) => row.outcome !== "invalid" || mayBeHeld(row));
  const users = new Map<string, UserRows>();
  const pace = pacer(LOOKUPS_PER_SECOND);
  const rivals = new Map<string, OtherName>();
  let done = 0;
  await withProgress("Checking", readable.length, (update) =>
    eachConcurrently(readable, WIDTH, async (row) => {
      await pace();
      const account = await findUser(row, tenant);
      if (account && !users.has(account.uid)) users.set(account.uid, { account, rows: [] });
      if (account) users.get(account.uid)?.rows.push(row);
      const rival = account && (await findRival(row, account));
      if (rival) rivals.set(rival.heading, rival);
      update(++done);
    }),
  );
  for (const rival of rivals.values()) refuseRivalled(rows, rival);
  for (const user of users.values())
    simulate(
      user.account,
      user.rows.sort((a, b) => a.line - b.line),
    );
  return [...users.values()];
}

/**
 * Ctrl-C lets the changes under way finish, so that none is left holding its user's lease.
 * Resolves to whether running it again could get further.
 */
async function enrol(users: UserRows[], total: number, options: ImportOptions): Promise<boolean> {
  const { rate = WRITES_PER_SECOND } = options;
  if (total > 10 * rate)
    note(
      `${counted(total, "phone")} at ${rate} a second will take about ${duration(total / rate)}.`,
    );
  const pace = pacer(rate);
  let done = 0;
  let failures = 0;
  let interrupted = false;
  let mayFinishLater = false;
  onInterrupt(() => (interrupted = true));
  await withProgress("Enrolling", total, (update) =>
    eachConcurrently(users, WIDTH, async ({ account: { uid, tenantId }, rows }) => {
      for (const row of rows.filter(({ outcome }) => outcome === "would-enroll")) {
        if (interrupted || failures >= GIVE_UP_AFTER) return;
        await pace();
        if (interrupted) return;
        const { phoneNumber, displayName } = row;
        try {
          const given = { uid, tenantId, phoneNumber, displayName, reason: options.reason };
          const input = parseInput(schemas.enrollSecondFactor, given);
          const { changed } = await enrollSecondFactor(input, cliCall());
          row.outcome = changed ? "enrolled" : "already-enrolled";
          failures = 0;
        } catch (error) {
          if (!(error instanceof MfaError)) throw error;
          refuse(row, "failed", error);
          if (hasReason(error, "service-unavailable", "mfa-not-enabled", "internal")) failures++;
          mayFinishLater ||= hasReason(
            error,
            "service-unavailable",
            "user-busy",
            "outcome-unknown",
          );
        }
        update(++done);
      }
    }),
  );
  return mayFinishLater || interrupted;
}

const NAMED_NUMBERS = 10;

/** One number on several users is how a desk phone, or a slipped column, shows. */
function warnOfSharedNumbers(users: UserRows[]): void {
  const lines = new Map<string, number[]>();
  for (const { rows } of users) {
    for (const [number, line] of new Map(
      rows.flatMap(({ phoneNumber, line }) => (phoneNumber ? [[phoneNumber, line]] : [])),
    )) {
      if (!lines.has(number)) lines.set(number, []);
      lines.get(number)?.push(line);
    }
  }
  const shared = [...lines].filter(([, list]) => list.length > 1);
  for (const [number, list] of shared.slice(0, NAMED_NUMBERS)) {
    const some = list
      .sort((a, b) => a - b)
      .slice(0, 5)
      .join(", ");
    note(
      `Warning: ${maskPhone(number)} is given to ${list.length} users (lines ${some}${list.length > 5 ? ", …" : ""}). Whoever answers it can pass the second factor of each.`,
    );
  }
  if (shared.length > NAMED_NUMBERS)
    note(`Warning: so are ${counted(shared.length - NAMED_NUMBERS, "more number")}.`);
}

function summarise(rows: ImportRow[], options: ImportOptions): void {
  for (const { line, error, warning } of rows) {
    if (error) note(`Line ${line}: ${error}`);
    else if (warning) note(`Warning: line ${line}: ${warning}`);
  }
  if (options.json) return printJson({ rows });
  const outcomes = [...new Set(rows.map(({ outcome }) => outcome))].sort();
  const counts = outcomes.map(
    (name) => `${rows.filter((row) => row.outcome === name).length} ${name}`,
  );
  print(`${counted(rows.length, "row")}: ${counts.join(", ")}`);
}

const ROWS_SHOWN = 3;

function showFirstRows(rows: ImportRow[]): void {
  note("The first rows, as they were read:");
  for (const { line, email, uid, phoneNumber, displayName, error } of rows.slice(0, ROWS_SHOWN)) {
    const number = parsePhoneNumberFromString(phoneNumber ?? "");
    const phone =
      number &&
      `${maskPhone(number.number)} (+${number.countryCallingCode} ${number.country ?? ""})`;
    note(
      `  line ${line}: ${email ?? uid}  ${error ? "refused" : phone}  ${maskText(displayName ?? "")}`,
    );
  }
}

/** At a terminal, the user answers the questions now. Otherwise they stay open. */
async function settleColumns(
  table: Table,
  options: ImportOptions,
): Promise<{ reading: Reading; questions: Question[] }> {
  const reading = readRows(table, options);
  const { questions, last } = openQuestions(table, options, reading);
  questions.push(...(await userQuestions(table, last, options.tenant)));
  const canAsk = process.stdin.isTTY && process.stderr.isTTY && !options.json;
  if (questions.length === 0 || !canAsk) return { reading, questions };
  const { confirmColumns } = await import("./confirm-columns.js");
  const answers = await confirmColumns(table, options, questions);
  note(`To give these answers again, pass: ${asTyped(flagsOf(answers))}`);
  return { reading: readRows(table, answers), questions: [] };
}

export async function importPhones(path: string, options: ImportOptions): Promise<void> {
  const flags = z.object({ tenant: optional(tenantId), reason: optional(reason) });
  const given = parseInput(flags, options);
  if (!options.dryRun) assertRequiredReason(given.reason);
  const table = await readTable(path, options);
  if (table.records.length === 0) throw new CliError(`${path} has no rows below its header.`);
  const { reading, questions } = await settleColumns(table, options);
  const showQuestions = (): void =>
    describeQuestions(questions, options, process.argv.slice(2)).forEach((line) => note(line));
  if (reading.blocking.length > 0) {
    showQuestions();
    throw new CliError("Nothing was changed.");
  }
  note(reading.description);
  const rows = reading.rows.map(toImportRow);
  if (process.stderr.isTTY) showFirstRows(rows);
  const users = await check(rows, options.tenant);
  warnOfSharedNumbers(users);

  const having = (...outcomes: string[]): ImportRow[] =>
    rows.filter(({ outcome }) => outcomes.includes(outcome));
  const refused = having("invalid").length > 0 && !options.skipInvalid;
  let mayFinishLater = false;
  if (!options.dryRun) {
    if (!refused) mayFinishLater = await enrol(users, having("would-enroll").length, options);
    for (const row of having("would-enroll")) row.outcome = "skipped";
  }
  summarise(rows, options);
  if (questions.length > 0) showQuestions();
  if (refused) {
    throw new CliError("Nothing was changed. Fix the rows listed above, or pass --skip-invalid.");
  }
  if (having("failed", "skipped").length > 0) {
    const advice = mayFinishLater
      ? "Run the same command again to finish."
      : "Fix the causes listed above. Until then, Auth will refuse those rows.";
    throw new CliError(`Not every row was enrolled. ${advice}`);
  }
  if (having("invalid").length > 0)
    throw new CliError("The invalid rows listed above were left out.");
}
