import { setTimeout as sleep } from "node:timers/promises";
import { DocumentSnapshot, Timestamp, WriteBatch } from "firebase-admin/firestore";
import { auditLog } from "../../src/audit/record.js";
import { db } from "../../src/platform/firestore/database.js";
import { MINUTE } from "../../src/platform/time.js";
import { call, clearFirestore, functions, phone, skipAhead } from "./calls.js";
import { Users } from "./stand-in-users.js";
import { StandIn, type Fault, type Op } from "./stand-in.js";

/** jest starts it for each `*.fake-auth.test.ts` file, and resets it before each test. */
export const standIn = new StandIn();

export async function startAfresh() {
  standIn.reset();
  addAdmin("admin");
  await clearFirestore();
}

const enrolledAt = "2024-01-02T03:04:05.000Z";
export const sms = (id: string, phoneInfo: string) => ({
  mfaEnrollmentId: id,
  phoneInfo,
  enrolledAt,
});
export const totp = (id: string) => ({ mfaEnrollmentId: id, totpInfo: {}, enrolledAt });

export function addUser(uid: string, fields: object = {}, users = standIn.project) {
  users.put({
    localId: uid,
    email: `${uid.toLowerCase()}@example.com`,
    emailVerified: true,
    passwordHash: "c2VjcmV0LWhhc2g=",
    providerUserInfo: [{ providerId: "password" }],
    createdAt: "1700000000123",
    ...fields,
  });
}

/** An admin with an old factor, as the default settings require of a caller. */
export function addAdmin(uid: string, users = standIn.project) {
  addUser(uid, { customAttributes: '{"admin":true}', mfaInfo: [sms("own", phone(9999))] }, users);
}

export function held(uid: string): string[] {
  const factors: any[] = standIn.project.get(uid).mfaInfo ?? [];
  return factors.map((factor) => factor.phoneInfo ?? factor.mfaEnrollmentId).sort();
}

/** Oldest first. */
export async function auditTrail() {
  return (await auditLog().orderBy("time").get()).docs.map((doc) => doc.data());
}

export type CommitFault = "lost" | "unanswered" | undefined;

/** Watches Firestore commits. A `lost` one has no effect; an `unanswered` one has, but fails. */
export function watchCommits(
  decide: (paths: string[], count: number) => CommitFault | Promise<CommitFault> | void = () =>
    undefined,
) {
  const commits: string[][] = [];
  const commit = Reflect.get(WriteBatch.prototype, "commit");
  const spy = jest.spyOn(WriteBatch.prototype, "commit").mockImplementation(async function (
    this: any,
  ) {
    const paths = this._ops.map(({ docPath }: any) => docPath);
    const fault = await decide(paths, commits.push(paths));
    const result = fault === "lost" ? [] : await commit.call(this);
    if (fault) throw Object.assign(new Error("Injected fault"), { code: 14 });
    return result;
  });
  return { commits, stop: () => spy.mockRestore() };
}

/** Auth fails so many requests of a kind. Each uses up its caller's time, so no backoff is waited out. */
export function outage(op: Op, times = Infinity) {
  let failed = 0;
  standIn.intercept = (request) => {
    if (request.op !== op || failed === times) return undefined;
    skipAhead(++failed * 2 * MINUTE);
    return { status: 503 };
  };
}

/** As if their holders had crashed a while ago. */
export async function expireLeases() {
  const { docs } = await db().collection("mfaLeases").get();
  await Promise.all(docs.map((doc) => doc.ref.update({ termMs: 1, deleteAt: Timestamp.now() })));
}

export async function runTask(queue: string, data: object, retryCount = 0): Promise<void> {
  await (await functions())[queue].run({ data, retryCount });
}

export async function drainScans() {
  for (;;) {
    const at = standIn.tasks.findIndex(({ queue }) => queue === "mfaCoverageTask");
    if (at < 0) return;
    await runTask("mfaCoverageTask", standIn.tasks.splice(at, 1)[0].data);
  }
}

export async function nightly(scheduleTime = new Date().toISOString()) {
  await (await functions()).nightlyCoverageReport.run({ scheduleTime });
}

/** Runs the queued scans, and resolves to that report. */
export async function finishReport(reportId: string) {
  await drainScans();
  return (await call("getCoverageReport", { reportId })).report;
}

export async function runReport() {
  return finishReport((await call("runCoverageReport")).reportId);
}

/** A promise, and the means to resolve it. */
export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { open, opened };
}

export function addTenant(id: string, config: object = {}) {
  const users = new Users();
  Object.assign(users.config, config);
  standIn.tenants.set(id, users);
  return users;
}

/**
 * Gives the means to make an answer take seconds, as leases see it, in a fraction of one.
 * Waiting callers get time enough to notice a lease that has run out.
 */
export function slowAnswers() {
  const jumps: { at: number; ms: number }[] = [];
  const since = (time: number) => jumps.reduce((sum, { at, ms }) => sum + (at > time ? ms : 0), 0);
  const realNow = performance.now.bind(performance);
  const { get } = Object.getOwnPropertyDescriptor(DocumentSnapshot.prototype, "readTime") as any;
  const spies = [
    jest.spyOn(performance, "now").mockImplementation(() => realNow() + since(0)),
    jest.spyOn(DocumentSnapshot.prototype, "readTime", "get").mockImplementation(function (
      this: DocumentSnapshot,
    ) {
      // The client copies the time from one snapshot to another.
      const real = get.call(this);
      if (real.isShifted) return real;
      const shifted = Timestamp.fromMillis(
        real.toMillis() + since(this.updateTime?.toMillis() ?? 0),
      );
      return Object.assign(shifted, { isShifted: true });
    }),
  ];
  let busyUntil = 0;
  return {
    /** One at a time, or they would add up to more than a request's time limit. */
    take(seconds: number): Fault | undefined {
      if (Date.now() < busyUntil) return undefined;
      busyUntil = Date.now() + 650;
      jumps.push({ at: Date.now(), ms: seconds * 1000 });
      return { hold: sleep(650) };
    },
    stop: () => spies.forEach((spy) => spy.mockRestore()),
  };
}
