import { en } from "../../src/messages/en.js";
import { DAY, HOUR } from "../../src/platform/time.js";
import { call, logs, phone, replaceFactors, skipAhead } from "../support/calls.js";
import { openMailbox } from "../support/mailbox.js";
import {
  addUser,
  auditTrail,
  drainScans,
  nightly,
  runReport,
  runTask,
  sms,
  standIn,
} from "../support/on-stand-in.js";
import { addStaff } from "../support/staff.js";

// The functions are loaded after this, so the notice task is among them.
process.env.MFA_NOTIFY = "true";

let mailbox: Awaited<ReturnType<typeof openMailbox>>;
beforeEach(async () => {
  mailbox = await openMailbox();
  process.env.MFA_SMTP_URL = mailbox.url;
  addUser("ann");
});
afterEach(() => mailbox.close());

const enrol = (input: object = {}) =>
  call("enrollSecondFactor", { uid: "ann", phoneNumber: phone(1), ...input });
const notices = () => standIn.tasks.filter(({ queue }) => queue === "mfaNoticeTask");
const deliver = (retryCount = 0) => runTask("mfaNoticeTask", notices().at(-1)?.data, retryCount);
const states = async () => (await auditTrail()).map(({ notice }) => notice);

test("users' text alters no header and no markup, and a second delivery sends no second mail", async () => {
  await enrol({
    displayName: `<img src=x>\r\nBcc: evil@example.com ${phone(1)}`,
    reason: "internal note",
  });
  await deliver();
  await deliver();
  expect(mailbox.mails).toMatchObject([{ recipients: ["ann@example.com"] }]);
  const [{ text, html, headers }] = mailbox.mails;
  expect(headers.has("bcc")).toBe(false);
  expect(html).toContain("&lt;img src=x&gt;");
  expect(text).toMatch(
    /^- Added: phone \+\*{7}0001 \(<img src=x>..Bcc: evil@example.com \+\*{7}0001\)$/m,
  );
  expect(`${text}${html}`).not.toMatch(/<p>.*<img|6505550001|internal note/);
});

test.each([
  ["ann,evil@example.com", "no-address"],
  ["unknown@example.com", "failed"],
])("the address %s ends as %s, with no retry", async (email, state) => {
  addUser("ann", { email });
  await enrol();
  await deliver();
  expect(mailbox.mails).toEqual([]);
  expect(await states()).toEqual([state]);
});

test("a notice is pending while SMTP is down, and failed after three days", async () => {
  process.env.MFA_SMTP_URL = "smtp://user:smtp-secret@127.0.0.1:1";
  await enrol();
  await expect(deliver()).rejects.toThrow(/did not take the mail/);
  expect(await states()).toEqual(["pending"]);
  await expect(deliver(19)).rejects.toThrow();
  for (const day of [1, 2, 2.99, 4]) {
    skipAhead(day * DAY);
    await nightly();
  }
  expect(notices()).toHaveLength(4);
  expect(await states()).toEqual(["failed"]);
  expect(JSON.stringify(logs)).not.toContain("smtp-secret");
});

test("a notice that could not be queued fails no change, and the nightly job sends it", async () => {
  standIn.fail("enqueue", { status: 500 });
  expect((await enrol()).changed).toBe(true);
  expect(notices()).toEqual([]);
  skipAhead(2 * HOUR);
  await nightly();
  await deliver();
  expect(mailbox.mails.length).toBe(1);
  expect(await states()).toEqual(["sent"]);
});

test("nobody is mailed about a dry run, a failure, or no change", async () => {
  await enrol({ dryRun: true });
  await call("unenrollUser", { uid: "ann" });
  standIn.fail("write", { status: 403 });
  await expect(enrol()).rejects.toThrow();
  expect(notices()).toEqual([]);
});

test("the nightly summary is an alert only when something is wrong", async () => {
  Object.assign(process.env, {
    MFA_SUMMARY_TO: "a@example.com, b@example.com",
    MFA_APP_NAME: "Shop",
  });
  standIn.project.delete("admin");
  const night = async () => {
    await nightly();
    await drainScans();
    await deliver();
    return mailbox.mails.at(-1);
  };
  expect(await night()).toMatchObject({
    subject: "Shop MFA coverage: 0.0%",
    recipients: ["a@example.com", "b@example.com"],
  });
  process.env.MFA_COVERAGE_TARGET = "0.9";
  expect((await night())?.text).toMatch(/^ALERT: Coverage is 0.0%, under the target of 90.0%/);
  standIn.fail("list", { status: 403 });
  expect((await night())?.subject).toBe("[ALERT] Shop MFA coverage: report failed");
});

