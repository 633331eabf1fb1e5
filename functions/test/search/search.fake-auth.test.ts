import { db } from "../../src/platform/firestore/database.js";
import { DAY } from "../../src/platform/time.js";
import { allPages, call, logs, phone, reasonOf, skipAhead } from "../support/calls.js";
import { addTenant, addUser, runReport, sms, standIn } from "../support/on-stand-in.js";
import { addStaff } from "../support/staff.js";

const find = (query: string, more: object = {}, caller?: unknown) =>
  allPages("findMfaUsers", { query, ...more }, "users", caller);
const uids = async (query: string, more?: object, caller?: unknown) =>
  (await find(query, more, caller)).map(({ uid }) => uid);

test.each(["Ann", "ANN@example.com", " ann@example.com ", "+1 (650) 555-0001"])(
  "finds %j in one Auth request, with no report",
  async (query) => {
    addUser("Ann", { phoneNumber: phone(1), mfaInfo: [sms("a", phone(2))] });
    const ann = {
      uid: "Ann",
      tenantId: null,
      email: "ann@example.com",
      displayName: null,
      disabled: false,
      staff: false,
      factors: ["phone"],
      exact: true,
    };
    expect(await call("findMfaUsers", { query })).toEqual({ users: [ann], reportedAt: null });
    // The other is the guard's, of the caller.
    expect(standIn.seen.map(({ op }) => op)).toEqual(["lookup", "lookup"]);
    expect(JSON.stringify(logs)).not.toContain("555");
  },
);

test("gives the exact match first and once, then parts of names, emails and uids in any letter case", async () => {
  addUser("zed", { email: "z@example.com" });
  addUser("aZEDa", { email: "a@example.com" });
  addUser("b", { email: "fazed@example.com" });
  addUser("c", { displayName: "zed", providerUserInfo: [{ providerId: "zed.com" }] });
  await runReport();
  expect((await find("zed")).map(({ uid, exact }) => [uid, exact])).toEqual([
    ["zed", true],
    ["aZEDa", false],
    ["b", false],
    ["c", false],
  ]);
  expect(await uids("FAZ")).toEqual(["b"]);
  expect(await uids("ze")).toEqual([]);
});

test.each(['"q"', "a\\b", ".*+", "ÅSA", "李小龙", "a/b", "ΟΔΟΣ"])(
  "takes %s as plain text",
  async (part) => {
    addUser(`x${part}x`, { email: "x@example.com" });
    await runReport();
    expect(await uids(part)).toEqual([`x${part}x`]);
  },
);

test("pages through every match, 50 at most at a time, across more chunks than one read takes", async () => {
  const wanted: string[] = [];
  for (let tenant = 10; tenant < 55; tenant++) {
    const users = addTenant(`t${tenant}`);
    for (let at = 0; at < (tenant % 20 === 10 ? 70 : 1); at++) {
      addUser(`hit${tenant}-${at}`, {}, users);
      wanted.push(`hit${tenant}-${at}`);
    }
  }
  addUser("needle", {}, standIn.tenants.get("t54"));
  await runReport();
  expect((await call("findMfaUsers", { query: "hit" })).users).toHaveLength(50);
  expect((await uids("hit")).sort()).toEqual(wanted.sort());
  expect(await find("eedl")).toMatchObject([{ uid: "needle", tenantId: "t54" }]);
  const { pageToken } = await call("findMfaUsers", { query: "hit" });
  expect(await reasonOf(call("findMfaUsers", { query: "adm", pageToken }))).toBe("invalid-input");
});

test("a tenant's staff find that tenant's users only", async () => {
  for (const users of [standIn.project, addTenant("own"), addTenant("own2")])
    addUser("twin", {}, users);
  const desk = addStaff("desk", { mfaHelpDesk: true }, "own");
  await runReport();
  for (const query of ["twin", "twi"])
    expect((await find(query, {}, desk)).map(({ tenantId }) => tenantId)).toEqual(["own"]);
  expect(await reasonOf(find("twin", { tenantId: "own2" }, desk))).toBe("wrong-tenant");
  expect((await find("twin")).map(({ tenantId }) => tenantId)).toEqual([null, "own", "own2"]);
});

test("still finds an exact match once the rows have expired", async () => {
  addUser("someone");
  await runReport();
  skipAhead(400 * DAY);
  expect(await call("findMfaUsers", { query: "someone" })).toMatchObject({
    users: [{ exact: true }],
    reportedAt: null,
  });
  expect(await uids("some")).toEqual([]);
});

test("a name is found whatever its accents and letter case, and gives no number away", async () => {
  addUser("zoe", { displayName: "Zoë Østergård-Weiß" });
  addUser("num", { displayName: "Call 98765 43210", phoneNumber: phone(7) });
  await runReport();
  const found = async (query: string) =>
    (await call("findMfaUsers", { query })).users.map((user: any) => user.displayName);
  for (const query of ["zoe oster", "GÅRD-weiss", "Zoe\u0308", "zoe@example.com"])
    expect(await found(query)).toEqual(["Zoë Østergård-Weiß"]);
  expect(await found("98765")).toEqual([]);
  expect(await found("call")).toEqual(["Call +******3210"]);
  expect((await call("getMfaUser", { uid: "num", details: true })).details.signInPhone).toBe(
    "+*******0007",
  );
});

test("reads only the chunks that may hold a part, and misses nobody for it", async () => {
  const names = ["Zoë Ångström", "李小龙 Bruce", "O’Neill-Straße", "ΟΔΥΣΣΕΑΣ", "Ann 😀 Lee"];
  process.env.MFA_SCAN_LANES = "1";
  for (let n = 0; n < 4999; n++)
    addUser(`u${10_000 + n}`, n % 1000 === 500 ? { displayName: names[n >> 10] } : {});
  await runReport();
  const reads = jest.spyOn(db(), "getAll");
  const parts = ["e angstro", "小龙 bru", "o'neill-strasse", "δυσσεας", "n 😀 l"];
  for (const [at, part] of parts.entries()) {
    reads.mockClear();
    expect(await uids(part)).toEqual([`u${10_500 + 1000 * at}`]);
    const chunks = reads.mock.calls.flat().filter((ref: any) => ref.path?.includes("Chunks"));
    // Of five. A search filter may let one chunk too many through.
    expect(chunks.length).toBeLessThanOrEqual(2);
  }
  expect(await uids("14998@exam")).toEqual(["u14998"]);
  reads.mockRestore();
});

test("a name is found whatever the order of its words", async () => {
  addUser("a", { displayName: "Anna Maria Smith" });
  addUser("b", { displayName: "Ann Lee" });
  addUser("c", { displayName: "John Smith" });
  await runReport();
  expect(await uids("Smith Anna")).toEqual(["a"]);
  expect(await uids("lee, ann")).toEqual(["b"]);
});

test("a ticket number in a reason stays readable, and a phone number does not", async () => {
  addUser("ann");
  await call("signOutMfaUser", { uid: "ann", reason: "ritm0098765432, tel0098765432" });
  const [{ reason }] = (await call("listAuditEntries")).entries;
  expect(reason).toMatch(/^ritm0098765432, tel\D+5432$/);
});
