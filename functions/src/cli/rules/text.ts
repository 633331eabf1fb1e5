// The policy as functions for Firestore's and Storage's security rules. They mirror model/policy.ts.
import { enforcementOf, policyOf } from "../../model/policy.js";
import { toRule } from "../../platform/auth/claims.js";
import type { Settings } from "../../platform/settings/settings.js";
import { DAY, iso } from "../../platform/time.js";
import { claimValue, meetsRule, quoted } from "./claims.js";

/** Variables of a function, and the conditions, each with its comment, of which one lets a user in. */
interface Part {
  variables: Record<string, string>;
  conditions: [comment: string, expression: string][];
}

const DATE = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
const TIME = "T[0-9]{2}:[0-9]{2}(:[0-9]{2}([.][0-9]+)?)?(Z|[+-][0-9]{2}:[0-9]{2})";

/** Rules can't parse a time, so `date` and its `zone` are taken apart. */
const DATE_VARIABLES = {
  given: `required is string && required.matches('${DATE}(${TIME})?') ? required : '1970-01-01'`,
  date: "(given.size() == 10 ? given + 'T00:00Z' : given).replace('Z', '+00:00')",
  zone: "date[date.size() - 6:date.size()]",
};
const DATE_IN_MILLIS = `timestamp.date(int(date[0:4]), int(date[5:7]), int(date[8:10])).toMillis()
        + int(date[11:13]) * 3600000 + int(date[14:16]) * 60000
        + (date[16] == ':' ? int(date[17:19]) * 1000 : 0)
        - (zone[0] == '-' ? -1 : 1) * (int(zone[1:3]) * 3600000 + int(zone[4:6]) * 60000)`;

/** Those whom the policy does not cover, or not yet, by the claims in their current token. */
function byClaims(settings: Settings): Part {
  if (settings.MFA_REQUIRED_FOR === "everyone") return { variables: {}, conditions: [] };
  const claims = [
    { variable: "admin", setting: "MFA_ADMIN_CLAIM" },
    { variable: "appAdmin", setting: "MFA_APP_ADMIN_CLAIM" },
    { variable: "required", setting: "MFA_REQUIRED_CLAIM" },
  ] as const;
  const variables: Part["variables"] = {};
  const tests = ["token.get('mfaHelpDesk', null) == true"];
  for (const { variable, setting } of claims) {
    const text = settings[setting];
    if (!text) continue;
    variables[variable] = claimValue(toRule(text), setting);
    tests.push(meetsRule(variable, toRule(text), setting));
  }
  variables.isCovered = tests.join("\n    || ");
  const required = settings.MFA_REQUIRED_CLAIM;
  if (!required || toRule(required).values) {
    return { variables, conditions: [["The policy does not cover them.", "!isCovered"]] };
  }
  const grace = settings.MFA_GRACE_DAYS * DAY;
  return {
    variables: { ...variables, ...DATE_VARIABLES },
    conditions: [
      [
        "The policy does not cover them.",
        `(!isCovered && !(required is string && required.matches('${DATE}(T.*)?')))`,
      ],
      [
        "The grace after the date in their required claim has not ended.",
        `(!isCovered && request.time.toMillis() - ${grace}\n      < ${DATE_IN_MILLIS})`,
      ],
    ],
  };
}

function byProvider({ MFA_TRUSTED_PROVIDERS }: Settings): Part["conditions"] {
  if (MFA_TRUSTED_PROVIDERS.length === 0) return [];
  const trusted = MFA_TRUSTED_PROVIDERS.map(quoted).join(", ");
  const expression = `(token.get(['firebase', 'sign_in_provider'], null) in [${trusted}]
      && token.get(['firebase', 'identities'], {}).keys().hasOnly([${trusted}, 'email'])
      && token.get('mfaState', null) == 'not-required' && token.get('mfaFederated', true))`;
  const comment =
    "They have trusted providers only. A token can't show a password, so the sign-in check says.";
  return [[comment, expression]];
}

function byStartDate(settings: Settings): Part["conditions"] {
  const { from, graceDays } = policyOf(settings);
  if (from === null) return [];
  const end = from + graceDays * DAY;
  return [[`Nobody is overdue before ${iso(end)}.`, `request.time.toMillis() < ${end}`]];
}

function policyFunction(settings: Settings): string {
  if (enforcementOf(settings) === "off") {
    return `// Enforcement is off or paused, so this lets every signed-in user in.
function meetsMfaPolicy() {
  return request.auth != null;
}`;
  }
  const claims = byClaims(settings);
  const variables = {
    token: "request.auth == null ? {} : request.auth.token",
    ...claims.variables,
  };
  const conditions: Part["conditions"] = [
    [
      "They used a second factor.",
      "token.get(['firebase', 'sign_in_second_factor'], null) != null",
    ],
    [
      "They have no email, as an anonymous user has none, and so can't enrol.",
      "token.get('email', null) == null",
    ],
    [
      "The sign-in check gave them time, which has not run out.",
      "request.time.toMillis() < token.get('mfaBaseEnrollBy', token.get('mfaEnrollBy', 0))",
    ],
    ...byStartDate(settings),
    ...byProvider(settings),
    ...claims.conditions,
  ];
  return [
    "// Made by `mfa-admin rules`. Print it again when the policy's settings change.",
    "function meetsMfaPolicy() {",
    ...Object.entries(variables).map(([name, value]) => `  let ${name} = ${value};`),
    "  return request.auth != null && (",
    ...conditions.map(
      ([comment, expression], at) => `    // ${comment}\n    ${at > 0 ? "|| " : ""}${expression}`,
    ),
    "  );",
    "}",
  ].join("\n");
}

const RECENT_FUNCTION = `// The session began with a second factor, at most this many seconds ago.
function usedMfaWithin(seconds) {
  return request.auth != null
    && request.auth.token.get(['firebase', 'sign_in_second_factor'], null) != null
    && request.time.toMillis() <= (request.auth.token.get('auth_time', 0) + seconds) * 1000;
}`;

/** Throws for a setting that rules can't express. */
export function rulesFor(settings: Settings): string {
  return `${policyFunction(settings)}\n\n${RECENT_FUNCTION}\n`;
}

/** Whether two sets of settings print different rules. One that can't be printed counts as its own. */
export function changesRules(before: Settings, after: Settings): boolean {
  const printed = (settings: Settings): string | null => {
    try {
      return rulesFor(settings);
    } catch {
      return null;
    }
  };
  return printed(before) !== printed(after);
}