test("an alert reaches the log and the channels once, whichever run found it", async () => {
  process.env.MFA_SUMMARY_TO = "a@example.com";
  addUser("boss", { customAttributes: '{"admin":true}' });
  addUser("bob", { mfaInfo: [sms("p", phone(1))] });
  await runReport();
  await runReport();
  expect(notices()).toHaveLength(1); // The admin without a factor, who is no news the second time.
  addUser("bob");
  logs.length = 0;
  const { id } = await runReport();
  await runTask("mfaCoverageTask", { reportId: id, leg: 0 });
  expect(notices()).toHaveLength(2);
  await deliver();
  expect(mailbox.mails[0].text).toContain("ALERT: 1 user lost their last factor elsewhere.");
  expect(logs.filter(({ event }) => event === "mfa.coverage.alert")).toHaveLength(1);
});

test("a summary that could not be queued goes out later, and is not logged again", async () => {
  process.env.MFA_SUMMARY_TO = "a@example.com";
  addUser("boss", { customAttributes: '{"admin":true}' });
  const { reportId } = await call("runCoverageReport");
  standIn.fail("enqueue", { status: 403 }, Infinity);
  await drainScans();
  standIn.intercept = () => undefined;
  await nightly();
  expect(notices()).toMatchObject([{ data: { reportId } }]);
  expect(logs.filter(({ event }) => event === "mfa.coverage.alert")).toHaveLength(1);
});

test("a swap between numbers that end alike shows in the trail and in the mail", async () => {
  addUser("ann", { mfaInfo: [sms("p", "+16505550001")] });
  await replaceFactors({
    uid: "ann",
    enrolledFactors: [{ uid: "p", phoneNumber: "+14155550001" }],
  });
  await deliver();
  const masked = [{ uid: "p", phoneNumber: "+*******0001" }];
  expect((await call("listAuditEntries")).entries).toMatchObject([
    { added: masked, removed: masked },
  ]);
  expect(mailbox.mails[0].text).toMatch(/Added: phone .*\n- Removed: phone/);
});

test("an alert links to its user's page in the console", async () => {
  Object.assign(process.env, {
    MFA_SUMMARY_TO: "a@example.com",
    MFA_CONSOLE_URL: "https://example.com/mfa",
    MFA_APPROVAL: "off",
  });
  addUser("a/b", { email: "boss@example.com", customAttributes: '{"admin":true}' });
  await enrol({ uid: "a/b" });
  for (const { data } of notices()) await runTask("mfaNoticeTask", data);
  expect(mailbox.to("a@example.com")[0].text).toContain("https://example.com/mfa#/users/a%2Fb\n");
});

test("a notice outlasts the sender's 24-hour block", async () => {
  mailbox.script.reply = () => "550 5.4.5 Daily user sending limit exceeded";
  await enrol();
  for (const attempt of [0, 19]) await expect(deliver(attempt)).rejects.toThrow(/550/);
  mailbox.script.reply = () => false;
  skipAhead(2 * DAY);
  await nightly();
  await deliver();
  expect(mailbox.mails.length).toBe(1);
  expect(await states()).toEqual(["sent"]);
});

test("so does a summary", async () => {
  addUser("boss", { customAttributes: '{"admin":true}' });
  process.env.MFA_SUMMARY_TO = "a@example.com";
  await runReport();
  mailbox.script.reply = () => "550 5.4.5 Daily user sending limit exceeded";
  await deliver(19);
  mailbox.script.reply = () => false;
  await deliver();
  expect(notices().length).toBe(2);
  expect(mailbox.mails.length).toBe(1);
});

