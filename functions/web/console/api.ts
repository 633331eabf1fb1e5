import { createMfaAdminClient, type MfaAdminClient } from "mfa-admin/client";
import { functions } from "../lib/firebase.js";
import { withRecentSignIn } from "../sign-in/again.js";

type Method = (...args: unknown[]) => Promise<unknown> | AsyncGenerator<unknown>;

/** Starts the iteration again if its first request needs a new sign-in. */
async function* iterateWithRecentSignIn(
  start: () => AsyncGenerator<unknown>,
): AsyncGenerator<unknown> {
  const { iterator, first } = await withRecentSignIn(async () => {
    const iterator = start();
    return { iterator, first: await iterator.next() };
  });
  if (first.done) return;
  yield first.value;
  yield* iterator;
}

/** The client's methods that return an async iterator. */
const ITERATORS = /^(users|auditEntries|reports|rows|exemptions|approvals|exportParts)$/;

function wrapMethod(name: string, method: Method): Method {
  return ITERATORS.test(name)
    ? (...args) => iterateWithRecentSignIn(() => method(...args) as AsyncGenerator<unknown>)
    : (...args) => withRecentSignIn(() => method(...args) as Promise<unknown>);
}

const methods = Object.entries(createMfaAdminClient(functions, { gateway: true })) as [
  string,
  Method,
][];

/** Every call asks for a new sign-in when the server needs one, and is then sent again. */
export const mfa = Object.fromEntries(
  methods.map(([name, method]) => [name, wrapMethod(name, method)]),
) as unknown as MfaAdminClient;
