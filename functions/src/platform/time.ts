export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const TWO_DIGITS = Array.from({ length: 100 }, (_, n) => String(n).padStart(2, "0"));

/** The date of each day that has been asked for. */
const DATES = new Map<number, string>();
/** From 1970 to 2099. */
const KEPT_DAYS = 47_482;

/** What `toISOString` gives, in a fraction of its time: an export writes three times for each user. */
export function iso(ms: number): string {
  const day = Math.floor(ms / DAY);
  if (!(day >= 0 && day < KEPT_DAYS && Number.isInteger(ms))) return new Date(ms).toISOString();
  let date = DATES.get(day);
  if (!date) {
    date = new Date(ms).toISOString().slice(0, 11);
    DATES.set(day, date);
  }
  const rest = ms - day * DAY;
  const two = (unit: number, below: number): string | undefined =>
    TWO_DIGITS[Math.floor(rest / unit) % below];
  return `${date}${two(HOUR, 24)}:${two(MINUTE, 60)}:${two(SECOND, 60)}.${two(10, 100)}${rest % 10}Z`;
}

export function isoOrNull(ms: number | null): string | null {
  return ms === null ? null : iso(ms);
}

export function wholeSeconds(ms: number): number {
  return Math.floor(ms / SECOND) * SECOND;
}

/** `2027-03-01 02:00 UTC`, for people. */
export function readableTime(isoTime: string): string {
  return `${isoTime.slice(0, 10)} ${isoTime.slice(11, 16)} UTC`;
}
