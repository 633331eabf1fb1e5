// The settings that each report records, so that evidence can show when one was changed.
import type { Settings } from "../platform/settings/settings.js";
import { iso } from "../platform/time.js";

/** Those that bear on who gets in, who may change that, and what is noticed. None holds a secret or an address. */
const RECORDED = [
  "MFA_ENFORCE",
  "MFA_SIGN_IN_FUNCTION",
  "MFA_REQUIRED_FOR",
  "MFA_REQUIRED_CLAIM",
  "MFA_REQUIRED_FROM",
  "MFA_GRACE_DAYS",
  "MFA_RESET_GRACE_HOURS",
  "MFA_LAST_CHANCE_HOURS",
  "MFA_TRUSTED_PROVIDERS",
  "MFA_ADMIN_CLAIM",
  "MFA_APP_ADMIN_CLAIM",
  "MFA_STRICT",
  "MFA_REQUIRE_REASON",
  "MFA_APPROVAL",
  "MFA_SESSION_MINUTES",
  "MFA_NEW_FACTOR_HOURS",
  "MFA_MAX_ADDITIONS_PER_HOUR",
  "MFA_MAX_REMOVALS_PER_HOUR",
  "MFA_APP_CHECK",
  "MFA_CONSOLE",
  "MFA_ACCOUNT_PAGE",
  "MFA_RECOVERY",
  "MFA_UNDO_DAYS",
  "MFA_NOTIFY",
  "MFA_SUMMARY_WEBHOOK",
  "MFA_COVERAGE_TARGET",
  "MFA_SHARED_PHONE_USERS",
  "MFA_AUDIT_RETENTION_DAYS",
  "MFA_REPORT_RETENTION_DAYS",
  "MFA_SCHEDULE",
  "MFA_TIME_ZONE",
] as const;

/** Each value as text, or `null` if it is not set. Two ways of writing one value give the same text. */
export function recordSettings(settings: Settings): Record<string, string | null> {
  const textOf = (name: (typeof RECORDED)[number]): string | null => {
    const value = settings[name];
    if (value === undefined) return null;
    if (Array.isArray(value)) return value.toSorted().join() || null;
    return name === "MFA_REQUIRED_FROM" ? iso(new Date(value as string).getTime()) : String(value);
  };
  return Object.fromEntries(RECORDED.map((name) => [name, textOf(name)]));
}
