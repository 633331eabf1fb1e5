import { gunzipSync } from "node:zlib";
import { auditRef } from "../../src/audit/record.js";
import { chunksOf } from "../../src/coverage/store/chunks.js";
import { eraseTraces, findTraces } from "../../src/erasure/erase.js";
import { Subjects } from "../../src/erasure/subjects.js";
import { probeFor } from "../../src/coverage/store/search-filter.js";
import { runs } from "../../src/coverage/store/reports.js";
import { DAY, HOUR, iso } from "../../src/platform/time.js";
import { newLink } from "../../src/stores/dispute-links.js";
import { allPages, call, dumpFirestore, phone, reasonOf, skipAhead } from "../support/calls.js";
import { cli, startCli } from "../support/cli.js";
import {
  addTenant,
  addUser,
  auditTrail,
  drainScans,
  gate,
  nightly,
  runReport,
  sms,
  standIn,
  watchCommits,
} from "../support/on-stand-in.js";
import { signIn } from "../support/sign-in.js";
import { addStaff, approved, inHours, signedInWith } from "../support/staff.js";
import { until } from "../support/until.js";

const [EMAIL, OLD_EMAIL, NAME] = [
  "zyxwa.qorvath@example.com",
  "quillowby@example.com",
  "Zyxwa Qorvath",
];
process.env.MFA_ACCOUNT_PAGE = "true";
const NUMBERS = ["+16505558642", "+16505559753"];
const TRACES = /zyxwa|qorvath|quillowby|xylophane|gloomweed|(\*|555)(8642|9753)/gi;
const erase = (...words: string[]) =>
  cli(["erase", ...words, "--reason", `Asked by ${EMAIL}`, "--json", "--yes"]);
const eraseHere = async (subjects = new Subjects(null, [], new Set([EMAIL]))) =>
  eraseTraces(await findTraces(subjects), "x", () => undefined);
const rowsOf = (reportId: string) =>
  allPages("listCoverageRows", { reportId, maxResults: 1000 }, "rows");

/** By document. Packed fields are unpacked, and search filters are asked. */
async function traces() {
  const unpacked = (_: string, value: any) =>
    value?.type === "Buffer" &&
    value.data[0] === 0x1f &&
    value.data[1] === 0x8b &&
    value.data[2] === 8
      ? gunzipSync(Buffer.from(value.data)).toString()
      : value;
  return Object.entries(await dumpFirestore()).flatMap(([path, doc]) => {
    const found = JSON.stringify(doc, unpacked).match(TRACES) ?? [];
    const isInFilter = doc.search && probeFor("zyxwa.qorvath")?.mayHold(doc.search);
    return found.length > 0 || isInFilter ? `${path}: ${[...new Set(found)].join()}` : [];
  });
}

