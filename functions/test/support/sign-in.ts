import { checkSignIn } from "../../src/triggers/sign-in.js";
import { standIn } from "./on-stand-in.js";

const utc = (ms?: string | number) => (ms ? new Date(Number(ms)).toUTCString() : null);

/** Runs the sign-in check on a user of the stand-in, with an event that lists no TOTP factor. */
export function signIn(uid: string, tenantId?: string, method?: string) {
  const user = (standIn.tenants.get(tenantId ?? "") ?? standIn.project).get(uid);
  const data = {
    ...user,
    uid,
    tenantId,
    customClaims: JSON.parse(user.customAttributes ?? "{}"),
    providerData: user.providerUserInfo,
    metadata: { creationTime: utc(user.createdAt), lastSignInTime: utc(user.lastLoginAt) },
    multiFactor: user.mfaInfo?.[0]?.phoneInfo ? { enrolledFactors: [{ uid: "p" }] } : null,
  };
  return checkSignIn({ data, eventType: method && `beforeSignIn:${method}` } as any).then(
    ({ sessionClaims }) => sessionClaims,
  );
}
