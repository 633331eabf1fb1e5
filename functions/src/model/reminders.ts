// Who is due a reminder to enrol, and who comes first.
import type { UserRef } from "../platform/keys.js";
import type { Settings } from "../platform/settings/settings.js";
import { DAY } from "../platform/time.js";
import type { PolicyStatus } from "./policy.js";

export const DEFAULT_REMIND_DAYS = [14, 7, 1];

export function sendsReminders({ MFA_NOTIFY, MFA_REMIND_DAYS }: Settings): boolean {
  return MFA_NOTIFY && MFA_REMIND_DAYS !== undefined;
}

export interface Reminder extends UserRef {
  enrollBy: number;
  /** The days before the deadline that it is for. */
  step: number;
}

export type Reminded = Pick<Reminder, "step" | "enrollBy">;

/** The latest step that a user in grace has reached. */
export function stepReached(
  { state, enrollBy }: PolicyStatus,
  days: number[],
  now: number,
): number | null {
  if (state !== "grace" || enrollBy === null) return null;
  const step = Math.min(...days.filter((before) => enrollBy - before * DAY <= now));
  return step === Infinity ? null : step;
}

/** A deadline that was moved gets its own steps. */
export function isCovered({ step, enrollBy }: Reminder, last: Reminded | undefined): boolean {
  return last?.enrollBy === enrollBy && last.step <= step;
}

/** Keeps the `size` nearest deadlines, of any number. */
export class Shortlist {
  private kept: Reminder[] = [];
  private cutoff: number;

  constructor(private readonly size: number) {
    this.cutoff = size > 0 ? Infinity : 0;
  }

  /** False if `size` others are known to be at least as near. */
  offer(reminder: Reminder): boolean {
    if (reminder.enrollBy >= this.cutoff) return false;
    this.kept.push(reminder);
    if (this.kept.length >= 2 * this.size) this.cutoff = this.nearest().at(-1)?.enrollBy ?? 0;
    return true;
  }

  nearest(): Reminder[] {
    this.kept = this.kept.sort((a, b) => a.enrollBy - b.enrollBy).slice(0, this.size);
    return this.kept;
  }
}