/** Puts the user `z` through every feature, as a target, an actor and an approver, and deletes their account. */
async function liveAndLeave() {
  Object.assign(process.env, {
    MFA_ENFORCE: "block",
    MFA_REQUIRED_FROM: "2020-01-01",
    MFA_REQUIRED_FOR: "everyone",
    MFA_LAST_CHANCE_HOURS: "1",
    MFA_SHARED_PHONE_USERS: "2",
    MFA_NOTIFY: "true",
    MFA_SUMMARY_TO: "security@example.com",
  });
  for (let n = 0; n < 120; n++) addUser(`u${n}`);
  const boss = addStaff("boss");
  const z = { uid: "z", reason: "Gloomweed allergy" };
  await call("createMfaUser", {
    ...z,
    email: OLD_EMAIL,
    emailVerified: true,
    displayName: NAME,
    password: "long enough",
    enrolledFactors: [],
    requestId: "r1",
  });
  const user = standIn.project.get("z");
  const reports = [await runReport()];
  Object.assign(user, {
    email: EMAIL,
    createdAt: "1700000000000",
    customAttributes: '{"admin":true}',
  });
  await signIn("z");
  process.env.MFA_APPROVAL = "off";
  await call("setExemption", { ...z, expiresAt: inHours(9), requestId: "r2" });
  reports.push(await runReport());
  const enrolledFactors = [{ uid: "tel-8642", phoneNumber: NUMBERS[0], displayName: "Xylophane" }];
  await call(
    "replaceSecondFactors",
    await approved("replaceSecondFactors", { ...z, enrolledFactors }, boss, addStaff("second")),
    boss,
  );
  addUser("twin", { mfaInfo: [sms("p", NUMBERS[0])] });
  const self = signedInWith("tel-8642", "z");
  self.token.email = EMAIL;
  await call("generateRecoveryCodes", {}, self);
  await call(
    "setExemption",
    { uid: "u1", reason: `${NAME} vouches: ${EMAIL}`, expiresAt: inHours(9) },
    self,
  );
  await call(
    "enrollSecondFactor",
    await approved(
      "enrollSecondFactor",
      { uid: "u2", phoneNumber: phone(2), reason: "T-2" },
      boss,
      self,
    ),
    boss,
  );
  await approved("unenrollUser", { uid: "u2", reason: "T-3" }, self, boss);
  await call("signOutMfaUser", { uid: "u3", reason: `Reported by <${OLD_EMAIL.toUpperCase()}>.` });
  reports.push(await runReport());
  standIn.project.delete("twin");
  await call("enrollSecondFactor", { ...z, phoneNumber: NUMBERS[1], requestId: "r3" });
  const reset = await call("unenrollUser", z);
  await newLink(reset.auditId);
  await call("disputeMfaChange", { token: await newLink(reset.auditId) }, null);
  await call("issueRecoveryCode", z);
  await cli(["revoke", "z", "--reason", "Gloomweed"]);
  reports.push(await runReport());
  standIn.project.delete("z");
  return { reports, reset };
}

test("no trace of a person stays, all counts do, and whatever reads the rest copes", async () => {
  const { reports, reset } = await liveAndLeave();
  const [before, entries, rows] = [await traces(), await auditTrail(), await rowsOf(reports[2].id)];
  const dry = JSON.parse((await erase(EMAIL, "--dry-run")).stdout);
  expect(dry.erased).toBe(false);
  expect(await traces()).toEqual(before);
  expect(Object.keys(dry.found).sort()).toEqual([
    "mfaApprovals",
    "mfaAuditLog",
    "mfaCoverageChunks",
    "mfaCoverageReports",
    "mfaDisputeLinks",
    "mfaExemptions",
    "mfaLastChances",
    "mfaOwedAlerts",
    "mfaRecoveryCodes",
    "mfaRemovedPhones",
    "mfaRequests",
    "mfaResets",
    "mfaRoleChanges",
  ]);
  expect((await cli(["erase", EMAIL, "--reason", "x"])).stderr).toContain("Add --yes");

  expect(JSON.parse((await erase(EMAIL)).stdout)).toEqual({
    ...dry,
    users: [{ uid: "z", tenantId: null }],
    erased: true,
  });
  expect(await traces()).toEqual([]);
  const bare = ({ id, time, action, actor, target, before, added }: any) => [
    id,
    time,
    action,
    actor.uid,
    target.uid,
    before.length,
    added.length,
  ];
  const after = await auditTrail();
  expect(after.slice(0, -1).map(bare)).toEqual(entries.map(bare));
  expect(after.at(-1)).toMatchObject({
    action: "erase",
    outcome: "succeeded",
    target: { uid: "z", email: null },
    reason: "Asked by [erased]",
  });
  expect(after.filter(({ target }) => target.uid === "u2").map(({ reason }) => reason)).toContain(
    "T-2",
  );
  const ofOthers = (list: any[]) => list.filter(({ uid }) => uid !== "z" && uid !== "u1");
  expect(ofOthers(await rowsOf(reports[2].id))).toEqual(ofOthers(rows));
  for (const { id, totals, admins } of reports) {
    expect((await call("getCoverageReport", { reportId: id })).report).toMatchObject({
      totals,
      admins,
    });
    for (const format of ["csv", "html"])
      expect((await call("exportCoverageReport", { reportId: id, format })).content).not.toMatch(
        TRACES,
      );
  }
  for (const name of [EMAIL, "z"]) expect(JSON.parse((await erase(name)).stdout).found).toEqual({});
  expect((await auditTrail()).length).toBe(after.length);

  expect((await runReport()).changes).toMatchObject({ usersRemoved: 1, usersAdded: 0 });
  expect((await call("exportAuditEntries")).content).toContain("erase");
  expect((await call("listMfaDisputes")).disputes).toHaveLength(1);
  expect(await reasonOf(call("undoMfaChange", { auditId: reset.auditId }))).toBe("user-not-found");
  const contained = await cli([
    "contain",
    "z",
    "--since",
    iso(Date.now() - HOUR),
    "--reason",
    "x",
    "--undo",
    "--yes",
  ]);
  expect(contained.code).toBe(0);
  expect((await call("listExemptions")).exemptions).toEqual([]);
});

