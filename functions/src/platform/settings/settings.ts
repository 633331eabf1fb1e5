import * as rules from "./rules.js";
import { address, flag, oneOf, text, whole, type Rule } from "./rules.js";

function setting<Value, Default extends Value | undefined = undefined>(
  rule: Rule<Value>,
  byDefault?: Default,
): Rule<Value> & { byDefault: Default } {
  return { ...rule, byDefault: byDefault as Default };
}

/*
 * These are read from the environment rather than declared with firebase-functions/params: a
 * declared parameter prompts even when it has a default, and can't leave out a secret.
 */
export const SETTINGS = {
  MFA_REGION: setting(text("a region such as europe-west1", /^[a-z]+-[a-z]+\d+$/), "us-central1"),
  MFA_SCHEDULE: setting(rules.schedule, "0 4 * * *"),
  MFA_TIME_ZONE: setting(rules.timeZone, "UTC"),
  MFA_DATABASE_ID: setting(
    text("a Firestore database id", /^(\(default\)|[a-z][a-z0-9-]{1,61}[a-z0-9])$/),
    "(default)",
  ),
  MFA_SERVICE_ACCOUNT: setting(address),
  MFA_NAMED_CALLABLES: setting(rules.callableNames, true),
  MFA_MAX_INSTANCES: setting(whole(1, 1000)),

  MFA_ADMIN_CLAIM: setting(rules.claimRule, "admin"),
  MFA_APP_ADMIN_CLAIM: setting(rules.claimRule),

  MFA_CONSOLE: setting(flag, false),
  MFA_ACCOUNT_PAGE: setting(flag, false),
  MFA_ACCOUNT_URL: setting(rules.url),
  MFA_WEB_API_KEY: setting(text("the apiKey of your web app's Firebase config", /^[\w-]+$/)),
  MFA_AUTH_DOMAIN: setting(
    text("a domain such as example.firebaseapp.com", /^[a-z0-9-]+(\.[a-z0-9-]+)+$/i),
  ),
  MFA_CONSOLE_URL: setting(rules.url),
  MFA_SIGN_IN_PROVIDERS: setting(
    rules.providers("password,google.com,saml.corp", /^(password|emailLink)$/),
    ["password", "google.com"] as string[],
  ),
  MFA_WEB_APP_ID: setting(text("the appId of your web app's Firebase config", /^\d+:\d+:web:\w+$/)),
  MFA_RECAPTCHA_SITE_KEY: setting(text("a reCAPTCHA Enterprise site key", /^[\w-]+$/)),
  MFA_LANGUAGES: setting(rules.languages, ["en"] as string[]),
  MFA_LOGO_FILE: setting(text("a .png or .svg file in the Functions folder", /\.(png|svg)$/i)),
  MFA_ACCENT_COLOR: setting(rules.colour),
  MFA_APP_URL: setting(rules.url),
  MFA_STRICT: setting(flag, true),
  MFA_REQUIRE_REASON: setting(flag, false),
  MFA_APPROVAL: setting(oneOf("off", "staff", "all"), "staff"),
  MFA_SESSION_MINUTES: setting(whole(1, 525_600), 60),
  MFA_NEW_FACTOR_HOURS: setting(whole(0, 8760), 24),
  MFA_MAX_ADDITIONS_PER_HOUR: setting(whole(1, 1_000_000), 20),
  MFA_APP_CHECK: setting(flag, false),
  MFA_DEFAULT_COUNTRY: setting(rules.country),
  MFA_MAX_REMOVALS_PER_HOUR: setting(whole(1, 1_000_000), 100),
  MFA_SCAN_LANES: setting(whole(1, 64), 64),
  MFA_SCAN_REQUESTS_PER_SECOND: setting(whole(1, 300), 100),
  MFA_REPORT_RETENTION_DAYS: setting(whole(1, 36_500), 400),
  MFA_AUDIT_RETENTION_DAYS: setting(whole(90, 36_500)),
  MFA_COVERAGE_TARGET: setting(rules.share),
  MFA_SHARED_PHONE_USERS: setting(whole(2, 1_000_000), 3),
  MFA_NOTIFY: setting(flag, false),
  MFA_APP_NAME: setting(text("one line of at most 100 characters", /^.{1,100}$/)),
  MFA_SUPPORT_EMAIL: setting(address),
  MFA_MAIL_FROM: setting(address),
  MFA_SUMMARY_TO: setting(rules.addresses, [] as string[]),
  MFA_SUMMARY_WEBHOOK: setting(flag, false),
  MFA_HEARTBEAT_URL: setting(rules.url),
  MFA_RECOVERY: setting(flag, false),
  MFA_UNDO_DAYS: setting(whole(0, 90), 30),
  MFA_ENFORCE: setting(oneOf("off", "claim", "block", "paused"), "off"),
  MFA_SIGN_IN_FUNCTION: setting(flag, true),
  MFA_SIGN_IN_MIN_INSTANCES: setting(whole(0, 100), 0),
  MFA_REQUIRED_FOR: setting(oneOf("admins", "everyone"), "admins"),
  MFA_REQUIRED_CLAIM: setting(rules.claimRule),
  MFA_REQUIRED_FROM: setting(rules.date),
  MFA_GRACE_DAYS: setting(whole(0, 3650), 14),
  MFA_RESET_GRACE_HOURS: setting(whole(1, 720), 24),
  MFA_LAST_CHANCE_HOURS: setting(whole(0, 720), 0),
  MFA_TRUSTED_PROVIDERS: setting(rules.providers("saml.corp,oidc.okta"), [] as string[]),
  MFA_REMIND_DAYS: setting(rules.days),
  MFA_ENROLL_URL: setting(rules.url),
  MFA_MAX_REMINDERS_PER_NIGHT: setting(whole(1, 50_000), 5000),
};

