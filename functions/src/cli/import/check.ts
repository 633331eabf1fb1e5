import { readTarget } from "../../access/target.js";
import * as schemas from "../../factors/schemas.js";
import { withPhone } from "../../model/edits.js";
import { assertAllowed } from "../../model/factor-rules.js";
import { checkMobileLength } from "../../model/mobile-length.js";
import { asWritten } from "../../model/phone.js";
import { numbersOf, type Account } from "../../platform/auth/account.js";
import { findByAny } from "../../platform/auth/reads.js";
import { hasReason, invalidInput, MfaError } from "../../platform/errors.js";
import { parseInput, targeted } from "../../platform/input/fields.js";
import { newDeadline } from "../../platform/retry.js";
import type { OtherName, TableRow } from "./rows.js";

export interface ImportRow {
  line: number;
  email: string | null;
  uid: string | null;
  phoneNumber: string | null;
  displayName: string | null;
  outcome: "would-enroll" | "enrolled" | "already-enrolled" | "invalid" | "failed" | "skipped";
  error?: string;
  /** The number is enrolled, but is not a mobile. */
  warning?: string;
}

export function refuse(row: ImportRow, outcome: "invalid" | "failed", error: MfaError): void {
  const issues = error.details.issues?.map(({ path, message }) => `${path}: ${message}`);
  row.outcome = outcome;
  row.error = issues?.join(" ") ?? error.message;
}

/** The numbers of rows that are wrong by our rules alone. Auth may hold such a one all the same. */
const DOUBTED = new WeakMap<ImportRow, string>();

/** Where a row's other columns name its user differently, as a directory's login may. */
const OTHER_NAMES = new WeakMap<ImportRow, OtherName[]>();

export function mayBeHeld(row: ImportRow): boolean {
  return DOUBTED.has(row);
}

/** Checks what can be checked without Auth. */
export function toImportRow(cells: TableRow): ImportRow {
  const phone = checkMobileLength(cells.parsed);
  const row: ImportRow = {
    line: cells.line,
    email:
      cells.email
        .replace(/\p{Cf}/gu, "")
        .trim()
        .toLowerCase() || null,
    uid: cells.uid || null,
    phoneNumber: "e164" in phone ? phone.e164 : null,
    displayName: cells.label || null,
    outcome: "would-enroll",
    ...("warning" in phone && { warning: phone.warning }),
  };
  try {
    if (cells.overflows) {
      const message = "It has more cells than the header. Put quotes round text with a separator.";
      throw invalidInput({ path: "row", message });
    }
    const { uid, email, displayName } = row;
    if (!uid && !email)
      throw invalidInput({ path: "row", message: "It names no user. Fill in their email or uid." });
    const others = cells.otherNames.filter(({ column, text }) =>
      column === "uid"
        ? text !== "" && text !== uid && text.length <= 128
        : /^[^@\s]+@[^@\s]+\.[^@\s.]+$/.test(text) && text.toLowerCase() !== email,
    );
    if (others.length > 0) OTHER_NAMES.set(row, others);
    parseInput(targeted({ displayName: schemas.label }), {
      ...(uid ? { uid } : { email }),
      displayName,
    });
    if ("problem" in phone) {
      const number = asWritten(cells.phone.replace(/^'/, ""));
      if (number) DOUBTED.set(row, number);
      throw invalidInput({ path: "phone", message: phone.problem });
    }
  } catch (error) {
    if (!(error instanceof MfaError)) throw error;
    refuse(row, "invalid", error);
  }
  return row;
}

/** The row's user, or `null` for a bad row. An outage is no fault of the row, so it is thrown. */
export async function findUser(row: ImportRow, tenantId?: string): Promise<Account | null> {
  const name = row.uid ? { uid: row.uid } : { email: row.email ?? "" };
  try {
    const account = await readTarget({ ...name, tenantId }, newDeadline());
    if (!row.email || account.email?.toLowerCase() === row.email) return account;
    throw invalidInput({ path: "email", message: "The email address doesn't match this uid." });
  } catch (error) {
    if (!hasReason(error, "user-not-found", "invalid-input")) throw error;
    refuse(row, "invalid", error);
    return null;
  }
}

/** Looks users up by text from the file. Text that Auth refuses as a uid or an email finds nobody. */
export function findByCells(
  tenantId: string | null,
  names: Parameters<typeof findByAny>[1],
): Promise<Account[]> {
  return findByAny(tenantId, names, newDeadline()).catch((error: unknown) => {
    if (hasReason(error, "invalid-input")) return [];
    throw error;
  });
}

/** The other column of this row, if any, that names someone else than `account`. */
export async function findRival(row: ImportRow, account: Account): Promise<OtherName | undefined> {
  for (const other of OTHER_NAMES.get(row) ?? []) {
    const names =
      other.column === "uid" ? { localId: [other.text] } : { email: [other.text.toLowerCase()] };
    const found = await findByCells(account.tenantId, names);
    if (found.some(({ uid }) => uid !== account.uid)) return other;
  }
  return undefined;
}

export function describeRival({ heading, column }: OtherName): string {
  return `The column "${heading}" names different users than the one that is read. Name the right one with --${column}-column.`;
}

/** One such row shows that the wrong column may be read, so every row in which the two differ is in doubt. */
export function refuseRivalled(rows: ImportRow[], rival: OtherName): void {
  const { heading } = rival;
  const message = describeRival(rival);
  for (const row of rows) {
    if (!OTHER_NAMES.get(row)?.some((other) => other.heading === heading)) continue;
    DOUBTED.delete(row);
    refuse(row, "invalid", invalidInput({ path: "row", message }));
  }
}

/** Plays one user's rows through in order, so that the cap of five counts the earlier ones. */
export function simulate(account: Account, rows: ImportRow[]): void {
  let factors = account.factors;
  for (const row of rows) {
    const doubted = DOUBTED.get(row);
    if (doubted !== undefined) {
      if (!numbersOf(factors).includes(doubted)) continue;
      Object.assign(row, { phoneNumber: doubted, outcome: "already-enrolled", error: undefined });
      continue;
    }
    if (row.outcome === "invalid") continue;
    const next = withPhone(factors, row.phoneNumber ?? "");
    try {
      assertAllowed({ ...account, factors }, next);
    } catch (error) {
      if (!(error instanceof MfaError)) throw error;
      refuse(row, "invalid", error);
      continue;
    }
    if (next === factors) row.outcome = "already-enrolled";
    factors = next;
  }
}
