// Reads a project's own files, and says where one that can't be read goes wrong.
import { existsSync, readFileSync, statSync } from "node:fs";
import {
  findNodeAtLocation,
  parse,
  parseTree,
  printParseErrorCode,
  type ParseError,
} from "jsonc-parser";
import type * as z from "../../platform/input/zod.js";
import { encodingOf } from "../terminal/input-file.js";
import { CliError } from "../terminal/io.js";

/** `undefined` if there is no such file. firebase-tools reads nothing but UTF-8, so neither do we. */
export function readText(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  if (statSync(path).isDirectory()) throw new CliError(`${path} is a folder, and must be a file.`);
  const bytes = readFileSync(path);
  const encoding = encodingOf(bytes, path);
  if (encoding !== "utf-8") {
    const name = encoding.slice(0, 6).toUpperCase();
    throw new CliError(`${path} is saved as ${name}, which a deploy can't read. Save it as UTF-8.`);
  }
  return bytes.toString().replace(/^\ufeff/, "");
}

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: "it has a character that JSON does not allow. Put text in straight double quotes",
  PropertyNameExpected: "a name in double quotes is missing. Look for a comma too many before it",
  ValueExpected: "a value is missing. Look for a comma too many before it",
  ColonExpected: "a colon is missing",
  CommaExpected: "a comma is missing before it",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "there is text after the end of the JSON",
  UnexpectedEndOfComment: "a comment is not closed",
  UnexpectedEndOfString: "a closing quote is missing",
  InvalidEscapeCharacter: "a backslash must be doubled, or written as /",
};

function faultAt(path: string, text: string, offset: number, cause: string): CliError {
  const line = text.slice(0, offset).split(/\r\n?|\n/).length;
  return new CliError(`${path} is not valid. Line ${line}: ${cause}.`);
}

/** Of the forms that a field may take, the one that got furthest is the one that was meant. */
function deepest(issue: z.core.$ZodIssue): { path: PropertyKey[]; message: string } {
  if (issue.code !== "invalid_union") return issue;
  const inner = issue.errors.flat().map(deepest);
  const [furthest = issue] = inner.sort((a, b) => b.path.length - a.path.length);
  return { path: [...issue.path, ...furthest.path], message: furthest.message };
}

/** JSON with comments, as firebase-tools takes it. A missing file reads as `{}`. */
export function readJson<T>(path: string, schema: z.ZodType<T>): T {
  const text = readText(path) ?? "{}";
  if (text.trim() === "") throw faultAt(path, text, 0, "the file is empty");
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors);
  const [error] = errors;
  if (error) {
    const cause = CAUSES[printParseErrorCode(error.error)] ?? "a value is not written as JSON";
    throw faultAt(path, text, error.offset, cause);
  }
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  const issue = deepest(parsed.error.issues[0] as z.core.$ZodIssue);
  const tree = parseTree(text);
  const node = tree && findNodeAtLocation(tree, issue.path as (string | number)[]);
  const field = issue.path.join(".") || "the file";
  throw faultAt(path, text, node?.offset ?? 0, `${field} has the wrong form (${issue.message})`);
}
