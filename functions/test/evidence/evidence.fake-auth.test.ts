import { writeFileSync } from "node:fs";
import { auditLog } from "../../src/audit/record.js";
import { reports } from "../../src/coverage/store/reports.js";
import { periodOf } from "../../src/evidence/period.js";
import { MOST_ENTRIES } from "../../src/evidence/trail.js";
import { db } from "../../src/platform/firestore/database.js";
import { DAY, HOUR, iso } from "../../src/platform/time.js";
import { newLink } from "../../src/stores/dispute-links.js";
import { call, phone, readVersion, reasonOf, skipAhead } from "../support/calls.js";
import { cli } from "../support/cli.js";
import { addUser, runReport, sms, standIn } from "../support/on-stand-in.js";
import { addStaff, approved, inHours } from "../support/staff.js";

process.env.MFA_ACCOUNT_PAGE = "true";

const dateIn = (days: number) => iso(Date.now() + days * DAY).slice(0, 10);
const exported = async (from: string, to: string, format: string) =>
  (await call("exportEvidence", { from, to, format })).content;
const evidence = async (from: string, to: string) => JSON.parse(await exported(from, to, "json"));
const spans = (gaps: any[]) =>
  gaps.map(({ kind, from, to }) => `${kind} ${from.slice(8)}-${to.slice(8)}`);

/** Stores copies of one real report on days of March 2026, and deletes the real one. */
async function march(changes: Record<string, (report: any) => object>) {
  const real = await runReport();
  await reports().doc(real.id).delete();
  const sound = {
    ...real,
    source: "schedule",
    mfaEnabled: true,
    coverage: 0.9,
    admins: { total: 1, enrolled: 1, unenrolled: 0 },
    policy: { ...real.policy, enforcement: "block" },
    settings: { ...real.settings, MFA_ENFORCE: "block" },
  };
  for (const [time, change] of Object.entries(changes)) {
    const startedAt = iso(Date.parse(`2026-03-${time}:00Z`));
    await reports()
      .doc(time)
      .set({ ...sound, id: time, startedAt, scheduledFor: startedAt, ...change(sound) });
  }
}
async function storeCopies(entry: any) {
  for (let stored = 0; stored < MOST_ENTRIES; stored += 500) {
    const batch = db().batch();
    for (let n = 0; n < 500; n++) batch.create(auditLog().doc(), entry);
    await batch.commit();
  }
}
const asItIs = () => ({});
const withSettings = (more: object) => (report: any) => ({
  settings: { ...report.settings, ...more },
});

test("every day is there, and each kind of gap is found", async () => {
  await march({
    "02T02": asItIs,
    "03T02": () => ({ status: "failed", coverage: null }),
    "05T02": () => ({ status: "failed", coverage: null }),
    "05T09": () => ({ source: "callable", scheduledFor: null }),
    "06T02": (report) => ({ policy: { ...report.policy, enforcement: "off" }, mfaEnabled: false }),
    "06T09": () => ({ source: "callable", scheduledFor: null, coverage: 1 }),
    "07T02": (report) => ({
      ...withSettings({ MFA_COVERAGE_TARGET: "0.95" })(report),
      admins: { total: 1, enrolled: 0, unenrolled: 1 },
      changes: { enrolled: { elsewhere: 2 }, lost: { elsewhere: 1 }, swapped: { elsewhere: 0 } },
    }),
  });
  const { days, gaps } = await evidence("2026-03-01", "2026-03-07");
  expect(days.map(({ status, source }: any) => `${status} ${source}`)).toEqual([
    "missing null",
    "complete schedule",
    "failed schedule",
    "missing null",
    "complete callable",
    "complete schedule",
    "complete schedule",
  ]);
  expect(days[5]).toMatchObject({ coverage: 0.9, enforcement: "off", mfaEnabled: false });
  expect(days.map(({ failedRunCount }: any) => failedRunCount)).toEqual([0, 0, 1, 0, 1, 0, 0]);
  expect(days[6]).toMatchObject({ exposedAdmins: 1, changedElsewhere: 3 });
  expect(spans(gaps)).toEqual([
    "no-report 01-01",
    "no-report 03-04",
    "run-failed 03-03",
    "run-failed 05-05",
    "not-enforced 06-06",
    "mfa-off 06-06",
    "admin-without-factor 07-07",
    "under-target 07-07",
  ]);
  const html = await exported("2026-03-01", "2026-03-07", "html");
  expect(html).toMatch(/This period has 8 gaps[^]*On 1 day, that report was run by hand[^]*<svg/);
  expect(html.match(/<polyline/g)).toHaveLength(2);
  if (process.env.SCREENSHOTS) writeFileSync(`${process.env.SCREENSHOTS}/evidence-days.html`, html);
});

