import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { shippedCatalogue } from "../../src/messages/shipped.js";
import { readableOn, textOn } from "../../src/model/accent.js";
import { findLanguage, SHIPPED_LANGUAGES } from "../../src/platform/settings/languages.js";
import { readLogo } from "../../src/platform/settings/logo.js";
import { latinDigits } from "../../src/platform/text/digits.js";
import { placeholdersIn } from "../../src/messages/catalogue.js";
import { en } from "../../src/messages/en.js";
import { catalogueFor } from "../../src/messages/languages.js";
import { checkAppMessages } from "../../src/messages/own.js";
import { inFolderWith } from "../support/made-up-language.js";
import { servePages } from "../support/served-pages.js";

const addressOf = servePages();
const shapeOf = (catalogue: object) =>
  Object.entries(catalogue).map(([key, text]) => [key, placeholdersIn(text).sort()]);

test.each(SHIPPED_LANGUAGES.slice(1))(
  "%s has every key and placeholder, and its own words",
  async (language) => {
    const catalogue: Record<string, string> = await catalogueFor(language);
    expect(shapeOf(catalogue)).toEqual(shapeOf(en));
    expect(
      Object.entries(en).filter(([key, text]) => catalogue[key] === text && text.length > 20),
    ).toEqual([]);
  },
);

test.each([
  ["?lang=pt_BR", "de", "pt"],
  ["?lang=xx", "fr-CA, pt-BR;q=0.8, en;q=0.5", "pt"],
  ["", "fr", "de"],
  ["?lang=%22%3E", "*", "de"],
])(
  "%j with a browser's %j is served in %s alone, and the console in English",
  async (query, wanted, language) => {
    process.env.MFA_LANGUAGES = "de,en,pt";
    const get = async (page: string) =>
      (await fetch(addressOf(page) + query, { headers: { "accept-language": wanted } })).text();
    const html = await get("account");
    expect(/<html lang="(\w+)"/.exec(html)?.[1]).toEqual(language);
    expect(html.includes(en["signIn.forgot"])).toBe(false);
    expect(await get("console")).toContain('<html lang="en"');
  },
);

test("an app's file replaces a sentence, or adds a language, and its text stays text", async () => {
  const markup = '</title><script>"';
  inFolderWith({
    "mfa-messages/de.json": { "home.title": markup },
    "mfa-messages/nl.json": `\ufeff{"page.back":"Terug\\n{app}"}`,
  });
  process.env.MFA_LANGUAGES = "de-CH,nl";
  expect(await catalogueFor("de-CH")).toMatchObject({
    "home.title": markup,
    "page.back": "Zurück",
  });
  expect(await catalogueFor("nl")).toMatchObject({
    "page.back": "Terug {app}",
    "page.close": "Close",
  });
  expect(await (await fetch(addressOf("account"))).text()).not.toContain(markup);
});

test.each<[string | object | Buffer, RegExp]>([
  [{ "home.titel": "x" }, /de.json: There is no message "home.titel"/],
  [{ "home.due": "Bis {zeit}" }, /home.due has no placeholder \{zeit\}/],
  [{ "home.due": 1 }, /must be text/],
  ['{"home.due": "a",}', /not valid JSON/],
  [Buffer.from('{"page.back":"Zurück"}', "latin1"), /UTF-8/],
  [Buffer.from("{}", "utf16le"), /UTF-16/],
])("the file %j is refused", (content, cause) => {
  inFolderWith({ "mfa-messages/de.json": content });
  expect(checkAppMessages).toThrow(cause);
});

