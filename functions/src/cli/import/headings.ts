// What a heading says. Every word of it counts, in brackets too.

/** In brackets, these say how to fill a column in, and not what it holds. */
const HINT = /^\s*(e\.?g\b|e\.?164|example|must be|format|required|optional)|^\P{L}*$/u;

/** Its words outside brackets, and then those of each bracket: in lower case, letters and digits only. */
export function partsOf(heading: string): string[] {
  const text = heading.slice(0, 200).normalize("NFKC").toLowerCase();
  const brackets = /[[({]([^\])}]*)[\])}]?/g;
  const inner = [...text.matchAll(brackets)].map(([, words = ""]) => words);
  const outer = text.replace(brackets, "").replace(/\b(required|optional)\b/g, "");
  return [outer, ...inner.filter((words) => !HINT.test(words))]
    .map((part) => part.replace(/[^\p{L}\d]/gu, ""))
    .filter(Boolean);
}

/** Whether any part of the heading matches. */
export function mentions(heading: string, pattern: RegExp): boolean {
  return partsOf(heading).some((part) => pattern.test(part));
}

/**
 * Whether all of the heading is one of these names. `Email (work)` is read as "work email", and
 * Entra's `Mobile phone [mobile]` says one thing twice.
 */
export function isNamed(heading: string, names: RegExp[]): boolean {
  const parts = partsOf(heading);
  const isKnown = (text: string): boolean => names.some((name) => name.test(text));
  return parts.length > 0 && (parts.every(isKnown) || isKnown(parts.toReversed().join("")));
}

export function placesWhere(headings: string[], test: (heading: string) => boolean): number[] {
  return headings.flatMap((heading, at) => (test(heading) ? at : []));
}

/** The columns that a flag's value stands for. */
export function placesNamed(headings: string[], wanted: string): number[] {
  const plain = (text: string): string => text.normalize("NFKC").trim().toLowerCase();
  const exact = placesWhere(headings, (heading) => plain(heading) === plain(wanted));
  if (exact.length > 0) return exact;
  // Any column also goes by its place.
  const place = Number(/^#(\d+)$/.exec(wanted)?.[1]) - 1;
  if (headings[place] !== undefined) return [place];
  const parts = partsOf(wanted);
  return placesWhere(
    headings,
    (heading) => parts.length > 0 && parts.every((part) => partsOf(heading).includes(part)),
  );
}

export function listed(headings: string[]): string {
  const shown = headings
    .filter(Boolean)
    .slice(0, 60)
    .map((heading) => `"${heading.slice(0, 60)}"`);
  return shown.join(", ") + (headings.length > 60 ? " and more" : "");
}

/** What a flag calls a column: its heading, or else its place, as in `#3`. */
export function flagValueFor(headings: string[], at: number): string {
  const heading = headings[at] ?? "";
  const isUsable =
    heading !== "" &&
    heading.length <= 60 &&
    headings.indexOf(heading) === headings.lastIndexOf(heading);
  return isUsable ? heading : `#${at + 1}`;
}

/** The only headings under which a column supplies the country by itself. docs/import.md lists them. */
export const COUNTRY_HEADINGS = [
  ...["Country", "Country code", "Country/Region", "Country or region", "Phone code"],
  ...["Dial code", "Dialling code", "Dialing code", "Calling code"],
  ...["Land", "Ländercode", "Ländervorwahl", "Landesvorwahl"],
  ...["País", "Pais", "Código de país", "Código do país", "DDI"],
  ...["Pays", "Code pays", "Indicatif pays"],
  ...["国", "国名", "国コード", "国番号"],
  ...["الدولة", "البلد", "رمز الدولة"],
];

const COUNTRY_KEYS = new Set(COUNTRY_HEADINGS.map((heading) => partsOf(heading).join()));

export function isCountryHeading(heading: string): boolean {
  const parts = partsOf(heading);
  return parts.length > 0 && parts.every((part) => COUNTRY_KEYS.has(part));
}
