// Mail in the user's language, and what happens when a fault comes between two of its steps.
import { DocumentReference, Firestore } from "firebase-admin/firestore";
import { chunksOf } from "../../src/coverage/store/chunks.js";
import { DAY, HOUR } from "../../src/platform/time.js";
import { checkSignIn } from "../../src/triggers/sign-in.js";
import { call, logs, phone, reasonOf, session, skipAhead } from "../support/calls.js";
import { englishIn, inFolderWith, MADE_UP } from "../support/made-up-language.js";
import { openMailbox } from "../support/mailbox.js";
import {
  addUser,
  drainScans,
  nightly,
  runReport,
  runTask,
  sms,
  standIn,
} from "../support/on-stand-in.js";
import { signIn } from "../support/sign-in.js";
import { addStaff, inHours } from "../support/staff.js";

const PAGE = "https://example.com/mfa";
Object.assign(process.env, {
  MFA_NOTIFY: "true",
  MFA_ACCOUNT_PAGE: "true",
  MFA_ACCOUNT_URL: PAGE,
  MFA_APP_NAME: "Example",
  MFA_SUPPORT_EMAIL: "help@app.example",
  MFA_SUMMARY_TO: "a@example.com,b@example.com",
  MFA_REMIND_DAYS: "7",
});
const ann = { uid: "ann", reason: "T-1" };
let mailbox: Awaited<ReturnType<typeof openMailbox>>;
beforeEach(async () => void (process.env.MFA_SMTP_URL = (mailbox = await openMailbox()).url));
afterEach(() => mailbox.close());

async function deliver() {
  await drainScans();
  for (const { queue, data } of standIn.tasks.splice(0)) await runTask(queue, data);
}
async function told(name: string, input: object, auth?: unknown) {
  const result = await call(name, input, auth);
  await deliver();
  return result;
}

