// What the help desk sees: any result, with no whole phone number in it.
import { digest } from "../platform/keys.js";
import { maskPhone, maskText } from "../platform/text/mask.js";
import { redactBlindly } from "./redact.js";
import type { MfaUser } from "./types/user.js";

type Fields = Record<string, unknown>;

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null;
}

/** Beside the last four digits, the true version could be reversed by trying the rest. */
export function maskedVersionOf({ enrolledFactors, otherFactorUids = [] }: MfaUser): string {
  const parts = enrolledFactors.map(({ uid, phoneNumber = "", displayName, enrollmentTime }) =>
    digest(
      maskText(uid, phoneNumber ? [phoneNumber] : []),
      maskPhone(phoneNumber),
      displayName?.replace(/\d/g, ""),
      enrollmentTime,
    ),
  );
  return digest(parts.sort(), otherFactorUids).slice(0, 16);
}

function numbersWithin(value: unknown): string[] {
  if (!isFields(value)) return [];
  const { phoneNumber } = value;
  const own = typeof phoneNumber === "string" && !phoneNumber.includes("*") ? [phoneNumber] : [];
  return [...own, ...Object.values(value).flatMap(numbersWithin)];
}

/** Goes by the names of fields, so that it also covers results that are added later. */
export function maskResult<Result>(result: Result): Result {
  const known = [...new Set(numbersWithin(result))];
  const maskField = (owner: Fields, name: string, text: string): string => {
    if (name === "phoneNumber") return known.includes(text) ? maskPhone(text) : text;
    if (name === "version" && "enrolledFactors" in owner)
      return maskedVersionOf(owner as object as MfaUser);
    if (["reason", "decisionReason", "displayName", "name"].includes(name))
      return redactBlindly(text, known);
    return name === "factorUid" || (name === "uid" && "factorId" in owner)
      ? maskText(text, known)
      : text;
  };
  const mask = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(mask);
    if (!isFields(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([name, field]) => [
        name,
        typeof field === "string" ? maskField(value, name, field) : mask(field),
      ]),
    );
  };
  return mask(result) as Result;
}
