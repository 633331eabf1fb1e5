import { HOUR } from "../../src/platform/time.js";
import {
  allPages,
  call,
  dumpFirestore,
  logs,
  phone,
  reasonOf,
  skipAhead,
} from "../support/calls.js";
import { cli } from "../support/cli.js";
import { addTenant, addUser, auditTrail, sms, standIn } from "../support/on-stand-in.js";
import { addStaff, approved, sensitiveCalls, signedInWith } from "../support/staff.js";

let alice: any, bob: any;
const reset = { uid: "carol", reason: "T-1" };
const request = async (input: object = reset, by = alice, action = "unenrollUser") =>
  (await call("requestApproval", { action, input }, by)).approval;
const decide = (approvalId: string, by: unknown, decision = "approve") =>
  call("decideApproval", { approvalId, decision }, by);
const use = (input: object, by = alice) => call("unenrollUser", input, by);
const statuses = async (input = {}, by = bob) =>
  (await allPages("listApprovals", input, "approvals", by)).map(({ status }) => status);

beforeEach(() => {
  process.env.MFA_REQUIRE_REASON = "true";
  [alice, bob] = [addStaff("alice"), addStaff("bob")];
  addStaff("carol");
});

test.each(sensitiveCalls("carol"))(
  "%s on staff needs an approval, and works once with one",
  async (name, input) => {
    expect(await reasonOf(call(name, input, alice))).toEqual("approval-required");
    expect(await dumpFirestore()).toEqual({});
    await call(name, { ...input, dryRun: true }, alice);
    expect(await dumpFirestore()).toEqual({});
    const sent = {
      ...(await approved(name, input, alice, bob)),
      requestId: "a-long-and-random-request-id",
    };
    const result = await call(name, sent, alice);
    expect(await call(name, sent, alice)).toEqual(result);
    expect(await reasonOf(call(name, { ...sent, requestId: null }, alice))).toBe(
      "approval-required",
    );
    expect(await auditTrail()).toMatchObject([
      { action: "requestApproval", actor: { uid: "alice" } },
      { action: "decideApproval", actor: { uid: "bob" }, details: { decision: "approve" } },
      {
        action: name,
        outcome: "succeeded",
        actor: { uid: "alice" },
        approval: { approver: { uid: "bob" } },
      },
    ]);
    expect(JSON.stringify([await auditTrail(), logs])).not.toContain("6505550002");
    if (result.code) expect(JSON.stringify(await dumpFirestore())).not.toContain(result.code);
  },
);

test("other users need one only with MFA_APPROVAL=all, and the command line never does", async () => {
  addUser("ann");
  const enrol = (n: number) =>
    call("enrollSecondFactor", { uid: "ann", phoneNumber: phone(n), reason: "T-1" }, alice);
  await enrol(1);
  process.env.MFA_APPROVAL = "all";
  expect(await reasonOf(enrol(2))).toBe("approval-required");
  expect((await cli(["unenroll", "carol", "-y", "--reason", "Break glass"])).code).toBe(0);
});

test("a request is checked as a dry run would be, and shows the whole new number", async () => {
  const enrol = (input: object) =>
    request({ ...reset, phoneNumber: "+1 (650) 555-0002", ...input }, alice, "enrollSecondFactor");
  expect(await enrol({})).toMatchObject({
    status: "pending",
    target: { uid: "carol" },
    decider: null,
    after: [{}, { phoneNumber: phone(2) }],
  });
  const wrong = [
    { phoneNumber: "12" },
    { reason: null },
    { uid: "nobody" },
    { uid: "alice" },
    { expectedVersion: "old" },
  ];
  expect(await Promise.all(wrong.map((input) => reasonOf(enrol(input))))).toEqual([
    "invalid-input",
    "invalid-input",
    "user-not-found",
    "self-change-forbidden",
    "version-mismatch",
  ]);
});

test("neither the requester nor the target approves, but the requester may withdraw", async () => {
  const { id } = await request();
  for (const by of [alice, signedInWith("own", "carol")])
    expect(await reasonOf(decide(id, by))).toBe("self-change-forbidden");
  expect(await reasonOf(use({ ...reset, approvalId: id }))).toBe("approval-required");
  await decide(id, bob);
  expect((await decide(id, alice, "reject")).approval).toMatchObject({
    status: "rejected",
    decider: { uid: "alice" },
  });
  for (const late of [decide(id, bob), use({ ...reset, approvalId: id })].map(reasonOf))
    expect(await late).toBe("approval-required");
});

