import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The examples of a page under docs/ whose first line is a comment that names their file. */
export function examplesIn(page: string): Record<string, string> {
  const text = readFileSync(join(__dirname, "../../../docs", page), "utf8");
  const blocks = text.matchAll(/^```\w*\n(\/[/*] ([\w./-]+\.\w+)\b.*\n[^]*?)^```$/gm);
  return Object.fromEntries([...blocks].map(([, content, name]) => [name, content]));
}

/** The rules of docs/your-app.md, with the printed functions pasted in. */
export function exampleRules(printed: string) {
  const example = examplesIn("your-app.md")["firestore.rules"];
  return example.replace(/\/\/ Paste the output.*/, () => printed);
}
