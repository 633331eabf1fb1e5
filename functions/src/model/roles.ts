import type { Roles } from "../platform/auth/claims.js";

export const ROLES = ["admin", "helpDesk", "auditor"] as const;

export type Role = (typeof ROLES)[number];

export const ROLE_NAMES: Record<Role, string> = {
  admin: "an admin",
  helpDesk: "a help-desk agent",
  auditor: "an auditor",
};

/** Whom the help desk can't change. An older report's row does not know every role. */
export function isStaff(holder: Record<keyof Roles, boolean | null>): boolean {
  return Boolean(holder.admin || holder.helpDesk || holder.auditor || holder.appAdmin);
}
