import { parse } from "csv-parse/sync";
import { Query } from "firebase-admin/firestore";
import { Touched } from "../../src/coverage/scan/touched.js";
import { db } from "../../src/platform/firestore/database.js";
import { DAY, iso } from "../../src/platform/time.js";
import {
  allPages,
  call,
  dumpFirestore,
  logs,
  phone,
  reasonOf,
  refusal,
  session,
  skipAhead,
} from "../support/calls.js";
import {
  addAdmin,
  addTenant,
  addUser,
  auditTrail,
  drainScans,
  nightly,
  runReport,
  sms,
  standIn,
  totp,
} from "../support/on-stand-in.js";
import { declared } from "../support/require-indexes.js";
import { Users } from "../support/stand-in-users.js";
import { until } from "../support/until.js";

const ADMIN = { customAttributes: '{"admin":true}' };
const withPhone = (n = 1) => ({ mfaInfo: [sms("p", phone(n))] });
const by = (...ids: string[]) => ({ providerUserInfo: ids.map((providerId) => ({ providerId })) });
const exempt = (uid: string, days = 10, reason = "Kiosk") =>
  call("setExemption", { uid, reason, expiresAt: iso(Date.now() + days * DAY) });
const rows = (filter: object = {}, caller?: unknown) =>
  allPages("listCoverageRows", filter, "rows", caller);
const uidsOf = (list: any[]) => list.map(({ uid }) => uid);

async function exported(format: string) {
  return (await allPages("exportCoverageReport", { format }, "content")).join("");
}

test("gives every user the first status that applies, and sums them up", async () => {
  Object.assign(process.env, { MFA_STRICT: "false", MFA_APPROVAL: "off" });
  addUser("admin", ADMIN);
  const tenant = new Users();
  standIn.tenants.set("acme", tenant).set("empty", new Users());
  addUser("disabled", { disabled: true, ...withPhone(), ...ADMIN });
  addUser("sms", { ...withPhone(), ...ADMIN });
  addUser("both", {
    mfaInfo: [totp("t"), sms("p", phone(1)), sms("q", phone(2))],
    ...by("password", "google.com"),
  });
  addUser("exempt", ADMIN);
  addUser("no-email", { email: undefined, ...by(), ...ADMIN });
  addUser("phone-only", by("phone", "gc.apple.com"));
  addUser("phone-and-google", by("phone", "google.com"));
  addUser("unverified", { emailVerified: false, customAttributes: '{"admin":"true"}' });
  addUser("exempt", by(), tenant);
  await exempt("exempt");
  await exempt("sms");

  const report = await runReport();
  expect((await rows()).map((row) => [row.tenantId, row.uid, row.status, row.reason])).toEqual([
    [null, "admin", "unenrolled", "no-factor"],
    [null, "both", "enrolled", null],
    [null, "disabled", "disabled", null],
    [null, "exempt", "exempt", null],
    [null, "no-email", "ineligible", null],
    [null, "phone-and-google", "unenrolled", "no-factor"],
    [null, "phone-only", "ineligible", null],
    [null, "sms", "enrolled", null],
    [null, "unverified", "unenrolled", "email-unverified"],
    ["acme", "exempt", "unenrolled", "no-factor"],
  ]);
  expect(report).toMatchObject({
    schemaVersion: 1,
    status: "complete",
    totals: { users: 10, disabled: 1, enrolled: 2, exempt: 1, ineligible: 2, unenrolled: 4 },
    coverage: 2 / 6,
    admins: { total: 4, enrolled: 1, unenrolled: 3 },
    exposedAdmins: [{ uid: "admin" }, { uid: "exempt" }, { uid: "no-email" }],
    byFactor: { phone: 2, totp: 1 },
    smsOnly: 1,
    mfaEnabled: true,
    byTenant: [
      { tenantId: null, totals: { users: 9 } },
      { tenantId: "acme", coverage: 0 },
      { tenantId: "empty", coverage: null },
    ],
    exemptions: {
      total: 2,
      listed: [{ uid: "exempt", reason: "Kiosk", author: { uid: "admin" } }, { uid: "sms" }],
    },
    policy: { enforcement: "off", overdue: 1 },
    changes: null,
  });
  expect(
    report.byProvider.find(({ providerId }: any) => providerId === "google.com").coverage,
  ).toBe(0.5);
  expect(uidsOf(await rows({ admin: true, status: "enrolled" }))).toEqual(["sms"]);
  expect(uidsOf(await rows({ overdue: true }))).toEqual(["admin"]);

  addUser("boss", ADMIN, tenant);
  expect(await rows({}, session("boss", { admin: true }, { tenant: "acme" }))).toMatchObject([
    { tenantId: "acme" },
  ]);
});

