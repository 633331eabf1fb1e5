/** Letters that have no accent to take off, as people without the key type them. */
const PLAIN: Record<string, string> = {
  Ø: "O",
  Ł: "L",
  Đ: "D",
  Ð: "D",
  Þ: "TH",
  Æ: "AE",
  Œ: "OE",
  ẞ: "SS",
  "’": "'",
};

/** Text as search compares it: without accents, and in upper case, since a letter's lower case can depend on its neighbours. */
export function fold(text: string): string {
  if (!/[^ -~\n]/.test(text)) return text.toUpperCase();
  return text
    .normalize("NFKD")
    .toUpperCase()
    .replace(/\p{Mn}/gu, "")
    .replace(/[ØŁĐÐÞÆŒẞ’]/g, (letter) => PLAIN[letter] ?? letter);
}