test("a run that is killed after each of its writes in turn is finished by the next", async () => {
  await liveAndLeave();

  let kills = 0;
  for (let isDone = false; !isDone; kills++) {
    // Each run makes the two writes that start it, and one more than that.
    const watch = watchCommits((_, count) => (count > Math.min(kills, 3) ? "lost" : undefined));
    const findings = await findTraces(new Subjects(null, [], new Set([EMAIL])));
    await eraseTraces(findings, "x", () => undefined).catch(() => undefined);
    watch.stop();
    isDone = findings.rows.length + findings.documents.length === 0;
  }
  expect(kills).toBeGreaterThan(30);
  expect(await traces()).toEqual([expect.stringMatching(/^mfaErasures/)]);
  await eraseHere();
  expect(await traces()).toEqual([]);
});

test("a tenant's admin with the same uid and email is left alone", async () => {
  const tenant = addTenant("acme");
  addUser("z", { email: EMAIL });
  addUser("ann", {}, tenant);
  const namesake = addStaff("z", { admin: true }, "acme");
  tenant.get("z").email = namesake.token.email = EMAIL;
  const input = { uid: "ann", reason: `Checked by ${EMAIL}` };
  await call("setExemption", { ...input, expiresAt: inHours(9) }, namesake);
  await approved("unenrollUser", input, namesake, addStaff("boss"));
  const before = await dumpFirestore();
  await call("signOutMfaUser", { uid: "z" });
  standIn.project.delete("z");
  await eraseHere();
  expect(await dumpFirestore()).toMatchObject(before);
  expect((await auditTrail()).slice(-2).map(({ target }) => target.email)).toEqual([null, null]);
});

test("a new account that has taken over the address is left alone, with its approval", async () => {
  addUser("z", { email: EMAIL });
  addUser("ann");
  await call("signOutMfaUser", { uid: "z" });
  await call("signOutMfaUser", { uid: "ann", reason: `Asked by ${EMAIL}` });
  standIn.project.delete("z");
  skipAhead(1000);
  addUser("new", { email: EMAIL, createdAt: String(Date.now()), mfaInfo: [sms("p", NUMBERS[0])] });
  skipAhead(1000);
  const input = { email: EMAIL, reason: `${EMAIL} lost a phone` };
  await call("requestApproval", { action: "unenrollUser", input });
  await call("signOutMfaUser", { uid: "ann", reason: `Asked by ${EMAIL}` });
  const { approvals } = await call("listApprovals");
  await eraseHere();
  expect((await call("listApprovals")).approvals).toEqual(approvals);
  expect((await auditTrail()).map(({ target, reason }) => `${target.uid}: ${reason}`)).toEqual([
    "z: null",
    "ann: Asked by [erased]",
    `new: ${input.reason}`,
    `ann: Asked by ${EMAIL}`,
    "z: x",
  ]);
  const again = await erase(EMAIL);
  expect(again.stderr.split("\n")).toContain(
    `mfa-admin: Invalid input. user: Our records know no deleted account for ${EMAIL}. The one that has had it (new) still exists, and erase is only for deleted accounts. Nothing was erased. (invalid-input)`,
  );
});

