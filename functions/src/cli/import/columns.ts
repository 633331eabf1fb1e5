// Which column of a table holds what. Only a flag or a known heading decides, because a wrong guess
// would enrol a stranger's phone. Anything else is a question.
import { CliError } from "../terminal/io.js";
import type { Table } from "./table.js";
import {
  flagValueFor,
  isNamed,
  listed,
  mentions,
  partsOf,
  placesNamed,
  placesWhere,
} from "./headings.js";
import type { Answers, Column, Question } from "./questions.js";

type UserColumn = "email" | "uid";

/** Places in a row; -1 for a column that the table lacks. */
export interface Columns extends Record<Column | "country", number> {
  /** Where each row says what kind its numbers are: the place of each number, and of its kind. */
  labelled?: [number: number, kind: number][];
  /** The other columns that could name the user. There are none once a flag has chosen. */
  rivals: { at: number; column: UserColumn }[];
  ignored: number[];
  /** While there are any, the other fields hold the suggested answers, and nothing may be enrolled. */
  questions: Question[];
}

/** The earlier name wins. */
const USUAL: Record<Exclude<Column, "phone">, RegExp[]> = {
  email: [
    /^email$/,
    /^(e?mail(address)?|(user|primary|work)email(address)?|email1value)$/,
    /^(userprincipalname|upn)$/,
    /^(login|username)$/,
  ],
  uid: [/^uid$/, /^(userid|useruid|localid|firebaseuid)$/],
  label: [/^label$/, /^(factorname|phonelabel|devicename|device)$/, /^displayname$/],
};

export const MOBILE = /^(mobile|cell|sms|mfa)(phone)?(number|no)?$/;
const ANY_PHONE = /^(primary|recovery|user)?(phone|telephone|tel)(number|no)?\d*(value)?$/;
/** In a heading or a cell, these say that a number is not the mobile. */
export const LANDLINE = /office|business|work|home|desk|fax|pager|land\W?line|fixed/i;

export function isForLandlines(heading: string): boolean {
  const isPhone = mentions(heading, /phone|^tel|fax|pager/);
  return isPhone && mentions(heading, LANDLINE) && !mentions(heading, /mobile|cell/);
}

function isPlainPhone(heading: string): boolean {
  return isNamed(heading, [MOBILE, ANY_PHONE]);
}

function isAboutPhones(heading: string): boolean {
  return mentions(heading, /phone|mobile|^cell|^sms|^tel/);
}

/** For each of a column's usual names, the places that have it. */
function usualPlaces(headings: string[], column: keyof typeof USUAL): number[][] {
  const names = USUAL[column];
  const rankOf = (heading: string): number => {
    if (!isNamed(heading, names)) return -1;
    return names.findIndex((name) => mentions(heading, name) || isNamed(heading, [name]));
  };
  return names.map((_, rank) => placesWhere(headings, (heading) => rankOf(heading) === rank));
}

export function isHeader(cells: string[], flags: Answers): boolean {
  const has = (column: UserColumn | "phone"): boolean => {
    const wanted = flags[`${column}Column`];
    if (wanted) return placesNamed(cells, wanted).length > 0;
    return column === "phone"
      ? cells.some(isAboutPhones)
      : usualPlaces(cells, column).flat().length > 0;
  };
  const isData = cells.some((cell) => /\S@\S+\.\S+$/.test(cell));
  return !isData && has("phone") && (has("email") || has("uid"));
}

/** Words for a mobile in our languages. They only rank the columns for a suggestion. */
export function suggestsMobile(heading: string): boolean {
  return mentions(heading, /mobil|cell|sms|whats|handy|celular|móvil|portable|携帯|جوال|محمول/);
}

function likelihood({ headings, filled }: Table, at: number, column: Column): number {
  const heading = headings[at] ?? "";
  const sample = (filled[at] ?? []).slice(0, 100);
  const share = (pattern: RegExp): number =>
    sample.filter((cell) => pattern.test(cell)).length / (sample.length || 1);
  if (column === "email") return share(/^[^@\s]+@[^@\s]+$/);
  if (column !== "phone") return sample.length;
  const isNumber = share(/^[^\p{L}@]*$/u) * share(/^(\P{Nd}*\p{Nd}){7}/u);
  const byHeading = suggestsMobile(heading) ? 4 : isAboutPhones(heading) ? 2 : 1;
  return (isNumber + share(/^\+/)) * byHeading * (isForLandlines(heading) ? 0.1 : 1);
}

