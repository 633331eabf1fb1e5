// What a catalogue is, and how a message is filled in. It imports only types, so the pages can bundle it.
import type { en } from "./en.js";

type English = typeof en;

export type Key = keyof English;
export type Catalogue = Record<Key, string>;

type NamesIn<Text> = Text extends `${string}{${infer Name}}${infer Rest}`
  ? Name | NamesIn<Rest>
  : never;
type OwnNames<K extends Key> = Exclude<NamesIn<English[K]>, "app" | "support">;

/** The values that a message needs, as a function's last arguments. */
export type Values<K extends Key, Value> = [OwnNames<K>] extends [never]
  ? []
  : [values: Record<OwnNames<K>, Value>];

/** A message that needs no values. */
export type PlainKey = { [K in Key]: [OwnNames<K>] extends [never] ? K : never }[Key];

export type Translate = <K extends Key>(key: K, ...values: Values<K, string>) => string;

const PLACEHOLDER = /\{([^{}]*)\}/;

export function placeholdersIn(template: string): string[] {
  return template.split(PLACEHOLDER).filter((_, at) => at % 2 === 1);
}

/** The message's own text, with `valueOf` each placeholder between. */
export function fill<Value>(
  template: string,
  valueOf: (name: string) => Value,
): (string | Value)[] {
  return template.split(PLACEHOLDER).map((part, at) => (at % 2 === 1 ? valueOf(part) : part));
}

export function directionOf(language: string): "ltr" | "rtl" {
  const { script = "" } = new Intl.Locale(language).maximize();
  return ["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm"].includes(script) ? "rtl" : "ltr";
}

/** Right to left, a number or an address would be shown in pieces unless it is set apart. */
function setApart(value: string): string {
  return `\u2068${value}\u2069`;
}

export function createTranslator(
  catalogue: Catalogue,
  language: string,
  app: string,
  contact: string | null,
): Translate {
  const isRightToLeft = directionOf(language) === "rtl";
  const say = (key: Key, values: Record<string, string> = {}): string => {
    const valueOf = (name: string): string => {
      if (name === "app") return app;
      if (name !== "support") return values[name] ?? "";
      return contact ?? (key === "support" ? app : say("support"));
    };
    return fill(catalogue[key], (name) =>
      isRightToLeft ? setApart(valueOf(name)) : valueOf(name),
    ).join("");
  };
  return say;
}
