import { createTransport } from "nodemailer";
import { app } from "../platform/app.js";
import { fieldOf } from "../platform/errors.js";
import { settings, type SECRETS } from "../platform/settings/settings.js";
import { smtpUrlProblem } from "../platform/settings/smtp-url.js";
import { SECOND } from "../platform/time.js";
import { appName, type Message } from "./message.js";
import { faultOf, Undelivered } from "./refusals.js";

const PATIENCE = 15 * SECOND;

function secretUrl(name: (typeof SECRETS)[number], protocol: RegExp): URL {
  const value = process.env[name]?.trim() ?? "";
  if (URL.canParse(value) && protocol.test(new URL(value).protocol)) return new URL(value);
  throw new Undelivered(`The secret ${name} is not set, or is not a URL of the right kind.`);
}

/** One mailbox, with nothing in it that could name a second or begin a header. No mail reaches `.invalid`. */
export function isMailbox(address: string): boolean {
  const isOne = /^[^\s\p{Cc}<>()[\]\\,;:"@]+@[^\s\p{Cc}<>()[\]\\,;:"@]+$/u.test(address);
  return isOne && !/\.invalid$/i.test(address);
}

function sender(): string {
  const { MFA_MAIL_FROM, MFA_SUPPORT_EMAIL } = settings();
  return MFA_MAIL_FROM ?? MFA_SUPPORT_EMAIL ?? `noreply@${app().options.projectId}.firebaseapp.com`;
}

export function senderDomain(): string {
  return sender().slice(sender().lastIndexOf("@") + 1);
}

export type SendMail = (recipients: string[], message: Message) => Promise<void>;

function refusal(error: unknown, recipients: string[]): Undelivered {
  const status = Number(fieldOf(error, "responseCode") ?? 0);
  const cause = `${String(fieldOf(error, "code"))}${status ? ` ${status}` : ""}`;
  const advice =
    fieldOf(error, "code") === "ETLS"
      ? " It did not start TLS. Use an smtps:// URL or, to send in plain text, add ?requireTLS=false to MFA_SMTP_URL."
      : "";
  return new Undelivered(
    `The SMTP server did not take the mail (${cause}).${advice}`,
    faultOf(error, recipients),
  );
}

/** On the emulators, `mfa-admin dev` gives its own address in place of an SMTP server's. */
function outboxUrl(): string | undefined {
  const { FUNCTIONS_EMULATOR, MFA_SMTP_URL = "" } = process.env;
  const isOutbox = FUNCTIONS_EMULATOR === "true" && MFA_SMTP_URL.startsWith("http://127.0.0.1:");
  return isOutbox ? MFA_SMTP_URL : undefined;
}

function toOutbox(url: string): SendMail {
  return async (to, { subject, text }) => {
    await fetch(url, { method: "POST", body: JSON.stringify({ to, subject, text }) });
  };
}

/** Without `requireTLS`, nodemailer sends the password and the mail in plain text if STARTTLS is not offered. */
function needsTls({ hostname, password, searchParams }: URL): boolean {
  const isLoopback = /^(localhost|127(\.\d+){3}|\[::1\])$/i.test(hostname);
  // nodemailer also takes credentials from the query.
  return !isLoopback || password !== "" || searchParams.has("auth.pass");
}

/** All that `work` sends goes over one connection, for as long as the server keeps it. */
export async function withMailer<Result>(
  work: (send: SendMail) => Promise<Result>,
): Promise<Result> {
  const outbox = outboxUrl();
  if (outbox) return work(toOutbox(outbox));
  const problem = smtpUrlProblem(process.env.MFA_SMTP_URL?.trim() ?? "");
  if (problem)
    throw new Undelivered(`The secret MFA_SMTP_URL is not set, or not right. ${problem}`);
  const url = secretUrl("MFA_SMTP_URL", /^smtps?:$/);
  const defaults = {
    connectionTimeout: PATIENCE,
    greetingTimeout: PATIENCE,
    socketTimeout: PATIENCE,
    // The greeting. Some relays drop nodemailer's own, which is [127.0.0.1].
    name: senderDomain(),
    requireTLS: needsTls(url),
    pool: true,
    maxConnections: 1,
    maxRequeues: 0,
  };
  for (const [option, value] of Object.entries(defaults))
    if (!url.searchParams.has(option)) url.searchParams.set(option, String(value));
  const transport = createTransport(url.href);
  const send: SendMail = async (recipients, message) => {
    const { rejectedErrors = [] } = await transport
      .sendMail({
        ...message,
        from: { name: appName(), address: sender() },
        // As objects, since a string would be parsed as a list of addresses.
        to: recipients.map((address) => ({ name: "", address })),
        replyTo: settings().MFA_SUPPORT_EMAIL,
        headers: { "Auto-Submitted": "auto-generated" },
      })
      .catch((error: unknown) => {
        throw refusal(error, recipients);
      });
    // A quota may run out between two recipients. Then twice for some is better than never for others.
    const cutShort = rejectedErrors.find((error) => faultOf(error, recipients) === "sender");
    if (cutShort) throw refusal(cutShort, recipients);
  };
  try {
    return await work(send);
  } finally {
    transport.close();
  }
}

export const sendMail: SendMail = (recipients, message) =>
  withMailer((send) => send(recipients, message));

/** Slack reads `<…>` as a link or a mention, and a fence as the end of the block. */
function forSlack(text: string): string {
  const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "`": "'" };
  return text.replace(/[&<>`]/g, (character) => entities[character] ?? character);
}

export async function postWebhook({ subject, text }: Message): Promise<void> {
  const url = secretUrl("MFA_WEBHOOK_URL", /^https?:$/);
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ text: `${forSlack(subject)}\n\`\`\`\n${forSlack(text)}\`\`\`` }),
    redirect: "error",
    signal: AbortSignal.timeout(PATIENCE),
  }).catch(() => null);
  await response?.body?.cancel();
  if (!response?.ok)
    throw new Undelivered(`The webhook failed (${response?.status ?? "no answer"}).`);
}
