// Finds out whether a project answers through the gateway `mfaAdmin`, or by each callable's name.
import { httpsCallable, type Functions } from "firebase/functions";

/** Resolves to whether a call goes through the gateway. */
export type Route = () => Promise<boolean>;

/** A browser reports a 404 as a failed request, because the 404 has no CORS headers. */
function isUnanswered(error: unknown): boolean {
  const { code, details } = error as { code?: string; details?: unknown };
  return !details && (code === "functions/not-found" || code === "functions/internal");
}

/**
 * A missing function and a lost answer look alike, so a change can't be used to find out: it might
 * be made twice. A read is sent instead, and any answer, even a refusal, shows the gateway.
 */
function hasGateway(functions: Functions): Promise<boolean> {
  const gateway = httpsCallable(functions, "mfaAdmin");
  return gateway({ name: "getMyMfaStatus" }).then(
    () => true,
    (error: unknown) => !isUnanswered(error),
  );
}

/** `gateway` is the client's option. Without it, the project is asked at the first call. */
export function createRoute(functions: Functions, gateway: boolean | undefined): Route {
  if (gateway !== undefined) return () => Promise.resolve(gateway);
  let answer: Promise<boolean> | undefined;
  return async () => {
    answer ??= hasGateway(functions);
    const isFound = await answer;
    // The network may have been down, so a missing gateway is looked for again at the next call.
    if (!isFound) answer = undefined;
    return isFound;
  };
}
