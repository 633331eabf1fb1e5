import { onSchedule } from "firebase-functions/v2/scheduler";
import { settings } from "../platform/settings/settings.js";
import { isolated, ownOptions } from "./options.js";

export const nightlyCoverageReport = isolated(
  onSchedule(
    {
      ...ownOptions(),
      schedule: settings().MFA_SCHEDULE,
      timeZone: settings().MFA_TIME_ZONE,
      timeoutSeconds: 540,
      retryCount: 5,
      minBackoffSeconds: 60,
    },
    async (event) => (await import("../nightly/round.js")).nightly(event.scheduleTime),
  ),
);
