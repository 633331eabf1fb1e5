// Checks a row's phone number against its other cells. To pass over them could enrol a stranger's phone.
import {
  getCountryCallingCode,
  parsePhoneNumberFromString,
  type CountryCode,
} from "libphonenumber-js/max";
import type { ParsedPhone } from "../../model/phone.js";
import { LANDLINE } from "./columns.js";
import { readCountry, type Country } from "./countries.js";
import { isNational, statesCountry, type ContextCell } from "./other-columns.js";
import { parsePhoneCell } from "./phone-cell.js";

import type { Question } from "./questions.js";

/** A problem with a `question` is one that a flag would settle. */
export type RowPhone =
  { e164: string; warning?: string } | { problem: string; question?: Question };

const SAYS_MOBILE = /mobile|cell|sms|phone$|ios|android/i;
/** A label is free text, in which "Work phone" is most often a mobile. */
const LABELS_NO_MOBILE = /^\W*(office|home|fax|land\W?line)(\W*(phone|line|number))?\W*$/i;
const UNVERIFIED = "says that the number is not verified";
const NO_MOBILE = "says that this is no mobile, so others may answer it";

function typeOf(parsed: ParsedPhone): string | undefined {
  return "e164" in parsed ? parsePhoneNumberFromString(parsed.e164)?.getType() : undefined;
}

function objection({ topic, text }: ContextCell, cell: string): string | false {
  switch (topic) {
    case "kind":
      return LANDLINE.test(text) && !/mobile|cell/i.test(text) && NO_MOBILE;
    case "label":
      return LABELS_NO_MOBILE.test(text) && NO_MOBILE;
    case "unknown":
      return /^(fax|land\W?line)$/i.test(text) && NO_MOBILE;
    case "verified":
      return (
        !/^(|true|t|yes|y|1|x|verified|confirmed|\d{4}-\d\d-\d\d.*)$/i.test(text) && UNVERIFIED
      );
    case "verifiedAt":
      return /^(|null)$/i.test(text) && UNVERIFIED;
    case "status":
      return /(un|not\W?)(verified|confirmed)|pending/i.test(text) && UNVERIFIED;
    case "extension":
      return /[1-9]/.test(text) && "holds an extension, which can't receive a text message";
    case "areaCode":
      return (
        isNational(cell) && text !== "" && "holds a part of the number. Put all of it in one cell"
      );
    default:
      return false;
  }
}

const LINE_TYPES: Record<string, string> = {
  FIXED_LINE: "a fixed line",
  VOIP: "a VoIP number",
  TOLL_FREE: "a toll-free number",
  PREMIUM_RATE: "a premium-rate number",
  SHARED_COST: "a shared-cost number",
  PERSONAL_NUMBER: "a forwarding number",
  PAGER: "a pager",
  UAN: "a company's number",
  VOICEMAIL: "a voicemail number",
};

function aboutColumn({ heading }: ContextCell, what: string): string {
  return `The column "${heading}" ${what}. Pass --ignore-column "${heading}" if it says nothing about the number.`;
}

/** A column that objects to one row may well be right, so no flag is suggested for it. */
function refuseFor(cell: ContextCell, what: string): RowPhone {
  return { problem: aboutColumn(cell, what) };
}

function askIfCountry({ heading }: ContextCell, what: string, isLikely = true): RowPhone {
  const text = `The column "${heading}" ${what}. Pass --country-column "${heading}" if it gives each row's country, or --ignore-column "${heading}" if it says nothing about the number.`;
  const suggestion = isLikely ? { countryColumn: heading } : { ignoreColumn: [heading] };
  return { problem: text, question: { text, suggestion, isAboutCountry: true } };
}

/** The country in which a national number is read. `given` is `--country`. */
function countryOf(
  context: ContextCell[],
  given: CountryCode | undefined,
): { country?: CountryCode } | RowPhone {
  const isChosen = context.some(({ topic }) => topic === "chosenCountry");
  const stated: [ContextCell, Country][] = [];
  for (const cell of context) {
    if (cell.topic !== (isChosen ? "chosenCountry" : "country") || cell.text === "") continue;
    const country = readCountry(cell.text);
    if (!country) return refuseFor(cell, "names no country that is known");
    stated.push([cell, country]);
  }
  const dialled = stated.filter(([, { isDialled }]) => isDialled);
  const [first, ...rest] = dialled.length > 0 ? dialled : stated;
  if (!first) return { country: given };
  const [cell, { country, diallingCode }] = first;
  if (rest.some(([, other]) => other.diallingCode !== diallingCode)) {
    return askIfCountry(cell, "and another name several countries");
  }
  if (!isChosen && given && getCountryCallingCode(given) !== diallingCode) {
    return askIfCountry(cell, `contradicts --country ${given}`);
  }
  return { country };
}

interface Reading {
  text: string;
  country: CountryCode | undefined;
  parsed: ParsedPhone;
}

