// Between Firebase's requests and errors, and ours.
import { HttpsError, type CallableRequest } from "firebase-functions/v2/https";
import { requireSession, type Session } from "../../access/guard.js";
import type { CallableName, Results } from "../../contract.js";
import { rolesIn } from "../../platform/auth/claims.js";
import { ERROR_CODES, MfaError } from "../../platform/errors.js";
import { parseInput, text } from "../../platform/input/fields.js";
import * as z from "../../platform/input/zod.js";
import { randomId } from "../../platform/keys.js";
import { describeError, log } from "../../platform/log.js";
import { SECOND } from "../../platform/time.js";
import { dispatch, offered } from "./dispatch.js";

function sessionOf({ auth }: CallableRequest): Session | null {
  if (!auth) return null;
  const token: Partial<typeof auth.token> = auth.token;
  return {
    uid: auth.uid,
    tenantId: token.firebase?.tenant ?? null,
    ...rolesIn(token),
    signedInAt: (token.auth_time ?? 0) * SECOND,
    usedSecondFactor: Boolean(token.firebase?.sign_in_second_factor),
    factorUid: token.firebase?.second_factor_identifier ?? null,
  };
}

function toHttpsError(error: unknown, context: object): HttpsError {
  if (error instanceof MfaError && error.reason !== "internal") {
    const { reason, message, details } = error;
    // Only the reason is logged: a message can quote what the caller sent.
    log("WARNING", "mfa.refused", { ...context, reason });
    return new HttpsError(ERROR_CODES[reason], message, { ...details, reason });
  }
  const errorId = randomId(12);
  log("ERROR", "mfa.error", { ...context, errorId, ...describeError(error) });
  const message = `Something went wrong. Look for ${errorId} in the function's logs.`;
  return new HttpsError("internal", message, { reason: "internal", errorId });
}

async function guarded<Result>(
  action: string,
  session: Session | null,
  answer: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await answer();
  } catch (error) {
    const actor = session && { uid: session.uid, tenantId: session.tenantId };
    throw toHttpsError(error, { action, actor });
  }
}

export function serve<Name extends CallableName>(
  name: Name,
  request: CallableRequest,
): Promise<Results[Name]> {
  const session = sessionOf(request);
  return guarded(name, session, () => dispatch(name, session, request.data)) as Promise<
    Results[Name]
  >;
}

const envelope = z.strictObject({ name: text(64), input: z.unknown().optional() });

/** Answers `mfaAdmin({ name, input })` as the callable of that name would. */
export async function serveAny(request: CallableRequest): Promise<unknown> {
  const session = sessionOf(request);
  const { name, input } = await guarded("mfaAdmin", session, () => {
    requireSession(session);
    const given = parseInput(envelope, request.data);
    return { ...given, name: offered(given.name, "name") };
  });
  return guarded(name, session, () => dispatch(name, session, input));
}
