import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import timers from "node:timers/promises";
import { TaskQueue } from "firebase-admin/functions";
import { codeAt } from "../../src/cli/selftest/authenticator.js";
import { findingFor } from "../../src/cli/selftest/causes.js";
import { runSteps } from "../../src/cli/selftest/command.js";
import { runScanTask } from "../../src/cli/selftest/project-steps.js";
import { Trial } from "../../src/cli/selftest/trial.js";
import { Visitor } from "../../src/cli/selftest/visitor.js";
import { db } from "../../src/platform/firestore/database.js";
import { skipAhead } from "../support/calls.js";
import { cli, spawnCli, startCli } from "../support/cli.js";
import { makeUser } from "../support/emulator-users.js";
import { readAllMail, readMailTo } from "../support/emulator-mail.js";
import { Refusal } from "../support/stand-in-users.js";
import { until } from "../support/until.js";
import { totpCode, UserSide } from "../support/user-side.js";

const { FUNCTIONS_EMULATOR_HOST: functionsHost, FIREBASE_AUTH_EMULATOR_HOST: authHost } =
  process.env;
Object.assign(process.env, {
  MFA_CONSOLE: "true",
  MFA_ACCOUNT_PAGE: "true",
  MFA_NOTIFY: "true",
  MFA_ENFORCE: "claim",
  MFA_REQUIRED_FROM: "2020-01-01",
});
const emulated = { ...process.env };

let double: UserSide;
/** May answer for a function. */
let broken: (name: string) => [number, object?] | false;
const functions = createServer((request, response) => {
  const relay = async () => {
    const body = await text(request);
    const fault = broken(JSON.parse(body || "{}").data?.name ?? request.url?.split("/").at(-1));
    if (fault) return Response.json(fault[1] ?? {}, { status: fault[0] });
    const { authorization = "" } = request.headers;
    const headers = { "content-type": "application/json", ...(authorization && { authorization }) };
    return fetch(`http://${functionsHost}${request.url}`, {
      method: request.method,
      headers,
      body: body || undefined,
    });
  };
  void relay().then(async (answer) =>
    response
      .writeHead(answer.status, { "content-type": `${answer.headers.get("content-type")}` })
      .end(await answer.text()),
  );
});

beforeAll(async () => {
  double = await new UserSide().start();
  await once(functions.listen(0, "127.0.0.1"), "listening");
  process.env.FIREBASE_AUTH_EMULATOR_HOST = double.host;
  process.env.FUNCTIONS_EMULATOR_HOST = `127.0.0.1:${(functions.address() as AddressInfo).port}`;
});
beforeEach(() => {
  Object.assign(double.setUp(), { seen: [], keySites: undefined, intercept: () => undefined });
  broken = () => false;
});
afterAll(() => (functions.close(), double.stop()));

async function exists(uid: string) {
  const url = `http://${authHost}/identitytoolkit.googleapis.com/v1/projects/demo-mfa-admin/accounts:lookup`;
  const headers = { authorization: "Bearer owner", "content-type": "application/json" };
  const response = await fetch(url, {
    method: "POST",
    headers,
    body: JSON.stringify({ localId: [uid] }),
  });
  return "users" in ((await response.json()) as object);
}
const madeUid = () => double.seen.find(({ method }) => method === "accounts")?.body.localId;

const newVisitor = () => new Visitor("demo-mfa-admin", new AbortController().signal);

/** The steps that neither passed nor lacked an earlier one. */
async function findings(email?: string) {
  const steps: any[] = [];
  await runSteps(newVisitor(), email, (step) => steps.push(step));
  return steps
    .filter(
      ({ status, text }) =>
        status !== "ok" && !/^It needs|^Add --email|^No user|^MFA_ENFORCE is/.test(text),
    )
    .map(({ id, status, text }) => `${status} ${id}: ${text}`);
}

test("both authenticators give the codes of RFC 6238", () => {
  const sharedSecretKey = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ";
  const secret = {
    sharedSecretKey,
    verificationCodeLength: 6,
    hashingAlgorithm: "SHA1",
    periodSec: 30,
  };
  expect(codeAt(secret, 59_000)).toEqual("287082");
  expect(totpCode(sharedSecretKey, 1_111_111_109_000)).toEqual("081804");
});

test("on the emulators it asks first, uses a phone, and waits for the notice", async () => {
  expect(await spawnCli(["selftest"], emulated)).toMatchObject({ code: 2, stdout: "" });
  const { code, stdout } = await spawnCli(
    ["selftest", "--yes", "--json", "--email", "trial@example.com"],
    emulated,
  );
  const { steps, proved } = JSON.parse(stdout);
  expect({ code, proved, steps: steps.length }).toEqual({ code: 0, proved: true, steps: 17 });
  expect(steps.filter(({ status }: any) => status !== "ok")).toEqual([]);
  expect(stdout).toContain("Added a phone");
  expect(
    readMailTo("trial@example.com")
      .map(({ text }) => text)
      .join(),
  ).toContain("code was used");
  expect(await exists(/mfa-selftest-\w+/.exec(stdout)?.[0] as string)).toBe(false);
});

