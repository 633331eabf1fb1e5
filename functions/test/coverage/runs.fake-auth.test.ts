import { randomFillSync } from "node:crypto";
import { runScanSegment } from "../../src/coverage/scan-task.js";
import { startReport } from "../../src/coverage/start.js";
import { idFrom } from "../../src/platform/keys.js";
import { MINUTE } from "../../src/platform/time.js";
import {
  allPages,
  call,
  dumpFirestore,
  logs,
  phone,
  reasonOf,
  skipAhead,
} from "../support/calls.js";
import {
  addUser,
  drainScans,
  nightly,
  runReport,
  runTask,
  sms,
  standIn,
  watchCommits,
} from "../support/on-stand-in.js";
import { Users } from "../support/stand-in-users.js";

// Each lane reads a whole page, however few of its users are its own.
process.env.MFA_SCAN_LANES = "12";

function addMany(count: number, uidOf = (n: number) => idFrom(n)) {
  for (let n = 0; n < count; n++) addUser(uidOf(n), n % 2 ? { mfaInfo: [sms("p", phone(1))] } : {});
}

const read = async (reportId: string) => (await call("getCoverageReport", { reportId })).report;
const reports = () => allPages("listCoverageReports", {}, "reports");
const chunkIds = async () =>
  Object.keys(await dumpFirestore()).filter((path) => path.includes("Chunks"));
const lanesOf = async ({ id }: any) =>
  new Set((await chunkIds()).filter((path) => path.includes(id)).map((path) => path.split(".")[1]))
    .size;

async function expectEveryoneOnce(report: any, count: number) {
  expect(report).toMatchObject({
    status: "complete",
    totals: { users: count + 1, enrolled: count / 2 + 1 },
  });
  const uids = (await allPages("listCoverageRows", { reportId: report.id }, "rows")).map(
    ({ uid }) => uid,
  );
  expect(uids).toEqual([...new Set(uids)].sort());
  expect(uids).toHaveLength(count + 1);
}

describe("lanes", () => {
  test.each([
    ["random", (n: number) => idFrom(n)],
    ["counted", (n: number) => `user-${String(n).padStart(7, "0")}`],
    [
      "prefixed",
      (n: number) => `auth0|${Buffer.from(idFrom(n)).toString("hex").replace(/.(.)/g, "$1")}`,
    ],
  ])("are guessed on a first night for %s uids", async (_kind, uidOf) => {
    addMany(12_000, uidOf);
    const report = await runReport();
    await expectEveryoneOnce(report, 12_000);
    expect(await lanesOf(report)).toBeGreaterThan(4);
  });

  test("come from the last run where tokens are opaque, within the budget of writes", async () => {
    standIn.opaqueTokens = true;
    addMany(12_000);
    expect(await lanesOf(await runReport())).toBe(1);
    const { commits } = watchCommits();
    const second = await runReport();
    await expectEveryoneOnce(second, 12_000);
    expect(await lanesOf(second)).toBeGreaterThan(4);
    expect(commits.flat().length).toBeLessThanOrEqual(3 * 12);
    expect(second.changes).toMatchObject({
      usersAdded: 0,
      usersRemoved: 0,
      enrolled: { total: 0 },
    });
  });

  test("can be limited to one, and to a rate", async () => {
    Object.assign(process.env, { MFA_SCAN_LANES: "1", MFA_SCAN_REQUESTS_PER_SECOND: "5" });
    addMany(4000);
    const times: number[] = [];
    standIn.intercept = ({ op }) => void (op === "list" && times.push(performance.now()));
    await expectEveryoneOnce(await runReport(), 4000);
    // Five pages, and the check of the field mask.
    expect(times).toHaveLength(6);
    // A lower bound only: a slow machine can't fail it.
    expect(times[5] - times[0]).toBeGreaterThan(800);
  });
});

