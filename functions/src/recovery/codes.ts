import { createHmac, hash, randomBytes, timingSafeEqual } from "node:crypto";
import { userKey, type UserRef } from "../platform/keys.js";
import { latinDigits } from "../platform/text/digits.js";

/** Crockford's base 32: no I, L, O or U, so no two symbols look alike. */
const SYMBOLS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";

/** Five groups of four symbols: 100 bits. */
function toCode(bytes: Buffer): string {
  const symbols = Array.from(bytes.subarray(0, 20), (byte) => SYMBOLS[byte % 32]).join("");
  return symbols.replace(/.{4}(?!$)/g, "$&-");
}

export function newCode(): string {
  return toCode(randomBytes(20));
}

/** Derives a code from a secret and a salt. Neither of them alone reveals the code. */
export function codeFrom(secret: string, salt: string): string {
  return toCode(createHmac("sha256", salt).update(secret).digest());
}

const WRITTEN_CODE = /(?<![A-Z\d])[A-Z\d]{4}(?:[\p{Pd}−]?[A-Z\d]{4}){4}(?![A-Z\d])/gu;

function tidy(text: string): string {
  return latinDigits(text.normalize("NFKC")).toUpperCase();
}

/** The codes in pasted text, which may have a number before each, or words around. */
export function codesIn(text: string): string[] {
  return tidy(text).match(WRITTEN_CODE) ?? [];
}

function canonical(text: string): string {
  return (codesIn(text)[0] ?? tidy(text))
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/[IL]/g, "1")
    .replace(/O/g, "0");
}

/** A fast hash is enough: 100 random bits can't be searched, unlike a password. */
export function hashCode(user: UserRef, code: string): string {
  return hash("sha256", `${userKey(user)}:${canonical(code)}`, "hex");
}

export function isSameHash(a: string, b: string): boolean {
  return timingSafeEqual(Buffer.from(a), Buffer.from(b));
}
