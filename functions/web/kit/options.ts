// The public types of `mfa-admin/sign-in`.
import type { MultiFactorInfo } from "firebase/auth";

export interface CodeRequest {
  /** The factor whose code is wanted. */
  hint: MultiFactorInfo;
  /** Where "Lost your phone?" leads, if `accountUrl` was given. */
  lostPhone: string | undefined;
  /** Why the last code or text message failed, in the user's language. */
  error: string | undefined;
  /** Texts the phone again. It is absent for an authenticator app. */
  resend: (() => void) | undefined;
}

/** An app's own screens. Our dialog stands in for any that is left out. To cancel, reject. */
export interface SignInUi {
  /** Asked only of a user with several factors, and only together with `enterCode`. Default: the first. */
  choose?(hints: MultiFactorInfo[]): MultiFactorInfo | Promise<MultiFactorInfo>;
  /** Gives what the user typed. After a wrong code it is called again, with `error`. */
  enterCode?(request: CodeRequest): string | Promise<string>;
  /** For `withStepUp`: does the first step again, with one of the SDK's `reauthenticateWith…` functions. */
  reauthenticate?(request: { providerId: string }): Promise<unknown>;
  /** For `withStepUp`: sends a user without a factor to enrol. Resolve to have them sign in again. */
  enroll?(request: { accountUrl: string | undefined }): void | Promise<void>;
}

export interface SignInOptions {
  /** The address of the user's own page, for "Lost your phone?" and for enrolling. */
  accountUrl?: string;
  /** One of mfa-admin's languages. Default: the document's, or else English. */
  language?: string;
  /** The app's name in the dialog's messages. Default: the page's hostname. */
  appName?: string;
  ui?: SignInUi;
}
