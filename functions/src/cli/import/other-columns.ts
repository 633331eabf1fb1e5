// What the other columns may mean for a row's number. A known heading says what a column holds. The
// cells under any other heading can only make it a reason to ask.
import { parsePhoneNumberFromString, type CountryCode } from "libphonenumber-js/max";
import { latinDigits } from "../../platform/text/digits.js";
import { isForLandlines, suggestsMobile, phoneIn, type Columns } from "./columns.js";
import { readCountry } from "./countries.js";
import type { Table } from "./table.js";
import { flagValueFor, isCountryHeading, mentions, partsOf } from "./headings.js";
import type { Question } from "./questions.js";

/** A heading may begin by saying that it is about the phone. */
const OF = "(is)?(mfa|sms|mobile|cell|tel|telephone|phone|number|line|device|contact|\\d)*";

const BY_HEADING = {
  likelyCountry:
    /^(?!.*(birth|citizen|national(ity|id))).*(country|dial(l?ing)?code|callingcode)|^(phone|mobile)prefix$/,
  areaCode: new RegExp(`^${OF}areacode\\d*$`),
  extension: new RegExp(`^${OF}ext(ension)?\\d*$`),
  kind: new RegExp(`^${OF}(method|factor)?(type|kind|category|usage|platform)\\d*$`),
  verified: new RegExp(
    `^(user)?${OF}(is)?(verified|confirmed|validated|verification(status)?)\\d*$`,
  ),
  verifiedAt: new RegExp(`^${OF}(verified|confirmed)(at|on|date)$`),
  status: /^(mfa|sms|mobile|phone|number|factor)+(status|state)\d*$/,
};

export type Topic =
  | keyof typeof BY_HEADING
  | "label"
  /** The column that --country-column names. */
  | "chosenCountry"
  /** Its heading is on the list of headings for a country. */
  | "country"
  /** Some of its cells could be countries, or all could be dialling codes. */
  | "mayBeCountry"
  /** Short runs of digits. */
  | "mayBePrefix"
  | "unknown"
  /** It has no say, but shows that the file was not made for us. */
  | "ignored";

export interface OtherColumn {
  topic: Topic;
  /** As a flag would name it. */
  heading: string;
}

/** One of a row's cells besides its user and its number. */
export interface ContextCell extends OtherColumn {
  text: string;
}

/** Full-width letters, or an invisible mark in a word, must not hide an objection. */
function plain(cell = ""): string {
  return latinDigits(cell.normalize("NFKC"))
    .replace(/\p{Cf}/gu, "")
    .trim();
}

export function statesCountry(topic: Topic): boolean {
  return topic === "country" || topic === "chosenCountry" || topic === "likelyCountry";
}

export function isNational(cell: string): boolean {
  return !/[+＋]/.test(cell);
}

/** The code of a state, a language or a department is often a country's too, and a person's name can be. */
const NO_COUNTRY = /^((state|province)+(code)?|lang(uage)?(code)?|locale|department)$|name$/;

/** Enough different cells to tell what a column is like. */
const SAMPLE = 1000;

function topicByCells(cells: string[]): Topic {
  const values = [...new Set(cells)].map(plain);
  const isCountry = (text: string): boolean => text.length <= 80 && readCountry(text) !== undefined;
  if (values.length > 0 && values.every((text) => /^\(?\d{1,5}\)?([.,]0+)?$/.test(text))) {
    return values.every(isCountry) ? "mayBeCountry" : "mayBePrefix";
  }
  const sample = values.slice(0, SAMPLE);
  const countries = sample.filter(isCountry);
  // A short code may be many things. A whole name, or a code with +, is seldom anything else.
  const isTelling = countries.some((text) => !/^[a-z]{2,3}$/i.test(text));
  if (isTelling && countries.length > sample.length / 2) return "likelyCountry";
  return values.some(isCountry) ? "mayBeCountry" : "unknown";
}

function isOfAnotherPhone(heading: string, ours: string, { labelled }: Columns): boolean {
  const [index, ourIndex] = [heading, ours].map((text) => /\d+/.exec(partsOf(text)[0] ?? "")?.[0]);
  const isNumbered =
    index !== undefined && ourIndex !== undefined && mentions(heading, /phone|type|platform/);
  return isForLandlines(heading) || (isNumbered && (labelled !== undefined || index !== ourIndex));
}