/** Adds a question about which of `places` is the `column`, and returns the likeliest. */
function ask(
  table: Table,
  places: number[],
  column: Column,
  text: string,
  questions: Question[],
): number {
  const ranked = places.map((at) => ({ at, score: likelihood(table, at, column) }));
  const at = ranked.sort((a, b) => b.score - a.score)[0]?.at ?? -1;
  const suggestion = { [`${column}Column`]: flagValueFor(table.headings, at) };
  questions.push({ text: `${text} Name the right one with --${column}-column.`, suggestion });
  return at;
}

function eitherOf(headings: string[], places: number[], column: Column | "country"): string {
  const names = places.slice(0, 20).map((at) => `"${headings[at]}"`);
  const which = names.length === 2 ? `both ${names.join(" and ")}` : `each of ${names.join(", ")}`;
  return `In the header, ${which} could be the ${column} column.`;
}

function only(table: Table, places: number[], column: Column, questions: Question[]): number {
  if (places.length <= 1) return places[0] ?? -1;
  return ask(table, places, column, eitherOf(table.headings, places, column), questions);
}

function named(headings: string[], wanted: string): number[] {
  const places = placesNamed(headings, wanted);
  if (places.length > 0) return places;
  throw new CliError(`There is no column "${wanted}". The headings are ${listed(headings)}.`, 2);
}

function flagged(
  headings: string[],
  flags: Answers,
  column: Column | "country",
): number | undefined {
  const wanted = flags[`${column}Column`];
  if (wanted === undefined) return undefined;
  const places = named(headings, wanted);
  if (places.length === 1) return places[0];
  const example = `#${(places[0] ?? 0) + 1}`;
  throw new CliError(
    `${eitherOf(headings, places, column)} Name the right one with --${column}-column, by its place, as in '${example}'.`,
  );
}

function cellsOf({ filled }: Table, at: number): string[] {
  return filled[at] ?? [];
}

function usual(table: Table, column: keyof typeof USUAL, questions: Question[]): number {
  const found = usualPlaces(table.headings, column);
  const filled = found
    .map((places) => places.filter((at) => cellsOf(table, at).length > 0))
    .find(({ length }) => length > 0);
  return only(table, filled ?? found.flat().slice(0, 1), column, questions);
}

/** Google Contacts has `Phone 1 - Label` (once `Type`) beside `Phone 1 - Value`. Duo has `type1`. */
function labelledPhones(headings: string[], places: number[]): Columns["labelled"] {
  const byName = new Map(
    headings.flatMap((heading, at) => partsOf(heading).map((part) => [part, at])),
  );
  const pairs = places.flatMap((at): [number, number][] => {
    const index = /^phone(\d+)(value)?$/.exec(partsOf(headings[at] ?? "").join(""))?.[1];
    const kind = [`phone${index}label`, `phone${index}type`, `type${index}`]
      .map((name) => byName.get(name))
      .find((place) => place !== undefined);
    return index && kind !== undefined ? [[at, kind]] : [];
  });
  return pairs.length === places.length && pairs.length > 0 ? pairs : undefined;
}

/** Only a heading that is wholly understood is taken. */
function choosePhone(table: Table, questions: Question[]): Pick<Columns, "phone" | "labelled"> {
  const { headings } = table;
  const plain = placesWhere(headings, isPlainPhone);
  const filled = plain.filter((at) =>
    cellsOf(table, at).some((cell) => /(\p{Nd}.*){3}/u.test(cell)),
  );
  const places = filled.length > 0 ? filled : plain;
  const labelled = labelledPhones(headings, places);
  if (labelled) return { phone: places[0] ?? -1, labelled };
  if (places.length > 1) return { phone: only(table, places, "phone", questions) };
  const [phone = -1] = places;
  // A column for mobiles that is empty shows that the numbers in the other are something else.
  const mobiles = plain.filter((at) => mentions(headings[at] ?? "", MOBILE));
  if (phone >= 0 && (mobiles.length === 0 || mobiles.includes(phone))) return { phone };
  const aboutPhones = headings.filter(isAboutPhones);
  const text = `It is not clear that any of ${listed(aboutPhones.length > 0 ? aboutPhones : headings)} holds mobile numbers.`;
  return { phone: ask(table, [...headings.keys()], "phone", text, questions) };
}

