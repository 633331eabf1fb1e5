import type { CountryCode } from "libphonenumber-js/min";
import { parsePhone, type ParsedPhone } from "../../model/phone.js";

/** What a spreadsheet makes of a phone number that it takes for a quantity or a formula. */
const DAMAGE: [RegExp, string][] = [
  [/^[+-]?\d+([.,]\d+)?e[+-]?\d+$/i, "put it in scientific notation, which drops digits"],
  [/^\+?(\d{7,}[.,]0+|\d{9,}[.,]\d+|(\d[\s()-]*){8,}[.,]0+)$/, "gave it decimal places"],
  [/^\d{1,3}([,'’]\d{3}){2,}$/, "gave it thousands separators"],
  // Scientific notation keeps six digits, so this takes eleven. A national number may end in zeros.
  [/^[1-9]\d{5}0{5,}$/, "seems to have rounded it"],
  [
    /^\d{1,2}([/.-])(\d{1,2}|[a-z]{3})\1(19|20)\d\d$|^(19|20)\d\d-\d\d-\d\d$/i,
    "took it for a date",
  ],
  [/^[-−=#]/, "took it for a formula"],
];

export function parsePhoneCell(cell: string, country: CountryCode | undefined): ParsedPhone {
  // A leading apostrophe is how spreadsheets mark text.
  const text = cell
    .replace(/\p{Cf}/gu, "")
    .replace(/^'/, "")
    .trim();
  if (text === "") return { problem: "It is empty." };
  if (/:::|[,;\n]\s*\+/.test(text))
    return { problem: "It holds several numbers. Keep the mobile." };
  if (text.length > 64) return { problem: "It is too long for a phone number." };
  const damage = DAMAGE.find(([pattern]) => pattern.test(text));
  if (damage) {
    return { problem: `A spreadsheet ${damage[1]}. Format the column as text and enter it again.` };
  }
  if (!country && /^\(?\d/.test(text)) {
    return {
      problem:
        "It has no +, which a spreadsheet may have dropped. " +
        "Put back the + and country code, or pass --country if these are national numbers.",
    };
  }
  return parsePhone(text, country);
}
