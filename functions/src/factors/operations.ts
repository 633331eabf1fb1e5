import type { Call } from "../access/call.js";
import { dated, planEdit, type Plan } from "../changes/plan.js";
import { requestOf, type ChangeRequest } from "../changes/request.js";
import { changeFactors } from "../changes/write-path.js";
import { readNumber, replacedBy, withoutFactor, withPhone } from "../model/edits.js";
import { assertAllowed, assertPasskeysDecided } from "../model/factor-rules.js";
import { maskFactors } from "../model/redact.js";
import type { Change } from "../model/types/user.js";
import { missingFrom } from "../model/view.js";
import { numbersOf, toAccount, type Account, type HeldFactor } from "../platform/auth/account.js";
import { findAccount, findByEmail } from "../platform/auth/reads.js";
import { createAccount, writeFactors, type Fence } from "../platform/auth/writes.js";
import { invalidInput, MfaError } from "../platform/errors.js";
import type * as z from "../platform/input/zod.js";
import { idFrom, isSameUser, randomId, userKey } from "../platform/keys.js";
import { logFailure } from "../platform/log.js";
import { settings } from "../platform/settings/settings.js";
import { maskText } from "../platform/text/mask.js";
import type * as schemas from "./schemas.js";

type Input<Name extends keyof typeof schemas> = z.output<(typeof schemas)[Name]>;

function edit(request: ChangeRequest, decide: (user: Account) => Plan): Promise<Change> {
  return changeFactors(request, ({ existing }) => ({
    ...decide(existing()),
    selfServed: isSameUser(request.call.actor, existing()),
  }));
}

export function enrollSecondFactor(
  input: Input<"enrollSecondFactor">,
  call: Call,
): Promise<Change> {
  return edit(requestOf(call, "enrollSecondFactor", input), (user) => {
    const parsed = readNumber(user.factors, input.phoneNumber, undefined);
    if ("problem" in parsed) throw invalidInput({ path: "phoneNumber", message: parsed.problem });
    return planEdit(user, withPhone(user.factors, parsed.e164, input.displayName));
  });
}

/** Without a precondition, a stale list would remove a factor that the user has added since it was read. */
function assertNoBlindRemoval(held: HeldFactor[], next: HeldFactor[]): void {
  const removed = maskFactors(missingFrom(next, held));
  if (removed.length === 0) return;
  const names = removed.map(
    ({ uid, factorId, phoneNumber }) => `${phoneNumber ?? factorId} (uid ${uid})`,
  );
  throw invalidInput({
    path: "expectedVersion",
    message: `The list would remove ${names.join(", ")}. To do that, send the version that getMfaUser returned as expectedVersion.`,
  });
}

export function replaceSecondFactors(
  input: Input<"replaceSecondFactors">,
  call: Call,
): Promise<Change> {
  const { enrolledFactors, expectedVersion, approvalId, dryRun } = input;
  return edit(requestOf(call, "replaceSecondFactors", input), (user) => {
    const next = replacedBy(user.factors, enrolledFactors, settings().MFA_DEFAULT_COUNTRY);
    const plan = planEdit(user, next);
    if (!expectedVersion && !approvalId && !dryRun) assertNoBlindRemoval(user.factors, next);
    return plan;
  });
}

/** A factor's uid may be its number. The help desk names it as it is shown, so a right guess tells it nothing. */
function unmaskUid({ factors }: Account, shown: string): string | undefined {
  const found = factors.filter(({ uid }) => maskText(uid, numbersOf(factors)) === shown);
  return found.length === 1 ? found[0]?.uid : undefined;
}

export function removeSecondFactor(
  input: Input<"removeSecondFactor">,
  call: Call,
): Promise<Change> {
  return edit(requestOf(call, "removeSecondFactor", input), (user) => {
    const uid =
      call.actor.kind === "help-desk" ? unmaskUid(user, input.factorUid) : input.factorUid;
    return planEdit(user, withoutFactor(user.factors, uid));
  });
}

export function unenrollUser(input: Input<"unenrollUser">, call: Call): Promise<Change> {
  return edit(requestOf(call, "unenrollUser", input), (user) => {
    assertPasskeysDecided(user, input.removePasskeys, call.actor);
    return { ...planEdit(user, [], input.removePasskeys ? [] : user.passkeys), revokesCodes: true };
  });
}

/** The emulator gives a new user's factors no time. They get one now, and so keep it later. */
async function dateNewFactors(fence: Fence, user: Account, deadline: number): Promise<void> {
  const made = await findAccount(user, deadline);
  if (made?.factors.some(({ enrolledAt }) => enrolledAt === null)) {
    await writeFactors(fence, made, dated(made, made.factors));
  }
}

export function createMfaUser(input: Input<"createMfaUser">, call: Call): Promise<Change> {
  const { email, emailVerified, displayName, password, phoneNumber, photoURL } = input;
  // A repeat must wait for the same lease as the first call, so it derives the same uid.
  const derived = input.requestId && idFrom(userKey(call.actor), input.requestId, email);
  const uid = input.uid ?? derived ?? randomId();
  const request = requestOf(call, "createMfaUser", input, { uid, tenantId: input.tenantId });
  return changeFactors(request, async ({ account: existing, user: { tenantId } }) => {
    const blank: Account = {
      ...toAccount({ localId: uid, email, emailVerified, displayName, phoneNumber }, tenantId),
      providers: [password && "password", phoneNumber && "phone"].flatMap((name) => name || []),
    };
    const after = { ...blank, factors: replacedBy([], input.enrolledFactors, undefined) };
    assertAllowed(blank, after.factors);
    if (existing || (await findByEmail(tenantId, email, call.deadline)).length > 0) {
      const message = `A user has this ${existing ? "uid" : "email"}. Change that user instead.`;
      throw new MfaError("user-exists", message);
    }
    const send = async (fence: Fence): Promise<void> => {
      await createAccount(fence, after, { password, phoneNumber, photoURL });
      if (process.env.FIREBASE_AUTH_EMULATOR_HOST) {
        await logFailure("date new factors", dateNewFactors(fence, after, call.deadline));
      }
    };
    return { before: null, after, send, revokesCodes: false, opensWindow: false };
  });
}