test("against the double it uses an app and the pages' referrer, and mails, texts and alerts nobody", async () => {
  double.keySites = ["127.0.0.1"];
  Object.assign(process.env, {
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_REQUIRED_FOR: "everyone",
    MFA_GRACE_DAYS: "0",
  });
  expect(await findings()).toEqual([]);
  const uid = madeUid();
  const about = async (name: string, field: string) =>
    (await db().collection(name).where(field, "==", uid).get()).docs.map((doc) => doc.data());
  await until(async () =>
    (await about("mfaAuditLog", "target.uid")).every(({ notice }) => notice !== "pending"),
  );
  expect((await about("mfaAuditLog", "target.uid")).map(({ action }) => action)).toContain(
    "setExemption",
  );
  expect(JSON.stringify(double.seen)).not.toContain("phoneEnrollmentInfo");
  expect(JSON.stringify(readAllMail())).not.toContain(uid.toLowerCase());
  expect(await about("mfaExemptions", "uid")).toEqual([]);
  expect(await exists(uid)).toBe(false);
});

const breaking = (name: string, status: number, body?: object) => () =>
  (broken = (called) => called === name && [status, body]);
const SIGN_IN = "accounts:signInWithPassword";

const refusingSignIn = (message: string, status?: number) => () => {
  double.intercept = (method) => {
    if (method.startsWith("accounts:signInWith")) throw new Refusal(message, status);
  };
};

test("a project that lets nobody in from here exits 3, and says what is unproven", async () => {
  refusingSignIn("PASSWORD_LOGIN_DISABLED")();
  const { code, stdout } = await cli(["selftest", "--yes"]);
  expect(code).toBe(3);
  expect(stdout).toMatch(/^ok +factor-gone/m);
  expect(stdout).toContain("are unproven: sign-in, enforcement, callable, add-factor");
});

test.each<[string, () => unknown]>([
  [
    "passwords are off, but links work",
    () => double.refuseNext(SIGN_IN, "PASSWORD_LOGIN_DISABLED"),
  ],
  ["passwords must be long", () => (double.config.passwordLength = { min: 30, max: 40 })],
  ["passwords must be short", () => (double.config.passwordLength = { min: 6, max: 12 })],
  [
    "the app's sign-in function admits only its own domain",
    async () => {
      await makeUser();
      process.env.MFA_SIGN_IN_FUNCTION = "false";
      double.intercept = (method, body) => {
        if (method === SIGN_IN && body.email.endsWith(".invalid"))
          throw new Refusal('BLOCKING_FUNCTION_ERROR_RESPONSE : {"status":"PERMISSION_DENIED"}');
      };
    },
  ],
])("it passes when %s", async (_, arrange) => {
  await arrange();
  expect(await findings()).toEqual([]);
});

test("a queue that runs no task fails", async () => {
  jest.spyOn(timers, "setTimeout").mockResolvedValue(undefined);
  jest.spyOn(TaskQueue.prototype, "enqueue").mockResolvedValue(undefined);
  await expect(runScanTask(newVisitor())).rejects.toThrow("ran no task in 90 seconds");
});

test.each<[string, () => unknown, RegExp]>([
  [
    "the domain is not authorised",
    () => (double.config.domains = ["app.example.com"]),
    /^fail domain: .*127.0.0.1/,
  ],
  [
    "Auth does not call the sign-in function",
    () => {
      const idToken = `e30.${Buffer.from("{}").toString("base64url")}.`;
      double.intercept = (method) => (method === SIGN_IN ? { idToken } : undefined);
    },
    /^fail enforcement: Auth did not call/,
  ],
  [
    "the gateway is not public",
    breaking("getMyMfaStatus", 401),
    /^fail callable: .*Nobody may call/,
  ],
  [
    "the key is restricted",
    () => (double.keySites = ["app.example.com"]),
    /^fail sign-in: .*Add the pages' domain/m,
  ],
  [
    "passwords and links are off",
    refusingSignIn("PASSWORD_LOGIN_DISABLED"),
    /^skipped sign-in: .*password is off/,
  ],
  [
    "Auth enforces App Check",
    refusingSignIn("Firebase App Check token is invalid.", 401),
    /^skipped sign-in: App Check/,
  ],
  [
    "the sign-in function is slow",
    () =>
      double.refuseNext(
        SIGN_IN,
        "BLOCKING_FUNCTION_ERROR_RESPONSE : Cloud function deadline exceeded.",
      ),
    /^fail sign-in: .*keep it warm/,
  ],
  [
    "no user may be made",
    () => double.refuseNext("accounts", "PERMISSION_DENIED", 403),
    /^fail user: .*permission/,
  ],
  [
    "MFA is off",
    () => Object.assign(double.config, { sms: false, totp: false }),
    /^fail add-factor: .*--factors totp/,
  ],
  ["only SMS is on", () => (double.config.totp = false), /^skipped add-factor/],
  [
    "the account is locked",
    () => double.refuseNext("mfaSignIn:finalize", "QUOTA_EXCEEDED : Exceeded quota."),
    /^fail second-step: .*Wait/,
  ],
  [
    "Auth does not ask for the factor",
    () => {
      const hasApp = () => double.seen.some(({ method }) => method === "mfaEnrollment:finalize");
      double.intercept = (method) =>
        method === SIGN_IN && hasApp() ? { registered: true } : undefined;
    },
    /^fail second-step: Auth did not ask/,
  ],
  [
    "the gateway is closed",
    breaking("generateRecoveryCodes", 403),
    /^fail codes: .*Nobody may call/,
  ],
  [
    "the functions enforce App Check",
    breaking("generateRecoveryCodes", 401, { error: { message: "Unauthenticated" } }),
    /^skipped codes: App Check/,
  ],
  ["a function is missing", breaking("redeemRecoveryCode", 404), /^fail redeem: .*not deployed/],
  [
    "a redemption does nothing",
    breaking("redeemRecoveryCode", 200, { result: {} }),
    /^fail factor-gone.*\nfail session-gone.*\nfail audit/,
  ],
  [
    "the pages are not ours",
    () => {
      broken = (name) => (name === "mfaConsole" ? [404] : [200]);
      double.config.totp = false;
    },
    /^fail console-page.*\nfail account-page: .*not our page/,
  ],
])("when %s, it says so, and still deletes its user", async (_, arrange, expected) => {
  arrange();
  expect((await findings()).join("\n")).toMatch(expected);
  expect(await exists(madeUid())).toBe(false);
});

