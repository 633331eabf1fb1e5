// What each audit action means. A new action does not compile until all of this is decided for it.
import type { Action } from "./types/action.js";

interface ActionTraits {
  /** As staff read it, in the console and in mail. */
  name: string;
  /** Its entry is written under the user's lease, so its lists of factors were current. */
  hasCurrentFactors: boolean;
  /** It says what the whole list of factors is to be, whatever it was. */
  setsWholeList: boolean;
  /** It can let someone in, even where it changes no factor. */
  opensAccount: boolean;
  /** It can remove a factor, or give a code that does. Evidence lists it as a reset. */
  mayReset: boolean;
  /** It sets or ends the user's exemption. */
  setsExemption: boolean;
  /**
   * What `contain` makes of it. `rollback`: the user's state shows whether it is undone. `approval`:
   * that depends on whether the approval was used. `harmless`: it leaves nothing to undo. `review`:
   * a person has to look, for this reason.
   */
  ifStolen: "rollback" | "approval" | "harmless" | { review: string };
}

export const ACTION_TRAITS: Record<Action, ActionTraits> = {
  enrollSecondFactor: {
    name: "Add a phone",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: "rollback",
  },
  replaceSecondFactors: {
    name: "Replace the factors",
    hasCurrentFactors: true,
    setsWholeList: true,
    opensAccount: false,
    mayReset: true,
    setsExemption: false,
    ifStolen: "rollback",
  },
  removeSecondFactor: {
    name: "Remove a factor",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: true,
    setsExemption: false,
    ifStolen: "rollback",
  },
  unenrollUser: {
    name: "Reset all factors",
    hasCurrentFactors: true,
    setsWholeList: true,
    opensAccount: false,
    mayReset: true,
    setsExemption: false,
    ifStolen: "rollback",
  },
  issueRecoveryCode: {
    name: "Issue a recovery code",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: true,
    setsExemption: false,
    ifStolen: "rollback",
  },
  setExemption: {
    name: "Exempt from MFA",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: true,
    mayReset: false,
    setsExemption: true,
    ifStolen: "rollback",
  },
  undoMfaChange: {
    name: "Undo a change",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: true,
    setsExemption: false,
    ifStolen: "rollback",
  },
  createMfaUser: {
    name: "Create a user",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: { review: "They created this user. Delete the account, unless it is wanted." },
  },
  removeExemption: {
    name: "End an exemption",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: true,
    ifStolen: "rollback",
  },
  generateRecoveryCodes: {
    name: "Generate recovery codes",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: "rollback",
  },
  redeemRecoveryCode: {
    name: "Use a recovery code",
    hasCurrentFactors: true,
    setsWholeList: true,
    opensAccount: true,
    mayReset: true,
    setsExemption: false,
    ifStolen: "rollback",
  },
  revokeRecoveryCodes: {
    name: "Revoke recovery codes",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: "rollback",
  },
  signOutMfaUser: {
    name: "Sign out everywhere",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: "harmless",
  },
  disputeMfaChange: {
    name: "Dispute a change",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: "harmless",
  },
  closeMfaDispute: {
    name: "Close a dispute",
    hasCurrentFactors: false,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: { review: "They closed a dispute. Look into it again." },
  },
  lastChance: {
    name: "Get a last chance",
    hasCurrentFactors: false,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: "harmless",
  },
  grant: {
    name: "Grant a role",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: { review: "They granted a role. Check it." },
  },
  revoke: {
    name: "Take a role away",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: { review: "They took a role away. Check it." },
  },
  disable: {
    name: "Disable the account",
    hasCurrentFactors: true,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: { review: "They disabled an account. Check it." },
  },
  requestApproval: {
    name: "Ask for approval",
    hasCurrentFactors: false,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: "approval",
  },
  decideApproval: {
    name: "Decide a request",
    hasCurrentFactors: false,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: "approval",
  },
  erase: {
    name: "Erase a person's data",
    hasCurrentFactors: false,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: { review: "They erased a person's data, which can't be undone." },
  },
};

/** For a stored entry, whose action may be a later release's. */
export function traitsOf(action: string): ActionTraits {
  if (Object.hasOwn(ACTION_TRAITS, action)) return ACTION_TRAITS[action as Action];
  return {
    name: action,
    hasCurrentFactors: false,
    setsWholeList: false,
    opensAccount: false,
    mayReset: false,
    setsExemption: false,
    ifStolen: { review: "This release does not know that action." },
  };
}
