// Mail to users. Each says what to do next, and where.
import type { PolicyStatus } from "../model/policy.js";
import type { Action, AuditEntry, MaskedFactor } from "../model/types/audit.js";
import { ownLabel, plain } from "../model/words.js";
import type { Account } from "../platform/auth/account.js";
import { accountPageUrl, enrolmentUrl } from "../platform/settings/page-urls.js";
import { settings } from "../platform/settings/settings.js";
import { localTime } from "../platform/text/local-time.js";
import { createTranslator, type PlainKey, type Translate } from "../messages/catalogue.js";
import { catalogueFor, chooseLanguage } from "../messages/languages.js";
import { LINK_DAYS } from "../stores/dispute-links.js";
import { appName, compose, type Block, type Message } from "./message.js";

/** The user whom a mail is for. */
export interface Reader {
  tenantId: string | null;
  language: string;
  say: Translate;
}

/** Only their own claim counts. With a caller's language, a thief could make a warning unreadable. */
export async function readerOf(tenantId: string | null, account: Account | null): Promise<Reader> {
  const language = chooseLanguage(account?.locale);
  const contact = settings().MFA_SUPPORT_EMAIL ?? null;
  return {
    tenantId,
    language,
    say: createTranslator(await catalogueFor(language), language, appName(), contact),
  };
}

function mailTo({ language }: Reader, subject: string, blocks: (Block | false)[]): Message {
  return compose(subject, blocks, { language, accent: settings().MFA_ACCENT_COLOR });
}

function kindOf({ say }: Reader, { factorId, phoneNumber }: MaskedFactor): string {
  if (phoneNumber) return say("mail.phone", { number: phoneNumber });
  return say(factorId === "totp" ? "mail.app" : "mail.other");
}

function describe(reader: Reader, factor: MaskedFactor): { method: string } {
  const method = kindOf(reader, factor);
  const label = ownLabel(factor.displayName);
  return { method: label ? reader.say("method.named", { method, name: plain(label) }) : method };
}

function factorLines(
  reader: Reader,
  { action, after, added, removed, details }: AuditEntry,
): string[] {
  const { say } = reader;
  const addition = action === "undoMfaChange" ? "mail.putBack" : "mail.added";
  const lines = [
    action === "redeemRecoveryCode" && say("mail.codeUsed"),
    ...added.map((factor) => say(addition, describe(reader, factor))),
    ...removed.map((factor) => say("mail.removed", describe(reader, factor))),
    after.length === 0 && say("mail.noneLeft"),
    after.length > 0 && Boolean(details.recoveryCodes) && say("mail.codesGone"),
    Boolean(details.passkeysRemoved) && say("mail.passkeysRemoved"),
    Boolean(details.passkeysLeft) && say("recover.passkeys"),
  ].filter((line) => line !== false);
  return lines.length > 0 ? lines : [say("mail.details")];
}

function whatChanged(reader: Reader, entry: AuditEntry): string[] {
  const { say, language } = reader;
  const until = { time: localTime(entry.details.expiresAt ?? entry.time, language) };
  switch (entry.action) {
    case "generateRecoveryCodes":
      return [say("mail.codesNew")];
    case "issueRecoveryCode":
      return [say("mail.codeIssued", until)];
    case "revokeRecoveryCodes":
      return [say("mail.codesGone")];
    case "setExemption":
      return [say("mail.exempt", until)];
    case "lastChance":
      return [say("mail.lastChance", until)];
    default:
      return factorLines(reader, entry);
  }
}

function atEnrolment({ tenantId, language, say }: Reader, lead: string): Block {
  const url = enrolmentUrl(tenantId, language);
  return url ? { lead, url } : `${lead} ${say("mail.inApp")}`;
}

function stepWithoutFactor(reader: Reader, policyStatus: PolicyStatus | null): Block {
  const { say, language } = reader;
  const isBlocking = settings().MFA_ENFORCE === "block";
  const isOverdue = policyStatus?.state === "overdue";
  if (isOverdue && isBlocking) return say("mail.blocked");
  if (isOverdue || !policyStatus?.enrollBy) return atEnrolment(reader, say("mail.setUp"));
  const time = localTime(policyStatus.enrollBy, language);
  return atEnrolment(reader, say(isBlocking ? "mail.setUpOrBlocked" : "mail.setUpBy", { time }));
}

