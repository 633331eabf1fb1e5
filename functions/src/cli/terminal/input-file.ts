import { isUtf8 } from "node:buffer";
import { statSync } from "node:fs";
import { fieldOf } from "../../platform/errors.js";
import { CliError } from "./io.js";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

const MARKS: [Encoding, string][] = [
  ["utf-32le", "fffe0000"],
  ["utf-32be", "0000feff"],
  ["utf-16le", "fffe"],
  ["utf-16be", "feff"],
];

/** Goes by the byte-order mark, or else by the zero bytes that UTF-16 puts beside ASCII. */
export function encodingOf(start: Buffer, path: string): Encoding {
  const hex = start.subarray(0, 4).toString("hex");
  if (/^(504b0304|d0cf11e0|1f8b)/.test(hex)) {
    throw new CliError(`${path} is a workbook or an archive. Save it as text, or unpack it.`);
  }
  const marked = MARKS.find(([, mark]) => hex.startsWith(mark));
  if (marked) return marked[0];
  if (/^..00..00/.test(hex)) return "utf-16le";
  return /^00..00../.test(hex) ? "utf-16be" : "utf-8";
}

/** The size of a file that is there, and within the limit. A pipe has the size 0. */
export function sizeOf(path: string, limitMiB: number): number {
  let stats;
  try {
    stats = statSync(path);
  } catch (error) {
    const code = String(fieldOf(error, "code"));
    throw new CliError(code === "ENOENT" ? `There is no file ${path}.` : `${path}: ${code}.`);
  }
  if (stats.isDirectory()) throw new CliError(`${path} is a folder. Name a file.`);
  if (stats.size > limitMiB * 2 ** 20) throw tooLarge(path, limitMiB);
  return stats.size;
}

export function tooLarge(path: string, limitMiB: number): CliError {
  return new CliError(`${path} is larger than the limit of ${limitMiB} MiB. Split it.`);
}

/** Decodes a file's pieces in order, and throws at a bad byte. */
export function decoderFor(encoding: Encoding): (bytes: Buffer) => string {
  if (encoding !== "utf-8") {
    const decoder = new TextDecoder(encoding, { fatal: true });
    return (bytes) => decoder.decode(bytes, { stream: true });
  }
  // A streaming decoder is several times slower, so a character that may be cut is held back instead.
  let held: Buffer | undefined;
  let begun = false;
  return (bytes) => {
    const all = held?.length ? Buffer.concat([held, bytes]) : bytes;
    const lead = all.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    const tail = all.subarray(-3).subarray(lead);
    const cut = lead < 0 || isUtf8(tail) ? all.length : all.length - tail.length;
    const whole = all.subarray(0, cut);
    if (!isUtf8(whole)) throw new TypeError("The text is not UTF-8.");
    const text = whole.toString();
    const isStart = !begun;
    held = all.subarray(cut);
    begun ||= cut > 0;
    return isStart ? text.replace(/^\ufeff/, "") : text;
  };
}
