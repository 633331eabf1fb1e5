import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { renderText } from "../../src/coverage/formats/text.js";
import { db } from "../../src/platform/firestore/database.js";
import { linkRef } from "../../src/stores/dispute-links.js";
import { allPages, call, skipAhead } from "../support/calls.js";
import {
  addUser,
  auditTrail,
  expireLeases,
  nightly,
  runReport,
  runTask,
  standIn,
} from "../support/on-stand-in.js";

// Each file is what one release stored, and what it answered. Never edit one: add the next.
const FOLDER = join(__dirname, "../fixtures/releases");
process.env.MFA_ACCOUNT_PAGE = "true";

/** The changelog's steps that keep the behaviour of 1.x, whose samples have an admin without a factor. */
const UPGRADE_STEPS = { MFA_STRICT: "false", MFA_REQUIRED_FROM: "2020-01-01" };

function revive(_key: string, value: any) {
  if (value?.type === "Buffer") return Buffer.from(value.base64, "base64");
  return value?._seconds ? new Date(value._seconds * 1000) : value;
}

test.each(readdirSync(FOLDER))("what release %s stored opens whole", async (file) => {
  const { savedAt, settings, users, docs, answers, code, running } = JSON.parse(
    readFileSync(join(FOLDER, file), "utf8"),
    revive,
  );
  Object.assign(process.env, UPGRADE_STEPS, settings);
  skipAhead(savedAt - Date.now());
  for (const user of users) standIn.project.put(user);
  await Promise.all(Object.entries<any>(docs).map(([path, doc]) => db().doc(path).set(doc)));

  for (const { name, input, result } of answers)
    expect(await call(name, input)).toMatchObject(result);

  const { report } = await call("getCoverageReport");
  for (const field of ["sharedPhones", "coverageWithoutExemptions", "reminders"])
    expect(report[field]).not.toBeUndefined();
  const { content } = await call("exportCoverageReport", { format: "html" });
  expect(content + renderText(report)).not.toMatch(/undefined|NaN|null/);

  await runTask("mfaCoverageTask", running);
  expect(
    (await call("getCoverageReport", { reportId: running.reportId })).report.totals.users,
  ).toBe(users.length);

  await expireLeases();
  await nightly();
  expect((await auditTrail()).filter(({ unsettled }) => unsettled)).toEqual([]);
  addUser("newcomer");
  const { changes, reminders, policy } = await runReport();
  expect(changes.usersAdded).toBe(1);
  const reminded = Object.values<any>(docs).flatMap(({ progress = [] }) => progress);
  expect(reminders.due).toBe(policy.inGrace - reminded.length);
  expect(await allPages("listCoverageRows", { status: "exempt" }, "rows")).toHaveLength(1);
  expect(await call("redeemRecoveryCode", code, null)).toEqual({ recovered: true });

  // Only the hash of a link's token is stored, so each link is given a token that we know.
  for (const path of Object.keys(docs).filter((key) => key.startsWith("mfaDisputeLinks"))) {
    await linkRef(path).set(docs[path]);
    expect(await call("disputeMfaChange", { token: path }, null)).toEqual({ received: true });
  }
});
