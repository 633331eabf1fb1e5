// Wording that reports, mail, the command line and the pages share. The pages bundle it, so it uses nothing of Node's.
import { traitsOf } from "./actions.js";
import type { Person, Report } from "./types/report.js";
import type { Status } from "./types/status.js";

export function number(value: number): string {
  return value.toLocaleString("en-US");
}

export function counted(value: number, noun: string): string {
  return `${number(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** Rounds down, so that 100% means everyone and a missed target never reads as met. */
export function percent(share: number | null): string {
  return share === null ? "n/a" : `${(Math.floor(share * 1000 + 1e-9) / 10).toFixed(1)}%`;
}

/** Users' text on one line, with nothing that a terminal or a mail header would act on. */
export function plain(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");
}

export function nameOf({ uid, tenantId, email, displayName }: Person): string {
  const address = email ?? uid;
  const name = displayName ? `${displayName} <${address}>` : address;
  return plain(tenantId ? `${name} (tenant ${tenantId})` : name);
}

export function tenantName({
  tenantId,
  displayName,
}: Pick<Person, "tenantId" | "displayName">): string {
  if (tenantId === null) return "The project itself";
  return displayName ? `${plain(displayName)} (${tenantId})` : tenantId;
}

/** In the order in which they are shown. */
export const STATUS_NAMES: Record<Status, string> = {
  enrolled: "Enrolled",
  unenrolled: "Unenrolled",
  exempt: "Exempt",
  federated: "Federated",
  ineligible: "Ineligible",
  disabled: "Disabled",
};

/** Auth wants a name for each factor, so our page sends one of these. They say nothing, and are not shown. */
export const DEFAULT_LABELS = { phone: "Phone", totp: "Authenticator app" };

export function ownLabel(displayName: string | null | undefined): string | null {
  return displayName && !/^(Phone( \d)?|Authenticator app)$/.test(displayName) ? displayName : null;
}

/** For a sentence. `action` may come from an entry's details. */
export function quotedAction(action: string | null | undefined): string {
  return action ? `"${traitsOf(action).name}"` : "a change";
}

const ROLE_NAMES: Record<string, string> = { helpDesk: "help desk" };

/** The roles in an entry's details. */
export function roleWords(roles: string): string {
  return roles
    .split(" ")
    .map((role) => ROLE_NAMES[role] ?? role)
    .join(" and ");
}

/** Whom a report's policy covers. */
export function coveredBy({
  requiredFor,
  requiredClaim,
  requiredByClaim,
}: Report["policy"]): string {
  if (!requiredClaim || !requiredByClaim) return requiredFor;
  const { total, enrolled } = requiredByClaim;
  return `${requiredFor}, and by the claim ${requiredClaim} for ${counted(total, "user")} (${number(enrolled)} enrolled)`;
}