test("a project with no users has no coverage figure", async () => {
  standIn.project.delete("admin");
  await nightly();
  await drainScans();
  addAdmin("admin");
  expect((await call("getCoverageReport")).report).toMatchObject({
    totals: { users: 0 },
    coverage: null,
  });
  expect(await rows()).toEqual([]);
  expect(JSON.parse(await exported("json")).rows).toEqual([]);
  expect(await exported("html")).not.toMatch(/NaN|undefined|null/);
});

test("says whether MFA is switched on, or that it can't tell", async () => {
  standIn.config.mfa.state = "DISABLED";
  expect((await runReport()).mfaEnabled).toBe(false);
  expect(await exported("html")).toContain("MFA is switched off for this project");
  standIn.fail("config", { status: 403 });
  expect(await runReport()).toMatchObject({ status: "complete", mfaEnabled: null });
});

describe("an exemption", () => {
  beforeEach(() => ["ann", "bob"].forEach((uid) => addUser(uid)));

  test("is listed, audited and removed", async () => {
    const { exemption } = await exempt("ann");
    await exempt("bob", 5);
    expect(await allPages("listExemptions", { maxResults: 1 }, "exemptions")).toEqual([
      expect.anything(),
      exemption,
    ]);
    expect(await call("removeExemption", { email: "ann@example.com" })).toEqual({ removed: true });
    expect(await call("removeExemption", { uid: "ann" })).toEqual({ removed: false });
    expect((await auditTrail()).map(({ action }) => action)).toEqual([
      "setExemption",
      "setExemption",
      "removeExemption",
    ]);
  });

  test("needs a reason, a user, and an expiry within a year", async () => {
    const refused = await Promise.all(
      [exempt("ann", -1), exempt("ann", 367), exempt("ann", 1, " "), exempt("nobody")].map(
        reasonOf,
      ),
    );
    expect(refused).toEqual(["invalid-input", "invalid-input", "invalid-input", "user-not-found"]);
  });

  test("does not outlive its expiry, or pass to a new account with the uid", async () => {
    await exempt("ann");
    await exempt("bob", 1);
    addUser("ann", { createdAt: `${Date.now()}` });
    skipAhead(2 * DAY);
    expect((await runReport()).totals.exempt).toBe(0);
  });
});

test("finds the changes since the last report, and those that the audit trail does not explain", async () => {
  for (const uid of ["reset", "wiped", "swapped", "hijacked", "mixed", "same", "deleted"])
    addUser(uid, withPhone());
  for (const uid of ["helped", "self", "promoted"]) addUser(uid);
  await runReport();

  await call("unenrollUser", { uid: "reset" });
  await call("enrollSecondFactor", { uid: "helped", phoneNumber: phone(2) });
  await call("enrollSecondFactor", { uid: "swapped", phoneNumber: phone(2) });
  await call("removeSecondFactor", { uid: "swapped", factorUid: "p" });
  await call("enrollSecondFactor", { uid: "mixed", phoneNumber: phone(2) });
  for (const uid of ["wiped", "mixed"]) addUser(uid);
  addUser("hijacked", { mfaInfo: [sms("p", "+14155550001")] });
  addUser("self", withPhone());
  addUser("promoted", ADMIN);
  addUser("joined");
  standIn.project.delete("deleted");

  const { changes, sharpDrop } = await runReport();
  expect(
    (await rows({ changed: true })).map((row) => [
      row.uid,
      row.change,
      row.changedElsewhere,
      row.newAdmin,
    ]),
  ).toEqual([
    ["helped", "enrolled", false, false],
    ["hijacked", "swapped", true, false],
    ["mixed", "lost", true, false],
    ["promoted", null, false, true],
    ["reset", "lost", false, false],
    ["self", "enrolled", true, false],
    ["swapped", "swapped", false, false],
    ["wiped", "lost", true, false],
  ]);
  expect(changes).toMatchObject({
    lost: { total: 3, elsewhere: 2 },
    newAdmins: { users: [{ uid: "promoted" }] },
    usersAdded: 1,
    usersRemoved: 1,
  });
  expect(logs.findLast(({ event }) => event === "mfa.coverage.alert")?.alerts).toMatchObject([
    { kind: "admin-without-factor" },
    { kind: "factor-lost-elsewhere" },
  ]);

  for (const uid of ["reset", "wiped"]) standIn.project.delete(uid);
  const third = await runReport();
  expect(sharpDrop).toBe(false);
  expect(third.sharpDrop).toBe(true);
  expect(await rows({ changed: true })).toEqual([]);
  expect(
    (await allPages("listCoverageReports", { maxResults: 2 }, "reports")).map(
      (report) => report.totals.users,
    ),
  ).toEqual([9, 11, 11]);
});

