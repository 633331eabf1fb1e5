import { CliError } from "../terminal/io.js";

/*
 * Node's own parser and a deploy's disagree on blank values, blank lines, backticks and escapes,
 * and neither says so. This reads what a deploy is known to read the same way, and refuses the rest.
 */

const NAME = /^\s*(?:export\s+)?([A-Z_][A-Z0-9_]*)[ \t]*=(.*)$/s;
const IS_BLANK = /^\s*(#.*)?$/s;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", v: "\v" };

/** Where the quoted value that `text` begins with ends, or -1. */
function closingQuote(text: string): number {
  const quote = text.charAt(0);
  let at = text.indexOf(quote, 1);
  while (at > 0 && text[at - 1] === "\\") at = text.indexOf(quote, at + 1);
  return at;
}

/** The variables of a `.env` file, as `firebase deploy` would set them. */
export function parseDotenv(text: string, path: string): Record<string, string> {
  const lines = text.split(/\r?\n/);
  const values: Record<string, string> = {};
  for (let at = 0; at < lines.length; at++) {
    const number = at + 1;
    // The line itself is not quoted: it may hold a secret.
    const refusal = (what: string): CliError => new CliError(`${path}, line ${number}: ${what}`);
    const line = lines[at] ?? "";
    if (/[\r\u2028\u2029]/.test(line)) throw refusal("it has an unusual line break. Remove it.");
    if (IS_BLANK.test(line)) continue;
    const [, name, rest = ""] = NAME.exec(line) ?? [];
    if (!name) throw refusal("it must read NAME=value, with the name in capitals.");
    let value = rest.trimStart();
    if (!/^["']/.test(value)) {
      if (name === "MFA_ACCENT_COLOR" && /^#[\da-f]{6}\b/i.test(value)) {
        throw refusal("a # begins a comment. Leave it out, or put quotes round the colour.");
      }
      values[name] = value.replace(/#.*/s, "").trim();
      continue;
    }
    while (closingQuote(value) < 0 && at + 1 < lines.length) value += `\n${lines[++at]}`;
    const end = closingQuote(value);
    if (end < 0 || !IS_BLANK.test(value.slice(end + 1))) {
      throw refusal("a quoted value must end with its quote. Put quotes round all of it.");
    }
    const inner = value.slice(1, end);
    if (name.startsWith("MFA_") && inner.includes("\n")) throw refusal("a setting has one line.");
    values[name] = value.startsWith("'")
      ? inner
      : inner.replace(/\\([nrtv\\'"])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
  }
  return values;
}
