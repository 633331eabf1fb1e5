// The catalogues that we ship. Each but English is loaded only when it is asked for.
import { findLanguage, SHIPPED_LANGUAGES } from "../platform/settings/languages.js";
import type { Catalogue } from "./catalogue.js";
import { en } from "./en.js";

type Shipped = (typeof SHIPPED_LANGUAGES)[number];

const SHIPPED: Record<Shipped, () => Promise<Catalogue>> = {
  en: () => Promise.resolve(en),
  de: async () => (await import("./de.js")).de,
  es: async () => (await import("./es.js")).es,
  fr: async () => (await import("./fr.js")).fr,
  pt: async () => (await import("./pt.js")).pt,
  ja: async () => (await import("./ja.js")).ja,
  ar: async () => (await import("./ar.js")).ar,
};

/** English for a language that we don't ship. */
export function shippedCatalogue(language: string): Promise<Catalogue> {
  return SHIPPED[(findLanguage(language, [...SHIPPED_LANGUAGES]) ?? "en") as Shipped]();
}
