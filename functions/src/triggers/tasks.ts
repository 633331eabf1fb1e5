// The task queues. Those for mail are deployed only when their setting is on.
import { onTaskDispatched, type TaskQueueFunction } from "firebase-functions/v2/tasks";
import { sendsReminders } from "../model/reminders.js";
import { settings } from "../platform/settings/settings.js";
import type { Payloads } from "../platform/tasks.js";
import { isolated, ownOptions, retries } from "./options.js";

const SCAN_ATTEMPTS = 8;

export const mfaCoverageTask = isolated(
  onTaskDispatched<Payloads["mfaCoverageTask"]>(
    {
      ...ownOptions(),
      timeoutSeconds: 540,
      memory: "1GiB",
      concurrency: 1,
      retryConfig: retries(SCAN_ATTEMPTS, 300),
    },
    async ({ data, retryCount }) =>
      (await import("../nightly/round.js")).scanTask(data, (retryCount ?? 0) >= SCAN_ATTEMPTS - 1),
  ),
);

export function noticeTask(): TaskQueueFunction<Payloads["mfaNoticeTask"]> | undefined {
  const { MFA_NOTIFY, MFA_SUMMARY_WEBHOOK } = settings();
  if (!MFA_NOTIFY) return undefined;
  const attempts = 20;
  const task = onTaskDispatched<Payloads["mfaNoticeTask"]>(
    {
      ...ownOptions(),
      timeoutSeconds: 120,
      secrets: ["MFA_SMTP_URL", ...(MFA_SUMMARY_WEBHOOK ? ["MFA_WEBHOOK_URL"] : [])],
      retryConfig: retries(attempts, 3600),
      rateLimits: { maxConcurrentDispatches: 10 },
    },
    async ({ data, retryCount }) => {
      const { deliver } = await import("../notify/deliver.js");
      await deliver(data, (retryCount ?? 0) >= attempts - 1);
    },
  );
  return isolated(task, true);
}

/** A queue of its own, so that no security notice waits behind reminders. */
export function reminderTask(): TaskQueueFunction<Payloads["mfaReminderTask"]> | undefined {
  if (!sendsReminders(settings())) return undefined;
  const task = onTaskDispatched<Payloads["mfaReminderTask"]>(
    {
      ...ownOptions(),
      timeoutSeconds: 540,
      secrets: ["MFA_SMTP_URL"],
      retryConfig: retries(20, 3600),
      rateLimits: { maxConcurrentDispatches: 2 },
    },
    async ({ data }) => (await import("../notify/remind.js")).sendReminders(data),
  );
  return isolated(task, true);
}
