import { CliError } from "../terminal/io.js";

const JSON_LIMITS = { recordCharacters: 1_048_576, depth: 32 };

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const NEWLINE = 0x0a;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;

export interface Taker {
  /** One record's text, and the line on which it ends. */
  one(json: string, line: number): void;
  /** Several records, parsed. It takes all of them, or none and says so. */
  all(records: unknown[]): boolean;
}

function nestsWithin(value: unknown, levels: number): boolean {
  if (typeof value !== "object" || value === null) return true;
  if (levels === 0) return false;
  if (Array.isArray(value)) return value.every((item) => nestsWithin(item, levels - 1));
  for (const key in value) {
    if (!nestsWithin((value as Record<string, unknown>)[key], levels - 1)) return false;
  }
  return true;
}

/** Where a record seems to begin, going by the key that an export puts first. It may be wrong. */
function recordStart(text: string, keyAt: number): number {
  return keyAt < 0 ? -1 : text.lastIndexOf("{", keyAt);
}

/**
 * Cuts the records out of `{"users": [...]}` as its text goes by. The text around the list is
 * kept, and parsed at the end.
 */
export class UserSplitter {
  private line = 1;
  private depth = 0;
  private inString = false;
  private escaped = false;
  private list: "ahead" | "opened" | "after-record" | "after-comma" | "closed" = "ahead";
  private envelope = "";
  private record = "";

  constructor(private readonly taker: Taker) {}

  private fault(what: string): CliError {
    return new CliError(`Line ${this.line}: ${what}.`);
  }

  private get inList(): boolean {
    return this.list !== "ahead" && this.list !== "closed";
  }

  /** A character of the list itself, outside any record. */
  private between(code: number): void {
    const afterRecord = this.list === "after-record";
    if (code === COMMA && afterRecord) this.list = "after-comma";
    else if (code === CLOSE_LIST && this.list !== "after-comma") this.list = "closed";
    else if (code !== OPEN_OBJECT || afterRecord)
      throw this.fault("the list of users is not valid JSON");
  }

  push(text: string): void {
    const from = recordStart(text, text.indexOf('"localId"'));
    const to = recordStart(text, text.lastIndexOf('"localId"'));
    if (from < 0 || to <= from) return this.scan(text);
    this.scan(text.slice(0, from));
    this.scan(text.slice(this.takeWhole(text.slice(from, to)) ? to : from));
  }

  /**
   * A short cut: text that begins where a record is due, and parses as a list, is whole records.
   * Whatever is wrong is left to `scan`, which can name its line.
   */
  private takeWhole(text: string): boolean {
    const isDue = this.depth === 2 && (this.list === "opened" || this.list === "after-comma");
    if (!isDue || text.length > JSON_LIMITS.recordCharacters) return false;
    let records: unknown[];
    try {
      // The text ends in a comma, so something must follow it.
      records = (JSON.parse(`[${text} 0]`) as unknown[]).slice(0, -1);
    } catch {
      return false;
    }
    if (!nestsWithin(records, JSON_LIMITS.depth - 1) || !this.taker.all(records)) return false;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.line++;
    this.list = "after-comma";
    return true;
  }

  private scan(text: string): void {
    let from = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (this.inString) {
        if (this.escaped) this.escaped = false;
        else if (code === BACKSLASH) this.escaped = true;
        else if (code === QUOTE) this.inString = false;
        continue;
      }
      if (code === NEWLINE) this.line++;
      if (code <= 0x20) continue;
      if (this.depth === 2 && this.inList) {
        this.between(code);
        from = at;
      }
      if (code === QUOTE) {
        this.inString = true;
      } else if (code === OPEN_OBJECT || code === OPEN_LIST) {
        if (++this.depth > JSON_LIMITS.depth) {
          throw this.fault(`the JSON nests deeper than the limit of ${JSON_LIMITS.depth}`);
        }
        if (code === OPEN_LIST && this.depth === 2) {
          this.envelope += text.slice(from, at + 1);
          from = at + 1;
          if (/"users"\s*:\s*\[$/.test(this.envelope.slice(-200))) {
            if (this.list !== "ahead") throw this.fault("a second list of users begins");
            this.list = "opened";
          }
        }
      } else if (
        (code === CLOSE_OBJECT || code === CLOSE_LIST) &&
        --this.depth === 2 &&
        this.inList
      ) {
        this.taker.one(this.bounded(this.record + text.slice(from, at + 1)), this.line);
        this.record = "";
        this.list = "after-record";
      }
    }
    if (!this.inList) this.envelope = this.bounded(this.envelope + text.slice(from));
    else if (this.depth > 2) this.record = this.bounded(this.record + text.slice(from));
  }

  private bounded(text: string): string {
    if (text.length <= JSON_LIMITS.recordCharacters) return text;
    const what = this.inList ? "a user's record" : 'the text outside "users"';
    throw this.fault(
      `${what} is longer than the limit of ${JSON_LIMITS.recordCharacters} characters`,
    );
  }

  /** Returns what was around the list. */
  end(): object {
    if (this.depth > 0 || this.inString) {
      throw this.fault("the file is cut off. Export the users again");
    }
    if (this.list === "ahead") throw new CliError('The file has no "users" list.');
    try {
      return JSON.parse(this.envelope) as object;
    } catch {
      throw new CliError("The text around the list of users is not valid JSON.");
    }
  }
}