function chooseUser(
  table: Table,
  flags: Answers,
  questions: Question[],
): Pick<Columns, UserColumn | "rivals"> {
  const { headings } = table;
  const namedEmail = flagged(headings, flags, "email");
  const namedUid = flagged(headings, flags, "uid");
  // Whoever names one of the two columns that identify a user does not mean the other.
  if (namedEmail !== undefined || namedUid !== undefined) {
    return { email: namedEmail ?? -1, uid: namedUid ?? -1, rivals: [] };
  }
  let email = usual(table, "email", questions);
  let uid = usual(table, "uid", questions);
  if (email < 0 && uid < 0) {
    const places = [...headings.keys()];
    const column = places.some((at) => likelihood(table, at, "email") > 0) ? "email" : "uid";
    const at = ask(
      table,
      places,
      column,
      `None of ${listed(headings)} is a known heading for the user.`,
      questions,
    );
    return { email: -1, uid: -1, [column]: at, rivals: [] };
  }
  // Auth0's ids, such as `auth0|5f7c`, are its own. A login need not be an address.
  const hasOwnIds = cellsOf(table, uid).every((id) => id.includes("|"));
  if (email >= 0 && hasOwnIds && !mentions(headings[uid] ?? "", /^uid$/)) uid = -1;
  const hasAddresses = cellsOf(table, email).some((text) => text.includes("@"));
  if (uid >= 0 && !hasAddresses && !mentions(headings[email] ?? "", /mail/)) email = -1;
  const rivals = (["email", "uid"] as const)
    .flatMap((column) =>
      usualPlaces(headings, column)
        .flat()
        .map((at) => ({ at, column })),
    )
    .filter(({ at }) => at !== email && at !== uid);
  return { email, uid, rivals };
}

function chooseLabel(table: Table, questions: Question[]): number {
  const label = usual(table, "label", questions);
  // In a directory's export, a display name is the person's, and no name for a phone.
  const isDirectory = table.headings.some((heading) =>
    mentions(heading, /^(userprincipalname|firstname|givenname)$/),
  );
  return isDirectory && mentions(table.headings[label] ?? "", /^displayname$/) ? -1 : label;
}

export function chooseColumns(whole: Table, flags: Answers): Columns {
  const ignored = (flags.ignoreColumn ?? []).flatMap((wanted) => named(whole.headings, wanted));
  const hidden = new Set(ignored);
  const table = {
    ...whole,
    headings: whole.headings.map((heading, at) => (hidden.has(at) ? "" : heading)),
    filled: whole.filled.map((cells, at) => (hidden.has(at) ? [] : cells)),
  };
  const { headings } = table;
  const phone = flagged(headings, flags, "phone");
  const questions: Question[] = [];
  return {
    ...chooseUser(table, flags, questions),
    ...(phone === undefined ? choosePhone(table, questions) : { phone }),
    label: flagged(headings, flags, "label") ?? chooseLabel(table, questions),
    country: flagged(headings, flags, "country") ?? -1,
    ignored,
    questions,
  };
}

export function phoneIn(cells: string[], { phone, labelled }: Columns): string {
  if (!labelled) return cells[phone] ?? "";
  const mobiles = labelled
    .slice(0, cells.length)
    .filter(([at, kind]) => cells[at] && /mobile|cell/i.test(cells[kind] ?? ""));
  return mobiles.map(([at]) => cells[at]).join(" ::: ");
}

export function describeColumns(headings: string[], columns: Columns): string {
  const used = (["email", "uid", "phone", "country", "label"] as const).flatMap((column) => {
    if (column === "phone" && columns.labelled) {
      return `phone from whichever of ${listed(columns.labelled.map(([at]) => headings[at] ?? ""))} is marked as a mobile`;
    }
    return columns[column] < 0 ? [] : `${column} from "${headings[columns[column]]}"`;
  });
  return `Reading ${used.join(", ")}.`;
}
