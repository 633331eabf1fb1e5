// Calendar days in a time zone. A day may have 23 or 25 hours, so no date is found by adding hours.
import { DAY, HOUR, iso, MINUTE } from "../platform/time.js";

export interface Period {
  /** Its dates, without those that have not come yet. */
  dates: string[];
  /** Its first moment, and the first one after it. */
  start: string;
  end: string;
  dateOf(this: void, time: string | number): string;
}

function nextDate(date: string): string {
  return iso(Date.parse(date) + DAY).slice(0, 10);
}

export function periodOf(from: string, to: string, timeZone: string, now: number): Period {
  // Swedish dates are written as ISO 8601's are.
  const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short" });
  const dateOf: Period["dateOf"] = (time) => format.format(new Date(time));
  const startOf = (date: string): string => {
    // Every zone is a multiple of 15 minutes from UTC, and at most 14 hours ahead of it.
    let time = Date.parse(date) - 14 * HOUR;
    while (dateOf(time) < date) time += 15 * MINUTE;
    return iso(time);
  };
  const dates: string[] = [];
  for (let date = from; date <= to && date <= dateOf(now); date = nextDate(date)) dates.push(date);
  return { dates, start: startOf(from), end: startOf(nextDate(to)), dateOf };
}