test("a refused notice fails, and so does a user that can't be deleted", async () => {
  double.refuseNext("accounts:delete", "PERMISSION_DENIED", 403);
  expect(await findings("unknown@example.com")).toEqual([
    expect.stringMatching(/^fail notice: The SMTP server refused/),
    expect.stringContaining(`fail clean-up: Delete the user ${madeUid()}`),
  ]);
});

test("what is switched off is skipped, and named", async () => {
  Object.assign(process.env, { MFA_CONSOLE: "false", MFA_RECOVERY: "false", MFA_NOTIFY: "false" });
  expect(await findings("trial@example.com")).toEqual([
    "skipped console-page: MFA_CONSOLE is off.",
    ...["codes", "redeem", "factor-gone", "session-gone", "audit", "notice"].map(
      (id) => `skipped ${id}: MFA_RECOVERY is off.`,
    ),
  ]);
  const visitor = Object.assign(newVisitor(), { key: undefined });
  expect(await new Trial(visitor, undefined).signIn().catch(findingFor)).toMatchObject({
    isUnproven: true,
    text: expect.stringContaining("MFA_WEB_API_KEY"),
  });
  delete process.env.FUNCTIONS_EMULATOR_HOST;
  expect(newVisitor).toThrow("set FUNCTIONS_EMULATOR_HOST");
});

test("a step that can't see its result fails", async () => {
  const trial = new Trial(newVisitor(), "trial@example.com");
  broken = () => [404];
  await expect(trial.seeSessionGone()).rejects.toMatchObject({ status: 404 });

  jest.spyOn(timers, "setTimeout").mockResolvedValue(undefined);
  const entry = jest.spyOn(trial as any, "readEntry");
  entry.mockResolvedValue({ notice: null });
  await expect(trial.awaitNotice()).rejects.toThrow("send no mail");
  entry.mockResolvedValue({ notice: "pending" });
  await expect(trial.awaitNotice()).rejects.toThrow("No notice went out in 90 seconds");
});

test("it waits for the next code where a project takes none early, and sees a user that stays", async () => {
  const trial = new Trial(newVisitor(), undefined);
  double.config.adjacentIntervals = 0;
  // To the start of a code's time, so that it does not end before the code is checked.
  const ahead = 31_000 - (Date.now() % 30_000);
  skipAhead(ahead);
  await trial.createUser();
  await trial.signIn();
  await trial.addFactor();
  const wait = jest.spyOn(timers, "setTimeout");
  wait.mockImplementation((ms = 0) => Promise.resolve(skipAhead(ahead + ms)));
  expect(await trial.signInWithFactor()).toContain("took its code");
  expect(wait).toHaveBeenCalledTimes(1);

  double.intercept = (method) => (method === "accounts:delete" ? {} : undefined);
  await expect(trial.deleteUser()).rejects.toThrow("Auth still has it");
});

test("it leaves alone an account that has the address", async () => {
  const { uid, email } = await makeUser();
  expect(await findings(email)).toEqual([expect.stringContaining("has an account")]);
  expect(await exists(uid)).toBe(true);
});

test("after Ctrl-C it deletes its user, and fails", async () => {
  double.intercept = (method) =>
    method === "mfaEnrollment:start" ? new Promise(() => undefined) : undefined;
  const { child, ended } = startCli(["selftest", "--yes"]);
  await until(() => double.seen.some(({ method }) => method === "mfaEnrollment:start"));
  child.kill("SIGINT");
  expect((await ended).code).toBe(1);
  expect(await exists(madeUid())).toBe(false);
});
