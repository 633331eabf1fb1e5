import { hash, randomBytes } from "node:crypto";

export interface UserRef {
  uid: string;
  tenantId: string | null;
}

export function isSameUser(a: UserRef, b: UserRef): boolean {
  return a.uid === b.uid && a.tenantId === b.tenantId;
}

/** A hash that is safe as a document id, whatever the parts hold. */
export function digest(...parts: unknown[]): string {
  return hash("sha256", JSON.stringify(parts), "hex").slice(0, 32);
}

/** Uids can't be document ids themselves: `a/b` and `..` are legal uids. */
export function userKey({ tenantId, uid }: UserRef): string {
  return digest(tenantId, uid);
}

/** A key for a map in memory, where a hash for each user of a report would be too slow. */
export function userPath({ tenantId, uid }: UserRef): string {
  return `${tenantId ?? ""}/${uid}`;
}

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

function toId(bytes: Buffer): string {
  return Array.from(bytes, (byte) => ALPHABET[byte % ALPHABET.length]).join("");
}

/** An id in the style of Auth's own. */
export function randomId(length = 28): string {
  return toId(randomBytes(length));
}

/** Such an id, always the same for the same parts. */
export function idFrom(...parts: unknown[]): string {
  return toId(hash("sha256", JSON.stringify(parts), "buffer").subarray(0, 28));
}