describe("the field mask", () => {
  const masked = () => standIn.seen.filter(({ op, body }) => op === "list" && body.fields).length;
  const rows = ({ id }: any) => allPages("listCoverageRows", { reportId: id }, "rows");
  beforeEach(() => {
    process.env.MFA_SCAN_LANES = "1";
    standIn.latency = ({ op, body }) => (op === "list" && !body.fields ? 100 : 0);
    addMany(4000);
  });

  test("leaves out password hashes, and nothing that a row shows", async () => {
    process.env.MFA_REQUIRED_FOR = "everyone";
    const others = {
      "~off": { disabled: true },
      "~named": { displayName: "Zoë", lastLoginAt: "1750000000000", emailVerified: false },
      "~staff": { customAttributes: '{"admin":true}' },
      "~odd": { mfaInfo: [{ mfaEnrollmentId: "t", totpInfo: {} }, { mfaEnrollmentId: "new" }] },
      "~phone": {
        email: undefined,
        phoneNumber: phone(3),
        providerUserInfo: [{ providerId: "phone" }],
      },
      "~no-providers": { providerUserInfo: undefined },
      "~provider": {
        email: undefined,
        providerUserInfo: [{ providerId: "google.com", email: "p@example.com" }],
      },
    };
    for (const [uid, fields] of Object.entries(others)) addUser(uid, fields);
    const maskOf = standIn.masking;
    const sent: unknown[] = [];
    standIn.masking = (fields) => (page) => sent[sent.push(maskOf(fields)(page)) - 1];
    const lean = await runReport();
    expect(JSON.stringify(sent)).toContain("~staff");
    expect(JSON.stringify(sent)).not.toContain("passwordHash");

    standIn.masking = () => (page) => page;
    const plain = await runReport();
    expect(await rows(lean)).toEqual(await rows(plain));
    expect(lean.totals).toEqual(plain.totals);
    expect(lean.warnings).toEqual(plain.warnings);
  });

  test("is given up if it hides factors", async () => {
    const maskOf = standIn.masking;
    standIn.masking = (fields) => maskOf(fields.replace("mfaInfo,", ""));
    await expectEveryoneOnce(await runReport(), 4000);
    expect(masked()).toBe(1);
  });

  test("is not trusted on a page where nobody has a factor", async () => {
    for (let n = 0; n < 1000; n++) addUser(`!${n}`);
    const maskOf = standIn.masking;
    standIn.masking = (fields) => maskOf(fields.replace("mfaInfo,", ""));
    const { totals } = await runReport();
    standIn.masking = maskOf;
    expect([totals.enrolled > 0, totals]).toEqual([true, (await runReport()).totals]);
  });

  test.each([1, 2])("is given up if its request no. %i is refused", async (nth) => {
    standIn.intercept = ({ body }) =>
      body.fields && masked() >= nth ? { status: 400, message: "INVALID_ARGUMENT" } : undefined;
    await expectEveryoneOnce(await runReport(), 4000);
    expect(masked()).toBe(nth);
  });
});

