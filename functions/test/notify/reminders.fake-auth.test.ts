import { DAY, HOUR, iso, MINUTE } from "../../src/platform/time.js";
import { call, logs, phone, skipAhead } from "../support/calls.js";
import { openMailbox } from "../support/mailbox.js";
import {
  addTenant,
  addUser,
  drainScans,
  nightly,
  runReport,
  runTask,
  sms,
  standIn,
  watchCommits,
} from "../support/on-stand-in.js";

// The functions are loaded after this, so the reminder task is among them.
Object.assign(process.env, {
  MFA_NOTIFY: "true",
  MFA_REMIND_DAYS: "14,7,1",
  MFA_REQUIRED_FOR: "everyone",
  MFA_GRACE_DAYS: "20",
  MFA_ENROLL_URL: "https://example.com/mfa?a=1&b=2",
});

let mailbox: Awaited<ReturnType<typeof openMailbox>>;
let start: number;
beforeEach(async () => {
  mailbox = await openMailbox();
  process.env.MFA_SMTP_URL = mailbox.url;
  start = Date.now();
});
afterEach(() => mailbox.close());

/** A user whose deadline is an hour short of `days` away. */
const dueIn = (days: number) => ({ createdAt: `${start + (days - 20) * DAY - HOUR}` });
const queued = () => standIn.tasks.filter(({ queue }) => queue === "mfaReminderTask");

async function scan(day: number) {
  skipAhead(day * DAY);
  standIn.tasks = [];
  await nightly();
  await drainScans();
  return (await call("getCoverageReport")).report.reminders;
}

/** Resolves to the names of those who were mailed since it was last asked. */
async function send() {
  for (const { data } of queued()) await runTask("mfaReminderTask", data);
  return mailbox.mails.splice(0).map(({ recipients }) => recipients.join().split("@")[0]);
}

async function night(day: number) {
  await scan(day);
  return send();
}

test("each step is mailed once as it is reached, and only the latest of several", async () => {
  addUser("early", dueIn(15));
  addUser("late", dueIn(3));
  addUser("tenant", dueIn(9), addTenant("acme"));
  const nights: Record<number, string[]> = {};
  for (const day of [0, 1, 2, 3, 7, 8, 9, 14, 15, 16]) nights[day] = await night(day);
  expect(nights).toEqual({
    0: ["late", "tenant"],
    1: ["early"],
    2: ["late", "tenant"],
    3: [],
    7: [],
    8: ["tenant", "early"],
    9: [],
    14: ["early"],
    15: [],
    16: [],
  });
});

