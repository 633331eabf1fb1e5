import { settings } from "../settings/settings.js";

/** `March 1, 2027 at 2:00 AM Pacific Standard Time`, in `MFA_TIME_ZONE`: in UTC a deadline may read as another day. */
export function localTime(time: string | number, language = "en"): string {
  const timeZone = settings().MFA_TIME_ZONE;
  const text = new Date(time).toLocaleString(language, {
    timeZone,
    year: "numeric",
    month: "long",
    day: "numeric",
    hour: "numeric",
    minute: "2-digit",
    timeZoneName: timeZone === "UTC" ? "short" : "long",
  });
  return text.replace(/\s/g, " ");
}
