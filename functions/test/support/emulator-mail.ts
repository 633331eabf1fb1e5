// Reads what the emulated functions have sent to scripts/lib/mail-sink.ts, from all test files.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const getPath = (name: string) => join(process.env.TEST_MAIL_DIRECTORY ?? "", name);

function readRecords(name: string): any[] {
  // The last element is empty, or a line that is still being written.
  const lines = readFileSync(getPath(name), "utf8").split("\n").slice(0, -1);
  return lines.map((line) => JSON.parse(line));
}

export const readAllMail = () => readRecords("mail.ndjson");

export const readMailTo = (address: string) =>
  readAllMail().filter(({ recipients }) => recipients.includes(address));

export const readWebhookPosts = (): string[] => readRecords("posts.ndjson").map(({ text }) => text);

/** SMTP resets every connection during `work`. The mail of other test files is retried. */
export async function withSmtpOutage<Result>(work: () => Promise<Result>) {
  writeFileSync(getPath("outage"), "");
  try {
    return await work();
  } finally {
    rmSync(getPath("outage"));
  }
}
