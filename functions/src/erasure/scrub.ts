// Takes the subjects out of a stored document, and leaves everyone else as they are.
import type { Person } from "./directory.js";
import { ERASED, scrubText, type TextContext } from "./free-text.js";
import { approvalIdOf, isFields, isMention, mapsIn, timeOf, type Fields } from "./mentions.js";
import type { Subjects } from "./subjects.js";

const FREE_TEXT = ["reason", "reasons", "decisionReason", "text", "error"];

/** An approval keeps its input as JSON, in which an escape such as \n would pass for a part of an address. */
function scrubJson(json: string, subjects: Subjects, context: TextContext): string {
  return JSON.stringify(JSON.parse(json), (field, value: unknown) => {
    // The other fields say what was approved, and about whom.
    const isFreeText = typeof value === "string" && ["reason", "displayName"].includes(field);
    return isFreeText ? scrubText(value, subjects, context) : value;
  });
}

function blankFactor(factor: Fields): Fields {
  // Whoever chooses a factor's uid may make it of the number.
  const uid = /\*|\d{4}/.test(String(factor.uid)) ? ERASED : factor.uid;
  return {
    uid,
    factorId: factor.factorId,
    displayName: null,
    enrollmentTime: factor.enrollmentTime ?? null,
  };
}

function blankPerson(person: Fields): Fields {
  const blank = { ...person };
  for (const name of ["email", "displayName"]) if (name in blank) blank[name] = null;
  // An exemption is its user's, with more fields.
  if ("reason" in blank) blank.reason = ERASED;
  return blank;
}

/** An entry's own reason and factors are about its target. */
function blankEntry(entry: Fields): Fields {
  if (entry.action === "erase" || !("before" in entry)) return entry;
  const blank: Fields = { ...entry, marks: null, reason: entry.reason === null ? null : ERASED };
  for (const name of ["before", "after", "added", "removed"]) {
    if (name in entry) blank[name] = (entry[name] as Fields[]).map(blankFactor);
  }
  const expected = isFields(entry.intent) ? (entry.intent.expected as Fields) : undefined;
  if (expected?.creates)
    blank.intent = { ...(entry.intent as Fields), expected: { ...expected, creates: ERASED } };
  return blank;
}

/** The author of an exemption. `undefined` for any other map. */
function authorOf(map: Fields, { directory }: Subjects): Person | undefined {
  if (!isMention(map) || !isFields(map.author)) return undefined;
  return directory.authorOf(map, map.author as { uid: string; email: string | null });
}

function contextOf(holder: Fields, subjects: Subjects): TextContext {
  const { directory } = subjects;
  const parties = [
    ...[...mapsIn(holder)].filter(isMention).map((mention) => directory.add(mention)),
    ...directory.partiesTo(approvalIdOf(holder)),
    authorOf(holder, subjects) ?? [],
  ];
  return { parties: parties.flat(), time: timeOf(holder) };
}

/** A summary lists the first few holders of a shared number only. */
function isSubjectsPhone({ id, sample, users, phoneNumber }: Fields, subjects: Subjects): boolean {
  if (!Array.isArray(sample)) return false;
  if (sample.some((holder) => subjects.isNamedBy(holder))) return true;
  const hasUnlisted = Number(users) > sample.length;
  return subjects.people.some(
    ({ phoneIds, phoneNumbers }) =>
      phoneIds.has(String(id)) || (hasUnlisted && phoneNumbers.has(String(phoneNumber))),
  );
}

function scrubString(
  text: string,
  field: string,
  holder: Fields,
  subjects: Subjects,
): string | null {
  if (field === "input") return scrubJson(text, subjects, contextOf(holder, subjects));
  if (FREE_TEXT.includes(field)) return scrubText(text, subjects, contextOf(holder, subjects));
  if (field !== "noticeTo") return text;
  // The mail about a decision goes to whoever asked for the approval.
  const requester = subjects.directory.requesterOf(approvalIdOf(holder));
  const { parties, time } = contextOf(holder, subjects);
  const isSubjects = requester
    ? subjects.has(requester)
    : subjects.ownsEmail(text.toLowerCase(), parties, time);
  return isSubjects ? null : text;
}

function scrubMap(original: Fields, subjects: Subjects): Fields {
  let map = subjects.isNamedBy(original) ? blankPerson(original) : original;
  if (subjects.isNamedBy(map.target)) map = blankEntry(map);
  if (isSubjectsPhone(map, subjects)) map = { ...map, phoneNumber: ERASED };
  const author = authorOf(map, subjects);
  if (author && subjects.has(author)) map = { ...map, author: blankPerson(map.author as Fields) };
  const visit = (value: unknown, field: string): unknown => {
    if (typeof value === "string") return scrubString(value, field, original, subjects);
    if (Array.isArray(value)) return value.map((item) => visit(item, field));
    return isFields(value) ? scrubMap(value, subjects) : value;
  };
  return Object.fromEntries(Object.entries(map).map(([name, value]) => [name, visit(value, name)]));
}

export function scrub<Doc extends object>(doc: Doc, subjects: Subjects): Doc {
  return scrubMap(doc as Fields, subjects) as Doc;
}
