export const SHIPPED_LANGUAGES = ["en", "de", "es", "fr", "pt", "ja", "ar"] as const;

interface Tag {
  /** In its canonical form, such as `he-IL` for `iw_IL`. */
  name: string;
  language: string;
  /** The one that the tag names, or else the likely one. */
  script: string | undefined;
  region: string | undefined;
}

/** `Intl.Locale` knows the old codes that Android sends, such as `iw`, `in` and `tl`. */
function parseTag(text: string): Tag | undefined {
  try {
    // Java writes a script last, as in zh_TW_#Hant. POSIX adds an encoding, as in de_DE.UTF-8.
    const tag = text
      .trim()
      .replaceAll("_", "-")
      .replace(/[.@].*/, "");
    const locale = new Intl.Locale(tag.replace(/^(\w+)(-\w+)?-+#(\w{4})\b.*/, "$1-$3$2"));
    // Bokmål is what people mean by Norwegian.
    const language = locale.language === "no" ? "nb" : locale.language;
    const name = locale.baseName.replace(locale.language, language);
    return { name, language, script: locale.maximize().script, region: locale.region };
  } catch {
    return undefined;
  }
}

export function isLanguageTag(text: string): boolean {
  return parseTag(text) !== undefined;
}

/** The tags that a reader of `wanted` can read, the best first. They have its language and its script. */
function readableBy(
  wanted: Tag | undefined,
  tags: string[],
): { tag: string; isOfOtherRegion: boolean }[] {
  const ranked = tags.flatMap((tag) => {
    const parsed = parseTag(tag);
    if (!wanted || parsed?.language !== wanted.language || parsed.script !== wanted.script)
      return [];
    const isOfOtherRegion = parsed.region !== undefined && parsed.region !== wanted.region;
    const closeness = [
      parsed.name === wanted.name,
      !isOfOtherRegion,
      parsed.region !== undefined && !isOfOtherRegion,
    ];
    return { tag, isOfOtherRegion, rank: closeness.filter(Boolean).length };
  });
  return ranked.sort((a, b) => b.rank - a.rank);
}

/** `pt_BR` finds `pt-BR` if that is offered, then `pt`, and then `pt-PT`. `zh-TW` never finds `zh-CN`. */
export function findLanguage(wanted: string, offered: string[]): string | undefined {
  return readableBy(parseTag(wanted), offered)[0]?.tag;
}

/** The tags whose messages apply to `language`, each overriding the one before: `pt`, then `pt-BR`. */
export function layersFor(language: string, tags: string[]): string[] {
  const readable = readableBy(parseTag(language), tags);
  const own = readable.filter(({ isOfOtherRegion }) => !isOfOtherRegion);
  return own.map(({ tag }) => tag).reverse();
}
