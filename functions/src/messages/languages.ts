// Which language to speak, and its messages.
import { findLanguage } from "../platform/settings/languages.js";
import { settings } from "../platform/settings/settings.js";
import type { Catalogue } from "./catalogue.js";
import { appMessages } from "./own.js";
import { shippedCatalogue } from "./shipped.js";

/** The first of the wishes that the app offers, or else its fallback. */
export function chooseLanguage(...wishes: (string | null | undefined)[]): string {
  const offered = settings().MFA_LANGUAGES;
  const met = wishes.map((wish) => (wish ? findLanguage(wish, offered) : undefined));
  return met.find((language) => language !== undefined) ?? offered[0] ?? "en";
}

/** What the app's own messages lack comes from ours, or else from English. */
export async function catalogueFor(language: string): Promise<Catalogue> {
  const ours = await shippedCatalogue(language);
  return appMessages(language).reduce<Catalogue>((all, own) => ({ ...all, ...own }), ours);
}