test("a short name goes in any letter case where its bearer approved, and stays in other words", async () => {
  const approver = addStaff("z");
  standIn.project.get("z").displayName = "Mark";
  addUser("ann", { displayName: "Mark Anthony", mfaInfo: [sms("p", NUMBERS[0])] });
  await runReport();
  const reason = "MARK said yes to Marketing, for Mark Anthony and mark@other.example";
  await approved("unenrollUser", { uid: "ann", reason }, addStaff("boss"), approver);
  await call("signOutMfaUser", { uid: "ann", reason: "Mark is someone else here" });
  standIn.project.delete("z");
  const { stdout } = await erase("z", "nobody", "nobody@example.com");
  expect(JSON.parse(stdout).unmatched).toEqual(["nobody", "nobody@example.com"]);
  expect((await auditTrail()).map((entry) => entry.reason)).toEqual(
    expect.arrayContaining([reason.replace("MARK", "[erased]"), "Mark is someone else here"]),
  );
  expect(JSON.stringify(await dumpFirestore())).not.toContain("MARK");
});

test("their digits go from a summary whose rows have expired", async () => {
  process.env.MFA_SHARED_PHONE_USERS = "2";
  for (const uid of ["z", "twin"]) addUser(uid, { mfaInfo: [sms("p", NUMBERS[0])] });
  const { id } = await runReport();
  for (const chunk of await chunksOf(id).listDocuments()) await chunk.delete();
  standIn.project.delete("z");
  expect(await traces()).not.toEqual([]);
  await eraseHere(new Subjects(null, ["z"], new Set()));
  expect(await traces()).toEqual([]);
});

test("it refuses a living person by any of their names, and a tenant that can't be read", async () => {
  addUser("z", { email: OLD_EMAIL });
  await call("signOutMfaUser", { uid: "z" });
  standIn.project.get("z").email = EMAIL;
  addTenant("acme", { disableAuth: true });
  const before = await dumpFirestore();
  const answers = await Promise.all([
    erase("z"),
    erase("gone", EMAIL),
    erase(OLD_EMAIL),
    erase("z", "--tenant", "acme"),
  ]);
  expect(answers.map(({ code, stderr }) => code > 0 && /exists|suspended/.test(stderr))).toEqual(
    Array(4).fill(true),
  );
  expect(await dumpFirestore()).toEqual(before);
});

test("it reads users from standard input, and leaves a namesake in another tenant alone", async () => {
  const tenant = addTenant("acme");
  addUser("z", { email: EMAIL }, tenant);
  addUser("y", { displayName: NAME }, tenant);
  addUser("z");
  for (const tenantId of ["acme", null]) await call("signOutMfaUser", { uid: "z", tenantId });
  const { id } = await runReport();
  for (const uid of ["y", "z"]) tenant.delete(uid);
  const { child, ended } = startCli(["erase", "-", "--tenant", "acme", "--reason", "x", "--yes"]);
  child.stdin.end(`\ufeff${EMAIL.toUpperCase()}\r\n\r\n y \r\n`);
  expect((await ended).code).toBe(0);
  expect(await traces()).toEqual([]);
  expect(
    (await rowsOf(id)).filter(({ uid }: any) => uid === "z").map(({ email }: any) => email),
  ).toEqual(["z@example.com", null]);
});

test("a running report does not store what it read before the account was deleted", async () => {
  addUser("z", { email: EMAIL, customAttributes: '{"admin":true}' });
  const { reportId } = await call("runCoverageReport");
  const { open, opened } = gate();
  let isHeld = false;
  watchCommits(async (paths) => {
    if (isHeld || !paths.join().includes("mfaCoverageChunks")) return undefined;
    isHeld = true;
    await opened;
  });
  const scanning = drainScans();
  await until(() => isHeld);
  standIn.project.delete("z");
  await erase(EMAIL);
  skipAhead(60_000);
  open();
  await scanning;
  expect((await call("getCoverageReport", { reportId })).report.status).toEqual("complete");
  expect(await traces()).toEqual([]);
});