test("a change of a setting is listed, and what an earlier release did not record is not", async () => {
  await march({
    "01T02": () => ({ settings: null }),
    "02T02": (report) => ({ settings: null, policy: { ...report.policy, graceDays: 30 } }),
    "03T02": withSettings({ MFA_GRACE_DAYS: "30", MFA_APPROVAL: "all" }),
    "04T02": withSettings({ MFA_GRACE_DAYS: "30" }),
  });
  const { settingChanges, notes } = await evidence("2026-03-02", "2026-03-04");
  expect(settingChanges).toEqual([
    { date: "2026-03-02", setting: "MFA_GRACE_DAYS", before: "14", after: "30" },
    { date: "2026-03-04", setting: "MFA_APPROVAL", before: "all", after: "staff" },
  ]);
  expect(notes).toEqual([
    expect.stringContaining("up to 2026-03-02 were made by an earlier release"),
  ]);
});

test("days are those of MFA_TIME_ZONE, also when the clocks change, and none is in the future", async () => {
  process.env.MFA_TIME_ZONE = "America/New_York";
  await march({ "08T04": asItIs, "09T03": asItIs, "09T04": asItIs });
  const { days } = await evidence("2026-03-07", "2026-03-09");
  expect(days.map(({ reportId }: any) => reportId)).toEqual(["08T04", "09T03", "09T04"]);
  expect(periodOf("2026-03-08", "2026-03-08", "America/New_York", Date.now())).toMatchObject({
    start: "2026-03-08T05:00:00.000Z",
    end: "2026-03-09T04:00:00.000Z",
  });
  process.env.MFA_TIME_ZONE = "UTC";
  expect((await evidence(dateIn(-1), dateIn(30))).days).toHaveLength(2);
});

test.each([
  ["2026-02-30", "2026-03-01"],
  ["2026-03-02", "2026-03-01"],
  ["2025-01-01", "2026-02-06"],
  ["2999-01-01", "2999-01-02"],
])("the period from %s to %s is refused", async (from, to) => {
  expect(await reasonOf(exported(from, to, "json"))).toBe("invalid-input");
});

test("exemptions, resets and disputes say who did what, as text, and erased people stay erased", async () => {
  const [boss, second] = [addStaff("boss"), addStaff("second")];
  for (const uid of ["ann", "bob", "cy"]) addUser(uid, { mfaInfo: [sms("p", phone(1))] });
  await call(
    "setExemption",
    { uid: "ann", reason: "<script>Leave</script>", expiresAt: inHours(24 * 9) },
    boss,
  );
  await call("setExemption", { uid: "bob", reason: "Ended early", expiresAt: inHours(24 * 9) });
  skipAhead(HOUR);
  await call("removeExemption", { uid: "bob" });
  skipAhead(3 * DAY);
  const input = await approved(
    "unenrollUser",
    { uid: "cy", reason: "Lost phone" },
    addStaff("boss"),
    addStaff("second"),
  );
  const { auditId } = await call("unenrollUser", input, addStaff("boss"));
  await call("disputeMfaChange", { token: await newLink(auditId) }, null);
  const today = dateIn(0);
  expect(await evidence(today, today)).toMatchObject({
    exemptions: [{ target: { uid: "ann" }, actor: { uid: boss.uid }, endedAt: null }],
    resets: [{ auditId, actor: { uid: "boss" }, approver: { uid: second.uid }, factorsRemoved: 1 }],
    disputes: [{ disputedAuditId: auditId, isOpen: true }],
  });
  const html = await exported(today, today, "html");
  expect(html).toContain("&lt;script&gt;Leave");
  if (process.env.SCREENSHOTS)
    writeFileSync(`${process.env.SCREENSHOTS}/evidence-trail.html`, html);
  standIn.project.delete("cy");
  await cli(["erase", "cy", "--reason", "x", "--yes"]);
  expect(await exported(today, today, "html")).not.toMatch(/cy@example|Lost phone/);
});

test("it says where retention has removed the trail, and where a list is cut short", async () => {
  process.env.MFA_AUDIT_RETENTION_DAYS = "90";
  addUser("ann", { mfaInfo: [sms("p", phone(1))] });
  const { auditId } = await call("unenrollUser", { uid: "ann" });
  const entry = (await auditLog().doc(auditId).get()).data() as any;
  await storeCopies(entry);
  const { gaps, resets, notes } = await evidence(dateIn(-92), dateIn(0));
  expect(gaps).toContainEqual(
    expect.objectContaining({ kind: "trail-expired", from: dateIn(-92), to: dateIn(-90) }),
  );
  expect(resets).toHaveLength(MOST_ENTRIES);
  expect(notes).toContainEqual(expect.stringContaining("cut short"));
});

