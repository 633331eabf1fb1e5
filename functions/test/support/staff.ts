import { HOUR } from "../../src/platform/time.js";
import { call, phone, session } from "./calls.js";
import { addUser, sms, standIn } from "./on-stand-in.js";

/** A member of staff on the stand-in, with an old factor. Gives their session, signed in with it. */
export function addStaff(uid: string, claims: object = { admin: true }, tenant?: string) {
  const fields = { customAttributes: JSON.stringify(claims), mfaInfo: [sms("own", phone(9000))] };
  addUser(uid, fields, standIn.tenants.get(tenant ?? ""));
  return signedInWith("own", uid, claims, tenant);
}

export function signedInWith(
  factorUid: string,
  uid: string,
  claims: object = { admin: true },
  tenant?: string,
) {
  return session(uid, claims, {
    sign_in_second_factor: "phone",
    second_factor_identifier: factorUid,
    tenant,
  });
}

/** Resolves to the input, with the id of its approval. */
export async function approved(
  action: string,
  input: object,
  requester: unknown,
  approver: unknown,
) {
  const { approval } = await call("requestApproval", { action, input }, requester);
  await call("decideApproval", { approvalId: approval.id, decision: "approve" }, approver);
  return { ...input, approvalId: approval.id };
}

export const inHours = (hours: number) => new Date(Date.now() + hours * HOUR).toISOString();

/** An input for each sensitive call, to a user who has the factor "own". */
export function sensitiveCalls(uid: string): [string, object][] {
  const inputs = {
    enrollSecondFactor: { phoneNumber: phone(2) },
    replaceSecondFactors: { enrolledFactors: [{ phoneNumber: phone(2) }] },
    removeSecondFactor: { factorUid: "own" },
    unenrollUser: {},
    issueRecoveryCode: {},
    setExemption: { expiresAt: inHours(1) },
  };
  return Object.entries(inputs).map(([name, input]) => [name, { uid, reason: "T-1", ...input }]);
}
