import { isUtf8 } from "node:buffer";
import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { parse, type Options } from "csv-parse/sync";
import { decode, encodingExists } from "iconv-lite";
import { fieldOf } from "../../platform/errors.js";
import { encodingOf, sizeOf, tooLarge } from "../terminal/input-file.js";
import { CliError, note } from "../terminal/io.js";
import { isHeader } from "./columns.js";
import type { Answers } from "./questions.js";
import type { Table } from "./table.js";

const LIMITS = { fileMiB: 64, rowCharacters: 65_536, rows: 200_000, linesAboveHeader: 100 };

const LENIENT: Options = { relax_column_count: true, relax_quotes: true, trim: true };

async function readText(path: string, codePage: string | undefined): Promise<string> {
  const limit = LIMITS.fileMiB * 2 ** 20;
  if (codePage && !encodingExists(codePage)) {
    throw new CliError("--encoding must name a code page, such as windows-1251 or shift_jis.", 2);
  }
  sizeOf(path, LIMITS.fileMiB);
  const bytes = await buffer(createReadStream(path, { end: limit }));
  if (bytes.length > limit) throw tooLarge(path, LIMITS.fileMiB);
  let encoding: string = encodingOf(bytes, path);
  if (encoding === "utf-8" && !isUtf8(bytes)) {
    encoding = codePage ?? "windows-1252";
    const advice = "Check the labels, and pass --encoding if they are wrong.";
    if (!codePage) note(`${path} is not UTF-8, so it is read as Windows-1252. ${advice}`);
  }
  // Old Windows programs end a file with Ctrl-Z.
  const text = decode(bytes, encoding).replaceAll("\x1a", "");
  if (text.includes("\0")) throw new CliError(`${path} is not a text file. Save it as CSV.`);
  return text.replace(/\r*\n|\r/g, "\n");
}

interface Header {
  line: number;
  delimiter: string;
  headings: string[];
}

function isData(cells: string[]): boolean {
  return cells.some((cell) =>
    /@|\d{3}\D{0,2}\d{3}/.test(cell.replace(/\[[^[\]]*\]|\(e\.?g[^()]*\)/g, "")),
  );
}

/**
 * The header is the first line with known headings for the user and the phone. Failing that, it is
 * the line above the first row of data that has the most cells, since a title fills only one.
 */
function findHeader(lines: string[], path: string, answers: Answers): Header {
  const filledIn = ({ headings }: Header): number => headings.filter(Boolean).length;
  let widest: Header | undefined;
  let hasSeenData = false;
  for (const [index, text] of lines.slice(0, LIMITS.linesAboveHeader + 1).entries()) {
    for (const delimiter of [",", ";", "\t", "|"]) {
      const [headings = []] = parse(text, { ...LENIENT, delimiter, skip_records_with_error: true });
      const header = { line: index + 1, delimiter, headings };
      if (isHeader(headings, answers)) return header;
      if (isData(headings)) hasSeenData ||= widest !== undefined || text.includes("@");
      else if (!hasSeenData && filledIn(header) >= (widest ? filledIn(widest) : 2)) widest = header;
    }
  }
  if (widest && hasSeenData) return widest;
  throw new CliError(
    `${path} has no header line with a "phone" column and an "email" or "uid" column. Put one above the rows.`,
  );
}

function readRecords(
  lines: string[],
  { line: headerLine, delimiter }: Header,
  path: string,
): { line: number; cells: string[] }[] {
  const records: { line: number; cells: string[] }[] = [];
  let line = headerLine + 1;
  const take = (raw: string[], { lines: linesRead }: { lines: number }): null => {
    // Spreadsheets keep a cell as text by writing it as ="…".
    const cells = raw.map((cell) => cell.trim().replace(/^="(.*)"$/, "$1"));
    if (cells.some(Boolean)) records.push({ line, cells });
    if (records.length > LIMITS.rows) {
      throw new CliError(`${path} has more than the limit of ${LIMITS.rows} rows. Split it.`);
    }
    line = headerLine + linesRead + 1;
    return null;
  };
  try {
    const options = { ...LENIENT, delimiter, max_record_size: 4 * LIMITS.rowCharacters };
    parse(lines.slice(headerLine).join("\n"), {
      ...options,
      record_delimiter: "\n",
      on_record: take,
    });
  } catch (error) {
    if (error instanceof CliError) throw error;
    // The parser's own message would quote the cell, which may be a phone number.
    const code = String(fieldOf(error, "code"));
    throw new CliError(`Line ${line}: a quoted cell is not closed properly (${code}).`);
  }
  return records;
}

function columnsOf(records: Table["records"], width: number): string[][] {
  const filled = Array.from({ length: width }, (): string[] => []);
  for (const { cells } of records) cells.forEach((cell, at) => cell && filled[at]?.push(cell));
  return filled;
}

/** Auth0 puts an apostrophe before all text. An address of someone's own may begin with one too. */
function dropTextMarks(records: Table["records"], width: number): void {
  const isMarked = columnsOf(records, width).map((cells) =>
    cells.every((cell) => cell.startsWith("'")),
  );
  for (const record of records) {
    record.cells = record.cells.map((cell, at) => (isMarked[at] ? cell.slice(1) : cell));
  }
}

/** Reads a table of phones as spreadsheets, directories and people save it. Empty rows are dropped. */
export async function readTable(
  path: string,
  options: Answers & { encoding?: string } = {},
): Promise<Table> {
  const lines = (await readText(path, options.encoding)).split("\n");
  const long = lines.findIndex(({ length }) => length > LIMITS.rowCharacters);
  if (long >= 0) {
    throw new CliError(
      `Line ${long + 1} is longer than the limit of ${LIMITS.rowCharacters} characters.`,
    );
  }
  const header = findHeader(lines, path, options);
  const { headings } = header;
  // Entra's templates keep a row of examples below the header.
  const records = readRecords(lines, header, path).filter(
    ({ cells }, at) => at > 0 || !/^Example: /.test(cells[0] ?? ""),
  );
  dropTextMarks(records, headings.length);
  return { headings, records, filled: columnsOf(records, headings.length) };
}