test.each([
  ["zh-TW", "zh", undefined],
  ["zh-Hant-HK", "zh-CN,zh-TW", "zh-TW"],
  ["zh_TW_#Hant", "zh,zh-Hant", "zh-Hant"],
  ["no", "en,nb", "nb"],
  ["nb-NO", "no", "no"],
  ["iw_IL", "he", "he"],
  ["in", "id", "id"],
  ["tl", "fil", "fil"],
  ["pt_BR", "pt-PT,pt,pt-BR", "pt-BR"],
  ["pt-AO", "pt-BR,pt", "pt"],
  ["de_DE.UTF-8", "de", "de"],
  ["*", "en", undefined],
])("a reader of %s, offered %s, gets %s", (wanted, offered, expected) => {
  expect(findLanguage(wanted, offered.split(","))).toBe(expected);
});

test("a translator's file may be nested or partly empty, and a damaged message falls back with a warning", async () => {
  inFolderWith({
    "mfa-messages/pt.json": { home: { title: "Geral", signOut: "Sair já" }, "page.title": "" },
    "mfa-messages/pt_BR.json": {
      "home.title": "Brasil",
      "mail.removed": "Removido.",
      "page.continue": "Ir a {{app}}",
    },
    "mfa-messages/sv.json": {},
    "mfa-messages/notes.txt": "",
  });
  process.env.MFA_LANGUAGES = "pt-BR";
  const shipped = await shippedCatalogue("pt");
  expect(await catalogueFor("pt-BR")).toEqual({
    ...shipped,
    "home.title": "Brasil",
    "home.signOut": "Sair já",
  });
  expect(checkAppMessages()).toEqual([
    expect.stringContaining("pt_BR.json: mail.removed has lost the placeholder {method}"),
    expect.stringContaining(
      "pt_BR.json: page.continue must write each placeholder in single braces",
    ),
    expect.stringContaining("notes.txt is not used"),
    expect.stringContaining("sv.json is not used. Add sv to MFA_LANGUAGES"),
  ]);
});

test("a wrong message, language or logo stops the load", () => {
  const load =
    (files: Record<string, object>, env = {}) =>
    () =>
      execFileSync(process.execPath, [join(__dirname, "../../lib/index.js")], {
        cwd: inFolderWith(files),
        env: { ...process.env, ...env },
        stdio: "pipe",
      });
  expect(load({ "mfa-messages/de.json": { nothing: "x" } })).toThrow(/no message "nothing"/);
  expect(load({}, { MFA_LANGUAGES: "en,nl" })).toThrow(/add mfa-messages\/nl.json/);
  expect(load({}, { MFA_LOGO_FILE: "logo.png" })).toThrow(/logo.png, which is not in/);
});

test.each([
  ["large.png", /larger than 100 KiB/],
  ["text.svg", /neither/],
  ["../text.svg", /outside/],
])("the logo %s is refused", (name, cause) => {
  inFolderWith({ "large.png": Buffer.alloc(102_401), "text.svg": "<html>" });
  process.env.MFA_LOGO_FILE = name;
  expect(readLogo).toThrow(cause);
});

test("any accent gives text at AA, on a button and on either ground", () => {
  const luminance = (colour: string) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => {
      const share = parseInt(colour.slice(1 + 2 * at, 3 + 2 * at), 16) / 255;
      return sum + weight * (share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  const ratio = (a: string, b: string) =>
    Math.max(luminance(a), luminance(b)) / Math.min(luminance(a), luminance(b));
  const property = fc.property(fc.nat(0xffffff), (number) => {
    const accent = `#${number.toString(16).padStart(6, "0")}`;
    const pairs = ["#eef1f6", "#222a39"].map((ground) => ratio(ground, readableOn(ground, accent)));
    expect(Math.min(ratio(accent, textOn(accent)), ...pairs)).toBeGreaterThanOrEqual(4.5);
  });
  fc.assert(property, { seed: 20261224, numRuns: 300 });
});

test("the digits of every script that Intl knows are read", () => {
  for (const numberingSystem of Intl.supportedValuesOf("numberingSystem")) {
    const written = (1234567890).toLocaleString("en", { numberingSystem, useGrouping: false });
    if (/^\p{Nd}+$/u.test(written))
      expect([numberingSystem, latinDigits(written)]).toEqual([numberingSystem, "1234567890"]);
  }
});
