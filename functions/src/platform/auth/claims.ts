// The one reader of roles, for tokens, accounts, sign-in events and exports alike.
import { date } from "../settings/rules.js";
import { settings } from "../settings/settings.js";
import { claimNamed, meets, type ClaimRule } from "./claim-rule.js";

export interface Roles {
  admin: boolean;
  helpDesk: boolean;
  auditor: boolean;
  /** One of the app's own privileged users. It gives no power here. */
  appAdmin: boolean;
}

type ClaimRules = Record<Exclude<keyof Roles, "appAdmin">, ClaimRule> & {
  appAdmin: ClaimRule | null;
  required: ClaimRule | null;
};

export function toRule(text: string): ClaimRule {
  const [name = "", values] = text.split("=");
  return { name, values: values?.split("|") ?? null };
}

let cached: { source: string; rules: ClaimRules } | undefined;

/** This runs for each user of a report, and `settings()` would be too slow for that. */
export function claimRules(): ClaimRules {
  const source = `${process.env.MFA_ADMIN_CLAIM}\0${process.env.MFA_APP_ADMIN_CLAIM}\0${process.env.MFA_REQUIRED_CLAIM}`;
  if (cached?.source === source) return cached.rules;
  const { MFA_ADMIN_CLAIM, MFA_APP_ADMIN_CLAIM, MFA_REQUIRED_CLAIM } = settings();
  const rules = {
    admin: toRule(MFA_ADMIN_CLAIM),
    helpDesk: toRule("mfaHelpDesk"),
    auditor: toRule("mfaAuditor"),
    appAdmin: MFA_APP_ADMIN_CLAIM ? toRule(MFA_APP_ADMIN_CLAIM) : null,
    required: MFA_REQUIRED_CLAIM ? toRule(MFA_REQUIRED_CLAIM) : null,
  };
  cached = { source, rules };
  return rules;
}

/** When `MFA_REQUIRED_CLAIM` began to cover a user, in epoch ms: 0 if it gives no time, `null` if it does not cover them. */
export type Requirement = number | null | "unreadable";

export function requirementIn(claims: unknown): Requirement {
  const rule = claims ? claimRules().required : null;
  if (!rule) return null;
  if (meets(claims, rule)) return 0;
  const claim = rule.values ? undefined : claimNamed(claims, rule.name);
  if (claim === undefined || claim === null || claim === false) return null;
  return typeof claim === "string" && date.parse(claim) ? Date.parse(claim) : "unreadable";
}

const NO_ROLES: Roles = { admin: false, helpDesk: false, auditor: false, appAdmin: false };

export function rolesIn(claims: unknown): Roles {
  if (!claims) return NO_ROLES;
  const rules = claimRules();
  return {
    admin: meets(claims, rules.admin),
    helpDesk: meets(claims, rules.helpDesk),
    auditor: meets(claims, rules.auditor),
    appAdmin: meets(claims, rules.appAdmin),
  };
}
