// When MFA_SCHEDULE fires. Cloud Scheduler takes a cron line, or App Engine's schedules in words.
import { Cron } from "croner";
import { HOUR, MINUTE } from "../platform/time.js";

export interface Schedule {
  text: string;
  timeZone: string;
}

const ORDINALS = ["first", "second", "third", "fourth", "fifth"];
const INTERVAL =
  /^every (\d+) (hours|minutes|mins)(?: (synchronized)| from (\d+):(\d+) to (\d+):(\d+))?$/;
const ON_DAYS = /^(?:every|([\w,]+))(?: (?!of )([a-z,]+))?(?: of ([a-z,]+))? (\d+):(\d+)$/;

function abbreviated(names: string): string[] {
  return names.split(",").map((name) => name.slice(0, 3));
}

/** For `every monday 09:00`, `1st,third monday of month 04:00` and `1,15 of jan,jul 00:00`. */
function cronForDays([, ordinals, weekdays, months, hour, minute]: RegExpExecArray): string {
  const numbers = ordinals?.split(",").map((word) => parseInt(word) || ORDINALS.indexOf(word) + 1);
  const named = weekdays && weekdays !== "day" ? abbreviated(weekdays) : undefined;
  const dayOfWeek = named?.flatMap((day) => numbers?.map((nth) => `${day}#${nth}`) ?? day) ?? ["*"];
  const dayOfMonth = named ? "*" : (numbers?.join() ?? "*");
  const month = months && months !== "month" ? abbreviated(months).join() : "*";
  return `${Number(minute)} ${Number(hour)} ${dayOfMonth} ${month} ${dayOfWeek.join()}`;
}

/** For `every 2 hours from 10:00 to 14:00`: a line for each time of day. */
function cronsForWindow(step: number, window: (string | undefined)[]): string[] {
  const [fromHour = 0, fromMinute = 0, toHour = 23, toMinute = 59] = window.flatMap((part) =>
    part === undefined ? [] : Number(part),
  );
  const from = fromHour * 60 + fromMinute;
  const length = (toHour * 60 + toMinute - from + 24 * 60) % (24 * 60);
  return Array.from({ length: Math.floor(length / step) + 1 }, (_, at) => {
    const minutes = from + at * step;
    return `${minutes % 60} ${Math.floor(minutes / 60) % 24} * * *`;
  });
}

/** The first time after `time` at which the schedule fires, in epoch ms. Infinity if it never does. */
export function nextFiring({ text, timeZone }: Schedule, time: number): number {
  const words = text
    .toLowerCase()
    .replace(/\s*,\s*/g, ",")
    .replace(/\s+/g, " ");
  const [, count, unit, synchronized, ...window] = INTERVAL.exec(words) ?? [];
  const step = Number(count) * (unit === "hours" ? 60 : 1);
  if (count && !synchronized && window[0] === undefined) return time + step * MINUTE;
  const onDays = ON_DAYS.exec(words);
  const lines = count ? cronsForWindow(step, window) : [onDays ? cronForDays(onDays) : words];
  const times = lines.map((line) =>
    new Cron(line, { timezone: timeZone, sloppyRanges: true }).nextRun(new Date(time)),
  );
  return Math.min(...times.map((next) => next?.getTime() ?? Infinity));
}

/** The first firing after the one at `last` that lies clearly before `now`, or `null`. */
export function firstMissed(schedule: Schedule, last: number, now: number): number | null {
  const next = nextFiring(schedule, last);
  if (next >= now) return null;
  // A change of the clocks moves a firing by an hour, and Cloud Scheduler may differ from us on how.
  const leeway = Math.min(HOUR + MINUTE, (nextFiring(schedule, next) - next) / 2);
  const due = next - last > leeway ? next : nextFiring(schedule, next);
  return due < now - leeway ? due : null;
}
