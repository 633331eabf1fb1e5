import type { CountryCode } from "libphonenumber-js/min";
import { numbersOf, type HeldFactor } from "../platform/auth/account.js";
import { invalidInput, MfaError } from "../platform/errors.js";
import { randomId } from "../platform/keys.js";
import { wholeSeconds } from "../platform/time.js";
import { checkMobileLength } from "./mobile-length.js";
import { asWritten, isSameNumber, parsePhone, type ParsedPhone } from "./phone.js";

// Each edit is a function from the current list to the next. None of them does any I/O.

/** An entry of the list that is to replace the current one. */
export interface ListedFactor {
  uid?: string;
  phoneNumber?: string;
  displayName?: string;
  enrollmentTime?: number;
}

function newPhone(phoneNumber: string, displayName: string | undefined): HeldFactor {
  return {
    uid: randomId(),
    factorId: "phone",
    phoneNumber,
    displayName: displayName || null,
    enrolledAt: wholeSeconds(Date.now()),
  };
}

/** A number that the user holds already is never invalid, whatever today's rules make of it. */
export function readNumber(
  held: HeldFactor[],
  text: string,
  country: CountryCode | undefined,
): ParsedPhone {
  const e164 = numbersOf(held).find((number) => number === text || number === asWritten(text));
  if (e164) return { e164 };
  const parsed = parsePhone(text, country);
  const isHeld =
    "e164" in parsed && numbersOf(held).some((number) => isSameNumber(number, parsed.e164));
  return isHeld ? parsed : checkMobileLength(parsed);
}

export function withPhone(held: HeldFactor[], number: string, name?: string): HeldFactor[] {
  const enrolled = held.some(({ phoneNumber }) => isSameNumber(phoneNumber, number));
  return enrolled ? held : [...held, newPhone(number, name)];
}

export function withoutFactor(held: HeldFactor[], factorUid: string | undefined): HeldFactor[] {
  const rest = held.filter(({ uid }) => uid !== factorUid);
  if (rest.length < held.length) return rest;
  const message = "The user has no factor with this uid. Read the user again for the current list.";
  throw new MfaError("factor-not-found", message);
}

function badEntry(index: number, field: string, message: string): MfaError {
  return invalidInput({ path: `enrolledFactors.${index}.${field}`, message });
}

function assertDistinct(list: HeldFactor[], field: "uid" | "phoneNumber"): void {
  list.forEach((factor, index) => {
    const first = list.findIndex((other) => other[field] === factor[field]);
    if (factor[field] !== undefined && first < index) {
      throw badEntry(index, field, `It is the same as that of factor ${first}.`);
    }
  });
}

export function replacedBy(
  held: HeldFactor[],
  listed: ListedFactor[],
  country: CountryCode | undefined,
): HeldFactor[] {
  if (listed.length === 0) return [];

  /** The factor that an entry stands for: one the user has, or a new one. */
  const identify = (entry: ListedFactor, index: number): HeldFactor => {
    if (entry.phoneNumber === undefined) {
      const totp = held.find(({ uid, factorId }) => uid === entry.uid && factorId === "totp");
      if (totp) return totp;
      throw badEntry(index, "uid", "The user has no such TOTP factor, and only they can add one.");
    }
    const parsed = readNumber(held, entry.phoneNumber, country);
    if ("problem" in parsed) throw badEntry(index, "phoneNumber", parsed.problem);
    const kept = held.find(
      ({ uid, phoneNumber }) =>
        isSameNumber(phoneNumber, parsed.e164) &&
        (entry.uid ? uid === entry.uid : !listed.some((other) => other.uid === uid)),
    );
    return kept ?? { ...newPhone(parsed.e164, undefined), ...(entry.uid && { uid: entry.uid }) };
  };

  const next = listed.map((entry, index) => {
    const factor = identify(entry, index);
    const { displayName, enrollmentTime } = entry;
    const enrolledAt = enrollmentTime ? wholeSeconds(enrollmentTime) : factor.enrolledAt;
    return { ...factor, displayName: displayName || null, enrolledAt };
  });
  assertDistinct(next, "phoneNumber");
  assertDistinct(next, "uid");
  // The caller can't list a factor of an unknown kind, so leaving it out is no wish to remove it.
  return [...next, ...held.filter(({ factorId }) => factorId === "other")];
}
