// Apart from lib/words.ts, so that the console does not bundle the numbering plans.
import { parsePhone } from "../../src/model/phone.js";
import { config } from "../lib/config.js";

/** In E.164, read as the server would read it. */
export function numberIn(typed: string): string | undefined {
  const parsed = parsePhone(typed, config.defaultCountry as Parameters<typeof parsePhone>[1]);
  return "e164" in parsed ? parsed.e164 : undefined;
}
