// Pages through an export or a search, as a client would: over HTTP, through `mfaAdmin`.
import { once } from "node:events";
import type { Server } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { mfaAdmin } from "../../src/index.js";
import { redirectLog } from "../../src/platform/log.js";
import { benchUser } from "../users.js";
import { startMeasuring } from "./result.js";

interface Express {
  use(handler: unknown): Express;
  listen(port: number, host: string): Server;
}

interface Page {
  content?: string;
  users?: unknown[];
  pageToken?: string;
}

/** An admin's token, unsigned as the Auth emulator's are. */
function token(): string {
  const aud = process.env.GCLOUD_PROJECT;
  const now = Math.floor(Date.now() / 1000);
  const claims = {
    aud,
    iss: `https://securetoken.google.com/${aud}`,
    sub: benchUser(0).localId,
    iat: now,
    exp: now + 3600,
    auth_time: now,
    admin: true,
    firebase: { sign_in_second_factor: "phone" },
  };
  return [{ alg: "none" }, claims]
    .map((part) => `${Buffer.from(JSON.stringify(part)).toString("base64url")}.`)
    .join("");
}

async function main(): Promise<void> {
  const express = createRequire(require.resolve("firebase-functions"))(
    "express",
  ) as (() => Express) & { json(): unknown };
  const server = express().use(express.json()).use(mfaAdmin).listen(0, "127.0.0.1");
  await once(server, "listening");
  redirectLog((entry) => entry.severity === "ERROR" && console.error(entry));
  const [kind, query] = process.argv.slice(2);
  const [name, input] =
    kind === "csv" ? ["exportCoverageReport", { format: "csv" }] : ["findMfaUsers", { query }];

  const counts = startMeasuring();
  if (kind === "csv") counts.users--; // The headings.
  let pageToken: string | undefined;
  do {
    const response = await fetch(`http://127.0.0.1:${(server.address() as AddressInfo).port}`, {
      method: "POST",
      headers: { "content-type": "application/json", authorization: `Bearer ${token()}` },
      body: JSON.stringify({ data: { name, input: { ...input, pageToken } } }),
    });
    if (!response.ok) throw new Error(await response.text());
    const { result } = (await response.json()) as { result: Page };
    counts.users += result.users?.length ?? (result.content ?? "").split("\n").length - 1;
    counts.calls = (counts.calls ?? 0) + 1;
    pageToken = result.pageToken;
  } while (pageToken);
  process.exit();
}

void main();
