// The shape of a callable's declaration. contract.ts holds the declarations themselves.
import type { Role } from "../model/roles.js";
import type { Account } from "../platform/auth/account.js";
import type * as z from "../platform/input/zod.js";
import type { FreshUser, StaffCall } from "./call.js";

export interface Rule<Input = never> {
  /** Who may call, besides admins. Someone with several roles acts in the first that fits. */
  admits: Exclude<Role, "admin">[];
  /** The call is about the whole project, so it is closed to a tenant's staff. */
  projectWide?: true;
  /** Returns the reason if the help desk may not send this input. */
  helpDeskBar?(this: void, input: Input): string | false;
}

/** `idempotent`: a change that takes a `requestId`. `once`: any other change. */
export type Kind = "read" | "idempotent" | "once";

interface Common<Schema extends z.ZodType> {
  kind: Kind;
  /** It hands out users, rows or an export, so each call is logged as `mfa.read`. */
  discloses?: true;
  /** The setting without which it is not deployed. */
  deployedBy?: "MFA_RECOVERY" | "MFA_ACCOUNT_PAGE";
  /** Caps on the function, beyond those that every callable has. */
  caps?: { maxInstances: number; concurrency: number };
  input(): Promise<Schema>;
}

/** Loads the feature that answers. Nothing is loaded until it is called. */
type Answer<Input, Caller, Result> = () => Promise<
  (input: Input, caller: Caller) => Promise<Result>
>;

/** What a feature learns of its caller depends on who may call. */
export type Declaration<Schema extends z.ZodType, Result> = Common<Schema> &
  (
    | { who: Rule<z.output<Schema>>; answer: Answer<z.output<Schema>, StaffCall, Result> }
    | { who: "user"; answer: Answer<z.output<Schema>, Account, Result> }
    | { who: "fresh-user"; answer: Answer<z.output<Schema>, FreshUser, Result> }
    | { who: "anyone"; answer: Answer<z.output<Schema>, null, Result> }
  );

/** `returning<Result>()({ … })`: the result is stated, and the input's type is inferred. */
export function returning<Result>(): <Schema extends z.ZodType>(
  declaration: Declaration<Schema, Result>,
) => Declaration<Schema, Result> {
  return (declaration) => declaration;
}
