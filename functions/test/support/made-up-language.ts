import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { en } from "../../src/messages/en.js";
import { scratch } from "./cli.js";

/** Every sentence in Greek letters, under Greek's tag so that dates have no Latin letter either. */
export const MADE_UP = Object.fromEntries(
  Object.entries(en).map(([key, sentence]) => [
    key,
    sentence.replace(/\{\w+\}|[a-z]/gi, (found) =>
      found.length > 1 ? found : String.fromCharCode(0x3b1 + (found.charCodeAt(0) % 25)),
    ),
  ]),
);

/** Makes a Functions folder with these files the current one. */
export function inFolderWith(files: Record<string, string | Buffer | object>) {
  const folder = mkdtempSync(join(scratch, "functions-"));
  mkdirSync(join(folder, "mfa-messages"));
  for (const [name, content] of Object.entries(files))
    writeFileSync(
      join(folder, name),
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  jest.spyOn(process, "cwd").mockReturnValue(folder);
  return folder;
}

/** Latin words, but for addresses, codes and names. */
export function englishIn(text: string) {
  const data = /\S+@\S+|http\S+|(\w{4}[- ]){4,}\w{4}|\b(Example|Google|UTC|Deutsch|English)\b/g;
  return text.replace(data, "").match(/[a-z]{2,}/gi) ?? [];
}