/** By place in the row. The columns of the user and the number have no entry. */
export function otherColumns(table: Table, columns: Columns): Map<number, OtherColumn> {
  const { headings, records, filled } = table;
  const hasNational = records.some(
    ({ cells }) => /\p{Nd}/u.test(phoneIn(cells, columns)) && isNational(phoneIn(cells, columns)),
  );
  const ignored = new Set(columns.ignored);
  const topicOf = (heading: string, at: number): Topic => {
    if (at === columns.country) return "chosenCountry";
    if (at === columns.label) return "label";
    if (ignored.has(at)) return "ignored";
    if (isOfAnotherPhone(heading, headings[columns.phone] ?? "", columns)) return "ignored";
    if (isCountryHeading(heading)) return "country";
    const topics = Object.keys(BY_HEADING) as (keyof typeof BY_HEADING)[];
    const known = topics.find((topic) => mentions(heading, BY_HEADING[topic]));
    const mayMatter = hasNational && !mentions(heading, NO_COUNTRY);
    return known ?? (mayMatter ? topicByCells(filled[at] ?? []) : "unknown");
  };
  const others = new Map<number, OtherColumn>();
  for (const [at, heading] of headings.entries()) {
    if ([columns.email, columns.uid, columns.phone].includes(at)) continue;
    if (heading === "" && filled[at]?.length === 0) continue;
    others.set(at, { topic: topicOf(heading, at), heading: flagValueFor(headings, at) });
  }
  return others;
}

/** Returns what gives a row's context cells, in time that depends on the row and not on the header. */
export function contextReader(
  others: Map<number, OtherColumn>,
): (cells: string[]) => ContextCell[] {
  // These matter even where a row is too short to have a cell for them.
  const always = [
    [...others].findLast(([, { topic }]) => topic === "verifiedAt"),
    [...others].find(([, { topic }]) => topic !== "label"),
  ].filter((entry) => entry !== undefined);
  return (cells) => [
    ...cells.flatMap((cell, at) => {
      const column = others.get(at);
      return column ? { ...column, text: plain(cell) } : [];
    }),
    ...always.filter(([at]) => at >= cells.length).map(([, column]) => ({ ...column, text: "" })),
  ];
}

/** Addresses, ids, dates, times, IP addresses and Unix times have long runs of digits too. */
const NO_PHONES =
  /\S+@\S+|https?:\S+|[\da-f]{8}-[\da-f-]{27}|(?<![\d.-])(\d{4}[./-]\d\d?[./-]\d\d?|\d\d?[./-]\d\d?[./-](\d{4}|\d\d))(?![./-]?\d)|\d\d?:\d\d(:[\d.]+)?( ?[+-]\d\d:?\d\d)?|^(\d{1,3}\.){3}\d{1,3}$|^1[5-9]\d{8}(\d{3})?$/gi;
const DIGIT_RUN = /(?<![\p{L}\d])\+?\(?\d(?:[\s\p{Pd}()./]{0,3}\d){6,16}(?![\d\p{L}])/gu;

function isPhoneNumber(run: string, country: CountryCode | undefined): boolean {
  const digits = run.replace(/\D/g, "");
  if (run.startsWith("+")) return true;
  if (country && parsePhoneNumberFromString(digits, country)?.isValid()) return true;
  if (digits.length < 9) return false;
  const isGrouped = run.split(/\D+/).filter(Boolean).length >= 3;
  return (
    isGrouped ||
    /^0(?!00)/.test(digits) ||
    Boolean(parsePhoneNumberFromString(`+${digits}`)?.isValid())
  );
}

/** Whether `text` holds a number other than `own`, also one that a spreadsheet has damaged. */
function holdsOtherNumber(text: string, own: string, country: CountryCode | undefined): boolean {
  if (/^\+?\d[.,]\d+e\+?(0?9|1[0-3])$/i.test(text)) return true;
  const ownDigits = own.replace(/\D/g, "").replace(/^0+/, "");
  const isOwn = (run: string): boolean => {
    const digits = run.replace(/\D/g, "").replace(/^0+/, "");
    return ownDigits.length >= 7 && (digits.endsWith(ownDigits) || ownDigits.endsWith(digits));
  };
  const runs = text.replace(NO_PHONES, ";").match(DIGIT_RUN) ?? [];
  return runs.some((run) => !isOwn(run) && isPhoneNumber(run, country));
}

/** A question for each other column that holds phone numbers, because it may be the mobile. */
export function rivalPhoneQuestions(
  { headings, records }: Table,
  columns: Columns,
  others: Map<number, OtherColumn>,
  given: CountryCode | undefined,
): Question[] {
  const contextOf = contextReader(others);
  const rivals = new Set<string>();
  for (const { cells } of records) {
    const context = contextOf(cells);
    const long = context.filter(
      ({ topic, heading, text }) =>
        topic !== "ignored" &&
        topic !== "label" &&
        !rivals.has(heading) &&
        /^(\D*\d){4}/.test(text),
    );
    if (long.length === 0) continue;
    const own = plain(phoneIn(cells, columns));
    const stated = context.find(({ topic }) => statesCountry(topic));
    const country =
      parsePhoneNumberFromString(own)?.country ?? readCountry(stated?.text ?? "")?.country ?? given;
    for (const { heading, text } of long)
      if (holdsOtherNumber(text, own, country)) rivals.add(heading);
  }
  const ours = flagValueFor(headings, columns.phone);
  return [...rivals].map((heading) => ({
    text: `The column "${heading}" holds phone numbers too, beside "${ours}". Name the one to enrol with --phone-column, or pass --ignore-column "${heading}".`,
    suggestion: { phoneColumn: suggestsMobile(heading) ? heading : ours },
  }));
}