describe("a task", () => {
  let reportId: string;
  beforeEach(async () => {
    addMany(6000);
    ({ reportId } = await call("runCoverageReport"));
  });
  const task = (retryCount = 0) => runTask("mfaCoverageTask", { reportId, leg: 0 }, retryCount);

  test("hands on before its deadline, and a stale delivery only passes the turn", async () => {
    const handed: number[] = [];
    const leg = (number: number) =>
      runScanSegment({
        reportId,
        leg: number,
        pauseAt: 0,
        isLastAttempt: false,
        handOn: (next) => Promise.resolve(void handed.push(next)),
      });
    await leg(0);
    await leg(0);
    expect(handed).toEqual([1, 1]);
    expect((await read(reportId)).status).toEqual("running");
    expect(await reasonOf(call("listCoverageRows", { reportId }))).toBe("report-not-found");
    for (let number = 1; handed.includes(number); number++) await leg(number);
    expect(handed.length).toBeGreaterThan(3);
    await expectEveryoneOnce(await read(reportId), 6000);
  });

  test("delivered three times at once, and again afterwards, changes no total", async () => {
    await Promise.all([task(), task(), task()]);
    const report = await read(reportId);
    await task();
    await expectEveryoneOnce(report, 6000);
    expect(await read(reportId)).toEqual(report);
    expect(logs.filter(({ event }) => event === "mfa.coverage.summary")).toHaveLength(1);
  });

  test.each([
    ["lost", 1],
    ["unanswered", 1],
    ["lost", 2],
    ["unanswered", 2],
  ] as const)(
    "whose commit is %s (number %s) is retried to the same totals",
    async (fault, nth) => {
      watchCommits((_, count) => (count === nth ? fault : undefined));
      await task().catch(() => task(1));
      await expectEveryoneOnce(await read(reportId), 6000);
    },
  );

  test("keeps its progress through an outage, and fails the report only at its last attempt", async () => {
    process.env.MFA_SCAN_LANES = "1";
    standIn.intercept = ({ op, body }) =>
      op === "list" && standIn.count("list") > 3 && body.nextPageToken
        ? { status: 503 }
        : undefined;
    await task();
    expect(standIn.tasks.at(-1)?.data).toEqual({ reportId, leg: 1 });
    expect(await chunkIds()).toHaveLength(2);
    standIn.fail("tenants", { status: 429 }, Infinity);
    const next = (retryCount: number) =>
      runTask("mfaCoverageTask", { reportId, leg: 1 }, retryCount);
    await expect(next(0)).rejects.toThrow(/not answering/);
    expect((await read(reportId)).status).toBe("running");
    await next(7);
    expect(await read(reportId)).toMatchObject({
      status: "failed",
      coverage: null,
      error: expect.stringMatching(/tenants could not be listed/),
    });
  });

  test("goes on from its checkpoint when the next task begins during an outage", async () => {
    process.env.MFA_SCAN_LANES = "1";
    const isList = ({ op }: { op: string }) => op === "list";
    standIn.intercept = (request) =>
      isList(request) && standIn.count("list") > 4 ? { status: 503 } : undefined;
    await task();
    // The outage lasts for the stored token's read, and ends just after it.
    const fromTheTop: unknown[] = [];
    let isOver = false;
    standIn.intercept = ({ op, body }) => {
      if (op !== "list") return undefined;
      if (body.nextPageToken) return isOver ? undefined : { status: 503 };
      isOver = true;
      fromTheTop.push(Number(body.maxResults));
    };
    await runTask("mfaCoverageTask", { reportId, leg: 1 }, 0);
    await expectEveryoneOnce(await read(reportId), 6000);
    expect(fromTheTop).toEqual([1]);
  });

  test("fails the report at once on a missing permission, with the cause and an alert", async () => {
    standIn.fail("list", { status: 403, message: "INSUFFICIENT_PERMISSION" }, Infinity);
    await task();
    expect(await read(reportId)).toMatchObject({
      status: "failed",
      error: expect.stringMatching(/INSUFFICIENT_PERMISSION/),
    });
    expect(standIn.count("list")).toBe(1);
    expect(await reasonOf(call("getCoverageReport"))).toEqual("report-not-found");
    expect(logs).toContainEqual(
      expect.objectContaining({ event: "mfa.coverage.alert", severity: "ERROR" }),
    );
  });
});

describe("starting", () => {
  test("one scan runs at a time", async () => {
    const started = await Promise.all([1, 2, 3, 4].map(() => call("runCoverageReport")));
    await nightly("2027-01-01T02:00:00Z");
    expect(await reports()).toMatchObject([
      { id: started[0].reportId, scheduledFor: "2027-01-01T02:00:00.000Z" },
    ]);
    expect(new Set(started.map(({ reportId }) => reportId)).size).toBe(1);
    expect(standIn.tasks.length).toBe(1);
  });

  test("a scheduled time gets one report, however often it fires", async () => {
    await Promise.all([nightly("2027-01-01T02:00:00Z"), nightly("2027-01-01T02:00:00Z")]);
    await drainScans();
    await nightly("2026-12-31T18:00:00-08:00");
    expect(await reports()).toHaveLength(1);
    await nightly("2027-01-02T02:00:00Z");
    expect(await reports()).toHaveLength(2);
  });

  test("a run that died is marked failed by the next, and stays so", async () => {
    const dead = await call("runCoverageReport");
    skipAhead(31 * MINUTE);
    expect((await runReport()).status).toBe("complete");
    expect(await read(dead.reportId)).toMatchObject({
      status: "failed",
      error: expect.stringMatching(/died/),
    });
  });

  test("a scan that can't be queued is marked failed", async () => {
    standIn.fail("enqueue", { status: 500 }, Infinity);
    expect(await reasonOf(call("runCoverageReport"))).toBe("service-unavailable");
    expect(await reports()).toMatchObject([{ status: "failed" }]);
  });
});

