import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { checkMail } from "../../src/cli/doctor/nightly.js";
import { DAY, HOUR, iso } from "../../src/platform/time.js";
import { call, logs, phone, skipAhead } from "../support/calls.js";
import { cli } from "../support/cli.js";
import {
  addUser,
  drainScans,
  nightly,
  runReport,
  runTask,
  standIn,
} from "../support/on-stand-in.js";

process.env.MFA_NOTIFY = "true";

let requests: string[];
let status: number;
const monitor = createServer((request, response) => {
  requests.push(`${request.method} ${request.url}`);
  response.writeHead(status).end();
});
const monitorUrl = (path: string) =>
  `http://127.0.0.1:${(monitor.address() as AddressInfo).port}${path}`;
beforeAll(() => once(monitor.listen(0, "127.0.0.1"), "listening"));
beforeEach(() => {
  requests = [];
  status = 200;
});
afterAll(() => void monitor.close());

async function night(scheduleTime = iso(Date.now())) {
  await nightly(scheduleTime);
  await drainScans();
  const [{ id }] = (await call("listCoverageReports")).reports;
  const { report, alerts } = await call("getCoverageReport", { reportId: id });
  return { id, status: report.status, kinds: alerts.map(({ kind }: any) => kind) };
}

test("the heartbeat is sent once for a complete scheduled report, and for no other", async () => {
  process.env.MFA_HEARTBEAT_URL = monitorUrl("/secret-path");
  await runReport();
  standIn.fail("list", { status: 403, message: "INSUFFICIENT_PERMISSION" });
  expect((await night()).status).toBe("failed");
  expect(requests).toEqual([]);
  const time = iso(Date.now());
  await night(time);
  await night(time);
  expect(requests).toEqual(["GET /secret-path"]);
});

test("a heartbeat that fails does not fail the report, and its path is not logged", async () => {
  process.env.MFA_HEARTBEAT_URL = monitorUrl("/secret-path");
  status = 500;
  expect((await night()).status).toBe("complete");
  expect(JSON.stringify(logs)).toContain("send the heartbeat");
  expect(JSON.stringify([logs, await call("getCoverageReport")])).not.toContain("secret-path");
});

test("a missed week is reported, but not the first, a failed one, or the one after", async () => {
  process.env.MFA_SCHEDULE = "0 2 * * 1";
  expect((await night("2026-06-01T02:00:00Z")).kinds).not.toContain("report-missed");
  standIn.fail("list", { status: 403, message: "INSUFFICIENT_PERMISSION" });
  expect((await night("2026-06-08T02:00:00Z")).kinds).toEqual(["run-failed"]);
  expect((await night("2026-06-15T02:00:00Z")).kinds).not.toContain("report-missed");
  await runReport();
  expect((await night("2026-06-29T02:00:00Z")).kinds).toContain("report-missed");
  expect(JSON.stringify(logs)).toContain("scheduled for 2026-06-22");
  const lenient = await cli(["doctor"]);
  expect(lenient.stdout).toMatch(/^warn +report: .*did not run/m);
  expect({ lenient: lenient.code, strict: (await cli(["doctor", "--strict"])).code }).toEqual({
    lenient: 0,
    strict: 1,
  });
});

test("mail that has waited for 12 hours reaches the log, the webhook and doctor", async () => {
  Object.assign(process.env, { MFA_SUMMARY_WEBHOOK: "true", MFA_WEBHOOK_URL: monitorUrl("/hook") });
  addUser("ann");
  await call("enrollSecondFactor", { uid: "ann", phoneNumber: phone(1) });
  skipAhead(11 * HOUR);
  expect((await night()).kinds).not.toContain("mail-undelivered");
  skipAhead(DAY);
  const { id, kinds } = await night();
  expect(kinds).toContain("mail-undelivered");
  expect(JSON.stringify(logs.filter(({ event }) => event === "mfa.coverage.alert"))).toContain(
    "mail-undelivered",
  );
  await runTask("mfaNoticeTask", { reportId: id, channel: "webhook" });
  expect(requests).toEqual(["POST /hook"]);
  expect((await checkMail()).status).toBe("warn");
});

test("a summary that can't be mailed counts too, though no user's mail is waiting", async () => {
  Object.assign(process.env, {
    MFA_SUMMARY_TO: "security@example.com",
    MFA_SMTP_URL: "smtp://127.0.0.1:1",
  });
  const { id } = await night();
  await expect(runTask("mfaNoticeTask", { reportId: id, channel: "mail" })).rejects.toThrow("SMTP");
  skipAhead(DAY);
  expect((await night()).kinds).toContain("mail-undelivered");
});

test("a limit that the command line reaches raises its alert", async () => {
  process.env.MFA_MAX_REMOVALS_PER_HOUR = "1";
  addUser("ann");
  await call("enrollSecondFactor", { uid: "ann", phoneNumber: phone(1) });
  await cli(["unenroll", "ann", "--reason", "x", "--yes"]);
  await drainScans();
  expect(logs).toContainEqual(
    expect.objectContaining({ event: "mfa.alert", kind: "limit-reached" }),
  );
});
