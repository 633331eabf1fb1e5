import { allPages, call, phone, reasonOf, refusal } from "../support/calls.js";
import { addUser, auditTrail, runReport, sms, standIn } from "../support/on-stand-in.js";
import { addStaff, inHours, sensitiveCalls } from "../support/staff.js";

const ROLE = { mfaHelpDesk: true };
let desk: any;
const ann = { uid: "ann", reason: "T-1" };
const redeem = (code: string) =>
  call("redeemRecoveryCode", { email: "ann@example.com", code }, null);

beforeEach(() => {
  desk = addStaff("desk", ROLE);
  const mfaInfo = [
    { ...sms("own", phone(1)), displayName: "650 555 0001" },
    sms(phone(2), phone(2)),
  ];
  addUser("ann", { displayName: `Ann ${phone(3)}`, mfaInfo });
});

test("the help desk never sees a whole number, nor a version that would give one away", async () => {
  const { user } = await call("getMfaUser", { uid: "ann" }, desk);
  const input = {
    ...ann,
    reason: "Lost 650-555-0001",
    factorUid: "own",
    expectedVersion: user.version,
  };
  expect(user.version).not.toBe((await call("getMfaUser", { uid: "ann" })).user.version);
  const { approval } = await call("requestApproval", { action: "removeSecondFactor", input }, desk);
  await call("decideApproval", { approvalId: approval.id, decision: "approve" });
  const results = [
    user,
    approval,
    await call("listApprovals", {}, desk),
    await call(
      "removeSecondFactor",
      { ...approval.input, approvalId: approval.id, expectedVersion: user.version },
      desk,
    ),
    await refusal(call("removeSecondFactor", input, desk)),
    await call("unenrollUser", ann, desk),
    await call("listAuditEntries", { uid: "ann" }, desk),
  ];
  expect(user.enrolledFactors[0].phoneNumber).toBe("+*******0001");
  expect(results[4].details.reason).toBe("version-mismatch");
  expect(JSON.stringify(results)).not.toMatch(/650\D?555/);
  expect((await auditTrail()).at(-1)?.actor.kind).toBe("help-desk");
});

test.each([{ admin: true }, { mfaHelpDesk: true }, { mfaAuditor: true }])(
  "it can't change someone with %j",
  async (claims) => {
    addStaff("staff", claims);
    const allowed = sensitiveCalls("staff").slice(2);
    for (const [name, input] of [...allowed, ["revokeRecoveryCodes", { uid: "staff" }] as const]) {
      expect([name, await reasonOf(call(name, input, desk))]).toEqual([name, "target-protected"]);
    }
    expect(
      await reasonOf(
        call("requestApproval", { action: allowed[0][0], input: allowed[0][1] }, desk),
      ),
    ).toBe("target-protected");
  },
);

test("a user who joins the staff while the lease is awaited is protected", async () => {
  standIn.intercept = ({ body }) => void (body.localId?.[0] === "ann" && addStaff("ann"));
  expect(await reasonOf(call("unenrollUser", { email: "ann@example.com" }, desk))).toBe(
    "target-protected",
  );
});

test("it exempts for 72 hours at most, reads one history at a time, and asks only for what it may do", async () => {
  await call("setExemption", { ...ann, expiresAt: inHours(72) }, desk);
  const barred = [
    ["setExemption", { ...ann, expiresAt: inHours(72.1) }],
    ["listAuditEntries", {}],
    ["requestApproval", { action: "enrollSecondFactor", input: { ...ann, phoneNumber: phone(4) } }],
    ["requestApproval", { action: "setExemption", input: { ...ann, expiresAt: inHours(73) } }],
  ] as const;
  for (const [name, input] of barred)
    expect(await reasonOf(call(name, input, desk))).toBe("admin-required");
  await call("requestApproval", { action: "unenrollUser", input: ann });
  expect((await call("listApprovals", {}, desk)).approvals).toEqual([]);
});

test("its code works, and dies with its role or when the user joins the staff", async () => {
  const { code } = await call("issueRecoveryCode", ann, desk);
  addStaff("desk", {});
  expect(await reasonOf(redeem(code))).toBe("recovery-refused");
  addStaff("desk", ROLE);
  addStaff("ann");
  expect(await reasonOf(redeem(code))).toBe("recovery-refused");
  addStaff("ann", {});
  expect(await redeem(code)).toEqual({ recovered: true });
});

test("the report shows other staff beside the admins, and the policy covers the help desk", async () => {
  addUser("desk2", { customAttributes: JSON.stringify(ROLE) });
  addUser("audit", { customAttributes: '{"mfaAuditor":true}' });
  addUser("boss", { customAttributes: '{"admin":true}' });
  expect(await runReport()).toMatchObject({
    admins: { total: 2 },
    helpDesk: { total: 2, unenrolled: 1 },
    auditors: { total: 1, unenrolled: 1 },
    exposedStaff: [
      { uid: "audit", auditor: true },
      { uid: "desk2", helpDesk: true },
    ],
  });
  const rows = await allPages("listCoverageRows", { staff: true, overdue: true }, "rows");
  expect(rows).toMatchObject([{ uid: "boss" }, { uid: "desk2", helpDesk: true }]);
});
