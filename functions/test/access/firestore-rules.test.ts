import { readFileSync } from "node:fs";
import { join } from "node:path";
import { db } from "../../src/platform/firestore/database.js";
import { loadRules, status } from "../support/rules.js";
import "../support/calls.js";

const fromRoot = (path: string) => readFileSync(join(__dirname, "../../..", path), "utf8");

describe("firestore.rules", () => {
  const summary = "mfaCoverageReports/r";
  const others = [
    "mfaAdditionSlots",
    "mfaAlerts",
    "mfaApprovals",
    "mfaAuditLog",
    "mfaCoverageRuns",
    "mfaCoverageState",
    "mfaExemptions",
    "mfaLeases",
    "mfaRecoveryCodes",
    "mfaRemovalSlots",
    "mfaRequests",
    "mfaResets",
    `${summary}/mfaCoverageChunks`,
  ].map((name) => `${name}/x`);
  beforeAll(async () => {
    await loadRules(fromRoot("firestore.rules"));
    await Promise.all([summary, ...others].map((path) => db().doc(path).set({ schemaVersion: 1 })));
  });

  test.each([
    null,
    {},
    { admin: true },
    { mfaAuditor: true, firebase: {} },
    { admin: "true" },
    { mfaHelpDesk: true },
    { admin: true, firebase: { tenant: "t" } },
  ])("deny every read and write to %j", async (claims) => {
    expect(await status(claims, "mfaCoverageReports")).toBe(403);
    for (const path of [summary, ...others]) {
      const statuses = ["GET", "PATCH", "DELETE"].map((method) => status(claims, path, method));
      expect([path, await Promise.all(statuses)]).toEqual([path, [403, 403, 403]]);
    }
  });

  test("are deployed to a database of our own, and not to the app's", () => {
    expect(JSON.parse(fromRoot("firebase.json")).firestore).toMatchObject({
      database: "mfa-admin",
      rules: "firestore.rules",
    });
  });
});

test("the broad rule in docs/deploy-by-hand.md leaves our collections shut", async () => {
  const broad = /```\n(match [^`]+)```/.exec(fromRoot("docs/deploy-by-hand.md"))?.[1];
  await loadRules(
    `rules_version = '2'; service cloud.firestore { match /databases/{database}/documents { ${broad} } }`,
  );
  expect(await status({}, "notes/n", "PATCH")).toBe(200);
  expect(await status({}, "notes")).toBe(200);
  const ours = ["mfaRecoveryCodes/x", "mfaCoverageReports/r/mfaCoverageChunks/x"];
  for (const path of ours) {
    expect(await status({}, path)).toBe(403);
    expect(await status({}, path, "PATCH")).toBe(403);
  }
});
