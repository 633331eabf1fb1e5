// The claims that the sign-in check puts into a session, for the app and its security rules.
import { DAY } from "../platform/time.js";
import type { PolicyState } from "./types/policy.js";

/** Times are in epoch milliseconds. */
export interface SessionClaims {
  mfaState?: PolicyState;
  /** The deadline of a user who has to enrol. */
  mfaEnrollBy?: number;
  /** Where the date in `MFA_REQUIRED_CLAIM` postpones `mfaEnrollBy`: the deadline without that date. */
  mfaBaseEnrollBy?: number;
  /** `false` for a user who came by a trusted provider, but has another way in too. A token can't show a password. */
  mfaFederated?: false;
}

/** A session that begins while enforcement is paused passes the app's deployed rules for 7 days. */
export function pausedClaims(): SessionClaims {
  return { mfaEnrollBy: Date.now() + 7 * DAY };
}