function nextStep(
  reader: Reader,
  { action, after, details }: AuditEntry,
  policyStatus: PolicyStatus | null,
): Block {
  const { say, tenantId, language } = reader;
  if (action === "issueRecoveryCode") {
    const url = accountPageUrl(tenantId, "recover", language);
    return url ? { lead: say("mail.codeByPhone"), url } : say("mail.codeInApp");
  }
  if (after.length === 0 && policyStatus?.state !== "enrolled")
    return stepWithoutFactor(reader, policyStatus);
  if (action === "revokeRecoveryCodes" || details.recoveryCodes)
    return atEnrolment(reader, say("mail.getCodes"));
  return atEnrolment(reader, say(action === "undoMfaChange" ? "mail.check" : "mail.nothingToDo"));
}

function doubt({ say, tenantId, language }: Reader, disputeToken: string | undefined): Block {
  const url = disputeToken && accountPageUrl(tenantId, `not-me/${disputeToken}`, language);
  if (!url) return say("mail.doubt");
  const duration = LINK_DAYS.toLocaleString(language, {
    style: "unit",
    unit: "day",
    unitDisplay: "long",
  });
  return { lead: say("mail.doubtLink", { duration }), url };
}

/** These leave two-step verification as it is, so their mail must not say that it was changed. */
const OWN_SUBJECTS: Partial<Record<Action, PlainKey>> = {
  lastChance: "mail.lastChanceSubject",
  setExemption: "mail.exemptSubject",
  issueRecoveryCode: "mail.codeIssuedSubject",
};

/**
 * The admin's name and reason stay out, because they are for the audit trail. `policyStatus` is the
 * user's current one, if it can be read.
 */
export function userNotice(
  reader: Reader,
  entry: AuditEntry,
  policyStatus: PolicyStatus | null,
  disputeToken: string | undefined,
): Message {
  const { say, language } = reader;
  const isUndo = entry.action === "undoMfaChange";
  const ownSubject = OWN_SUBJECTS[entry.action];
  const change = entry.actor.kind === "user" ? "mail.changed" : "mail.changedByAdmin";
  const signedOut = entry.sessions === "revoked" ? [say("mail.signedOut")] : [];
  return mailTo(
    reader,
    say(ownSubject ?? (isUndo ? "mail.undoneSubject" : "mail.changedSubject")),
    [
      !ownSubject &&
        say(isUndo ? "mail.undone" : change, { time: localTime(entry.time, language) }),
      [...whatChanged(reader, entry), ...signedOut],
      isUndo &&
        entry.after.length > 0 &&
        Boolean(entry.details.recoveryCodes) &&
        atEnrolment(reader, say("mail.check")),
      nextStep(reader, entry, policyStatus),
      doubt(reader, disputeToken),
      say("mail.neverAsk"),
    ],
  );
}

export function disputeClosed(reader: Reader, { time }: AuditEntry): Message {
  const { say, language } = reader;
  return mailTo(reader, say("mail.closedSubject"), [
    say("mail.closed", { time: localTime(time, language) }),
    atEnrolment(reader, say("mail.check")),
    say("mail.closedDoubt"),
    say("mail.neverAsk"),
  ]);
}

export function enrolmentReminder(reader: Reader, enrollBy: number, isVerified: boolean): Message {
  const { say, language } = reader;
  const time = localTime(enrollBy, language);
  const isBlocking = settings().MFA_ENFORCE === "block";
  return mailTo(reader, say("mail.reminderSubject", { time }), [
    say(isBlocking ? "mail.reminderOrBlocked" : "mail.reminder", { time }),
    !isVerified && say("mail.verifyFirst"),
    atEnrolment(reader, say("mail.setItUp")),
    say("mail.neverAsk"),
  ]);
}
