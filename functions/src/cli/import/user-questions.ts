// The questions about the user's column that only Auth can raise.
import { describeRival, findByCells, findRival, findUser, toImportRow } from "./check.js";
import type { Table } from "./table.js";
import { flagValueFor } from "./headings.js";
import type { Question } from "./questions.js";
import type { Reading, TableRow } from "./rows.js";

/** The check of the whole file still refuses a later row. */
const ROWS_TRIED = 20;

/** Another system's ids often stand under `User ID`. Auth then knows the emails, and none of the ids. */
async function hasForeignIds(rows: TableRow[], tenantId: string | null): Promise<boolean> {
  const both = rows.filter(({ uid, email }) => uid && uid.length <= 128 && email);
  if (both.length === 0) return false;
  const finds = async (names: object): Promise<boolean> =>
    (await findByCells(tenantId, names)).length > 0;
  if (await finds({ localId: both.map(({ uid }) => uid) })) return false;
  return finds({ email: both.map(({ email }) => email.toLowerCase()) });
}

export async function userQuestions(
  { headings }: Table,
  { rows, columns }: Reading,
  tenantId: string | undefined,
): Promise<Question[]> {
  const [email, uid] = [columns.email, columns.uid].map((at) => flagValueFor(headings, at));
  if (await hasForeignIds(rows.slice(0, ROWS_TRIED), tenantId ?? null)) {
    const text = `The column "${uid}" holds no Firebase uids. Pass --email-column "${email}" to find the users by email alone.`;
    return [{ text, suggestion: { emailColumn: email } }];
  }
  const suggestion = columns.uid >= 0 ? { uidColumn: uid } : { emailColumn: email };
  for (const cells of rows.filter(({ otherNames }) => otherNames.length > 0).slice(0, ROWS_TRIED)) {
    const row = toImportRow(cells);
    const account = (row.uid ?? row.email) ? await findUser(row, tenantId) : null;
    const rival = account && (await findRival(row, account));
    if (rival) return [{ text: describeRival(rival), suggestion }];
  }
  return [];
}
