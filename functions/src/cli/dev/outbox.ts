// Takes the mail and the webhook posts of the emulated functions, and prints them.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { note } from "../terminal/io.js";
import { HOST } from "./ports.js";

interface Posted {
  /** Absent from a webhook's post. */
  to?: string[];
  subject?: string;
  text: string;
}

function show({ to, subject, text }: Posted): void {
  note("");
  note(to ? `Mail to ${to.join(", ")}: ${subject}` : "Post to the webhook:");
  for (const line of text.trimEnd().split("\n")) note(`  | ${line}`);
}

/** Resolves to its URL, which stands in for each secret address. */
export async function openOutbox(): Promise<string> {
  const server = createServer((request, response) => {
    json(request)
      .then((posted) => show(posted as Posted))
      .catch(() => void (response.statusCode = 400))
      .finally(() => response.end());
  });
  await once(server.listen(0, HOST).unref(), "listening");
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}
