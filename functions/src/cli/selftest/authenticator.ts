// What an authenticator app does: RFC 6238.
import { createHmac } from "node:crypto";

export interface TotpSecret {
  sharedSecretKey: string;
  verificationCodeLength: number;
  hashingAlgorithm: string;
  periodSec: number;
}

function fromBase32(text: string): Buffer {
  const bits = [...text.replace(/=+$/, "")]
    .map((symbol) =>
      "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567".indexOf(symbol).toString(2).padStart(5, "0"),
    )
    .join("");
  return Buffer.from(bits.match(/.{8}/g)?.map((byte) => parseInt(byte, 2)) ?? []);
}

export function codeAt(secret: TotpSecret, time: number): string {
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(time / 1000 / secret.periodSec)));
  const key = fromBase32(secret.sharedSecretKey);
  const mac = createHmac(secret.hashingAlgorithm, key).update(counter).digest();
  const number = mac.readUInt32BE(mac.readUInt8(mac.length - 1) & 0xf) & 0x7fffffff;
  return String(number).padStart(10, "0").slice(-secret.verificationCodeLength);
}
