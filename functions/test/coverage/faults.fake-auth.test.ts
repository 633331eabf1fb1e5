// A report is whole, or it fails with the cause.
import { Firestore, Query } from "firebase-admin/firestore";
import { reportFromProject } from "../../src/cli/report/live.js";
import { scan } from "../../src/coverage/scan/lanes.js";
import { Touched } from "../../src/coverage/scan/touched.js";
import { chunksOf, readChunkRows } from "../../src/coverage/store/chunks.js";
import { runs, type Lane } from "../../src/coverage/store/reports.js";
import { toAccount } from "../../src/platform/auth/account.js";
import { db } from "../../src/platform/firestore/database.js";
import { userKey } from "../../src/platform/keys.js";
import { call, logs, reasonOf, refusal } from "../support/calls.js";
import {
  addUser,
  finishReport,
  outage,
  runReport,
  standIn,
  watchCommits,
} from "../support/on-stand-in.js";

const dropChunks = (reportId: string) => db().recursiveDelete(chunksOf(reportId));
const failedWith = (cause: string) => ({ status: "failed", error: expect.stringContaining(cause) });
beforeEach(() => addUser("ann"));

test("it fails if rows that it stored are gone when it adds them up", async () => {
  const { reportId } = await call("runCoverageReport");
  standIn.intercept = ({ op }) => (op === "config" ? { hold: dropChunks(reportId) } : undefined);
  expect(await finishReport(reportId)).toMatchObject(failedWith("2 users were read, but 0 stored"));
});

test("it fails if Auth stops listing the tenants that an earlier task saw", async () => {
  const { reportId } = await call("runCoverageReport");
  await runs().doc(reportId).update({ hasTenants: true });
  standIn.fail("tenants", { status: 400, message: "INVALID_PROJECT_ID" });
  expect(await finishReport(reportId)).toMatchObject(failedWith("stopped listing"));
});

test("it fails if the last report's rows expire under it, and the next is whole", async () => {
  const last = await runReport();
  standIn.intercept = ({ op }) => (op === "list" ? { hold: dropChunks(last.id) } : undefined);
  expect(await runReport()).toMatchObject(failedWith("have expired"));
  expect(await runReport()).toMatchObject({ status: "complete", changes: null });
  expect((await refusal(readChunkRows(last.id, "p000"))).reason).toBe("report-not-found");
});

test.each<[string, string[], string, Partial<Lane>]>([
  ["repeats a page", ["a", "b"], "same", {}],
  ["did not list users in uid order", ["b", "a"], "next", { until: "z" }],
])("a scan stops if Auth %s", async (cause, uids, next, range) => {
  const accounts = uids.map((localId) => toAccount({ localId }, null));
  const readPage = jest.fn(() => Promise.resolve({ accounts, next }));
  const start = { tenantId: null, index: 0, token: null, after: null, until: null };
  const scanning = scan({
    position: { lanes: [{ ...start, pages: 0, split: null, ...range }], lastScope: "" },
    tenantIds: [],
    width: 1,
    pageSize: 2,
    readPage,
    probe: readPage,
    hints: () => [],
    accept: (_, advance) => Promise.resolve(advance()),
    shouldPause: () => readPage.mock.calls.length > 10,
  });
  await expect(scanning).rejects.toThrow(cause);
});

test("its summary is logged though the claim to log it got no answer", async () => {
  const { reportId } = await call("runCoverageReport");
  const isClaim = (paths: string[]) => paths.length === 1 && paths[0].includes("mfaCoverageState");
  watchCommits((paths) => (isClaim(paths) ? "unanswered" : undefined));
  await finishReport(reportId);
  expect(logs.filter(({ event }) => event === "mfa.coverage.summary")).toHaveLength(1);
});

test("a failed look at the trail loses no entry for the next", async () => {
  const touched = new Touched(Date.now());
  await call("signOutMfaUser", { uid: "ann" });
  jest.spyOn(Query.prototype, "get").mockRejectedValueOnce(new Error("Down"));
  await refusal(touched.catchUp());
  await touched.catchUp();
  const mayHave = (uid: string) => touched.mayHave(userKey({ uid, tenantId: null }));
  expect(mayHave("ann")).toBe(true);
  expect(mayHave("bob")).toBe(false);
});

test("a search whose rows can't be read is an error, and not an empty result", async () => {
  await runReport();
  jest
    .spyOn(Firestore.prototype, "getAll")
    .mockRejectedValue(Object.assign(new Error("Down"), { code: 14 }));
  expect(await reasonOf(call("findMfaUsers", { query: "ann@exa" }))).toBe("service-unavailable");
});

test("the command outlasts a short outage, and gives the cause of a long one", async () => {
  outage("list", 2);
  expect((await reportFromProject()).report).toMatchObject({ totals: { users: 2 } });
  outage("list");
  await expect(reportFromProject()).rejects.toThrow(/report failed.*Auth is not answering/);
});
