// Mail and chat messages to staff.
import { alertsFor } from "../coverage/announce.js";
import { renderText } from "../coverage/formats/text.js";
import { redactBlindly } from "../model/redact.js";
import type { AuditEntry } from "../model/types/audit.js";
import type { Report } from "../model/types/report.js";
import { nameOf, percent, plain, quotedAction } from "../model/words.js";
import { pageUrl } from "../platform/settings/page-urls.js";
import type { StaffAlert } from "../platform/tasks.js";
import { localTime } from "../platform/text/local-time.js";
import { appName, compose, type Block, type Message } from "./message.js";

function inConsole(...parts: (string | null)[]): Block | undefined {
  const base = pageUrl("console");
  const path = parts.flatMap((part) => (part ? encodeURIComponent(part) : [])).join("/");
  return base && { lead: "Open it in the console:", url: `${base}#/${path}` };
}

export function reportSummary(report: Report): Message {
  const alerts = alertsFor(report).map(({ text }) => `ALERT: ${plain(text)}`);
  const result = report.status === "failed" ? "report failed" : percent(report.coverage);
  return compose(`${alerts.length > 0 ? "[ALERT] " : ""}${appName()} MFA coverage: ${result}`, [
    ...alerts,
    { laidOut: renderText(report, localTime) },
    inConsole("reports", report.id),
  ]);
}

const ALERT_TITLES: Record<StaffAlert["kind"], string> = {
  "staff-changed": "a member of staff was changed",
  "approval-requested": "a change waits for approval",
  "limit-reached": "an hourly limit was reached",
  "change-disputed": "a user disputes a change",
};

function who(user: StaffAlert["actor"]): string {
  return user.uid === "cli" && user.email === null
    ? "the command line"
    : nameOf({ ...user, displayName: null });
}

function linkFor(approvalId: string | undefined, target: StaffAlert["target"]): Block | undefined {
  if (approvalId) return inConsole("approvals", approvalId);
  return target ? inConsole("users", target.uid, target.tenantId) : inConsole("audit");
}

function describeAlert({
  time,
  actor,
  target,
  text,
  auditId,
  approvalId,
}: StaffAlert): (Block | undefined)[] {
  const facts = [
    `By: ${who(actor)}`,
    target && `User: ${who(target)}`,
    `When: ${localTime(time)}`,
    approvalId ? `Request: ${approvalId}` : auditId && `Audit entry: ${auditId}`,
  ].filter((fact) => typeof fact === "string");
  return [text, { laidOut: facts.join("\n") }, linkFor(approvalId, target)];
}

/** One or more alerts of one kind, from one caller. */
export function staffAlerts(alerts: StaffAlert[]): Message {
  const { kind, advice } = alerts[0] as StaffAlert;
  const times = alerts.length > 1 ? `, ${alerts.length} times` : "";
  return compose(`[ALERT] ${appName()}: ${ALERT_TITLES[kind]}${times} (${kind})`, [
    ...alerts.flatMap(describeAlert),
    advice,
  ]);
}

export function decisionNotice({ actor, target, reason, details }: AuditEntry): Message {
  const isApproved = details.decision === "approve";
  const headline = isApproved ? "approved" : "rejected";
  return compose(`${appName()}: your request was ${headline}`, [
    `${who(actor)} ${headline} your request ${quotedAction(details.action)} for ${who(target)}.`,
    // The requester may be of the help desk.
    reason !== null && `Their note: ${plain(redactBlindly(reason, []))}`,
    isApproved
      ? "Nothing has changed yet. Apply it within 24 hours of your request."
      : "Nothing was changed.",
    inConsole("approvals", details.approvalId ?? null) ?? `Request: ${details.approvalId}`,
  ]);
}