describe("alerts", () => {
  const drain = async () => {
    for (const { data } of standIn.tasks.splice(0))
      if (data.alert) await runTask("mfaNoticeTask", data);
    return mailbox
      .to("a@example.com")
      .map(({ text }) => text?.match(/^Request|^Audit entry/gm)?.length);
  };
  beforeEach(() => void (process.env.MFA_SUMMARY_TO = "a@example.com"));

  test("one that the queue did not take is sent by the nightly job, once", async () => {
    standIn.fail("enqueue", { status: 500 }, 2);
    await call("signOutMfaUser", { uid: addStaff("carol").uid });
    for (const day of [1, 2]) {
      skipAhead(day * DAY);
      await nightly();
      expect(await drain()).toEqual([1]);
    }
  });

  test("those that come too soon after a message are gathered into the next", async () => {
    const ask = () =>
      call("requestApproval", { action: "unenrollUser", input: { uid: "ann", reason: "x" } });
    for (let n = 0; n < 3; n++) {
      await ask();
      if (n === 0) await drain();
    }
    expect(await drain()).toEqual([1]);
    const { scheduleTime } = standIn.seen.findLast(({ op }) => op === "enqueue")?.body.task ?? {};
    expect(Date.parse(scheduleTime) - Date.now()).toBeGreaterThan(30_000);
    expect(await drain()).toEqual([1, 2]);
    expect(standIn.tasks).toEqual([]);
  });
});

test("a decision is mailed to its requester, and not to the user", async () => {
  const desk = addStaff("desk", { mfaHelpDesk: true });
  const { approval } = await call(
    "requestApproval",
    { action: "unenrollUser", input: { uid: "ann", reason: "x" } },
    desk,
  );
  await call("decideApproval", {
    approvalId: approval.id,
    decision: "reject",
    reason: "Call them back",
  });
  await deliver();
  expect(mailbox.mails).toMatchObject([
    {
      recipients: ["desk@example.com"],
      text: expect.stringMatching(/admin@example.com rejected[^]*Call them back/),
    },
  ]);
});

test("a secret that is not right is named and never quoted, and the notice stays owed", async () => {
  await enrol();
  process.env.MFA_SMTP_URL = "smtps://user:pass#word@smtp.example.com";
  await expect(deliver()).rejects.toThrow(/MFA_SMTP_URL.*Percent-encode/);
  expect(await states()).toEqual(["pending"]);
  expect(JSON.stringify(logs).includes("pass#")).toBe(false);
  const { id } = await runReport();
  await expect(runTask("mfaNoticeTask", { reportId: id, channel: "webhook" })).rejects.toThrow(
    "MFA_WEBHOOK_URL is not set",
  );
});

test("a user is told of a reset though Auth is down by then", async () => {
  await enrol();
  await call("unenrollUser", { uid: "ann" });
  standIn.fail("lookup", { status: 503 }, Infinity);
  await deliver();
  expect(mailbox.to("ann@example.com")[0].text).toContain("Two-step verification is now off");
});

test("a mail about an issued code or an exemption does not say that anything was changed", async () => {
  Object.assign(process.env, {
    MFA_RECOVERY: "true",
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_REQUIRED_FOR: "everyone",
    MFA_APP_NAME: "Shop",
  });
  await call("issueRecoveryCode", { uid: "ann", reason: "x" });
  await deliver();
  await call("setExemption", {
    uid: "ann",
    reason: "x",
    expiresAt: new Date(Date.now() + HOUR).toISOString(),
  });
  await deliver();
  const mails = mailbox.to("ann@example.com");
  expect(mails.map(({ subject }) => subject)).toEqual([
    "A recovery code was issued for your Shop account",
    "You can sign in to Shop again",
  ]);
  for (const { text } of mails) {
    for (const key of ["mail.changed", "mail.changedByAdmin"] as const) {
      expect(text).not.toContain(en[key].replace("{app}", "Shop").split("{time}")[0]);
    }
    expect(text).toContain("Never share your password or codes");
  }
});

test("a password is not sent to a server that offers no STARTTLS, unless the URL says so", async () => {
  process.env.MFA_SMTP_URL = mailbox.url.replace("//", "//user:smtp-secret@");
  await enrol();
  await expect(deliver()).rejects.toThrow(/did not start TLS.*\?requireTLS=false/);
  expect([mailbox.passwords, mailbox.mails, await states()]).toEqual([[], [], ["pending"]]);
  process.env.MFA_SMTP_URL += "?requireTLS=false";
  await deliver();
  expect([mailbox.passwords, await states()]).toEqual([["smtp-secret"], ["sent"]]);
});
