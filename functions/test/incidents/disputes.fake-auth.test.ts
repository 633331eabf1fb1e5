import { en } from "../../src/messages/en.js";
import { DAY, HOUR } from "../../src/platform/time.js";
import {
  call,
  dumpFirestore,
  logs,
  phone,
  reasonOf,
  refusal,
  relayed,
  skipAhead,
} from "../support/calls.js";
import { openMailbox } from "../support/mailbox.js";
import {
  addTenant,
  addUser,
  auditTrail,
  held,
  runTask,
  sms,
  standIn,
  watchCommits,
} from "../support/on-stand-in.js";
import { signIn } from "../support/sign-in.js";
import { addStaff, inHours } from "../support/staff.js";
import { cli } from "../support/cli.js";
import { auditRef } from "../../src/audit/record.js";
import { FieldValue } from "firebase-admin/firestore";

const PAGE = "https://example.com/mfa";
Object.assign(process.env, {
  MFA_NOTIFY: "true",
  MFA_ACCOUNT_PAGE: "true",
  MFA_ACCOUNT_URL: PAGE,
  MFA_SUMMARY_TO: "security@example.com",
});

let mailbox: Awaited<ReturnType<typeof openMailbox>>;
const ann = { uid: "ann", reason: "T-1" };
const enrolled = { mfaInfo: [sms("p", phone(1))] };
beforeEach(async () => {
  mailbox = await openMailbox();
  process.env.MFA_SMTP_URL = mailbox.url;
  addUser("ann", enrolled);
});
afterEach(() => mailbox.close());

/** Makes a change, and resolves to the mail that its user gets. */
async function mailAfter(name: string, input: object, auth?: unknown) {
  const before = mailbox.to("ann@example.com").length;
  await call(name, input, auth);
  for (const { data } of standIn.tasks.splice(0)) await runTask("mfaNoticeTask", data);
  return mailbox.to("ann@example.com")[before]?.text ?? "";
}
const linkAfter = async (name: string, input: object) =>
  /#\/not-me\/(\w+)/.exec(await mailAfter(name, input))?.[1] as string;
const dispute = (token: string) => call("disputeMfaChange", { token }, null);

test("a dispute signs the user out, voids their codes, and changes no factor", async () => {
  const { code } = await call("issueRecoveryCode", ann);
  standIn.tasks = [];
  const token = await linkAfter("enrollSecondFactor", { ...ann, phoneNumber: phone(2) });
  expect(JSON.stringify(await dumpFirestore())).not.toContain(token);
  expect(await dispute(token)).toEqual({ received: true });
  const [, change, entry] = await auditTrail();
  expect(entry).toMatchObject({
    action: "disputeMfaChange",
    actor: { uid: "ann", kind: "user" },
    details: { auditId: change.id },
    sessions: "revoked",
  });
  expect(held("ann")).toEqual([phone(1), phone(2)]);
  expect(standIn.count("revoke")).toBe(1);
  expect(await reasonOf(call("redeemRecoveryCode", { email: "ann@example.com", code }, null))).toBe(
    "recovery-refused",
  );
  expect(await reasonOf(relayed("disputeMfaChange", { token }))).toBe("invalid-input");
  expect(JSON.stringify(logs)).not.toContain(token);
});

test("a link works once, also in a race, and each dispute is an alert of its own at once", async () => {
  const tokens = [
    await linkAfter("issueRecoveryCode", ann),
    await linkAfter("revokeRecoveryCodes", ann),
  ];
  for (const token of tokens) {
    const answers = await Promise.all(
      [1, 2, 3].map(() => dispute(token).catch((error) => error.details.reason)),
    );
    expect(answers.filter((answer) => answer === "link-refused")).toHaveLength(2);
    for (const { data } of standIn.tasks.splice(0)) await runTask("mfaNoticeTask", data);
  }
  expect(mailbox.to("security@example.com").map(({ subject }) => subject)).toEqual(
    Array(2).fill(expect.stringContaining("change-disputed")),
  );
});

test.each<[string, (token: string) => unknown]>([
  ["is wrong", (token) => token.slice(1)],
  ["is empty", () => ""],
  ["is 7 days old", (token) => (skipAhead(7 * DAY), token)],
  [
    "was for an earlier account with this uid",
    (token) => (addUser("ann", { createdAt: `${Date.now() + 1}` }), token),
  ],
])("a link that %s is refused, and does nothing", async (_, spoil) => {
  const token = spoil(await linkAfter("issueRecoveryCode", ann)) as string;
  expect(await refusal(dispute(token))).toMatchObject({
    code: "permission-denied",
    details: { reason: "link-refused" },
  });
  expect(standIn.count("revoke")).toBe(0);
  expect((await auditTrail()).length).toBe(1);
});

test("a fault part-way leaves the link usable", async () => {
  const tenant = addTenant("acme");
  addUser("ann", enrolled, tenant);
  const mail = await mailAfter("issueRecoveryCode", { ...ann, tenantId: "acme" });
  const token = /\?tenant=acme#\/not-me\/(\w+)/.exec(mail)?.[1] as string;
  tenant.config.disableAuth = true;
  await refusal(dispute(token));
  tenant.config.disableAuth = false;
  standIn.fail("revoke", { status: 403 });
  await refusal(dispute(token));
  const watch = watchCommits((paths) =>
    paths.some((path) => path.includes("mfaDisputeLinks")) ? "lost" : undefined,
  );
  await refusal(dispute(token));
  watch.stop();
  skipAhead(7 * DAY - HOUR);
  expect(await dispute(token)).toEqual({ received: true });
});

