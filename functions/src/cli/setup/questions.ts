// What `init` and `deploy` may have to ask.
import { readFileSync } from "node:fs";
import { decode } from "iconv-lite";
import { checkMobileLength } from "../../model/mobile-length.js";
import { parsePhone } from "../../model/phone.js";
import { address, text, type Rule } from "../../platform/settings/rules.js";
import { SMTP_EXAMPLE, smtpUrlProblem } from "../../platform/settings/smtp-url.js";
import { encodingOf, sizeOf } from "../terminal/input-file.js";
import { ask, type Question } from "../terminal/questions.js";

export type Kind = "totp" | "sms";

/** The flags of `init` that its first deploy needs, which may be run much later. */
export interface FirstRun {
  admin?: string;
  phone?: string;
  factors?: Kind[];
}

export function checkedBy(rule: Rule<unknown>): Question["check"] {
  return (answer) => (rule.parse(answer) === undefined ? `It must be ${rule.expects}.` : undefined);
}

export const ADMIN_QUESTION: Question = {
  message: "Who is the first admin? Give the email of an account in your app.",
  flag: "--admin",
  check: checkedBy(address),
};

export const PHONE_QUESTION: Question = {
  message:
    "An admin needs a second factor. What is their mobile number, with + and the country code?",
  flag: "--phone",
  check(answer) {
    const parsed = checkMobileLength(parsePhone(answer, undefined));
    return "problem" in parsed ? parsed.problem : undefined;
  },
};

/** From a file or the environment: on a command line, other users could read it. */
export function givenSecret(name: string, smtpUrlFile: string | undefined): string | undefined {
  if (name !== "MFA_SMTP_URL" || !smtpUrlFile) return process.env[name]?.trim() || undefined;
  sizeOf(smtpUrlFile, 1);
  const bytes = readFileSync(smtpUrlFile);
  return decode(bytes, encodingOf(bytes, smtpUrlFile)).trim();
}

/** The parts are asked for apart, so that nobody has to percent-encode a password. */
async function askSmtpParts(isOptional: boolean): Promise<string> {
  const flag = "--smtp-url-file";
  const server = await ask(
    {
      message: `Your mail service's SMTP server, such as smtp.example.com:465${isOptional ? " (empty for no mail)" : ""}.`,
      flag,
      byDefault: isOptional ? "" : undefined,
      check: checkedBy(text("a host's name, and perhaps a port", /^[a-z\d.-]+(:\d{1,5})?$/i)),
    },
    undefined,
  );
  if (!server) return "";
  const isFilled = (answer: string): string | undefined => (answer ? undefined : "It is needed.");
  const user = await ask({ message: "Its user name.", flag, check: isFilled }, undefined);
  const password = await ask(
    { message: "Its password.", flag, isSecret: true, isVerbatim: true, check: isFilled },
    undefined,
  );
  const address = `${encodeURIComponent(user)}:${encodeURIComponent(password)}@${server}`;
  const beginsInTls = !server.includes(":") || /:2?465$/.test(server);
  return beginsInTls ? `smtps://${address}` : `smtp://${address}`;
}

const WEBHOOK_EXAMPLE = "https://hooks.slack.com/…";

function webhookProblem(url: string): string | undefined {
  const isRight = URL.canParse(url) && /^https?:\/\//.test(url);
  return isRight ? undefined : `It must be a URL such as ${WEBHOOK_EXAMPLE}.`;
}

/** With `optional`, an empty answer is allowed, and `yes` gives it. */
export async function askSecret(
  name: string,
  smtpUrlFile: string | undefined,
  optional?: { yes?: boolean },
): Promise<string> {
  const given = givenSecret(name, smtpUrlFile);
  const flag = `${name} in the environment`;
  if (name !== "MFA_SMTP_URL") {
    const message = `The webhook's URL, such as ${WEBHOOK_EXAMPLE}.`;
    return ask({ message, flag, isSecret: true, check: webhookProblem }, given);
  }
  if (given === undefined && process.stdin.isTTY && !optional?.yes) {
    return askSmtpParts(optional !== undefined);
  }
  const question = {
    message: `Your mail service's SMTP URL, such as ${SMTP_EXAMPLE}.`,
    flag: `--smtp-url-file, or ${flag}`,
    byDefault: optional && given === undefined ? "" : undefined,
    check: smtpUrlProblem,
  };
  return ask(question, given, optional?.yes);
}
