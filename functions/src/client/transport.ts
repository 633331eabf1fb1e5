import { httpsCallable, type Functions } from "firebase/functions";
import type { CallableName, Results, Sent } from "../contract.js";
import { fromCallableError } from "./errors.js";
import { KINDS } from "./kinds.js";
import type { Route } from "./route.js";

/** The input may be left out where every field is optional. */
export type Method<Name extends CallableName> =
  Record<string, never> extends Sent<Name>
    ? (input?: Sent<Name>) => Promise<Results[Name]>
    : (input: Sent<Name>) => Promise<Results[Name]>;

export type Calls = { [Name in CallableName]: Method<Name> };

/** Longer than the functions' own limit, so that their answer is the one that counts. */
export const TIMEOUT = 190_000;

/** `crypto.randomUUID` is missing on plain-HTTP pages. */
function newRequestId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Anyone may call these, so each has a function of its own, with its own caps. */
const BY_OWN_NAME = ["redeemRecoveryCode", "disputeMfaChange"];

export function createMethod<Name extends CallableName>(
  functions: Functions,
  name: Name,
  kind: string,
  usesGateway: Route,
): Method<Name> {
  return (async (given: { requestId?: string | null } = {}): Promise<unknown> => {
    const { requestId: givenId, ...fields } = given ?? {};
    const requestId = kind === "idempotent" ? (givenId ?? newRequestId()) : (givenId ?? undefined);
    const input = requestId === undefined ? fields : { ...fields, requestId };
    const isRelayed = !BY_OWN_NAME.includes(name) && (await usesGateway());
    const callable = httpsCallable(functions, isRelayed ? "mfaAdmin" : name, { timeout: TIMEOUT });
    try {
      return (await callable(isRelayed ? { name, input } : input)).data;
    } catch (error) {
      throw fromCallableError(error, kind !== "read", requestId);
    }
  }) as Method<Name>;
}

export function createCalls(functions: Functions, route: Route): Calls {
  const entries = Object.entries(KINDS).map(([name, kind]) => [
    name,
    createMethod(functions, name as CallableName, kind, route),
  ]);
  return Object.fromEntries(entries) as Calls;
}
