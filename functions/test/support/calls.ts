import { deleteApp, getApps } from "firebase-admin/app";
import functionsTest from "firebase-functions-test";
import { db } from "../../src/platform/firestore/database.js";
import { captureLogs, logs } from "./logs.js";
import "./require-indexes.js";

const tester = functionsTest({ projectId: process.env.GCLOUD_PROJECT });

export { logs };
captureLogs();
beforeEach(() => void (logs.length = 0));
afterAll(async () => {
  await db().terminate();
  await Promise.all(getApps().map(deleteApp));
});

/** The `auth` of a request, for a sign-in made just now with a second factor. */
export function session(uid: string, claims: object = { admin: true }, more: object = {}) {
  const firebase = { sign_in_second_factor: "phone", ...more };
  return { uid, token: { auth_time: Math.ceil(Date.now() / 1000), ...claims, firebase } };
}

/** The same, for a sign-in with a password alone. */
export function passwordSession(uid: string, claims?: object) {
  return session(uid, claims, { sign_in_second_factor: undefined });
}

process.env.MFA_RECOVERY = "true";

export async function functions(): Promise<Record<string, any>> {
  return import("../../src/index.js");
}

/** Runs an exported callable with firebase-functions-test. */
export async function call(name: string, data: unknown = {}, auth: unknown = session("admin")) {
  const wrapped: any = tester.wrap((await functions())[name]);
  return wrapped({ data, auth });
}

/** The same, through the gateway. */
export const relayed: typeof call = (name, input, auth) => call("mfaAdmin", { name, input }, auth);

/** The `version` of a user's factors, for `expectedVersion`. */
export async function readVersion(uid: string): Promise<string> {
  return (await call("getMfaUser", { uid })).user.version;
}

/** Calls `replaceSecondFactors` with the version that it has just read, as a removal requires. */
export async function replaceFactors(
  input: { uid: string; enrolledFactors: unknown; reason?: string },
  auth?: unknown,
) {
  const expectedVersion = await readVersion(input.uid);
  return call("replaceSecondFactors", { ...input, expectedVersion }, auth);
}

const RealDate = Date;
afterEach(() => void (globalThis.Date = RealDate));

/** Sets the clock forward. It keeps running, since Firestore's client waits on it. */
export function skipAhead(ms: number) {
  const now = () => RealDate.now() + ms;
  globalThis.Date = new Proxy(RealDate, {
    construct: (_, args) => Reflect.construct(RealDate, args.length > 0 ? args : [now()]),
    get: (_, key) => (key === "now" ? now : Reflect.get(RealDate, key)),
  });
}

/** The error that a call is refused with. */
export async function refusal(calling: Promise<unknown>): Promise<any> {
  const result = await calling.then(
    (value) => ({ value }),
    (error: unknown) => ({ error }),
  );
  if ("error" in result) return result.error;
  throw new Error(`It was not refused, but gave ${JSON.stringify(result.value)}`);
}

export async function reasonOf(calling: Promise<unknown>): Promise<string> {
  const error = await refusal(calling);
  return error.details?.reason ?? error.message;
}

export async function clearFirestore() {
  const { FIRESTORE_EMULATOR_HOST: host, GCLOUD_PROJECT: project } = process.env;
  const url = `http://${host}/emulator/v1/projects/${project}/databases/(default)/documents`;
  expect((await fetch(url, { method: "DELETE" })).status).toBe(200);
}

/** Every stored document, by its path. */
export async function dumpFirestore(): Promise<Record<string, any>> {
  const queries = [...(await db().listCollections()), db().collectionGroup("mfaCoverageChunks")];
  const docs = (await Promise.all(queries.map((query) => query.get()))).flatMap(({ docs }) => docs);
  return Object.fromEntries(docs.map((doc) => [doc.ref.path, doc.data()]));
}

export async function allPages(name: string, input: object, key: string, auth?: unknown) {
  const items: any[] = [];
  let pageToken: string | undefined;
  do {
    const page = await call(name, { ...input, pageToken }, auth);
    items.push(...[page[key]].flat());
    pageToken = page.pageToken;
  } while (pageToken);
  return items;
}

export const phone = (n: number) => `+1650555${String(n).padStart(4, "0")}`;
export const numbersIn = (factors: any[]) => factors.map((factor) => factor.phoneNumber).sort();