function isAnotherNumber(other: ParsedPhone, { parsed }: Reading): boolean {
  const isValid = "e164" in other && typeOf(other) !== undefined;
  return isValid && !("e164" in parsed && parsed.e164 === other.e164);
}

/** Whether the number would change if this cell were the row's country. */
function mattersAsCountry({ topic, text }: ContextCell, reading: Reading): boolean {
  const { country } = reading;
  const abroad = readCountry(text);
  if (topic === "likelyCountry")
    return !country || abroad?.diallingCode !== getCountryCallingCode(country);
  if (topic !== "mayBeCountry" || !abroad) return false;
  const there = parsePhoneCell(reading.text, abroad.country);
  return (
    isAnotherNumber(there, reading) &&
    (!country || abroad.isDialled || typeOf(there) !== "FIXED_LINE")
  );
}

/** Whether the number would change if this cell were its area code. */
function mattersAsPrefix({ topic, text }: ContextCell, reading: Reading): boolean {
  const digits = text.replace(/[.,]0+$|\D/g, "");
  if (!digits || (topic !== "mayBeCountry" && topic !== "mayBePrefix")) return false;
  return [digits, `0${digits}`]
    .map((prefix) => parsePhoneCell(prefix + reading.text, reading.country))
    .some(
      (other) =>
        isAnotherNumber(other, reading) &&
        (typeOf(other) !== "FIXED_LINE" || !typeOf(reading.parsed)),
    );
}

function readNational(
  text: string,
  context: ContextCell[],
  given: CountryCode | undefined,
): RowPhone {
  const found = countryOf(context, given);
  if ("problem" in found || "e164" in found) return found;
  const { country } = found;
  const reading = { text, country, parsed: parsePhoneCell(text, country) };
  if (!/\p{Nd}/u.test(text)) return reading.parsed;
  const isChosen = context.some((cell) => cell.topic === "chosenCountry" && cell.text !== "");
  const isWholeMobile = typeOf(reading.parsed)?.includes("MOBILE");
  for (const cell of context.filter((one) => one.text !== "")) {
    // Ages, counts and ids are no reason to doubt a number that is complete as it stands.
    if (isWholeMobile && cell.topic !== "likelyCountry" && /^[\d.,]+$/.test(cell.text)) continue;
    if (!isChosen && mattersAsCountry(cell, reading)) {
      const isLikely =
        cell.topic === "likelyCountry" && !context.some(({ topic }) => topic === "country");
      return askIfCountry(cell, "may give the number's country", isLikely);
    }
    if (mattersAsPrefix(cell, reading)) {
      const what = "may hold the number's area code, which belongs in one cell with the rest";
      const problem = aboutColumn(cell, what);
      return { problem, question: { text: problem, suggestion: { ignoreColumn: [cell.heading] } } };
    }
  }
  if (country || "e164" in reading.parsed) return reading.parsed;
  const question =
    "Some numbers have no + and no country. Pass --country if they are all national numbers of one country.";
  return { ...reading.parsed, question: { text: question, suggestion: {}, needsCountry: true } };
}

/** Someone who lives in one country may well have a phone from another, so only a dialling code counts. */
function readInternational(text: string, context: ContextCell[]): RowPhone {
  const parsed = parsePhoneCell(text, undefined);
  const isContradicted = context.some((cell) => {
    const country = statesCountry(cell.topic) && /\d/.test(cell.text) && readCountry(cell.text);
    return country && "e164" in parsed && !parsed.e164.startsWith(`+${country.diallingCode}`);
  });
  return isContradicted
    ? { problem: "It does not begin with the row's dialling code. Fix one of the two." }
    : parsed;
}

/** A file that has only our own columns gets a warning. Any other was not made for us, and is held to more. */
function checkLineType(phone: RowPhone, context: ContextCell[]): RowPhone {
  if ("problem" in phone) return phone;
  const type = typeOf(phone);
  const fault = type
    ? LINE_TYPES[type] && `It is ${LINE_TYPES[type]}, not a mobile.`
    : "It is no valid number in its country's numbering plan.";
  if (context.every(({ topic }) => topic === "label"))
    return fault ? { ...phone, warning: fault } : phone;
  if (!/MOBILE|VOIP|PERSONAL/.test(type ?? "")) {
    return {
      problem: `${fault} If it is a mobile all the same, import it from a file with only the user and the phone.`,
    };
  }
  const kind = context.find(
    ({ topic, text }) => topic === "kind" && text !== "" && !SAYS_MOBILE.test(text),
  );
  if (kind && type !== "MOBILE") {
    return refuseFor(kind, "may say that this is no mobile, and the number does not tell");
  }
  return fault ? { ...phone, warning: fault } : phone;
}

/** `given` is `--country`. */
export function readPhone(
  text: string,
  context: ContextCell[],
  given: CountryCode | undefined,
): RowPhone {
  for (const cell of context) {
    const problem = objection(cell, text);
    if (problem) return refuseFor(cell, problem);
  }
  const phone = isNational(text)
    ? readNational(text, context, given)
    : readInternational(text, context);
  return checkLineType(phone, context);
}