test("a running report that can't be restarted fails the run, and one that ends meanwhile does not", async () => {
  const { reportId } = await call("runCoverageReport");
  const isRestart = (paths: string[]) => paths.join().includes("mfaCoverageRuns");
  const watch = watchCommits((paths) => (isRestart(paths) ? "lost" : undefined));
  await expect(eraseHere()).rejects.toThrow("Firestore");
  watch.stop();
  const ending = watchCommits(async (paths) => {
    if (!isRestart(paths)) return undefined;
    ending.stop();
    await runs().doc(reportId).delete();
  });
  await eraseHere();
  expect(ending.commits.filter(isRestart)).toHaveLength(1);
});

test("the people of a deleted tenant can be erased", async () => {
  addUser("z", { email: EMAIL }, addTenant("acme"));
  await call("signOutMfaUser", { uid: "z", tenantId: "acme" });
  standIn.tenants.delete("acme");
  await eraseHere(new Subjects("acme", ["z"], new Set()));
  expect(await traces()).toEqual([]);
});

test("their address goes from a reason whatever stands beside it, and a longer one stays", async () => {
  addUser("ann");
  const around = (address: string) => [
    `${address}から依頼。担当は${address}です`,
    `https://desk.example/find?email=${address}&page=2`,
    `by/${address}/phone`,
    `'${address}'...`,
    `see...${address}--asap`,
    `*${address}* _${address}_`,
  ];
  const others = [`x.${EMAIL}`, `x${EMAIL}`, `${EMAIL}.au`, `${EMAIL}pany`];
  for (const reason of [...around(EMAIL), ...others])
    await call("signOutMfaUser", { uid: "ann", reason });
  await eraseHere();
  expect((await auditTrail()).map(({ reason }) => reason)).toEqual([
    ...around("[erased]"),
    ...others,
  ]);
});

test("their address goes from a request about someone else, also at the start of a line", async () => {
  addUser("ann");
  const input = { uid: "ann", reason: `Asked by:\n${EMAIL}` };
  await call("requestApproval", { action: "unenrollUser", input });
  await eraseHere();
  const [approval] = (await call("listApprovals")).approvals;
  expect(approval.input.reason).toEqual("Asked by:\n[erased]");
  expect(await traces()).toEqual([]);
});

test.each([
  ["", "is empty"],
  [Buffer.from("z\n", "utf16le"), "must be UTF-8"],
])("standard input of %j is refused", async (input, cause) => {
  const { child, ended } = startCli(["erase", "-", "--reason", "x", "--yes"]);
  child.stdin.end(input);
  expect(await ended).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});

test("retention ends old entries and the people in old summaries, but nothing that is still owed", async () => {
  addUser("z", { email: EMAIL, customAttributes: '{"admin":true}' });
  addUser("disputer");
  const ids = [];
  for (let n = 0; n < 4; n++) ids.push((await call("signOutMfaUser", { uid: "z" })).auditId);
  const disputed = (await call("signOutMfaUser", { uid: "disputer" })).auditId;
  await call("disputeMfaChange", { token: await newLink(disputed) }, null);
  const { id, admins } = await runReport();
  await auditRef(ids[0]).update({ notice: "pending" });
  await auditRef(ids[1]).update({ sessions: "failed" });
  await auditRef(ids[2]).update({ unsettled: true });
  standIn.intercept = ({ op }) =>
    op === "revoke" || op === "lookup" ? { status: 403 } : undefined;
  await auditRef(ids[2]).update({ "intent.expected": {} });
  const left = async () => (await nightly(iso(Date.now())), (await auditTrail()).length);
  skipAhead(89 * DAY);
  process.env.MFA_AUDIT_RETENTION_DAYS = "90";
  expect(await left()).toBe(6);
  skipAhead(91 * DAY);
  delete process.env.MFA_AUDIT_RETENTION_DAYS;
  expect(await left()).toBe(6);
  process.env.MFA_AUDIT_RETENTION_DAYS = "90";
  expect(await left()).toBe(5);
  expect(await left()).toBe(5);
  expect((await auditRef(ids[3]).get()).exists).toBe(false);
  expect((await dumpFirestore())[`mfaCoverageReports/${id}`]).toMatchObject({
    admins,
    exposedAdmins: [],
    warnings: [expect.stringContaining("taken out")],
  });
});
