// Whether the schedule has failed to start a report.
import { firstMissed } from "../model/schedule.js";
import type { Report } from "../model/types/report.js";
import { settings } from "../platform/settings/settings.js";
import { isoOrNull } from "../platform/time.js";

/** The first scheduled time between the report `last` and `now` at which no report ran, if any. */
export function missedSince(last: Report | undefined, now: number): string | null {
  if (!last?.scheduledFor) return null;
  const since = Date.parse(last.scheduledFor);
  const { MFA_SCHEDULE: text, MFA_TIME_ZONE: timeZone } = settings();
  // If the schedule has been changed meanwhile, only a time that both would have fired by counts.
  const earlier = {
    text: last.settings?.MFA_SCHEDULE ?? text,
    timeZone: last.settings?.MFA_TIME_ZONE ?? timeZone,
  };
  if (firstMissed(earlier, since, now) === null) return null;
  return isoOrNull(firstMissed({ text, timeZone }, since, now));
}
