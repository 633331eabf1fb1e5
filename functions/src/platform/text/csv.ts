// CSV that a spreadsheet opens as text.
import { stringify } from "csv-stringify/sync";

export type Cell = string | number | boolean | string[] | null;

export const CSV_TYPE = "text/csv; charset=utf-8";

/** A spreadsheet runs a cell that begins like a formula, even after white space. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

function toText(value: Cell): string {
  if (typeof value === "string") return value;
  if (value === null) return "";
  if (!Array.isArray(value)) return String(value);
  return value.length > 1 ? value.join(" ") : (value[0] ?? "");
}

function defuse(text: string): string {
  // Where the list separator is a semicolon, Excel begins a new cell after each one.
  const defused = text.replace(/;(?=["\s]*[=+\-@])/g, ";'");
  return FORMULA.test(defused) ? `'${defused}` : defused;
}

/** Text that might need quotes or defusing. */
const NOT_PLAIN = /^[\s=+\-@＝＋－＠]|[",;\t\r\n]/;

function careful(text: string): string {
  return NOT_PLAIN.test(text)
    ? stringify([[defuse(text)]], { eof: false, quoted_match: /[\r\n;\t]/ })
    : text;
}

/** By character code: 1 if it is plain ASCII after a cell's start, and 2 if it is so anywhere. */
const PLAINNESS = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (NOT_PLAIN.test(`a${character}`)) return 0;
  return NOT_PLAIN.test(character) ? 1 : 2;
});

/** Copies a cell of plain ASCII, as nearly all are. Gives where it ends, or -1 for any other cell. */
function copyPlain(text: string, bytes: Buffer, from: number): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 127 || (PLAINNESS[code] as number) < (at === 0 ? 2 : 1)) return -1;
    bytes[from + at] = code;
  }
  return from + text.length;
}

/** Written as bytes, since joining millions of short strings is slower. */
export function csvLines(records: Cell[][]): string {
  let bytes = Buffer.allocUnsafe(256 * records.length);
  let end = 0;
  for (const cells of records) {
    for (let at = 0; at < cells.length; at++) {
      const text = toText(cells[at] ?? null);
      // A character takes three bytes at most, also with a quote or an apostrophe beside it.
      const room = end + 3 * text.length + 8;
      if (room > bytes.length) bytes = Buffer.concat([bytes], 2 * room);
      if (at > 0) bytes[end++] = 0x2c;
      const copied = copyPlain(text, bytes, end);
      end = copied < 0 ? end + bytes.write(careful(text), end) : copied;
    }
    bytes[end++] = 0x0d;
    bytes[end++] = 0x0a;
  }
  return bytes.toString("utf8", 0, end);
}

/** Without a byte-order mark, Excel reads UTF-8 as the local code page. */
export function csvHead(columns: string[]): string {
  return `\ufeff${csvLines([columns])}`;
}
