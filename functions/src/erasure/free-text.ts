// Takes the subjects' emails and names out of text that people wrote.
import type { Person } from "./directory.js";
import type { Subjects } from "./subjects.js";

export const ERASED = "[erased]";

/** Who had a part in the record that holds a text, and when it was written, in epoch ms or NaN. */
export interface TextContext {
  parties: Person[];
  time: number;
}

/** A letter or digit of a script that puts spaces between its words. */
const WORD = String.raw`(?:(?![\p{sc=Han}\p{scx=Hira}\p{scx=Kana}\p{sc=Thai}\p{sc=Hang}])[\p{L}\p{M}\p{N}])`;
const ANY_EMAIL = String.raw`[\w.+'-]{1,64}@[\w.-]+`;

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** The address wherever it stands, but not as a part of a longer one. Some scripts put no space beside it. */
function emailPattern(email: string): RegExp {
  const letter = "[\\p{Script=Latin}\\d]";
  return new RegExp(`(?<!${letter}[._+'-]?)${escaped(email)}(?![.-]?${letter})`, "giu");
}

/** The source of a pattern for a name as whole words. */
function wholeWords(name: string): string {
  const before = new RegExp(`^${WORD}`, "u").test(name) ? `(?<!${WORD})` : "";
  const after = new RegExp(`${WORD}$`, "u").test(name) ? `(?!${WORD})` : "";
  return before + escaped(name).replace(/\s+/g, "\\s+") + after;
}

function withoutEmails(text: string, subjects: Subjects, { parties, time }: TextContext): string {
  if (!text.includes("@")) return text;
  const lowerCase = text.toLowerCase();
  const known = subjects.people.flatMap(({ emails }) => [...emails]);
  let rest = text;
  for (const email of new Set([...subjects.givenEmails, ...known])) {
    if (!lowerCase.includes(email) || !subjects.ownsEmail(email, parties, time)) continue;
    rest = rest.replace(emailPattern(email), ERASED);
  }
  return rest;
}

function withoutName(text: string, name: string, otherNames: string[]): string {
  // These match first and are kept, so the name is not cut out of them.
  const longer = otherNames.filter((other) => other.length >= name.length).map(wholeWords);
  const kept = [escaped(ERASED), ANY_EMAIL, ...longer].join("|");
  const pattern = new RegExp(`(${kept})|${wholeWords(name)}`, "giu");
  return text.replace(pattern, (found, isKept: string | undefined, at: number) => {
    // "Mark Jones" is someone other than "Mark".
    const hasSurname = !/\s/.test(name) && /^ \p{Lu}\p{Ll}/u.test(text.slice(at + found.length));
    return isKept !== undefined || hasSurname ? found : ERASED;
  });
}

/** Many people share a name, so a name is removed only from a record in which its bearer had a part. */
export function scrubText(text: string, subjects: Subjects, context: TextContext): string {
  const namesOf = (areSubjects: boolean): string[] =>
    context.parties
      .filter((person) => subjects.has(person) === areSubjects)
      .flatMap(({ names }) => [...names]);
  const longestFirst = namesOf(true).sort((a, b) => b.length - a.length);
  let rest = withoutEmails(text, subjects, context);
  for (const name of longestFirst) rest = withoutName(rest, name, namesOf(false));
  return rest;
}
