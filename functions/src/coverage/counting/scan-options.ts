import { DEFAULT_REMIND_DAYS, sendsReminders } from "../../model/reminders.js";
import type { Settings } from "../../platform/settings/settings.js";
import { newPhoneKey } from "./sealed-phones.js";

/** What a run needs for shared phones and reminders. */
export interface ScanOptions {
  /** Encrypts the run's phone numbers. Only the checkpoint stores this key, so it is deleted when the run ends. */
  phoneKey: string;
  minUsers: number;
  remindDays: number[];
  /** 0 with reminders off. */
  maxReminders: number;
}

export function newScanOptions(settings: Settings): ScanOptions {
  return {
    phoneKey: newPhoneKey(),
    minUsers: settings.MFA_SHARED_PHONE_USERS,
    remindDays: settings.MFA_REMIND_DAYS ?? DEFAULT_REMIND_DAYS,
    maxReminders: sendsReminders(settings) ? settings.MFA_MAX_REMINDERS_PER_NIGHT : 0,
  };
}