test("every mail says what to do next, and a refused sign-in names the page", async () => {
  Object.assign(process.env, {
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_REQUIRED_FOR: "everyone",
  });
  const dayIn = (hours: number) =>
    new Date(inHours(hours)).toLocaleDateString("en-US", { dateStyle: "long", timeZone: "UTC" });
  expect(await mailAfter("issueRecoveryCode", ann)).toContain(`Enter it here:\n${PAGE}#/recover\n`);
  expect(await mailAfter("setExemption", { ...ann, expiresAt: inHours(1) })).toBe("");
  expect(await mailAfter("unenrollUser", ann)).toMatch(
    new RegExp(`by ${dayIn(24)} at .*, or you won't be able to sign in:\n${PAGE}\n`),
  );
  skipAhead(2 * DAY);
  await expect(signIn("ann")).rejects.toThrow(`For help, see ${PAGE}`);
  expect(await mailAfter("setExemption", { ...ann, expiresAt: inHours(48) })).toMatch(
    new RegExp(`sign in again.* until ${dayIn(48)}[^]*${PAGE}\n`),
  );
});

test("without the page, a mail has no link to it and no token is stored", async () => {
  Object.assign(process.env, { MFA_ACCOUNT_PAGE: "false", MFA_ACCOUNT_URL: "" });
  expect(await mailAfter("unenrollUser", ann)).not.toContain("http");
  expect(Object.keys(await dumpFirestore()).join()).not.toContain("mfaDisputeLinks");
});

describe("an open dispute", () => {
  const open = async (input = {}, by?: unknown) =>
    (await call("listMfaDisputes", input, by)).disputes;
  const close = (auditId: string, by?: unknown) =>
    call("closeMfaDispute", { auditId, reason: "Settled" }, by);

  test("shows its change, signs them out at the undo, and is closed by an admin who had no part in it", async () => {
    await dispute(await linkAfter("unenrollUser", ann));
    for (const { data } of standIn.tasks.splice(0)) await runTask("mfaNoticeTask", data);
    expect(mailbox.to("security@example.com")[0].text).toContain('not theirs: "Reset all factors"');
    const [{ entry, change }] = await open({}, addStaff("carol", { mfaAuditor: true }));
    expect(entry.action).toEqual("disputeMfaChange");
    expect(change.action).toEqual("unenrollUser");
    const [desk, bob] = [addStaff("desk", { mfaHelpDesk: true }), addStaff("bob")];
    addTenant("acme");
    const ofTenant = addStaff("boss", { admin: true }, "acme");
    expect(await open({}, ofTenant)).toEqual([]);
    expect(await reasonOf(open({}, desk))).toEqual("admin-required");
    expect(await reasonOf(close(entry.id, desk))).toEqual("admin-required");
    expect(await reasonOf(close(entry.id, ofTenant))).toEqual("wrong-tenant");
    expect(await reasonOf(close(entry.id))).toEqual("self-change-forbidden");
    expect(await reasonOf(close(change.id, bob))).toEqual("invalid-input");

    const mail = await mailAfter("undoMfaChange", {
      auditId: change.id,
      reason: "Theft",
      revokeSessions: false,
    });
    expect(mail).toMatch(/undid[^]*put back[^]*signed out/i);
    expect(mail).toContain(en["mail.check"]);
    expect(mail).not.toContain(en["mail.nothingToDo"]);
    expect(
      await mailAfter("closeMfaDispute", { auditId: entry.id, reason: "Settled" }, bob),
    ).toContain("closed");
    expect(await open()).toEqual([]);
    expect(await close(entry.id, bob)).toEqual({ closed: false });
    expect((await auditTrail()).at(-1)).toMatchObject({
      action: "closeMfaDispute",
      details: { auditId: entry.id },
    });
  });

  test("is not closed by its own user, or by whoever issued the code; the command line can", async () => {
    const { code } = await call("issueRecoveryCode", ann);
    standIn.tasks = [];
    const mail = await mailAfter("redeemRecoveryCode", { email: "ann@example.com", code }, null);
    await dispute(/not-me\/(\w+)/.exec(mail)?.[1] as string);
    const [{ entry }] = await open();
    expect([
      await reasonOf(close(entry.id)),
      await reasonOf(close(entry.id, addStaff("ann"))),
    ]).toEqual(Array(2).fill("self-change-forbidden"));
    standIn.project.delete("ann");
    expect((await cli(["close-dispute", entry.id, "--reason", "Settled"])).stdout).toContain(
      "is closed",
    );
    expect(await open()).toEqual([]);
  });

  test("is hidden by no closed one, and stays open unless it is from 1.2.0", async () => {
    for (let n = 0; n < 4; n++) await dispute(await linkAfter("issueRecoveryCode", ann));
    const ids = (await open()).map(({ entry }: any) => entry.id);
    for (const id of ids.slice(0, 2)) await close(id, addStaff("bob"));
    await auditRef(ids[3]).update({ dispute: FieldValue.delete() });
    const first = await call("listMfaDisputes", { maxResults: 1 });
    const rest = await open({ pageToken: first.pageToken });
    expect([...first.disputes, ...rest].map(({ entry }: any) => entry.id)).toEqual(ids.slice(2));
    skipAhead(30 * DAY);
    expect((await open()).map(({ entry }: any) => entry.id)).toEqual([ids[2]]);
  });
});
