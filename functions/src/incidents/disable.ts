import type { Call } from "../access/call.js";
import { changeRecords, recordOf } from "../changes/record-only.js";
import { requestOf, type ChangeInput } from "../changes/request.js";
import { findAccount } from "../platform/auth/reads.js";
import { disableAccount } from "../platform/auth/writes.js";
import { MfaError } from "../platform/errors.js";

/**
 * Disables a compromised account, so that its stolen password and factor no longer sign in. Auth is
 * written before the audit entry, because a failed entry must not leave the account enabled.
 */
export async function disableUser(input: ChangeInput, call: Call): Promise<void> {
  const request = requestOf(call, "disable", input);
  await changeRecords(request, async ({ existing }) => {
    const account = existing();
    if (account.disabled) return { result: {} };
    await disableAccount(account, call.deadline);
    if ((await findAccount(account, call.deadline))?.disabled === false) {
      throw new MfaError(
        "service-unavailable",
        "Auth did not disable the account. Run this again.",
      );
    }
    return { result: {}, change: { record: recordOf(request, account), write: () => undefined } };
  });
}
