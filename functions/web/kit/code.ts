import { latinDigits } from "../../src/platform/text/digits.js";
import { Explained } from "./errors.js";

/** A verification code as Auth wants it. Throws for what can't be one, so that it costs no attempt. */
export function readCode(typed: string): string {
  const code = latinDigits(typed).replace(/[\s\p{Cf}\p{Pd}]/gu, "");
  if (code === "") throw new Explained("error.noCode");
  if (/^[\da-z]{20}$/i.test(code)) throw new Explained("error.recoveryCodeHere");
  return code;
}