test("enrolment is not enforced under claim, or before the policy's first deadline", async () => {
  const withPolicy = (more: object) => (report: any) => ({ policy: { ...report.policy, ...more } });
  const dated = withPolicy({ requiredFrom: "2026-03-01T00:00:00.000Z", graceDays: 2 });
  await march({
    "01T02": dated,
    "02T02": dated,
    "03T02": dated,
    "04T02": withPolicy({ enforcement: "claim" }),
  });
  expect(spans((await evidence("2026-03-01", "2026-03-04")).gaps)).toEqual([
    "not-enforced 01-02",
    "not-enforced 04-04",
  ]);
});

test("the help desk, the app's admins and users who are not asked for their factor make gaps", async () => {
  const unenrolled = { total: 1, enrolled: 0, unenrolled: 1 };
  await march({
    "01T02": () => ({ helpDesk: unenrolled }),
    "02T02": () => ({ appAdmins: unenrolled }),
    "03T02": () => ({ auditors: unenrolled, notAsked: 271 }),
  });
  expect(spans((await evidence("2026-03-01", "2026-03-03")).gaps)).toEqual([
    "admin-without-factor 01-02",
    "mfa-off 03-03",
  ]);
});

test("a reset is counted from what it removed, whatever masking and erasure leave of the factors", async () => {
  addUser("ann", { mfaInfo: [sms("p", "+16505550101")] });
  addUser("bob", { mfaInfo: [sms("id-1234", phone(1)), sms("id-5678", phone(2))] });
  await call("replaceSecondFactors", {
    uid: "ann",
    enrolledFactors: [{ uid: "p", phoneNumber: "+12125550101" }],
    expectedVersion: await readVersion("ann"),
  });
  await call("removeSecondFactor", { uid: "bob", factorUid: "id-1234" });
  standIn.project.delete("bob");
  await cli(["erase", "bob", "--reason", "x", "--yes"]);
  expect((await evidence(dateIn(0), dateIn(0))).resets).toMatchObject([
    { action: "replaceSecondFactors", factorsRemoved: 1 },
    { action: "removeSecondFactor", factorsRemoved: 1 },
  ]);
});

test("an exemption that is in force is listed behind any number of newer, expired ones", async () => {
  addUser("ann");
  await call("setExemption", { uid: "ann", reason: "Kiosk", expiresAt: inHours(24 * 9) });
  const entry = (await auditLog().get()).docs[0].data();
  await storeCopies({
    ...entry,
    userKey: "bob",
    time: inHours(1),
    details: { expiresAt: inHours(2) },
  });
  skipAhead(3 * DAY);
  expect(await evidence(dateIn(0), dateIn(0))).toMatchObject({
    exemptions: [{ auditId: entry.id }],
    notes: [],
  });
});

test("audit and evidence mean the same day in MFA_TIME_ZONE", async () => {
  addUser("ann", { mfaInfo: [sms("p", phone(1))] });
  const { auditId } = await call("unenrollUser", { uid: "ann" });
  await auditLog().doc(auditId).update({ time: "2026-03-03T04:59:59.999Z" });
  const countEntries = async (command: string, list: string, date: string) => {
    const args = [command, "--from", date, "--to", date, "--json"];
    return JSON.parse(
      (await cli(args, { ...process.env, MFA_TIME_ZONE: "America/New_York" })).stdout,
    )[list].length;
  };
  for (const [date, count] of [
    ["2026-03-02", 1],
    ["2026-03-03", 0],
  ] as const) {
    expect(await countEntries("audit", "entries", date)).toBe(count);
    expect(await countEntries("evidence", "resets", date)).toBe(count);
  }
});

test("the command line gives the same evidence, and exports a stored report without a scan", async () => {
  addUser("ann", {
    mfaInfo: [sms("p", phone(1)), { ...sms("q", phone(2)), enrolledAt: "2020-01-02T03:04:05Z" }],
  });
  const { id } = await runReport();
  const today = dateIn(0);
  const { stdout } = await cli(["evidence", "--from", today, "--to", today, "--json"]);
  expect(JSON.parse(stdout)).toEqual(await evidence(today, today));
  const scans = standIn.count("list");
  for (const name of [id, "latest"]) {
    const csv = (await cli(["report", "--id", name, "--format", "csv"])).stdout;
    expect(csv).toMatch(/,enrolledAt\r\n[^]*^ann,.*,2020-01-02T03:04:05.000Z\r$/m);
  }
  expect(standIn.count("list")).toBe(scans);
  expect((await cli(["report", "--id", "nothing"])).stderr).toContain("no such report");
});
