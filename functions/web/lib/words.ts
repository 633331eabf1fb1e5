import type { MaskedFactor } from "mfa-admin/client";

import { ownLabel } from "../../src/model/words.js";
import { dotted, inert } from "../kit/names.js";
import { config } from "./config.js";

export { ACTION_TRAITS, traitsOf } from "../../src/model/actions.js";
export {
  counted,
  DEFAULT_LABELS,
  coveredBy,
  roleWords,
  number,
  ownLabel,
  percent,
  STATUS_NAMES,
} from "../../src/model/words.js";
export { fill, createTranslator } from "../../src/messages/catalogue.js";
export type { Catalogue, Key, PlainKey, Values } from "../../src/messages/catalogue.js";

export const language = config.language ?? "en";

export const HOUR = 3_600_000;

export function day(time: string): string {
  return new Date(time).toLocaleDateString("en-US", { dateStyle: "medium" });
}

export function formatDateTime(time: string): string {
  return new Date(time).toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
}

export function relative(time: string): string {
  const minutes = Math.round((Date.parse(time) - Date.now()) / 60_000);
  const format = new Intl.RelativeTimeFormat("en");
  if (minutes === 0) return "just now";
  if (Math.abs(minutes) < 60) return format.format(minutes, "minute");
  return Math.abs(minutes) < 48 * 60
    ? format.format(Math.round(minutes / 60), "hour")
    : format.format(Math.round(minutes / 1440), "day");
}

export { dotted, inert };

export const KINDS = { phone: "Phone", totp: "Authenticator app", other: "Other factor" };

export function factorName({
  factorId,
  phoneNumber,
  displayName,
}: Pick<MaskedFactor, "factorId" | "phoneNumber" | "displayName">): string {
  const name = phoneNumber ? dotted(phoneNumber) : KINDS[factorId];
  const label = ownLabel(displayName);
  return label ? `${name} (${inert(label)})` : name;
}

export { trendOf, type TrendPoint } from "../../src/model/trend.js";
