// Features load at the first call, since every function of the host app loads this file when it starts.
import { onCall, type CallableFunction, type CallableOptions } from "firebase-functions/v2/https";
import { CALLABLES, namedCallables, type CallableName, type Results } from "../../contract.js";
import { settings } from "../../platform/settings/settings.js";
import { isolated, ownOptions } from "../options.js";

export type Callable<Name extends CallableName> = CallableFunction<unknown, Promise<Results[Name]>>;

const NAMED = namedCallables();

function options(): CallableOptions {
  // The time limit leaves room to finish a write that began just before the call's deadline.
  return {
    ...ownOptions(),
    timeoutSeconds: 180,
    ...(settings().MFA_APP_CHECK && { enforceAppCheck: true }),
  };
}

/** For a callable that a setting deploys. */
export function optionalCallable<Name extends CallableName>(
  name: Name,
): Callable<Name> | undefined {
  if (!NAMED.includes(name)) return undefined;
  const { caps } = CALLABLES[name];
  return isolated(
    onCall({ ...options(), ...caps }, async (request) =>
      (await import("./serve.js")).serve(name, request),
    ),
  );
}

/** The function is absent if `MFA_NAMED_CALLABLES` leaves it out. Its type does not say so, because released programs rely on that type. */
export function callable<Name extends CallableName>(name: Name): Callable<Name> {
  return optionalCallable(name) as Callable<Name>;
}

/** One function, and so one cold start, for every other callable. */
export function gateway(): CallableFunction<unknown, Promise<unknown>> {
  return isolated(
    onCall(options(), async (request) => (await import("./serve.js")).serveAny(request)),
  );
}
