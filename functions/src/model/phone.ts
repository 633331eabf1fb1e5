import type { CountryCode } from "libphonenumber-js/min";
import { latinDigits } from "../platform/text/digits.js";
import { parsePhoneNumberFromString as parseNumber } from "../platform/text/libphonenumber.js";

export type ParsedPhone = { e164: string } | { problem: string };

const EXTENSION = /\d[\s)]*(?:(?:x|ext|extension)\.?|[#,;~])[\s:=]*(?:ext=)?\d+#?$/i;
const PHONE_CHARACTERS = /^\(?\+?[\p{Nd}\s()[\]./\p{Pd}−]+$/u;

/** Drops what copying adds, and narrows full-width forms. NFKC would also make digits of `²`. */
function tidy(text: string): string {
  return latinDigits(text)
    .replace(/\p{Cf}/gu, "")
    .replace(/[！-～]/g, (wide) => wide.normalize("NFKC"))
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^tel:/i, "");
}

/** The number with nothing but its layout taken away, if it has a +. Nothing about it is checked. */
export function asWritten(input: string): string | undefined {
  const text = tidy(input);
  const plain = text.replace(/[^+\d]/g, "");
  return PHONE_CHARACTERS.test(text) && /^\+\d{4,15}$/.test(plain) ? plain : undefined;
}

/** Mexico dropped the 1 that mobiles had after the country code. No other number has it there. */
const OLD_MEXICAN_MOBILE = /^\+521(\d{10})$/;

/** Whether a number that Auth holds is the phone that `e164` stands for. */
export function isSameNumber(held: string | undefined, e164: string): boolean {
  return held === e164 || held?.replace(OLD_MEXICAN_MOBILE, "+52$1") === e164;
}

/** Parses what people type and paste. It never guesses: a wrong number lets a stranger in. */
export function parsePhone(input: string, country: CountryCode | undefined): ParsedPhone {
  const text = tidy(input);
  if (EXTENSION.test(text)) return { problem: "An extension can't receive a text message." };
  if (!PHONE_CHARACTERS.test(text)) return { problem: "It must be a phone number." };

  const plain = text.replace(/[^+\p{Nd}]/gu, "").replace(OLD_MEXICAN_MOBILE, "+52$1");
  const international = plain.startsWith("+");
  if (!international && !country) {
    return { problem: "It must begin with + and a country code, as no default country is set." };
  }
  const number = parseNumber(plain, { defaultCountry: country, extract: false });
  // Some countries' own plans allow more than the 15 digits of E.164.
  if (!number?.isPossible() || number.number.length > 1 + 15) {
    return { problem: "It has too many or too few digits, or an unknown country code." };
  }
  // Digits that are not in the country's own layout may be a foreign number that lost its +.
  if (!international && number.formatNational().replace(/\D/g, "") !== plain) {
    const foreign = parseNumber(`+${plain}`);
    if (foreign?.isValid() && foreign.number !== number.number) {
      return { problem: `It could be a number in ${country} or one that lost its +. Add the +.` };
    }
  }
  return { e164: number.number };
}
