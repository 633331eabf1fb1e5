import { getAuth, type Auth, type UserImportRecord } from "firebase-admin/auth";
import { LOCAL_ADMIN } from "../../src/cli/dev/local-project.js";
import { app } from "../../src/platform/app.js";
import { idFrom } from "../../src/platform/keys.js";
import { DAY } from "../../src/platform/time.js";

export const DEMO_ADMIN = { email: LOCAL_ADMIN.email, password: LOCAL_ADMIN.password };
export const SECOND_ADMIN = { ...DEMO_ADMIN, email: "admin2@example.com" };
/** Beside `DEMO_ADMIN`, whom the launcher makes. */
export const DEMO_STAFF = [
  { ...SECOND_ADMIN, uid: "demo-admin2", role: "Admin", claim: "admin" },
  {
    ...DEMO_ADMIN,
    email: "helpdesk@example.com",
    uid: "demo-help-desk",
    role: "Help desk",
    claim: "mfaHelpDesk",
  },
  {
    ...DEMO_ADMIN,
    email: "auditor@example.com",
    uid: "demo-auditor",
    role: "Auditor",
    claim: "mfaAuditor",
  },
];
export const DEMO_MEMBER = { ...DEMO_ADMIN, email: "member@example.com" };

export const DEMO_USER = { ...DEMO_MEMBER, email: "sam@example.com" };

/** A share from 0 to 1 that is always the same for this user and trait. */
function draw(index: number, trait: string): number {
  const id = idFrom(index, trait);
  return [...id].reduce((sum, letter) => (sum * 131 + letter.charCodeAt(0)) % 100_003, 0) / 100_003;
}

function providerOf(kind: number): string | undefined {
  if (kind < 0.33) return "google.com";
  return kind < 0.43 ? "microsoft.com" : undefined;
}

function demoUser(index: number): UserImportRecord {
  const uid = idFrom("demo", index);
  const created = new Date(Date.now() - draw(index, "age") * 900 * DAY).toUTCString();
  const base = { uid, metadata: { creationTime: created } };
  const kind = draw(index, "kind");
  if (kind < 0.03) return base;
  if (kind < 0.08) return { ...base, phoneNumber: `+1415555${String(index).padStart(4, "0")}` };

  const email = `user${index}@example.com`;
  const admin = index % 250 === 7;
  const emailVerified = draw(index, "verified") < 0.95;
  const phones = emailVerified && draw(index, "enrolled") < 0.8 ? 1 + (index % 7 === 0 ? 1 : 0) : 0;
  const providerId = providerOf(kind);
  const enrolledFactors = Array.from({ length: phones }, (_, at) => ({
    uid: idFrom("factor", index, at),
    factorId: "phone",
    phoneNumber: `+1650555${String((index * 2 + at) % 10_000).padStart(4, "0")}`,
    enrollmentTime: created,
  }));
  return {
    ...base,
    email,
    emailVerified,
    displayName: `Demo user ${index}`,
    disabled: draw(index, "disabled") < 0.03,
    ...(providerId
      ? { providerData: [{ providerId, uid: `${index}`, email }] }
      : { passwordHash: Buffer.from("not a real hash") }),
    ...(admin && { customClaims: { admin } }),
    ...(phones > 0 && { multiFactor: { enrolledFactors } }),
  };
}

async function importRange(
  auth: Pick<Auth, "importUsers">,
  from: number,
  to: number,
): Promise<void> {
  for (let start = from; start < to; start += 1000) {
    const users = Array.from({ length: Math.min(1000, to - start) }, (_, at) =>
      demoUser(start + at),
    );
    const { errors } = await auth.importUsers(users, { hash: { algorithm: "BCRYPT" } });
    if (errors.length > 0) throw new Error(`A demo user was refused: ${errors[0].error.message}`);
  }
}

/** Loads made-up users into the project and a tenant. Resolves to their number. */
export async function loadDemoUsers(): Promise<number> {
  const auth = getAuth(app());
  const inProject = 3000;
  const inAll = 3400;
  await importRange(auth, 0, inProject);
  const { tenantId } = await auth.tenantManager().createTenant({
    displayName: "demo-tenant",
    emailSignInConfig: { enabled: true },
    multiFactorConfig: { state: "ENABLED", factorIds: ["phone"] },
  });
  await importRange(auth.tenantManager().authForTenant(tenantId), inProject, inAll);

  for (const [at, { uid, email, password, claim }] of DEMO_STAFF.entries()) {
    await auth.createUser({ uid, email, password, emailVerified: true });
    // Old enough for MFA_NEW_FACTOR_HOURS.
    const enrollmentTime = new Date(Date.now() - 90 * DAY).toUTCString();
    const enrolledFactors = [
      {
        uid: `${uid}-phone`,
        factorId: "phone",
        phoneNumber: `+1212555010${at + 1}`,
        enrollmentTime,
      },
    ];
    await auth.updateUser(uid, { multiFactor: { enrolledFactors } });
    await auth.setCustomUserClaims(uid, { [claim]: true });
  }
  await auth.createUser({ ...DEMO_MEMBER, uid: "demo-member", emailVerified: true });
  await auth.createUser({
    ...DEMO_USER,
    uid: "demo-user",
    displayName: "Sam Pérez",
    emailVerified: true,
  });
  return inAll + DEMO_STAFF.length + 3;
}
