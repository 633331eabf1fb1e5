// A step is a value: what it does in plain words, and the commands that do it.
import { urlOf, type Google } from "./google.js";
import { gcloud, withRetries } from "./tools.js";

export interface Action {
  /** The command that does the same. */
  shown: string[];
  run(): Promise<unknown>;
}

export interface Step {
  id: string;
  says: string;
  actions: Action[];
}

export function stepOf(id: string, says: string, actions: (Action | false)[]): Step | null {
  const due = actions.filter((action) => action !== false);
  return due.length > 0 ? { id, says, actions: due } : null;
}

export function byGcloud({ projectId }: Google, ...args: string[]): Action {
  const all = [...args, "--project", projectId];
  return { shown: ["gcloud", ...all], run: () => withRetries(() => gcloud(all)) };
}

/** Replaces the named fields of Auth's or a tenant's settings, and no other. */
export function byPatch(google: Google, resource: string, fields: object): Action {
  const path = `v2/${resource}?updateMask=${Object.keys(fields).join()}`;
  const headers = [
    "Authorization: Bearer $(gcloud auth print-access-token)",
    `X-Goog-User-Project: ${google.projectId}`,
    "Content-Type: application/json",
  ];
  return {
    shown: [
      "curl",
      "-X",
      "PATCH",
      urlOf("identitytoolkit", path),
      ...headers.flatMap((header) => ["-H", header]),
      "-d",
      JSON.stringify(fields),
    ],
    run: () => google.send("identitytoolkit", "PATCH", path, fields),
  };
}

/** As it would be typed into a POSIX shell. */
export function asTyped(words: string[]): string {
  const quoted = (word: string): string =>
    word.startsWith("Authorization: Bearer $(")
      ? `"${word}"`
      : `'${word.replaceAll("'", "'\\''")}'`;
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : quoted(word))).join(" ");
}
