// Reads a cell that names a country: by dialling code, ISO code, flag, or name in any language.
import { alpha2ToAlpha3, getName, langs } from "i18n-iso-countries";
import { getCountries, getCountryCallingCode, type CountryCode } from "libphonenumber-js/min";
import metadata from "libphonenumber-js/min/metadata";

export interface Country {
  /** For a dialling code that several countries share, the main one: they read a number alike. */
  country: CountryCode;
  diallingCode: string;
  /** The cell gave the dialling code itself, so it is about the phone and not about an address. */
  isDialled: boolean;
}

/** A name that two countries go by, such as "Congo", stands for neither: it has `null`. */
type Names = Map<string, CountryCode | null>;

const FLAG_LETTERS = /[\u{1F1E6}-\u{1F1FF}]/gu;

function keyOf(name: string): string {
  const words = name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/^the |\band\b|\P{L}/gu, "");
  const flag = name.match(FLAG_LETTERS) ?? [];
  return (
    words ||
    flag.map((letter) => String.fromCharCode((letter.codePointAt(0) ?? 0) - 0x1f1e6 + 97)).join("")
  );
}

function gather(namesOf: (code: CountryCode) => (string | undefined)[]): Names {
  const found: Names = new Map();
  for (const code of getCountries()) {
    for (const name of new Set(namesOf(code))) {
      const key = name && keyOf(name);
      if (key) found.set(key, found.has(key) && found.get(key) !== code ? null : code);
    }
  }
  return found;
}

function namesIn(languages: string[]): (code: CountryCode) => (string | undefined)[] {
  const everyday = languages.map((language) => new Intl.DisplayNames(language, { type: "region" }));
  return (code) => [
    ...everyday.map((names) => names.of(code)),
    ...languages.flatMap((language) => getName(code, language, { select: "all" }) ?? []),
  ];
}

function allLanguages(): string[] {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  const variants = ["fil", "zh-Hant", "pt-PT", "es-419", "fr-CA", "sr-Latn"];
  return [...new Set([...Intl.DisplayNames.supportedLocalesOf(codes), ...variants, ...langs()])];
}

let english: Names | undefined;
let foreign: Names | undefined;

function byName(key: string): CountryCode | null | undefined {
  if (!english) {
    const inEnglish = namesIn(["en"]);
    english = gather((code) => [code, alpha2ToAlpha3(code), ...inEnglish(code)]);
  }
  // So few Latin letters are a country in some language or other.
  if (english.has(key) || /^[a-z]{1,3}$/.test(key)) return english.get(key);
  foreign ??= gather(namesIn(allLanguages()));
  return foreign.get(key);
}

/** `undefined` for a cell that can't be read, or that contradicts itself, as `India (+1)` does. */
export function readCountry(cell: string): Country | undefined {
  const text = cell.normalize("NFKC").replace(/[.,]0+$/, "");
  const name = keyOf(text);
  const digits = text.replace(/\D/g, "").replace(/^00/, "");
  const country = name ? byName(name) : metadata.country_calling_codes[digits]?.[0];
  if (!country) return undefined;
  const diallingCode = getCountryCallingCode(country);
  if (digits && digits !== diallingCode) return undefined;
  return { country, diallingCode, isDialled: digits !== "" };
}
