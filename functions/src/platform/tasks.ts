import { app, tasksEmulatorApp } from "./app.js";
import { fieldOf, messageOf, MfaError } from "./errors.js";
import { digest, type UserRef } from "./keys.js";
import { retry, unavailable, within } from "./retry.js";
import { settings } from "./settings/settings.js";
import { SECOND } from "./time.js";

export type Channel = "mail" | "webhook";

/** Something that staff should hear of at once. */
export interface StaffAlert {
  kind: "staff-changed" | "approval-requested" | "limit-reached" | "change-disputed";
  time: string;
  actor: UserRef & { email: string | null };
  target: (UserRef & { email: string | null }) | null;
  /** Our own words alone. */
  text: string;
  /** What to do if the actor's sign-in was stolen. */
  advice?: string;
  auditId?: string;
  approvalId?: string;
}

/** The task-queue functions, by their exported names, and what each is sent. */
export interface Payloads {
  mfaCoverageTask:
    | { reportId: string; leg: number }
    /** `alert`: one that the command line raised, and could not log. */
    | { relay: true; alert?: StaffAlert }
    | { probe: string };
  mfaReminderTask: { reportId: string; batch: number };
  mfaNoticeTask:
    | { auditId: string }
    | { reportId: string; channel: Channel }
    /** `after`: the time of the message whose quiet period this task has waited out. */
    | { alert: StaffAlert; channel: Channel; after?: string };
}

const LASTING = /permission-denied|not-found|failed-precondition|invalid-|unauthenticated/;

/** Queues a task. Of those with one `identity`, only the first is queued. */
export async function enqueue<Queue extends keyof Payloads>(
  queue: Queue,
  payload: Payloads[Queue],
  deadline: number,
  identity: unknown = payload,
  notBefore?: number,
): Promise<void> {
  const { FIRESTORE_EMULATOR_HOST, CLOUD_TASKS_EMULATOR_HOST } = process.env;
  if (FIRESTORE_EMULATOR_HOST && !CLOUD_TASKS_EMULATOR_HOST) {
    const advice = "start it, and set CLOUD_TASKS_EMULATOR_HOST";
    throw new MfaError("internal", `Emulated Firestore needs the Tasks emulator too: ${advice}.`);
  }
  const { getFunctions } = await import("firebase-admin/functions");
  const name = `locations/${settings().MFA_REGION}/functions/${queue}`;
  const tasks = getFunctions(CLOUD_TASKS_EMULATOR_HOST ? tasksEmulatorApp() : app()).taskQueue(
    name,
  );
  const options = {
    id: digest(identity, ""),
    dispatchDeadlineSeconds: 600,
    ...(notBefore !== undefined && { scheduleTime: new Date(notBefore) }),
  };
  await retry(deadline, async () => {
    try {
      await within(5 * SECOND, "Cloud Tasks", tasks.enqueue(payload, options));
    } catch (error) {
      const code = String(fieldOf(error, "code"));
      if (code === "functions/task-already-exists") return;
      if (!LASTING.test(code)) throw unavailable("Cloud Tasks");
      const refusal = new MfaError("internal", `Cloud Tasks refused ${queue}: ${messageOf(error)}`);
      throw Object.assign(refusal, { cause: error });
    }
  });
}

/** Outside Google Cloud, the SDK must be told whose token a task carries. */
export function canEnqueueLocally(): boolean {
  const { FIRESTORE_EMULATOR_HOST, CLOUD_TASKS_EMULATOR_HOST } = process.env;
  return Boolean(
    FIRESTORE_EMULATOR_HOST ? CLOUD_TASKS_EMULATOR_HOST : settings().MFA_SERVICE_ACCOUNT,
  );
}
