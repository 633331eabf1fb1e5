import { readFileSync } from "node:fs";
import { join } from "node:path";
import { httpsCallable } from "firebase/functions";
import { fireNightly, WebApp } from "../../scripts/lib/web.js";
import { auditRef } from "../../src/audit/record.js";
import { reports } from "../../src/coverage/store/reports.js";
import { DAY, iso } from "../../src/platform/time.js";
import { phone, refusal } from "../support/calls.js";
import { aged, makeTenant, makeUser, PASSWORD } from "../support/emulator-users.js";
import { readMailTo, readWebhookPosts, withSmtpOutage } from "../support/emulator-mail.js";
import { until } from "../support/until.js";

// The functions run in the Functions emulator, with the settings in scripts/lib/test-run.ts.
const apps: WebApp[] = [];
async function signedIn(email: string, tenantId: string | null = null) {
  const web = new WebApp("us-central1", tenantId);
  apps.push(web);
  return Object.assign(web, await web.signIn(email, PASSWORD));
}

const claimsOf = async (web: WebApp) => (await web.auth.currentUser?.getIdTokenResult())?.claims;
const noticeOf = async (id: string | null) => (await auditRef(id ?? "").get()).data()?.notice;

/** A user whose grace ran out long ago. */
async function oldUser(uid: string, phones: string[] = []) {
  return { uid, email: await aged(uid, 100 * DAY, phones) };
}

let admin: WebApp;
beforeAll(async () => {
  await makeUser({ claims: { admin: true }, displayName: "<!channel>" });
  admin = await signedIn((await makeUser({ claims: { admin: true }, phones: [phone(100)] })).email);
});
afterAll(() => Promise.all(apps.map((web) => web.close())));

test("a change succeeds while SMTP is down, and its mail goes out once SMTP is back", async () => {
  const { uid, email } = await makeUser();
  const auditId = await withSmtpOutage(async () => {
    const input = { uid, phoneNumber: phone(1), displayName: "Desk" };
    const { auditId } = await admin.mfa.enrollSecondFactor(input);
    await until(() =>
      readFileSync(join(__dirname, "../../../out/test-emulators.log"), "utf8").includes(
        `"auditId":"${auditId}","error"`,
      ),
    );
    expect(await noticeOf(auditId)).toBe("pending");
    return auditId;
  });

  await until(async () => (await noticeOf(auditId)) === "sent");
  const [mail] = readMailTo(email);
  expect(mail.subject).toBe("Two-step verification changed on your Example account");
  for (const body of [mail.text, mail.html])
    expect(body).toMatch(/UTC.*Added: phone \+\*{7}0001 \(Desk\).*help@example.com/s);
});

test("an enrolled user is asked for the SMS code, and is not asked after being unenrolled", async () => {
  const email = "created@example.com";
  const enrolledFactors = [{ phoneNumber: phone(1), displayName: undefined }];
  await admin.mfa.createMfaUser({
    email,
    emailVerified: true,
    password: PASSWORD,
    enrolledFactors,
  });
  const user = await signedIn(email);
  expect(user.askedForCode).toBe(true);
  expect((await claimsOf(user))?.mfaState).toEqual("enrolled");
  await admin.mfa.unenrollUser({ email, uid: undefined });
  const again = await signedIn(email);
  expect(again.askedForCode).toBe(false);
  expect((await claimsOf(again))?.mfaState).toEqual("grace");
});

test("errors reach the web SDK with their code and reason", async () => {
  const member = await signedIn((await makeUser()).email);
  const raw = (web: WebApp, data: unknown) =>
    refusal(httpsCallable(web.functions, "unenrollUser")(data));
  expect(await raw(member, { uid: "x" })).toMatchObject({
    code: "functions/permission-denied",
    details: { reason: "admin-required" },
  });
  expect(await raw(admin, { uid: "x", typo: 1 })).toMatchObject({
    code: "functions/invalid-argument",
    details: { issues: [{ path: "typo" }] },
  });
});

