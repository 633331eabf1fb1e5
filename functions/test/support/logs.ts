import { redirectLog, type LogEntry } from "../../src/platform/log.js";

/** What the functions have logged during this test. */
export const logs: LogEntry[] = [];

export function captureLogs() {
  redirectLog((entry) => logs.push(entry));
}
