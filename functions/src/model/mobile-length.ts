// Apart from phone.ts, so that the account page does not bundle the complete numbering plans.
import { parsePhoneNumberFromString } from "../platform/text/libphonenumber.js";
import { getMobileLengths, isValidNumber } from "../platform/text/numbering-plans.js";
import type { ParsedPhone } from "./phone.js";

/**
 * Rejects a new factor's number that is invalid and also has no mobile's length, as when a digit is
 * missing. An invalid number of the right length may be a test number, or in a newly allocated range.
 */
export function checkMobileLength<Parsed extends ParsedPhone>(
  parsed: Parsed,
): Parsed | { problem: string } {
  if (!("e164" in parsed) || isValidNumber(parsed.e164)) return parsed;
  const { countryCallingCode = "", nationalNumber = "" } =
    parsePhoneNumberFromString(parsed.e164) ?? {};
  const lengths = getMobileLengths(countryCallingCode);
  // A non-geographic calling code, such as a satellite network's, has no country to compare with.
  if (lengths.length === 0 || lengths.includes(nationalNumber.length)) return parsed;
  return {
    problem: `It has ${nationalNumber.length} digits after +${countryCallingCode}, where a mobile number has ${lengths.join(" or ")}. Check for a missing or extra digit.`,
  };
}
