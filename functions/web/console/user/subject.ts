import type { MfaUser, UserDetails } from "mfa-admin/client";
import type { VNode } from "preact";

/** The user whom a dialog is about, and its ways back to their page. */
export interface Subject {
  user: MfaUser;
  details: UserDetails;
  /** The user may have changed. */
  onChange: () => void;
  onHold: (isHeld: boolean) => void;
  onClose: () => void;
}

/** Opens a dialog about the user. */
export type Open = (title: string, form: (subject: Subject) => VNode) => void;
