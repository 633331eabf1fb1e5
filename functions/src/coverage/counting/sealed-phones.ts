// A page of users' numbers, in a form that can be compared and, once the run's key is gone, not read.
import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import type { Account } from "../../platform/auth/account.js";
import { digitsOf, maskPhone } from "../../platform/text/mask.js";

/** One block holds any number whole, so two numbers are equal exactly when their blocks are. */
export const BLOCK = 16;
const CIPHER = "aes-256-ecb";

/** A block, and then its holder: twice their place in the page, plus 1 for an admin. A released format. */
export const RECORD = BLOCK + 4;

export function newPhoneKey(): string {
  return randomBytes(32).toString("base64");
}

/** Numbers that their source has masked could not be told apart, so they are left out. */
export function isMasked(phoneNumber: string): boolean {
  return /[*•xX]{2}/.test(phoneNumber);
}

function plainDigits(phoneNumber: string): string {
  if (/^\+\d{1,16}$/.test(phoneNumber)) return phoneNumber.slice(1);
  return isMasked(phoneNumber) ? "" : digitsOf(phoneNumber).slice(-BLOCK);
}

/** A record for each number of each enabled account. */
export function sealPhones(accounts: Account[], key: string): Buffer {
  const blocks: string[] = [];
  const holders: number[] = [];
  accounts.forEach(({ factors, disabled, admin }, place) => {
    if (disabled) return;
    // Nearly every account has one factor or none, and needs no set.
    const own = factors.length > 1 ? new Set<string>() : undefined;
    for (const { phoneNumber } of factors) {
      const digits = phoneNumber && plainDigits(phoneNumber);
      const block = digits && digits.padEnd(BLOCK);
      if (!block || own?.has(block)) continue;
      own?.add(block);
      blocks.push(block);
      holders.push(2 * place + (admin ? 1 : 0));
    }
  });
  const sealed = createCipheriv(CIPHER, Buffer.from(key, "base64"), null).update(
    blocks.join(""),
    "latin1",
  );
  const records = Buffer.alloc(holders.length * RECORD);
  holders.forEach((holder, at) => {
    for (let byte = 0; byte < BLOCK; byte++)
      records[at * RECORD + byte] = sealed[at * BLOCK + byte] as number;
    records.writeUInt32LE(holder, at * RECORD + BLOCK);
  });
  return records;
}

export function holderAt(records: Buffer, at: number): { place: number; isAdmin: boolean } {
  const holder = records.readUInt32LE(at * RECORD + BLOCK);
  return { place: holder >> 1, isAdmin: (holder & 1) === 1 };
}

/** Names a number within one report. */
export function idAt(records: Buffer, at: number): string {
  return records.toString("hex", at * RECORD, at * RECORD + BLOCK);
}

/** The places of those who hold the number with this id. */
export function placesOf(records: Buffer, id: string): Set<number> {
  const block = Buffer.from(id, "hex");
  const places = new Set<number>();
  for (let at = records.indexOf(block); at >= 0; at = records.indexOf(block, at + 1)) {
    if (at % RECORD === 0) places.add(holderAt(records, at / RECORD).place);
  }
  return places;
}

export function maskedNumber(id: string, key: string): string {
  const decipher = createDecipheriv(CIPHER, Buffer.from(key, "base64"), null).setAutoPadding(false);
  return maskPhone(decipher.update(id, "hex", "latin1"));
}