test("a tenant's admin, really signed in, stays in their tenant", async () => {
  const tenant = await makeTenant();
  const boss = await signedIn(
    (await makeUser({ claims: { admin: true }, phones: [phone(101)] }, tenant)).email,
    tenant.tenantId,
  );
  const { uid } = await makeUser({}, tenant);
  expect((await boss.mfa.enrollSecondFactor({ uid, phoneNumber: phone(1) })).user.tenantId).toBe(
    tenant.tenantId,
  );
  expect((await refusal(boss.mfa.unenrollUser({ uid, tenantId: "other" }))).reason).toBe(
    "wrong-tenant",
  );
});

test("an overdue user is refused at sign-in until they are exempt", async () => {
  const { uid, email } = await oldUser("overdue");
  expect((await refusal(signedIn(email))).message).toMatch(
    /deadline to set up two-step verification was .* Contact help@example.com/,
  );
  const expiresAt = iso(Date.now() + DAY);
  await admin.mfa.setExemption({ uid, reason: "Phone on order", expiresAt });
  const user = await signedIn(email);
  expect(await claimsOf(user)).toMatchObject({
    mfaState: "exempt",
    mfaEnrollBy: Date.parse(expiresAt),
  });
  expect(await user.mfa.getMyMfaStatus()).toMatchObject({
    status: "exempt",
    enrollBy: expiresAt,
    enforcement: "block",
  });
});

test.each(["own", "issued"])(
  "a user with a lost phone recovers with an %s code, and may sign in to enrol again",
  async (kind) => {
    const { uid, email } = await oldUser(`lost-${kind}`, [phone(1)]);
    const user = await signedIn(email);
    const code =
      kind === "own"
        ? (await user.mfa.generateRecoveryCodes()).codes[0]
        : (await admin.mfa.issueRecoveryCode({ uid, reason: "T-1" })).code;
    // Revocation has a grain of one second.
    const signedInAt = Number((await claimsOf(user))?.auth_time);
    await until(() => Date.now() >= (signedInAt + 1) * 1000);

    const stranger = new WebApp();
    apps.push(stranger);
    expect(await stranger.mfa.redeemRecoveryCode({ email, code })).toEqual({ recovered: true });
    expect(stranger.auth.currentUser).toBe(null);
    expect((await refusal(user.mfa.getMyMfaStatus())).reason).toEqual("session-revoked");
    expect((await refusal(stranger.signIn(email, "wrong-password"))).code).toBe(
      "auth/wrong-password",
    );
    const back = await signedIn(email);
    expect(back.askedForCode).toBe(false);
    expect((await back.mfa.getMyMfaStatus()).state).toEqual("grace");

    await until(() => readMailTo(email).length === 2);
    const mailed = readMailTo(email)
      .map((mail) => mail.text)
      .join();
    expect(mailed).toContain("A recovery code was used");
    expect(mailed).not.toContain(code);
  },
);

test("the schedule writes a report through the task queue, and alerts by mail and webhook", async () => {
  const time = new Date();
  const query = reports().where("scheduledFor", "==", time.toISOString());
  // No report starts while the scheduled report of another test file is running.
  await until(() => fireNightly("us-central1", time).then(async () => (await query.get()).size));
  await fireNightly("us-central1", time);
  const { docs } = await query.get();
  const isAboutIt = (text?: string) => text?.includes(docs[0].id);
  const mail = await until(() =>
    readMailTo("compliance@example.com").find(({ text }) => isAboutIt(text)),
  );
  const post = await until(() => readWebhookPosts().find(isAboutIt));

  expect(docs).toHaveLength(1);
  const report = (await docs[0].ref.get()).data();
  expect(report).toMatchObject({ status: "complete", mfaEnabled: null });
  expect(report?.tenantCount).toBeGreaterThan(0);
  expect(mail.subject).toMatch(/^\[ALERT\] Example MFA coverage: \d/);
  expect(post).toMatch(/under the target of 99.0%.*&lt;!channel&gt;/s);
});