describe("explaining changes", () => {
  const elsewhere = async () =>
    Object.fromEntries(
      (await rows({ changed: true })).map((row) => [row.uid, row.changedElsewhere]),
    );

  test("asks the trail about nobody who has no entry, however many enrolled", async () => {
    const uids = Array.from({ length: 600 }, (_, n) => `u${n}`);
    for (const uid of uids) addUser(uid);
    await runReport();
    await call("enrollSecondFactor", { uid: "u0", phoneNumber: phone(1) });
    for (const uid of uids.slice(1)) addUser(uid, withPhone());

    const where = jest.spyOn(Query.prototype, "where");
    await nightly();
    await drainScans();
    const asked = where.mock.calls.filter(([field]: any[]) => field === "userKey");
    where.mockRestore();
    const { changes } = (await call("getCoverageReport")).report;
    expect(changes.enrolled).toMatchObject({ total: 600, elsewhere: 599 });
    expect(asked.flatMap((args: any[]) => args[2])).toHaveLength(1);
  });

  test("sees an entry that is made while the scan runs", async () => {
    addUser("early", withPhone());
    addUser("late", withPhone(), addTenant("acme"));
    await runReport();
    addUser("early");

    const read = jest.spyOn(Touched.prototype, "mayHave");
    standIn.intercept = ({ op, tenantId }) => {
      if (op !== "list" || tenantId !== "acme") return undefined;
      const hold = until(() => read.mock.calls.length > 0).then(() =>
        call("unenrollUser", { uid: "late", tenantId: "acme" }),
      );
      return { hold };
    };
    await runReport();
    read.mockRestore();
    expect(await elsewhere()).toEqual({ early: true, late: false });
  });

  test("stays right on a day with more entries than it would read", async () => {
    for (const uid of ["reset", "wiped"]) addUser(uid, withPhone());
    await runReport();
    const [time, batch] = [iso(Date.now()), db().batch()];
    for (let n = 0; n < 5000; n++)
      batch.create(db().collection("mfaAuditLog").doc(), { time, userKey: `other${n}` });
    await batch.commit();
    await call("unenrollUser", { uid: "reset" });
    addUser("wiped");
    await runReport();
    expect(await elsewhere()).toEqual({ reset: false, wiped: true });
  });
});

test("a JSON export is valid though its first parts have no row", async () => {
  for (let n = 100; n < 205; n++) {
    const users = addTenant(`t${n}`);
    addUser("bare-admin", ADMIN, users);
    addUser("enrolled", { ...withPhone(n), ...(n > 202 && ADMIN) }, users);
  }
  standIn.project.delete("admin");
  await nightly();
  await drainScans();
  addAdmin("admin");
  const input = { format: "json", admin: true, status: "enrolled" };
  const parts = await allPages("exportCoverageReport", input, "content");
  expect(parts).toHaveLength(2);
  expect(JSON.parse(parts.join("")).rows.map((row: any) => row.tenantId)).toEqual(["t203", "t204"]);
});

test("keeps users' text as text in the CSV and the HTML, and phone numbers out", async () => {
  const attack = '<script>alert(1)</script>"&';
  addUser("=cmd|' /C calc'!A0", { email: '+a,"b"@example.com', displayName: attack, ...ADMIN });
  addUser("x;=1+1", { email: "zoë@example.com", displayName: phone(1), ...withPhone() });
  addUser(attack);
  await exempt(attack, 1, `@SUM(1)\n${attack} ${phone(1)}`);
  await runReport();

  const [csv, html] = [await exported("csv"), await exported("html")];
  expect(csv).toMatch(/^\ufeffuid,tenantId,email,admin,status,reason,.*\r\n/);
  const records: any[] = parse(csv, { bom: true, columns: true });
  expect(uidsOf(records)).toEqual([attack, "'=cmd|' /C calc'!A0", "admin", "x;'=1+1"]);
  expect(records[0].exemptionReason[0]).toEqual("'");
  expect(records[1].email).toEqual(`'+a,"b"@example.com`);
  expect(records[3].email).toEqual("zoë@example.com");
  expect(html).toContain("&lt;script&gt;alert(1)&lt;/script&gt;&quot;&amp;");
  expect(html).not.toMatch(/<script|src=|href=/);
  expect(csv + html + (await exported("json"))).not.toMatch(/6505550001|c2VjcmV0/);
});

