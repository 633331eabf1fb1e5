import type { MfaKinds } from "../../platform/auth/account.js";
import type { Status, UnenrolledReason } from "./status.js";

/** Where a user stands with the enrolment policy. */
export type PolicyState = "enrolled" | "not-required" | "exempt" | "grace" | "overdue";

export interface Exemption {
  uid: string;
  tenantId: string | null;
  email: string | null;
  reason: string;
  author: { uid: string; email: string | null };
  createdAt: string;
  expiresAt: string;
}

export interface MyMfaStatus {
  /** As in the coverage report. */
  status: Status;
  reason: UnenrolledReason | null;
  state: PolicyState;
  /** When the user must have a factor. `null` if they have one, need none, or no date is known. */
  enrollBy: string | null;
  enforcement: "off" | "claim" | "block";
  /** `null` when recovery is switched off. */
  hasRecoveryCodes: boolean | null;
  /** With `details: true`. */
  details?: {
    /** The kinds that are switched on for this user. `null` where that can't be read. */
    kinds: MfaKinds | null;
    tenantName: string | null;
    /** Where they would stand if they removed every factor. */
    withoutFactors: { state: PolicyState; enrollBy: string | null };
  };
}