test("the mail says by when and where, and what an unverified user must do first", async () => {
  Object.assign(process.env, {
    MFA_APP_NAME: "<Shop>",
    MFA_TIME_ZONE: "Pacific/Kiritimati",
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
  });
  addUser("ann", dueIn(5));
  addUser("bob", { ...dueIn(5), emailVerified: false });
  await scan(0);
  await runTask("mfaReminderTask", queued()[0].data);
  const [[ann], [bob]] = [mailbox.to("ann@example.com"), mailbox.to("bob@example.com")];
  const day = new Date(start + 5 * DAY - HOUR).toLocaleDateString("en-US", {
    dateStyle: "long",
    timeZone: "Pacific/Kiritimati",
  });
  expect(ann.subject).toMatch(
    new RegExp(`^Set up two-step verification for <Shop> by ${day} at .* Line Islands Time$`),
  );
  expect(ann.text).toMatch(/won't be able to sign in[^]*https:..example.com.mfa\?a=1&b=2/);
  expect(ann.html).toMatch(/&lt;Shop&gt;.*href="https:..example.com.mfa\?a=1&amp;b=2"/);
  expect([ann, bob].map(({ text }) => text?.includes("Verify your email address first"))).toEqual([
    false,
    true,
  ]);
});

test.each(["before the report", "just before the mail"])(
  "nobody is mailed who left their grace %s",
  async (when) => {
    const [gone, suspended] = [addTenant("gone"), addTenant("suspended")];
    const admin = { ...dueIn(5), customAttributes: '{"admin":true}' };
    Object.assign(process.env, { MFA_REQUIRED_FOR: "admins", MFA_APPROVAL: "off" });
    for (const uid of ["due", "enrolled", "exempt", "disabled", "uncovered", "deleted", "no-email"])
      addUser(uid, admin);
    for (const tenant of [gone, suspended]) addUser("tenant", admin, tenant);
    if (when === "just before the mail") expect(await scan(0)).toEqual({ due: 9, queued: 9 });

    addUser("enrolled", { ...admin, mfaInfo: [sms("p", phone(1))] });
    await call("setExemption", { uid: "exempt", reason: "Kiosk", expiresAt: iso(start + DAY) });
    addUser("disabled", { ...admin, disabled: true });
    addUser("uncovered", dueIn(5));
    addUser("no-email", { ...admin, email: undefined });
    standIn.project.delete("deleted");
    standIn.tenants.delete("gone");
    suspended.config.disableAuth = true;
    if (when === "before the report") expect(await scan(0)).toEqual({ due: 1, queued: 1 });
    expect(await send()).toEqual(["due"]);
  },
);

test("a task delivered three times at once, with answers lost, and a night run twice, mail each user once", async () => {
  const uids = Array.from({ length: 12 }, (_, n) => `u${n + 10}`);
  for (const uid of uids) addUser(uid, dueIn(5));
  await scan(0);
  const [{ data }] = queued();
  expect(await scan(0.1)).toEqual({ due: 0, queued: 0 });
  await Promise.all([1, 2, 3].map(() => runTask("mfaReminderTask", data)));
  expect((await send()).sort()).toEqual(uids);

  await scan(4);
  watchCommits((_, count) => (({ 2: "lost", 5: "unanswered" }) as const)[count]);
  expect(await send()).toEqual(uids);
  expect(await send()).toEqual([]);
});

test("past the cap the nearest deadlines go first, and the rest on the next night", async () => {
  process.env.MFA_MAX_REMINDERS_PER_NIGHT = "2";
  [13, 11, 12, 10, 14].forEach((days) => addUser(`in${days}`, dueIn(days)));
  expect(await scan(0)).toEqual({ due: 5, queued: 2 });
  expect(await send()).toEqual(["in10", "in11"]);
  expect(await scan(0.25)).toEqual({ due: 3, queued: 0 });
  expect(await night(1)).toEqual(["in12", "in13"]);
  expect(await night(2)).toEqual(["in14"]);
});

test("reminders go in batches on a queue of their own, after the summary", async () => {
  process.env.MFA_SUMMARY_TO = "a@example.com";
  for (let n = 0; n < 250; n++) addUser(`u${n}`, dueIn(5));
  expect(await scan(0)).toEqual({ due: 250, queued: 250 });
  expect(standIn.tasks.map(({ queue }) => queue)).toEqual([
    "mfaNoticeTask",
    ...Array(3).fill("mfaReminderTask"),
  ]);
  expect(mailbox.mails).toEqual([]);
});

test("a queue that refuses them holds up no report, and gets them on the retry", async () => {
  addUser("ann", dueIn(5));
  await nightly();
  const [{ data }] = standIn.tasks;
  standIn.fail("enqueue", { status: 500 }, Infinity);
  await expect(drainScans()).rejects.toThrow();
  expect((await call("getCoverageReport")).report.status).toBe("complete");
  standIn.intercept = () => undefined;
  await runTask("mfaCoverageTask", data);
  expect(await send()).toEqual(["ann"]);
});

test("a report run by hand, or with reminders off, only counts them", async () => {
  addUser("ann", dueIn(5));
  addUser("bob", dueIn(15));
  expect((await runReport()).reminders).toEqual({ due: 1, queued: 0 });
  delete process.env.MFA_REMIND_DAYS;
  expect(await scan(0)).toEqual({ due: 1, queued: 0 });
  expect(queued()).toEqual([]);
  process.env.MFA_REMIND_DAYS = "30";
  expect(await night(0.1)).toEqual(["ann", "bob"]);
});

test("a full mailbox is tried again and an unknown one is not, and neither holds up the rest", async () => {
  for (const uid of ["full", "unknown", "zoe"]) addUser(uid, dueIn(5));
  addUser("two", { ...dueIn(5), email: "a@example.com,b@example.com" });
  mailbox.full.add("full@example.com");
  await scan(0);
  await expect(send()).rejects.toThrow(/452/);
  mailbox.full.clear();
  expect(await send()).toEqual(["zoe", "full"]);
  expect(await night(1)).toEqual([]);
  expect(logs.filter(({ event }) => event === "mfa.reminder.failed")).toMatchObject([
    { uid: "full", givenUp: false },
    { uid: "unknown", givenUp: true },
  ]);
});

test("a mail that was taken without a word goes again, with the same Message-ID", async () => {
  for (const uid of ["ann", "bob"]) addUser(uid, dueIn(5));
  mailbox.unconfirmed.add("ann@example.com");
  await scan(0);
  await expect(send()).rejects.toThrow(/421/);
  await runTask("mfaReminderTask", queued()[0].data);
  const [first, again] = mailbox.to("ann@example.com");
  expect(again.messageId).toBe(first.messageId);
  expect(mailbox.to("bob@example.com")[0].messageId).not.toBe(first.messageId);
});

test("what a day's outage held up goes out with the next night's, once", async () => {
  addUser("ann", dueIn(5));
  await scan(0);
  const [{ data }] = queued();
  process.env.MFA_SMTP_URL = "smtp://127.0.0.1:1";
  await expect(send()).rejects.toThrow(/did not take the mail/);
  process.env.MFA_SMTP_URL = mailbox.url;
  await scan(1);
  await runTask("mfaReminderTask", data);
  expect(await send()).toEqual(["ann"]);
});

test("a deadline that is moved gets its own reminders", async () => {
  addUser("ann", dueIn(5));
  expect(await night(0)).toEqual(["ann"]);
  process.env.MFA_GRACE_DAYS = "30";
  expect(await night(0.9)).toEqual([]);
  expect(await night(1)).toEqual(["ann"]);
  expect(await night(2)).toEqual([]);
});

test("a user who had the last step, and then gets five more days, gets the 7-day step", async () => {
  addUser("ann", dueIn(1));
  expect(await night(0)).toEqual(["ann"]);
  process.env.MFA_GRACE_DAYS = "25";
  expect(await night(1)).toEqual(["ann"]);
  expect(await night(2)).toEqual([]);
});

describe("in a batch of 20", () => {
  const uids = Array.from({ length: 20 }, (_, n) => `u${n + 10}`);
  beforeEach(async () => {
    for (const uid of uids) addUser(uid, dueIn(5));
    await scan(0);
  });

  test("all go over one connection, which greets with the sender's domain", async () => {
    process.env.MFA_MAIL_FROM = "mfa@shop.example";
    expect(await send()).toEqual(uids);
    expect(mailbox.greetings).toEqual(["shop.example"]);
  });

  test.each([
    ["DATA", "550 Invalid `to` field."],
    ["DATA", "554 Message rejected"],
    ["RCPT", "550 5.7.1 Access denied"],
  ])("one address refused at %s with %s holds up nobody", async (at, line) => {
    mailbox.script.reply = (stage, address) => stage === at && address.startsWith("u12") && line;
    expect(await send()).toEqual(uids.filter((uid) => uid !== "u12"));
    expect(await night(1)).toEqual([]);
  });

  test.each([
    ["RCPT", "550 5.4.5 Daily user sending limit exceeded", 1],
    ["RCPT", "554 Relay access denied", 1],
    ["DATA", "454 Throttling failure", 1],
    ["DATA", "554 Transaction failed", 3],
  ])(
    "a fault of the sender's at %s, %s, ends the batch and loses nothing",
    async (at, line, tries) => {
      let refused = 0;
      mailbox.script.reply = (stage) =>
        stage === at && mailbox.mails.length >= 5 && ++refused > 0 && line;
      await expect(send()).rejects.toThrow(line.slice(0, 3));
      mailbox.script.reply = () => false;
      expect(refused).toEqual(tries);
      expect((await send()).sort()).toEqual(uids);
    },
  );

  test("an address whose refusal reads like the sender's fault is tried last the next time", async () => {
    mailbox.script.reply = (_, address) => address.startsWith("u12") && "550 Relaying denied";
    for (let attempt = 0; attempt < 2; attempt++) await expect(send()).rejects.toThrow(/550/);
    expect(mailbox.mails).toHaveLength(19);
  });
});

test("a batch that Auth fails, or that runs out of time, is finished by its retry with no mail twice", async () => {
  for (const uid of ["a", "b"]) addUser(uid, dueIn(3));
  await scan(0);
  standIn.fail("lookup", { status: 403 });
  await expect(send()).rejects.toThrow("A permission is missing");
  standIn.intercept = () => void skipAhead(6 * MINUTE);
  await expect(send()).rejects.toThrow("needs more time");
  expect(mailbox.mails).toHaveLength(1);
  expect((await send()).sort()).toEqual(["a", "b"]);
});