type Table = typeof SETTINGS;

export type Settings = {
  readonly [Name in keyof Table]:
    NonNullable<ReturnType<Table[Name]["parse"]>> | Table[Name]["byDefault"];
};

/** Functions secrets. Each is asked for only when the setting that needs it is on. */
export const SECRETS = ["MFA_SMTP_URL", "MFA_WEBHOOK_URL"] as const;

const NAMES = Object.keys(SETTINGS);
export type Environment = Record<string, string | undefined>;

/** The defaults that depend on another setting. */
function getDependentDefaults(env: Environment): Partial<Settings> {
  const isStrict = flag.parse(env.MFA_STRICT?.trim() ?? "") ?? true;
  const adminClaim = env.MFA_ADMIN_CLAIM?.trim() || "admin";
  return {
    ...(!isStrict && { MFA_NEW_FACTOR_HOURS: 0 }),
    ...(adminClaim !== "admin" && { MFA_APP_ADMIN_CLAIM: "admin" }),
  };
}

export function parseSettings(env: Environment): Settings {
  const faults: string[] = [];
  const defaults: Record<string, unknown> = getDependentDefaults(env);
  const entries = Object.entries(SETTINGS).map(([name, rule]) => {
    const given = env[name]?.trim();
    if (name === "MFA_APP_ADMIN_CLAIM" && given === "none") return [name, undefined];
    const value = given ? rule.parse(given) : (defaults[name] ?? rule.byDefault);
    // Whoever knows the heartbeat's address can fake it, so it is never quoted.
    const quoted = name === "MFA_HEARTBEAT_URL" ? "" : `, not ${JSON.stringify(given)}`;
    if (given && value === undefined) faults.push(`${name} must be ${rule.expects}${quoted}.`);
    return [name, value];
  });
  const parsed = Object.fromEntries(entries) as Settings;
  const isEnforced = parsed.MFA_ENFORCE === "claim" || parsed.MFA_ENFORCE === "block";
  if (isEnforced && !env.MFA_REQUIRED_FROM?.trim()) {
    faults.push(
      `MFA_REQUIRED_FROM is required with MFA_ENFORCE=${parsed.MFA_ENFORCE}. Set it to the date on which the policy begins, such as 2027-03-01. Existing users then have MFA_GRACE_DAYS to enrol.`,
    );
  }
  if (faults.length > 0) throw new Error(`Wrong setting: ${faults.join(" ")}`);
  return parsed;
}

/** `MFA_*` variables that are not ours: a typing mistake, or the host app's own. */
export function unknownSettings(env: Environment): string[] {
  const known: string[] = [...NAMES, ...SECRETS];
  return Object.keys(env).filter((name) => name.startsWith("MFA_") && !known.includes(name));
}

let cached: { source: string; value: Settings } | undefined;

export function settings(): Settings {
  const source = NAMES.map((name) => process.env[name]).join("\0");
  if (cached?.source !== source) cached = { source, value: parseSettings(process.env) };
  return cached.value;
}
