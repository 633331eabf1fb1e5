import { write } from "firebase-functions/logger";
import { fieldOf, messageOf } from "./errors.js";
import { maskText } from "./text/mask.js";

/** Event names are part of the public interface: people build log-based alerts on them. */
export const LOG_EVENTS = [
  "mfa.audit",
  "mfa.refused",
  "mfa.read",
  "mfa.alert",
  "mfa.error",
  "mfa.unfinished",
  "mfa.settings.unknown",
  "mfa.messages.unused",
  "mfa.coverage.summary",
  "mfa.coverage.alert",
  "mfa.notice.failed",
  "mfa.reminder.failed",
  "mfa.signIn.blocked",
] as const;

export interface LogEntry {
  severity: "INFO" | "WARNING" | "ERROR";
  /** Always the event's name. Users' text goes into fields, where it can't forge a line. */
  message: string;
  event: (typeof LOG_EVENTS)[number];
  [field: string]: unknown;
}

let sink: (entry: LogEntry) => void = write;

let isKept = true;

/** The command line keeps its standard output for results, and its log reaches no log service. */
export function redirectLog(to: (entry: LogEntry) => void, { kept = true } = {}): void {
  sink = to;
  isKept = kept;
}

/** If not, what must be logged is marked in Firestore, for a deployed function to relay. */
export function hasLogService(): boolean {
  return isKept;
}

export function log(
  severity: LogEntry["severity"],
  event: LogEntry["event"],
  fields: object,
): void {
  sink({ ...fields, severity, message: event, event });
}

export function describeError(error: unknown): { error: string; stack?: string } {
  const stack = fieldOf(error, "stack");
  return {
    error: maskText(messageOf(error)),
    ...(typeof stack === "string" && { stack: maskText(stack) }),
  };
}

/** For follow-up work whose failure must not hide the result of the main job. */
export async function logFailure(what: string, work: Promise<unknown>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    log("ERROR", "mfa.unfinished", { what, error: describeError(error).error });
    return false;
  }
}
