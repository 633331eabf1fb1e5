import { settings } from "../platform/settings/settings.js";
import { enqueue, type Channel, type Payloads } from "../platform/tasks.js";
import { DAY } from "../platform/time.js";

/** How long mail and alerts are tried for. A mail service may refuse everything for 24 hours. */
export const RETRY_PERIOD = 3 * DAY;

export function firstNoticeState(): "pending" | null {
  return settings().MFA_NOTIFY ? "pending" : null;
}

/** One attempt only, since a change is waiting for it. */
export function queueNotice(payload: Payloads["mfaNoticeTask"], identity?: unknown): Promise<void> {
  return enqueue("mfaNoticeTask", payload, 0, identity);
}

/** Where summaries and alerts go. */
export function staffChannels(): Channel[] {
  const { MFA_NOTIFY, MFA_SUMMARY_TO, MFA_SUMMARY_WEBHOOK } = settings();
  if (!MFA_NOTIFY) return [];
  return [
    ...(MFA_SUMMARY_TO.length > 0 ? ["mail" as const] : []),
    ...(MFA_SUMMARY_WEBHOOK ? ["webhook" as const] : []),
  ];
}
