import type { UserRef } from "../../platform/keys.js";

export interface Actor extends UserRef {
  email: string | null;
  /** `user`: someone acting on their own account, signed in or with a recovery code. */
  kind: "admin" | "user" | "cli" | "help-desk";
}
