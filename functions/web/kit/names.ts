// What users read for a factor or a provider.
import type { MultiFactorInfo, PhoneMultiFactorInfo } from "firebase/auth";
import { ownLabel } from "../../src/model/words.js";
import { directionOf, type Translate } from "../../src/messages/catalogue.js";

/** Characters that would turn the text round them backwards are shown as what they are. */
export function inert(text: string): string {
  return text.replace(/[\u202a-\u202e\u2066-\u2069]/g, "\ufffd");
}

export function dotted(phoneNumber: string): string {
  return phoneNumber.replaceAll("*", "•");
}

/** Right to left, a masked number has no letter to give it a direction, and would be shown backwards. */
function leftToRight(text: string, language: string): string {
  return directionOf(language) === "rtl" ? `\u2066${text}\u2069` : text;
}

/** A label that is written right to left must not turn the brackets round it. */
function isolated(label: string): string {
  return /[\p{sc=Arabic}\p{sc=Hebrew}]/u.test(label) ? `\u2068${label}\u2069` : label;
}

export function describeFactor(factor: MultiFactorInfo, say: Translate, language: string): string {
  const { phoneNumber } = factor as Partial<PhoneMultiFactorInfo>;
  const method = phoneNumber ? leftToRight(dotted(phoneNumber), language) : say("method.app");
  const label = ownLabel(factor.displayName);
  return label ? say("method.named", { method, name: isolated(inert(label)) }) : method;
}
