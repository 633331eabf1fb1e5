import { latinDigits } from "./digits.js";

const DIGIT_RUN =
  /(?:[+＋][\p{Zs}\p{Cf}]*)?\(?\p{Nd}(?:[\p{Zs}\p{Pd}\p{Cf}()./−_]{0,3}\p{Nd}){6,}/gu;
const NATIONAL_LAYOUT =
  /(?<!\d)(?:1[\p{Zs}\p{Pd}.]?)?\(?\d{3}[\p{Zs}\p{Pd}.)/]{1,3}\d{3}[\p{Zs}\p{Pd}.]{1,3}\d{4}(?!\d)/gu;
const RECOVERY_CODE = /\b[0-9a-z]{4}(?:-[0-9a-z]{4}){4}\b/gi;

export function digitsOf(text: string): string {
  return latinDigits(text.normalize("NFKC").replace(/\P{Nd}/gu, ""));
}

/** The digits that a masked number shows: the last four, or two of a short number. */
export function shownDigits(digits: string): string {
  return digits.slice(digits.length >= 10 ? -4 : -2);
}

/** `+16505550001` becomes `+*******0001`. */
export function maskPhone(phoneNumber: string): string {
  const digits = digitsOf(phoneNumber);
  return `+${shownDigits(digits).padStart(digits.length, "*")}`;
}

/**
 * Masks recovery codes, and what is plainly a phone number. A bare run of digits may be a ticket
 * number, so it is masked only if it could hold one of the `known` numbers. That goes by the digits
 * that a masked number shows, or what is masked would confirm a guess at the rest. For what people
 * write, model/redact.ts finds more.
 */
export function maskText(text: string, known: readonly string[] = []): string {
  const endings = known.map((number) => shownDigits(digitsOf(number)));
  const holdsKnown = (part: string): boolean =>
    endings.some((ending) => digitsOf(part).includes(ending, 7 - ending.length));
  return text.replace(RECOVERY_CODE, "[code]").replace(DIGIT_RUN, (run) => {
    if (/^[+＋]/.test(run)) return maskPhone(run);
    const rest = run.replace(NATIONAL_LAYOUT, maskPhone);
    return holdsKnown(rest.replace(/\+\*+\d{4}/g, "")) ? maskPhone(run) : rest;
  });
}
