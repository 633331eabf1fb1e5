import type { Call } from "../access/call.js";
import { planEdit } from "../changes/plan.js";
import { requestOf } from "../changes/request.js";
import { changeFactors } from "../changes/write-path.js";
import type * as z from "../platform/input/zod.js";
import type * as schemas from "./schemas.js";

/** A change to nothing, so that the write path records the revocation first, and tries a failed one again. */
export async function signOutMfaUser(
  input: z.output<typeof schemas.signOutMfaUser>,
  call: Call,
): Promise<{ sessionsRevoked: boolean; auditId: string | null }> {
  const request = requestOf(call, "signOutMfaUser", { ...input, revokeSessions: true });
  const { sessionsRevoked, auditId } = await changeFactors(request, ({ existing }) => ({
    ...planEdit(existing(), existing().factors),
    countsAsRemoval: true,
  }));
  return { sessionsRevoked, auditId };
}
