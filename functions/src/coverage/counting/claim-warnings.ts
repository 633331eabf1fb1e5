// A claim rule that matches nobody protects nobody, and nothing else would say so.
import { counted } from "../../model/words.js";
import { settings } from "../../platform/settings/settings.js";
import type { Tally } from "./tally.js";

export type ClaimCounts = Pick<
  Tally["counts"],
  "admins" | "appAdmins" | "required" | "requirementUnreadable"
>;

export function claimWarnings(counts: ClaimCounts): string[] {
  const { MFA_ADMIN_CLAIM, MFA_APP_ADMIN_CLAIM, MFA_REQUIRED_CLAIM } = settings();
  const rules = [
    { name: "MFA_ADMIN_CLAIM", rule: MFA_ADMIN_CLAIM, users: counts.admins },
    { name: "MFA_APP_ADMIN_CLAIM", rule: MFA_APP_ADMIN_CLAIM, users: counts.appAdmins },
    { name: "MFA_REQUIRED_CLAIM", rule: MFA_REQUIRED_CLAIM, users: counts.required },
  ];
  const warnings = rules
    .filter(({ rule, users }) => rule && users === 0)
    .map(
      ({ name, rule }) =>
        `${name}=${rule} matches no enabled user. Compare it with the claims that your app sets${name === "MFA_APP_ADMIN_CLAIM" ? ", or set it to none" : ""}.`,
    );
  if (counts.requirementUnreadable > 0) {
    warnings.push(
      `The claim ${MFA_REQUIRED_CLAIM} (MFA_REQUIRED_CLAIM) can't be read for ${counted(counts.requirementUnreadable, "user")}, whom it does not cover. ` +
        "It must be true, a date such as 2027-03-01, or a time with a zone.",
    );
  }
  return warnings;
}
