import { getAuth, type BaseAuth, type CreateRequest } from "firebase-admin/auth";
import { app } from "../../src/platform/app.js";
import { randomId } from "../../src/platform/keys.js";

export const PASSWORD = "test-password";

export const auth = () => getAuth(app());

type Wanted = CreateRequest & { phones?: string[]; claims?: object };

/** A verified user with a password, on the Auth emulator. */
export async function makeUser(
  { phones = [], claims, ...rest }: Wanted = {},
  on: BaseAuth = auth(),
) {
  const enrolledFactors = phones.map((phoneNumber) => ({ factorId: "phone", phoneNumber }));
  const email = `${randomId(10).toLowerCase()}@example.com`;
  const usual = {
    email,
    emailVerified: true,
    password: PASSWORD,
    multiFactor: { enrolledFactors },
  };
  const user = await on.createUser({ ...usual, ...rest });
  if (claims) await on.setCustomUserClaims(user.uid, claims);
  if (claims && phones.length > 0) {
    // Staff can't sign in with a factor that is younger than MFA_NEW_FACTOR_HOURS.
    const enrollmentTime = new Date("2024-01-01").toUTCString();
    const old = enrolledFactors.map((factor) => ({ ...factor, uid: randomId(), enrollmentTime }));
    await on.updateUser(user.uid, { multiFactor: { enrolledFactors: old } });
  }
  return { uid: user.uid, email: user.email as string };
}

/** A user who signed up `age` milliseconds ago. Resolves to their email. */
export async function aged(uid: string, age: number, phones: string[] = []) {
  const email = `${uid}@example.com`;
  const enrolledFactors = phones.map((phoneNumber) => ({
    uid: phoneNumber.slice(-4),
    factorId: "phone",
    phoneNumber,
  }));
  const metadata = { creationTime: new Date(Date.now() - age).toUTCString() };
  const factors = phones.length > 0 && { multiFactor: { enrolledFactors } };
  await auth().importUsers([{ uid, email, emailVerified: true, metadata, ...factors }]);
  await auth().updateUser(uid, { password: PASSWORD });
  return email;
}

export async function makeTenant() {
  const manager = auth().tenantManager();
  const { tenantId } = await manager.createTenant({
    displayName: "tenant",
    emailSignInConfig: { enabled: true },
    multiFactorConfig: { state: "ENABLED", factorIds: ["phone"] },
  });
  return manager.authForTenant(tenantId);
}
