// Whose fault it is when a mail is refused. The stage tells little: some services refuse a recipient
// only after DATA, and others report the sender's quota at RCPT TO.
import { fieldOf } from "../platform/errors.js";

export type Fault =
  | "recipient" // For good. Mail to others may go through.
  | "mailbox" // This recipient's, for now.
  | "sender" // Or the server's: no mail will go through until it is over.
  | "unclear"; // A lasting refusal of this mail, which does not say why.

/** Its message never quotes the underlying error, which can hold a secret URL. */
export class Undelivered extends Error {
  constructor(
    message: string,
    readonly fault: Fault = "sender",
  ) {
    super(message);
  }
}

/** RFC 3463's codes for a destination's address and mailbox. */
const RECIPIENTS_CODE = /^(1\.([12346]|10)|2\.\d+)$/;
const FULL_MAILBOX = /(mailbox|inbox|recipient).{0,30}(full|over quota)/i;
const SENDERS =
  /quota|limit|too many|throttl|relay|authenticat|\bsender\b|\bfrom\W* (address|field)|domain is not verified|suspended|paused/i;
const RECIPIENTS =
  /recipient|mailbox|no such user|user unknown|unknown user|\bto\W* (address|field)|illegal address|suppress/i;

export function faultOf(error: unknown, recipients: string[]): Fault {
  const status = Number(fieldOf(error, "responseCode") ?? 0);
  const stage = fieldOf(error, "command");
  if (status < 400 || status === 421 || (stage !== "RCPT TO" && stage !== "DATA")) return "sender";
  const response = String(fieldOf(error, "response"));
  // An address may hold any word.
  const words = response.replace(/\S+@\S+/g, "");
  const code = /^\d{3}[ -]#?[45]\.(\d+\.\d+)/.exec(response)?.[1] ?? "0.0";
  const theirs = status >= 500 ? "recipient" : "mailbox";
  if (FULL_MAILBOX.test(words)) return theirs;
  if (SENDERS.test(words) || /^(1\.[78]|4\.5|5\.3)$/.test(code)) return "sender";
  if (RECIPIENTS_CODE.test(code)) return theirs;
  // Policy and routing codes are given for one recipient as well as for all.
  if (!/^[016]\./.test(code)) return status >= 500 ? "unclear" : "sender";
  const namesThem =
    RECIPIENTS.test(words) || recipients.some((address) => response.includes(address));
  if (namesThem || stage === "RCPT TO") return theirs;
  return status >= 500 ? "unclear" : "sender";
}
