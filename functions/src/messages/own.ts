// An app's own messages, in mfa-messages/<language>.json of the Functions folder.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { plain } from "../model/words.js";
import { messageOf } from "../platform/errors.js";
import {
  findLanguage,
  isLanguageTag,
  layersFor,
  SHIPPED_LANGUAGES,
} from "../platform/settings/languages.js";
import { settings } from "../platform/settings/settings.js";
import { placeholdersIn, type Catalogue, type Key } from "./catalogue.js";
import { en } from "./en.js";

const FOLDER = "mfa-messages";

/** These may stand in any message, and a translation may leave them out. */
const OPTIONAL = ["app", "support"];

interface MessageFile {
  messages: Partial<Catalogue>;
  /** About the messages that were left out, so that ours are used. */
  warnings: string[];
}

/** Translators' tools often nest keys, as in `{ "home": { "title": "…" } }`. */
function flatten(value: unknown, key: string, depth = 0): [key: string, value: unknown][] {
  const isGroup = typeof value === "object" && value !== null && !Array.isArray(value);
  if (!isGroup || depth > 2) return [[key, value]];
  return Object.entries(value).flatMap(([name, inner]) =>
    flatten(inner, key ? `${key}.${name}` : name, depth + 1),
  );
}

function isUntranslated(template: unknown): boolean {
  return template === null || (typeof template === "string" && template.trim() === "");
}

/** A fault that stops the functions from loading. */
function errorIn(key: string, template: unknown): string | undefined {
  if (!Object.hasOwn(en, key)) return `There is no message ${JSON.stringify(key)}.`;
  if (isUntranslated(template)) return undefined;
  if (typeof template !== "string") return `${key} must be text.`;
  if (template.includes("\ufffd")) return `${key} has a damaged letter. Save the file as UTF-8.`;
  const known = [...OPTIONAL, ...placeholdersIn(en[key as Key])];
  const unknown = placeholdersIn(template).find((name) => !known.includes(name.trim()));
  return unknown === undefined ? undefined : `${key} has no placeholder {${unknown}}.`;
}

/** A fault for which our own message is used instead. */
function warningAbout(key: Key, template: string): string | undefined {
  const used = placeholdersIn(template);
  if (/\{\{|\}\}/.test(template) || used.some((name) => name !== name.trim())) {
    return `${key} must write each placeholder in single braces, as in {app}.`;
  }
  const lost = placeholdersIn(en[key]).find(
    (name) => !OPTIONAL.includes(name) && !used.includes(name),
  );
  return lost && `${key} has lost the placeholder {${lost}}.`;
}

function readFile(name: string, root: string): MessageFile {
  const wrong = (cause: string): Error => new Error(`Wrong setting: ${FOLDER}/${name}: ${cause}`);
  const text = readFileSync(join(root, FOLDER, name), "utf8").replace(/^\ufeff/, "");
  if (text.includes("\0")) throw wrong("It is saved as UTF-16. Save it as UTF-8.");
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw wrong(`It is not valid JSON. ${plain(messageOf(error))}`);
  }
  if (typeof content !== "object" || content === null || Array.isArray(content)) {
    throw wrong('It must be an object, such as { "home.title": "…" }.');
  }
  const entries = flatten(content, "");
  const errors = entries.flatMap(([key, template]) => errorIn(key, template) ?? []);
  if (errors.length > 0) throw wrong(errors.join(" "));

  const file: MessageFile = { messages: {}, warnings: [] };
  for (const [key, template] of entries as [Key, string][]) {
    if (isUntranslated(template)) continue;
    const warning = warningAbout(key, template);
    if (warning) file.warnings.push(`${FOLDER}/${name}: ${warning} Our own text is used instead.`);
    // A message may become a mail's subject.
    else file.messages[key] = template.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");
  }
  return file;
}

function namesInFolder(root: string): string[] {
  const folder = join(root, FOLDER);
  return existsSync(folder) ? readdirSync(folder).filter((name) => !name.startsWith(".")) : [];
}

function isJson(name: string): boolean {
  return /\.json$/i.test(name);
}

function tagOf(fileName: string): string {
  return fileName.slice(0, -".json".length);
}

/** The files for `pt` first, and then those for `pt-BR`. */
function filesFor(language: string, root: string): string[] {
  const names = namesInFolder(root).filter(isJson);
  if (names.length === 0) return [];
  const tags = layersFor(language, names.map(tagOf));
  return tags.flatMap((tag) => names.filter((name) => tagOf(name) === tag));
}

export function appMessages(language: string): Partial<Catalogue>[] {
  const root = process.cwd();
  return filesFor(language, root).map((name) => readFile(name, root).messages);
}

function whyUnused(name: string): string {
  if (!isJson(name) || !isLanguageTag(tagOf(name)))
    return "Name it after a language, as in pt-BR.json.";
  return `Add ${tagOf(name).replaceAll("_", "-")} to MFA_LANGUAGES.`;
}

/** Throws at what would otherwise show only in some user's mail. Returns warnings about the rest. */
export function checkAppMessages(root = process.cwd()): string[] {
  const names = namesInFolder(root);
  const warnings = names.filter(isJson).flatMap((name) => readFile(name, root).warnings);
  const { MFA_LANGUAGES } = settings();
  const tags = names.filter(isJson).map(tagOf);
  for (const language of MFA_LANGUAGES) {
    // An exact match needs no look-up, which would load the locale data at every cold start.
    const isShipped = SHIPPED_LANGUAGES.some((shipped) => shipped === language);
    if (
      isShipped ||
      findLanguage(language, [...SHIPPED_LANGUAGES]) ||
      filesFor(language, root).length > 0
    )
      continue;
    // Releases up to 1.3.0 served such a file whatever its script, so this must still load.
    if (tags.some((tag) => language.toLowerCase().startsWith(`${tag.toLowerCase()}-`))) {
      warnings.push(
        `No file in ${FOLDER}/ is in the script of ${language}, so its readers get English. Add ${language}.json.`,
      );
      continue;
    }
    throw new Error(
      `Wrong setting: MFA_LANGUAGES has ${language}. We ship ${SHIPPED_LANGUAGES.join(", ")}; for another, add ${FOLDER}/${language}.json.`,
    );
  }
  const used = MFA_LANGUAGES.flatMap((language) => filesFor(language, root));
  const unused = names.filter((name) => !used.includes(name));
  return [
    ...warnings,
    ...unused.map((name) => `${FOLDER}/${name} is not used. ${whyUnused(name)}`),
  ];
}
