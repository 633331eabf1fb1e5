// An alert is stored before it is queued, and stays pending until a channel has accepted it.
import type { CollectionReference } from "firebase-admin/firestore";
import {
  collection,
  committed,
  Conflict,
  eachDoc,
  type Expiring,
} from "../platform/firestore/database.js";
import { digest, userKey } from "../platform/keys.js";
import { hasLogService, log, logFailure } from "../platform/log.js";
import { canEnqueueLocally, enqueue, type Channel, type StaffAlert } from "../platform/tasks.js";
import { DAY, HOUR, iso } from "../platform/time.js";
import { RETRY_PERIOD, queueNotice, staffChannels } from "./notice-queue.js";

interface PendingAlertDoc extends Expiring {
  alert: StaffAlert;
  channel: Channel;
  thread: string;
  owed: boolean;
}

export function alertOutbox(): CollectionReference<PendingAlertDoc> {
  return collection<PendingAlertDoc>("mfaOwedAlerts");
}

/** The alerts that may be gathered into one message. A dispute waits for no other. */
export function threadOf({ kind, actor, auditId }: StaffAlert, channel: Channel): string {
  if (kind === "change-disputed") return digest(kind, auditId, channel);
  return digest(kind, userKey(actor), channel);
}

/** A refusal at a limit has no audit entry, and there may be very many. So all within one minute share one alert. */
export function alertId(alert: StaffAlert, channel: Channel): string {
  return digest(threadOf(alert, channel), alert.auditId ?? alert.time.slice(0, 16));
}

async function addToOutbox(alert: StaffAlert, channel: Channel): Promise<void> {
  const doc: PendingAlertDoc = {
    schemaVersion: 1,
    alert,
    channel,
    thread: threadOf(alert, channel),
    owed: true,
    deleteAt: new Date(Date.now() + RETRY_PERIOD + DAY),
  };
  await committed(alertOutbox().doc(alertId(alert, channel)).create(doc)).catch(
    (error: unknown) => {
      if (!(error instanceof Conflict)) throw error;
    },
  );
}

function withAdvice(alert: StaffAlert): StaffAlert {
  const { kind, actor, time } = alert;
  if (
    (kind !== "staff-changed" && kind !== "limit-reached") ||
    (actor.uid === "cli" && !actor.email)
  )
    return alert;
  // The command will be pasted into a shell, and a uid may contain any character.
  const user = /^\w[\w-]*$/.test(actor.uid) ? actor.uid : "THEIR_EMAIL";
  const since = `${iso(Date.parse(time) - HOUR).slice(0, 19)}Z`;
  const command = `npx --no-install mfa-admin contain ${user}${actor.tenantId ? ` --tenant ${actor.tenantId}` : ""} --since ${since} --reason "Stolen sign-in"`;
  return { ...alert, advice: `If this was not really them, run: ${command}` };
}

/** The command line's log goes nowhere, so a deployed function raises the alert. Failing that, the nightly job sends it. */
async function handOver(alert: StaffAlert): Promise<void> {
  for (const channel of staffChannels()) {
    await logFailure("store an alert", addToOutbox(alert, channel));
  }
  if (!canEnqueueLocally()) return;
  const task = enqueue("mfaCoverageTask", { relay: true, alert }, 0, alertId(alert, "mail"));
  await logFailure("queue an alert", task);
}

/** Logs an alert, and queues it for each channel. Nothing that goes wrong here fails a change. */
export async function raiseAlert(given: StaffAlert): Promise<void> {
  // An alert about an audit entry is raised when that entry is relayed.
  if (!hasLogService()) return given.auditId ? undefined : handOver(given);
  const alert = withAdvice(given);
  log("WARNING", "mfa.alert", alert);
  await Promise.all(
    staffChannels().map(async (channel) => {
      await logFailure("store an alert", addToOutbox(alert, channel));
      await logFailure("queue an alert", queueNotice({ alert, channel }, alertId(alert, channel)));
    }),
  );
}

/** For the nightly job. One task sends all of its thread's pending alerts. */
export async function queuePendingAlerts(until: number): Promise<void> {
  const now = Date.now();
  const queued = new Set<string>();
  for await (const doc of eachDoc(alertOutbox().where("owed", "==", true))) {
    if (Date.now() > until) return;
    const { alert, channel, thread } = doc.data();
    if (alert.time < iso(now - RETRY_PERIOD - HOUR)) {
      log("ERROR", "mfa.notice.failed", { alert, channel, givenUp: true });
      await committed(doc.ref.update({ owed: false }));
    } else if (!queued.has(thread) && staffChannels().includes(channel)) {
      queued.add(thread);
      await logFailure(
        "queue an alert",
        queueNotice({ alert, channel }, [doc.id, iso(now).slice(0, 13)]),
      );
    }
  }
}