describe("tenants", () => {
  test("a refusal to list them means that there are none, but a missing permission does not", async () => {
    standIn.fail("tenants", { status: 400, message: "INVALID_PROJECT_ID" });
    expect(await runReport()).toMatchObject({ status: "complete", tenantCount: 0 });
    standIn.fail("tenants", { status: 403, message: "INSUFFICIENT_PERMISSION" });
    expect((await runReport()).status).toBe("failed");
  });

  test("one that can't be read fails the report, by name", async () => {
    standIn.tenants.set("acme", new Users());
    standIn.intercept = ({ tenantId }) => (tenantId ? { status: 403 } : undefined);
    expect(await runReport()).toMatchObject({
      status: "failed",
      error: expect.stringMatching(/Tenant acme/),
    });
  });

  test("over a thousand of them, each with an exposed admin, leave the summary small", async () => {
    process.env.MFA_SCAN_REQUESTS_PER_SECOND = "300";
    for (let n = 0; n < 1100; n++) {
      standIn.tenants.set(`tenant-${n}`, new Users());
      addUser("boss", { customAttributes: '{"admin":true}' }, standIn.tenants.get(`tenant-${n}`));
    }
    const report = await runReport();
    expect(report).toMatchObject({
      tenantCount: 1100,
      admins: { unenrolled: 1100 },
      otherTenants: { totals: { users: 1000 } },
    });
    expect(JSON.stringify(report).length).toBeLessThan(40_000);
    expect(await allPages("listCoverageRows", { tenantId: "tenant-1" }, "rows")).toMatchObject([
      { tenantId: "tenant-1" },
    ]);
  });
});

test("chunks stay under Firestore's limit with the longest uids and emails that don't compress", async () => {
  const noise = (length: number) =>
    String.fromCharCode(
      ...randomFillSync(new Uint16Array(length)).map((unit) => 0x4e00 + (unit % 20_000)),
    );
  for (let n = 0; n < 2000; n++)
    addUser(noise(128), {
      email: `${noise(250)}@a.com`,
      displayName: noise(256),
      customAttributes: '{"admin":true}',
    });
  await runReport();
  expect(await runReport()).toMatchObject({ totals: { users: 2001 }, changes: { usersAdded: 0 } });
  const chunks = Object.entries(await dumpFirestore()).filter(([path]) => path.includes("Chunks"));
  expect(chunks.some(([path]) => path.endsWith("b"))).toBe(true);
  for (const [, { keys, rows, tally }] of chunks)
    expect(keys.length + rows.length + Buffer.byteLength(tally)).toBeLessThan(900_000);
});

describe("no night goes without a report", () => {
  const statuses = async () => (await reports()).map(({ status }) => status);

  test("when Cloud Tasks fails, and the scheduler tries again", async () => {
    const time = new Date().toISOString();
    standIn.fail("enqueue", { status: 500 }, 6);
    await expect(nightly(time)).rejects.toThrow();
    await nightly(time);
    await drainScans();
    expect(await statuses()).toEqual(["complete", "failed"]);
  });

  test("when it adopts the run of a command that was killed", async () => {
    addMany(3000);
    const { reportId } = await startReport("cli", null, Infinity);
    await runScanSegment({
      reportId,
      leg: 0,
      pauseAt: 0,
      isLastAttempt: false,
      handOn: () => Promise.resolve(),
    });
    await nightly();
    await drainScans();
    expect(await statuses()).toEqual(["complete"]);
  });

  test("when a run that was forced by hand carried its time", async () => {
    const tonight = new Date(Date.now() + 60 * MINUTE).toISOString();
    for (const minutes of [0, 60, 61]) {
      skipAhead(minutes * MINUTE);
      await nightly(tonight);
      await drainScans();
    }
    expect(await statuses()).toEqual(["complete", "complete"]);
  });
});
