import { readTable } from "../../src/cli/import/csv-table.js";
import { readRows } from "../../src/cli/import/rows.js";
import { note } from "../../src/cli/terminal/io.js";

/** A file's rows as `import` reads them. It throws the questions that keep the whole file from being used. */
export async function readImport(path: string, flags: any = {}) {
  const { rows, blocking, description } = readRows(await readTable(path, flags), flags);
  if (blocking.length > 0) throw new Error(blocking.map(({ text }) => text).join(" "));
  note(description);
  return rows;
}

/** A row's number, or why it is refused. */
export const numberOf = ({ parsed }: any): string => parsed.e164 ?? parsed.problem;