test("no mail to a user, and no refusal, has English left in a language of the app's own", async () => {
  inFolderWith({ "mfa-messages/el.json": MADE_UP });
  Object.assign(process.env, {
    MFA_LANGUAGES: "en,el",
    MFA_ACCENT_COLOR: "0f766e",
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_REQUIRED_FOR: "everyone",
  });
  const greek = { customAttributes: '{"locale":"el_GR"}' };
  addUser("ann", {
    ...greek,
    createdAt: `${Date.now() - 10 * DAY}`,
    passkeyInfo: [{ credentialId: "key" }],
  });
  await nightly();
  await deliver();
  skipAhead(5 * DAY);
  await told("setExemption", { ...ann, expiresAt: inHours(1) });
  await told("enrollSecondFactor", { ...ann, phoneNumber: phone(1) });
  await told("generateRecoveryCodes", {}, session("ann", {}));
  await told("revokeRecoveryCodes", ann);
  await told("undoMfaChange", {
    auditId: (await told("unenrollUser", { ...ann, removePasskeys: false })).auditId,
  });
  const { code } = await told("issueRecoveryCode", { ...ann, removePasskeys: false });
  await told("redeemRecoveryCode", { email: "ann@example.com", code }, null);
  const token = /not-me\/(\w+)/.exec(mailbox.to("ann@example.com").at(-1)?.text ?? "")?.[1];
  await told("disputeMfaChange", { token }, null);
  const [{ entry }] = (await call("listMfaDisputes")).disputes;
  await told("closeMfaDispute", { auditId: entry.id, reason: "x" }, addStaff("bob"));
  skipAhead(7 * DAY);
  const refusal = await signIn("ann").catch(({ message }) => message);
  process.env.MFA_LAST_CHANCE_HOURS = "1";
  await signIn("ann");
  await deliver();

  const mails = mailbox.to("ann@example.com");
  expect(mails).toHaveLength(11);
  for (const { subject, text, html } of mails) {
    expect(
      englishIn(
        `${subject} ${text} ${String(html)
          .replace(/<[^>]*>/g, " ")
          .replace(/&#?\w+;/g, "")}`,
      ),
    ).toEqual([]);
    expect(text).toEqual(expect.stringContaining(`${PAGE}?lang=el`));
    expect(html).toEqual(expect.stringMatching(/lang="el"[^]*#0f766e/));
  }
  expect(mails[0].messageId).toMatch(/@app\.example>$/);
  expect(englishIn(refusal)).toEqual([]);
  expect(refusal).toEqual(expect.stringContaining(PAGE));
});

test("mail goes by the user's own claim, and never by the caller's or the browser's", async () => {
  Object.assign(process.env, {
    MFA_LANGUAGES: "de,ja,ar",
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_REQUIRED_FOR: "everyone",
    MFA_LAST_CHANCE_HOURS: "1",
  });
  addUser("ann", { customAttributes: '{"locale":"ko"}' });
  const data = {
    uid: "ann",
    email: "ann@example.com",
    providerData: [],
    metadata: { creationTime: new Date(1.7e12).toUTCString() },
  };
  await checkSignIn({ locale: "ar", data } as any);
  await told(
    "enrollSecondFactor",
    { ...ann, phoneNumber: phone(1) },
    addStaff("eve", { admin: true, locale: "ja" }),
  );
  expect(
    mailbox.to("ann@example.com").map(({ html }) => /lang="(\w+)"/.exec(String(html))?.[1]),
  ).toEqual(["de", "de"]);
});

describe("a fault in the middle", () => {
  async function summaryTask() {
    await runReport();
    return standIn.tasks.splice(0).find(({ queue }) => queue === "mfaNoticeTask")?.data as object;
  }

  test("a summary is tried again by its queue, then by a fresh task, and given up after days", async () => {
    await nightly();
    const data = await summaryTask();
    mailbox.script.reply = () => "421 4.3.0 Later";
    await expect(runTask("mfaNoticeTask", data)).rejects.toThrow();
    expect(standIn.tasks).toEqual([]);
    await runTask("mfaNoticeTask", data, 1000);
    expect(standIn.tasks.splice(0)).toMatchObject([{ data }]);
    skipAhead(10 * DAY + HOUR);
    await expect(runTask("mfaNoticeTask", data, 1000)).rejects.toThrow();
    expect(standIn.tasks).toEqual([]);
  });

  test("a quota between two recipients is not taken for a delivery", async () => {
    await nightly();
    const data = await summaryTask();
    mailbox.script.reply = (stage, address) =>
      stage === "RCPT" && address === "b@example.com" && "550 5.4.5 Daily sending quota exceeded";
    await expect(runTask("mfaNoticeTask", data)).rejects.toThrow();
    mailbox.script.reply = () => false;
    await runTask("mfaNoticeTask", data);
    expect(mailbox.to("b@example.com")).toHaveLength(1);
  });

  test("an alert that can't be stored is logged as that, and is sent all the same", async () => {
    process.env.MFA_APPROVAL = "off";
    addStaff("carol");
    const create = Reflect.get(DocumentReference.prototype, "create");
    jest.spyOn(DocumentReference.prototype, "create").mockImplementation(function (this: any, doc) {
      return this.path.startsWith("mfaOwedAlerts")
        ? Promise.reject(Object.assign(new Error("Injected"), { code: 14 }))
        : create.call(this, doc);
    });
    expect((await told("unenrollUser", { uid: "carol" })).changed).toBe(true);
    expect(JSON.stringify(logs)).toContain("store an alert");
    expect(mailbox.to("a@example.com")[0].text).toContain(
      'A member of staff was changed: "Reset all factors"',
    );
  });

  test("a chunk that expires during a search is not taken for one without a match", async () => {
    addUser("ann", { displayName: "Annabel Lee", mfaInfo: [sms("p", phone(1))] });
    const { id } = await runReport();
    const getAll = Reflect.get(Firestore.prototype, "getAll");
    const [chunk] = (await chunksOf(id).get()).docs;
    jest.spyOn(Firestore.prototype, "getAll").mockImplementation(async function (
      this: any,
      ...refs: any[]
    ) {
      if (refs[0].path === chunk.ref.path) await chunk.ref.delete();
      return getAll.apply(this, refs);
    });
    expect(await reasonOf(call("findMfaUsers", { query: "annabel" }))).toBe("report-not-found");
  });
});