test("exports in parts that join into the file, all from one report", async () => {
  // Long rows, so that there are over 12 MB.
  const providerUserInfo = [{ providerId: `oidc.${"x".repeat(2600)}` }];
  for (let n = 0; n < 5500; n++) addUser(`u${n}`, { providerUserInfo });
  const report = await runReport();
  const first = await call("exportCoverageReport", { format: "json" });
  addUser("late");
  await runReport();
  const second = await call("exportCoverageReport", { format: "json", pageToken: first.pageToken });
  const whole = JSON.parse(first.content + second.content);
  expect(whole.report).toEqual(report);
  expect(new Set(uidsOf(whole.rows)).size).toBe(5501);
  expect("pageToken" in second).toBe(false);
  expect(first.content.length).toBeGreaterThan(12_000_000);
  expect(first.content.length).toBeLessThan(13_000_000);
  expect(first).toMatchObject({
    contentType: "application/json; charset=utf-8",
    fileName: `mfa-coverage-${report.id}.json`,
  });
  expect(await rows({ reportId: report.id, maxResults: 777 })).toEqual(whole.rows);
  expect(
    await reasonOf(call("exportCoverageReport", { format: "csv", pageToken: first.pageToken })),
  ).toBe("invalid-input");
});

test("says when rows have expired, in whole or in part, and keeps the summary", async () => {
  expect(await reasonOf(call("getCoverageReport"))).toBe("report-not-found");
  const { id } = await runReport();
  const [chunk] = (await db().collectionGroup("mfaCoverageChunks").get()).docs;
  expect(Math.round((chunk.get("deleteAt").toMillis() - Date.now()) / DAY)).toBe(400);
  await chunk.ref.delete();
  expect((await refusal(rows())).message).toMatch(/expired/);
  expect(await runReport()).toMatchObject({
    changes: null,
    previous: { id },
    warnings: [expect.stringMatching(/expired/)],
  });
  skipAhead(401 * DAY);
  expect((await refusal(exported("csv"))).message).toMatch(/expired/);
  expect(await exported("html")).toContain("MFA coverage report");
});

test("stores nothing without a schemaVersion, and nothing expiring without a TTL policy", async () => {
  addUser("ann", withPhone());
  await call("unenrollUser", { uid: "ann", requestId: "r" });
  await call("issueRecoveryCode", { uid: "ann", reason: "x" });
  await exempt("ann");
  await runReport();
  await call("runCoverageReport");
  const withTtl = declared.fieldOverrides
    .filter(({ ttl }: any) => ttl)
    .map((field: any) => field.collectionGroup);
  const stored = Object.entries(await dumpFirestore());
  expect(new Set(stored.map(([path]) => path.split("/").at(-2))).size).toBe(12);
  for (const [path, doc] of stored) {
    expect([path, doc.schemaVersion, "deleteAt" in doc]).toEqual([
      path,
      path.startsWith("mfaRecoveryCodes/") ? 2 : 1,
      withTtl.includes(path.split("/").at(-2)),
    ]);
  }
});

test("has an index for every combination of filters", async () => {
  await expect(
    db().collection("mfaAuditLog").where("action", "==", "x").orderBy("time").get(),
  ).rejects.toThrow(/needs an index/);
  for (let bits = 0; bits < 16; bits++) {
    const filters = [
      ["uid", "a"],
      ["actorUid", "b"],
      ["tenantId", "c"],
      ["from", iso(DAY)],
    ].filter((_, at) => bits & (1 << at));
    expect(await call("listAuditEntries", Object.fromEntries(filters))).toEqual({ entries: [] });
  }
  expect(await call("listExemptions", { tenantId: "c" })).toEqual({ exemptions: [] });
});
