// Takes whole phone numbers out of what people write, and leaves their ticket numbers readable.
import type { CountryCode } from "libphonenumber-js/min";
import type { Account } from "../platform/auth/account.js";
import { numbersOf, type HeldFactor } from "../platform/auth/account.js";
import { settings } from "../platform/settings/settings.js";
import {
  findPhoneNumbersInText,
  parsePhoneNumberFromString,
} from "../platform/text/libphonenumber.js";
import { digitsOf, maskPhone, maskText } from "../platform/text/mask.js";
import { isoOrNull } from "../platform/time.js";
import type { MaskedFactor } from "./types/audit.js";

/** What goes before a reference, as in `INC0012345678`, `ritm0098765432`, `#4155550123` or `ticket no. 4155550123`. */
const REFERENCE =
  /(?:[A-Z]-?|#|\b(?:ritm|inc|req|chg|prb|sctask|task|ctask|kb|cs|sr|hrc|ims|tkt|wo|crq)-?|\b(?:ticket|case|incident|order|ref|request)\b[\s.:]*(?:no|nr|number|id)?[\s.:]*)$/;
const DATE = /\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}/;
/** Dialled with a trunk or an international prefix, in whichever country. */
const DIALLED = /(?<![\d*])\(?0\d(?:[\p{Zs}\p{Pd}()./]{0,2}\d){8,13}(?!\d)/gu;
const LONG_RUN = /(?<![\d*])\(?\d(?:[\p{Zs}\p{Pd}()./]{0,2}\d){9,}/gu;
/** With fewer digits and no +, too many ticket numbers would pass for a phone somewhere. */
const FEWEST_DIGITS = 9;

function isSomethingElse(found: string, before: string): boolean {
  if (/^[+＋]/.test(found)) return false;
  if (DATE.test(found) || digitsOf(found).length < FEWEST_DIGITS) return true;
  const lead = before.slice(-40);
  return /^\d+$/.test(found) && [lead, lead.toLowerCase()].some((text) => REFERENCE.test(text));
}

function maskMatches(text: string, pattern: RegExp): string {
  return text.replace(pattern, (found, at: number) =>
    isSomethingElse(found, text.slice(0, at)) ? found : maskPhone(found),
  );
}

function maskNumbersOf(text: string, country: CountryCode): string {
  return findPhoneNumbersInText(text, country).reduceRight((rest, { startsAt, endsAt }) => {
    // The library's "extension" is more often just the text that follows the number.
    const found = rest.slice(startsAt, endsAt).replace(/\s*[,;#~\p{L}].*/su, "");
    const before = rest.slice(0, startsAt);
    const after = rest.slice(startsAt + found.length);
    return isSomethingElse(found, before) ? rest : before + maskPhone(found) + after;
  }, text);
}

/** For a reason or a name. `known` are the user's numbers, which also show their countries. */
export function redact(text: string, known: readonly string[] = []): string {
  if (digitsOf(text).length < 7) return maskText(text);
  const theirs = known.map((number) => parsePhoneNumberFromString(number)?.country);
  const countries = new Set([...theirs, settings().MFA_DEFAULT_COUNTRY, "US" as const]);
  let masked = text;
  for (const country of countries) if (country) masked = maskNumbersOf(masked, country);
  return maskMatches(maskText(masked, known), DIALLED);
}

const ANY_NUMBER = /(?<![\p{Nd}*])\(?\p{Nd}(?:[\p{Zs}\p{Pd}()./]{0,3}\p{Nd}){8,}/gu;

/**
 * For what the help desk writes or reads. The user's country is among the digits that it can't see,
 * so this masks what could be a number in any.
 */
export function redactBlindly(text: string, known: readonly string[]): string {
  return maskMatches(maskText(redact(text), known), ANY_NUMBER);
}

/** A label outlives the number that it may name, so any long run of digits is masked in it. */
function redactLabel(label: string, known: readonly string[]): string {
  return maskMatches(redact(label, known), LONG_RUN);
}

/** Seven digits, or what may be a recovery code. Few names have either, and a report reads them all. */
const MAY_NEED_MASKING = /(?:\p{N}\P{N}*){7}|-\w{4}-\w{4}-/u;

/** A user's name as reports keep it. The help desk can search by it. */
export function redactName({ displayName, factors }: Account): string | null {
  if (!displayName) return null;
  // Only the first 100 characters are kept, so a very long name need not be searched whole.
  const start = displayName.slice(0, 1000);
  const name = MAY_NEED_MASKING.test(start) ? redactBlindly(start, numbersOf(factors)) : start;
  return name.length > 100 ? [...name].slice(0, 100).join("") : name;
}

/** `known` should hold the numbers from before and after a change: a label may name either. */
export function maskFactors(factors: HeldFactor[], known = numbersOf(factors)): MaskedFactor[] {
  return factors.map(({ uid, factorId, phoneNumber, displayName, enrolledAt }) => ({
    uid: maskText(uid, phoneNumber ? [phoneNumber] : []),
    factorId,
    ...(phoneNumber && { phoneNumber: maskPhone(phoneNumber) }),
    displayName: displayName && redactLabel(displayName, known),
    enrollmentTime: isoOrNull(enrolledAt),
  }));
}

/** Whether a factor is the one that an audit entry shows, as far as the mask lets one tell. */
export function isShownAs(factor: HeldFactor, shown: MaskedFactor): boolean {
  const [masked] = maskFactors([factor]);
  return (
    (shown.uid === factor.uid || shown.uid === masked?.uid) &&
    shown.phoneNumber === masked?.phoneNumber
  );
}
