import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { auditLog } from "../../src/audit/record.js";
import { db } from "../../src/platform/firestore/database.js";
import { allPages, call, phone, reasonOf } from "../support/calls.js";
import { cli, scratch } from "../support/cli.js";
import { addTenant, addUser, auditTrail, runReport, sms } from "../support/on-stand-in.js";
import { addStaff, inHours, signedInWith } from "../support/staff.js";

const table = (csv: string): any[] => parse(csv, { bom: true, columns: true });
const exported = async (input: object = {}, caller?: unknown) =>
  table((await allPages("exportAuditEntries", input, "content", caller)).join(""));

describe("the audit trail as CSV", () => {
  beforeEach(async () => {
    addUser("ann");
    addUser("bob", { mfaInfo: [sms("b", phone(2))] });
    await call("enrollSecondFactor", { uid: "ann", phoneNumber: phone(1), reason: '=cmd|"x",y' });
    await call("unenrollUser", { uid: "bob" });
  });

  test("is newest first, masked, safe in a spreadsheet, and takes the list's filters", async () => {
    const rows = await exported();
    expect(rows).toMatchObject([
      { action: "unenrollUser", uid: "bob", actorUid: "admin", removed: "phone +*******0002" },
      { uid: "ann", reason: `'=cmd|"x",y`, added: "phone +*******0001" },
    ]);
    expect(await exported({ uid: "ann" })).toEqual([rows[1]]);
    expect(await exported({ from: inHours(1) })).toEqual([]);
    addTenant("own");
    expect(await exported({}, addStaff("auditor", { mfaAuditor: true }, "own"))).toEqual([]);
  });

  test("comes in parts that make one file, from the callable and the command line alike", async () => {
    const [entry] = await auditTrail();
    const batch = db().batch();
    for (let at = 0; at < 2000; at++)
      batch.set(auditLog().doc(`copy${at}`), { ...entry, id: `copy${at}` });
    await batch.commit();
    expect(await call("exportAuditEntries")).toHaveProperty("pageToken");
    const rows = await exported();
    expect(new Set(rows.map(({ id }) => id)).size).toBe(2002);
    expect((await cli(["audit", "--out", "trail.csv"])).code).toBe(0);
    expect(table(readFileSync(join(scratch, "trail.csv"), "utf8"))).toEqual(rows);
    await cli(["audit", "--json", "--out", "trail.json"]);
    expect(JSON.parse(readFileSync(join(scratch, "trail.json"), "utf8")).entries).toHaveLength(
      2002,
    );
  });

  test("the command takes a bare date as that whole day, and names a wrong one", async () => {
    const today = (await auditTrail())[1].time.slice(0, 10);
    const { stdout } = await cli(["audit", "--uid", "bob", "--from", today, "--to", today]);
    expect(table(stdout)).toMatchObject([{ uid: "bob" }]);
    expect(await cli(["audit", "--from", "2026-02-30"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("--from"),
    });
  });
});

test("getMfaUser adds the user's standing, codes and exemption when asked", async () => {
  process.env.MFA_APPROVAL = "staff";
  addUser("ann");
  addStaff("desk", { mfaHelpDesk: true });
  const { exemption } = await call("setExemption", {
    uid: "ann",
    reason: "Kiosk",
    expiresAt: inHours(1),
  });
  addUser("bob", { mfaInfo: [sms("b", phone(2))] });
  const { codes } = await call("generateRecoveryCodes", {}, signedInWith("b", "bob", {}));
  const { expiresAt } = await call("issueRecoveryCode", { uid: "bob", reason: "T-1" });
  const details = async (uid: string) => (await call("getMfaUser", { uid, details: true })).details;
  expect(await details("ann")).toMatchObject({
    exemption,
    needsApproval: false,
    recovery: { ownCodes: 0, issuedUntil: null },
  });
  expect(await details("bob")).toMatchObject({
    state: "enrolled",
    recovery: { ownCodes: codes.length, issuedUntil: expiresAt },
  });
  expect(await details("desk")).toMatchObject({ helpDesk: true, needsApproval: true });
  expect(await call("getMfaUser", { uid: "ann" })).not.toHaveProperty("details");
});

test("each count of a report has a filter that lists, and exports, the users behind it", async () => {
  Object.assign(process.env, { MFA_REQUIRED_FOR: "everyone", MFA_REQUIRED_FROM: "2020-01-01" });
  addUser("boss", { customAttributes: '{"admin":true}' });
  addUser("gains");
  addUser("loses", { mfaInfo: [sms("a", phone(1))] });
  addUser("rises", { mfaInfo: [sms("a", phone(3))] });
  await runReport();
  addUser("gains", { mfaInfo: [sms("a", phone(2))] });
  addUser("loses");
  addUser("rises", { mfaInfo: [sms("a", phone(3))], customAttributes: '{"admin":true}' });
  addUser("fresh", { createdAt: `${Date.now()}` });
  addUser("off", { disabled: true });
  addUser("desk", { customAttributes: '{"mfaHelpDesk":true}' });
  await runReport();
  for (const [filter, wanted] of [
    [{ staff: true }, "admin boss desk rises"],
    [{ staff: true, exposed: true }, "boss desk"],
    [{ exposed: false }, "admin gains off rises"],
    [{ change: "enrolled" }, "gains"],
    [{ change: "lost" }, "loses"],
    [{ newAdmin: true }, "rises"],
    [{ inGrace: true }, "fresh"],
  ] as const) {
    const { rows } = await call("listCoverageRows", filter);
    const { content } = await call("exportCoverageReport", { format: "csv", ...filter });
    for (const found of [rows, table(content)])
      expect(found.map(({ uid }: any) => uid).join(" ")).toBe(wanted);
  }
  expect(await reasonOf(call("exportCoverageReport", { format: "html", staff: true }))).toBe(
    "invalid-input",
  );
  expect((await call("getCoverageReport")).alerts.map(({ kind }: any) => kind)).toEqual([
    "admin-without-factor",
    "factor-lost-elsewhere",
  ]);
});