test("an approval fits one requester, one input and one state of the factors", async () => {
  const sent = await approved("unenrollUser", reset, alice, bob);
  const misfits = [
    () => use(sent, bob),
    () => use({ ...sent, uid: "bob" }),
    () => use({ ...sent, reason: "Other" }),
    () => use({ ...sent, revokeSessions: false }),
    () => call("issueRecoveryCode", sent, alice),
  ];
  for (const misfit of misfits) expect(await reasonOf(misfit())).toBe("approval-required");
  addUser("carol", { customAttributes: '{"admin":true}', mfaInfo: [sms("new", phone(5))] });
  expect(await reasonOf(use(sent))).toBe("version-mismatch");
});

test.each([{}, { customAttributes: '{"admin":true}', disabled: true }])(
  "an approval, and a code issued with one, die when the approver becomes %j",
  async (fields) => {
    const sent = await approved("unenrollUser", reset, alice, bob);
    const { code } = await call(
      "issueRecoveryCode",
      await approved("issueRecoveryCode", reset, alice, bob),
      alice,
    );
    addUser("bob", fields);
    expect(await reasonOf(use(sent))).toBe("approval-required");
    expect(
      await reasonOf(call("redeemRecoveryCode", { email: "carol@example.com", code }, null)),
    ).toBe("recovery-refused");
  },
);

test("of three uses at once one succeeds, and a change that fails spends nothing", async () => {
  const sent = await approved("unenrollUser", reset, alice, bob);
  standIn.fail("write", { status: 403 });
  expect(await reasonOf(use(sent))).toEqual("internal");
  expect(await statuses()).toEqual(["approved"]);
  const answers = await Promise.all(
    [1, 2, 3].map(() =>
      use(sent).then(
        () => "made",
        (error) => error.details.reason,
      ),
    ),
  );
  expect(answers.sort()).toEqual(["approval-required", "approval-required", "made"]);
  expect(await statuses()).toEqual(["used"]);
});

test("a request expires after 24 hours, and each status can be listed", async () => {
  const sent = await approved("unenrollUser", reset, alice, bob);
  await decide((await request()).id, bob, "reject");
  skipAhead(24 * HOUR + 1000);
  [alice, bob] = [signedInWith("own", "alice"), signedInWith("own", "bob")];
  await request();
  expect(await reasonOf(use(sent))).toEqual("approval-required");
  expect(await statuses({ maxResults: 1 })).toEqual(["pending", "rejected", "expired"]);
  for (const status of ["pending", "rejected", "expired"])
    expect(await statuses({ status })).toEqual([status]);
  expect(await statuses({ status: "approved" })).toEqual([]);
});

test("a tenant's staff see and approve their own tenant's requests only", async () => {
  addTenant("acme");
  const [boss, deputy] = ["boss", "deputy", "carol"].map((uid) =>
    addStaff(uid, { admin: true }, "acme"),
  );
  const outside = await request();
  expect(await reasonOf(decide(outside.id, boss))).toBe("wrong-tenant");
  expect((await use(await approved("unenrollUser", reset, boss, deputy), boss)).user.tenantId).toBe(
    "acme",
  );
  expect(await statuses({ status: "used" }, boss)).toEqual(await statuses({}, boss));
});

test("one caller has at most 50 open requests, even when they race", async () => {
  for (let n = 0; n < 47; n++) await request();
  const answers = await Promise.all(
    [1, 2, 3, 4, 5].map(() =>
      request().then(
        () => "made",
        (error) => error.details.reason,
      ),
    ),
  );
  expect(answers.sort()).toEqual(["made", "made", "made", "rate-limited", "rate-limited"]);
});

test("a repeated request is the same request", async () => {
  const given = { action: "unenrollUser", input: reset, requestId: "r" };
  const [first, second] = await Promise.all(
    [1, 2].map(() => call("requestApproval", given, alice)),
  );
  expect(second).toEqual(first);
  expect(await statuses()).toEqual(["pending"]);
});
