// The Auth emulator's REST API, as far as the test helpers and `mfa-admin dev` use it.
import type { Auth } from "firebase/auth";

export interface AuthEmulator {
  /** Such as `http://127.0.0.1:9099`. */
  origin: string;
  projectId: string;
  tenantId: string | null;
}

export interface TestUser {
  email: string;
  /** Default: `password`. */
  password?: string;
  /** A second factor, such as `+16505550100`. It is old enough for any `MFA_NEW_FACTOR_HOURS`. */
  phoneNumber?: string;
  /** Custom claims, such as `{ mfaAdmin: true }`. */
  claims?: Record<string, unknown>;
  /** When the account was created, to test deadlines. Default: now. */
  createdAt?: Date;
}

export interface SentCode {
  phoneNumber: string;
  sessionInfo: string;
  code: string;
}

export const TEST_PASSWORD = "password";

const API = "identitytoolkit.googleapis.com";

/** 400 days in milliseconds. `MFA_NEW_FACTOR_HOURS` can be a year at most. */
const FACTOR_AGE = 400 * 86_400_000;

export function emulatorOf({ emulatorConfig, app, tenantId }: Auth): AuthEmulator {
  if (!emulatorConfig) {
    throw new Error("The test helpers work on the emulator only. Call connectAuthEmulator first.");
  }
  const { protocol, host, port } = emulatorConfig;
  const { projectId } = app.options;
  if (!projectId) throw new Error("Give initializeApp the projectId that mfa-admin dev prints.");
  return { origin: `${protocol}://${host}${port === null ? "" : `:${port}`}`, projectId, tenantId };
}

function scopeOf({ projectId, tenantId }: AuthEmulator): string {
  return tenantId ? `projects/${projectId}/tenants/${tenantId}` : `projects/${projectId}`;
}

async function request<Answer>(
  { origin }: AuthEmulator,
  path: string,
  body?: object,
): Promise<Answer> {
  const response = await fetch(`${origin}/${path}`, {
    method: body ? "POST" : "GET",
    headers: { authorization: "Bearer owner", "content-type": "application/json" },
    body: body && JSON.stringify(body),
  }).catch((cause: unknown) => {
    throw new Error(`No Auth emulator answers at ${origin}. Start it: mfa-admin dev`, { cause });
  });
  const answer = (await response.json()) as Answer & { error?: { message?: string } };
  if (response.ok) return answer;
  throw new Error(`The Auth emulator refused the request: ${answer.error?.message}`);
}

/** Looks in the project that the emulator signs people in to, which is the one it was started for. */
export async function findUser(
  emulator: AuthEmulator,
  email: string,
): Promise<{ localId: string; customAttributes?: string } | undefined> {
  const query = { email: [email], tenantId: emulator.tenantId ?? undefined };
  type Found = { users?: { localId: string; customAttributes?: string }[] };
  return (await request<Found>(emulator, `${API}/v1/accounts:lookup`, query)).users?.[0];
}

/** The user is imported, because only an import can set the times of an account and its factor. */
export async function importUser(emulator: AuthEmulator, user: TestUser): Promise<{ uid: string }> {
  const { email, password = TEST_PASSWORD, phoneNumber, claims, createdAt = new Date() } = user;
  if (Number.isNaN(createdAt.getTime())) throw new Error("createdAt is not a valid Date.");
  if (await findUser(emulator, email)) throw new Error(`A user has the email ${email} already.`);
  const uid = Array.from({ length: 28 }, () => Math.floor(Math.random() * 36).toString(36)).join(
    "",
  );
  const enrolledAt = new Date(Date.now() - FACTOR_AGE).toISOString();
  const record = {
    localId: uid,
    email,
    emailVerified: true,
    rawPassword: password,
    createdAt: String(createdAt.getTime()),
    customAttributes: claims && JSON.stringify(claims),
    mfaInfo: phoneNumber === undefined ? undefined : [{ phoneInfo: phoneNumber, enrolledAt }],
  };
  const path = `${API}/v1/${scopeOf(emulator)}/accounts:batchCreate`;
  const { error } = await request<{ error?: { message: string }[] }>(emulator, path, {
    users: [record],
  });
  if (error?.[0]) throw new Error(`The Auth emulator refused ${email}: ${error[0].message}`);
  if (await findUser(emulator, email)) return { uid };
  throw new Error(
    `The emulators run another project than ${emulator.projectId}. Give initializeApp the projectId that mfa-admin dev prints.`,
  );
}

/** The codes that have been "sent" and not yet used, oldest first. */
export async function listSentCodes(emulator: AuthEmulator): Promise<SentCode[]> {
  const path = `emulator/v1/${scopeOf(emulator)}/verificationCodes`;
  return (await request<{ verificationCodes: SentCode[] }>(emulator, path)).verificationCodes;
}

/** Does the SMS step of a half-finished sign-in. Resolves to Auth's answer, which holds the tokens. */
export async function passSmsStep(
  emulator: AuthEmulator,
  mfaPendingCredential: string,
  mfaEnrollmentId: string,
): Promise<object> {
  const signIn = { mfaPendingCredential, tenantId: emulator.tenantId ?? undefined };
  const { phoneResponseInfo } = await request<{ phoneResponseInfo: { sessionInfo: string } }>(
    emulator,
    `${API}/v2/accounts/mfaSignIn:start?key=emulator`,
    { ...signIn, mfaEnrollmentId, phoneSignInInfo: {} },
  );
  const { sessionInfo } = phoneResponseInfo;
  const sent = (await listSentCodes(emulator)).find((one) => one.sessionInfo === sessionInfo);
  if (!sent) throw new Error(`The emulator sent no code in the project ${emulator.projectId}.`);
  return request(emulator, `${API}/v2/accounts/mfaSignIn:finalize?key=emulator`, {
    ...signIn,
    phoneVerificationInfo: { sessionInfo, code: sent.code },
  });
}
