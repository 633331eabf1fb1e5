// Auth, Firestore or Cloud Tasks fails in the middle of a call, or what it reads is gone.
import { getAuth } from "firebase-admin/auth";
import { DocumentReference, FieldValue } from "firebase-admin/firestore";
import { cliCall } from "../../src/access/call.js";
import { auditRef } from "../../src/audit/record.js";
import { Lease } from "../../src/changes/lease.js";
import { app } from "../../src/platform/app.js";
import { Conflict, db } from "../../src/platform/firestore/database.js";
import { enqueue } from "../../src/platform/tasks.js";
import { MINUTE } from "../../src/platform/time.js";
import { changeRoles } from "../../src/roles/change.js";
import { newLink } from "../../src/stores/dispute-links.js";
import { call, logs, phone, reasonOf, refusal, skipAhead } from "../support/calls.js";
import {
  addTenant,
  addUser,
  auditTrail,
  held,
  outage,
  sms,
  standIn,
  watchCommits,
} from "../support/on-stand-in.js";
import { addStaff, inHours } from "../support/staff.js";

process.env.MFA_ACCOUNT_PAGE = "true";
const ann = { uid: "ann", reason: "T-1" };
const outcomes = async () => (await auditTrail()).map(({ outcome }) => outcome);
beforeEach(() => addUser("ann", { mfaInfo: [sms("p", phone(1))] }));

describe("an approval", () => {
  const request = (more = {}) =>
    call("requestApproval", { action: "unenrollUser", input: ann, ...more });
  const approve = (approvalId: string) =>
    call("decideApproval", { approvalId, decision: "approve" }, addStaff("bob"));

  test("is not given for a user who can't be read or is gone, nor to a request that was never made", async () => {
    const { id } = (await request()).approval;
    standIn.intercept = ({ body }) => (body.localId?.[0] === "ann" ? { status: 403 } : undefined);
    expect(await reasonOf(approve(id))).toBe("internal");
    standIn.intercept = () => undefined;
    standIn.project.delete("ann");
    expect(await reasonOf(approve(id))).toBe("user-not-found");
    expect(await reasonOf(approve("neverMade"))).toBe("invalid-input");
    expect((await call("listApprovals")).approvals).toMatchObject([{ status: "pending" }]);
  });

  test("that 1.1.0 asked for, and that has been deleted, is not asked for again by a repeat", async () => {
    const { id } = (await request({ requestId: "r" })).approval;
    await db().collection("mfaApprovals").doc(id).delete();
    const [stored] = (await db().collection("mfaRequests").get()).docs;
    await stored.ref.update({ "result.approval": FieldValue.delete() });
    expect((await refusal(request({ requestId: "r" }))).message).toContain("a new requestId");
    expect((await call("listApprovals")).approvals).toEqual([]);
  });
});

describe("a grant", () => {
  const grant = () =>
    changeRoles({ ...cliCall(), deadline: Date.now() + 1000 }, "grant", ["admin"], ann);

  test("that Auth refuses fails with the cause, and is recorded so", async () => {
    standIn.fail("claims", { status: 403 });
    expect((await refusal(grant())).message).toContain("A permission is missing");
    expect(await outcomes()).toEqual(["failed"]);
  });

  test("that Auth takes and ignores is no success", async () => {
    standIn.fail("claims", { ignored: true });
    expect((await refusal(grant())).reason).toBe("outcome-unknown");
    expect(await outcomes()).toEqual(["failed"]);
  });

  test("that can't be read back has an unknown outcome", async () => {
    standIn.intercept = ({ op }) =>
      op === "lookup" && standIn.count("claims") > 0 ? { status: 403 } : undefined;
    expect((await refusal(grant())).reason).toBe("outcome-unknown");
    expect(await outcomes()).toEqual(["unknown"]);
  });

  test("to a user who is deleted meanwhile writes nothing", async () => {
    watchCommits((paths) => {
      if (paths.join().includes("mfaAuditLog")) standIn.project.delete("ann");
    });
    await refusal(grant());
    expect(standIn.count("claims")).toBe(0);
  });
});

describe("a lease", () => {
  const acquire = () => Lease.acquire({ uid: "ann", tenantId: null }, Date.now() + MINUTE);

  test("allows no write while Firestore is too slow to renew it", async () => {
    const lease = await acquire();
    let now = performance.now();
    jest.spyOn(performance, "now").mockImplementation(() => (now += 4000));
    expect((await refusal(lease.confirm())).reason).toBe("user-busy");
  });

  test("is still held, and can be released, after a conflict that was not its own", async () => {
    const lease = await acquire();
    const taken = db().doc("mfaAlerts/taken");
    await taken.set({});
    expect(await refusal(lease.release((batch) => batch.create(taken, {})))).toBeInstanceOf(
      Conflict,
    );
    await lease.release();
    expect((await db().collection("mfaLeases").get()).size).toBe(0);
  });
});

test("a repeat of a call with no known outcome does not act again", async () => {
  standIn.intercept = ({ op }) => {
    if (op !== "write") return undefined;
    addUser("ann", { mfaInfo: [sms("other", phone(2))] });
    return { ignored: true };
  };
  const enrol = () =>
    reasonOf(call("enrollSecondFactor", { ...ann, phoneNumber: phone(3), requestId: "r" }));
  expect(await enrol()).toEqual("outcome-unknown");
  expect(await enrol()).toEqual("outcome-unknown");
  expect(standIn.count("write")).toBe(1);
});

test("a change that was made says so, though its entry can be neither closed nor read", async () => {
  const get = Reflect.get(DocumentReference.prototype, "get");
  watchCommits(() => {
    if (standIn.count("write") === 0) return undefined;
    skipAhead(5 * MINUTE);
    jest.spyOn(DocumentReference.prototype, "get").mockImplementation(function (this: any) {
      return this.parent.id === "mfaAuditLog" ? Promise.reject(new Error("Down")) : get.call(this);
    });
    return "lost";
  });
  expect(await call("unenrollUser", ann)).toMatchObject({
    changed: true,
    warnings: [expect.stringContaining("may still read pending")],
  });
});

test("a recovery code is not called wrong while Auth is down, and works afterwards", async () => {
  const { code } = await call("issueRecoveryCode", ann);
  const redeem = () => call("redeemRecoveryCode", { email: "ann@example.com", code }, null);
  outage("lookup", 1);
  expect(await reasonOf(redeem())).toBe("service-unavailable");
  await redeem();
  expect(held("ann")).toEqual([]);
});

test("a dispute whose change was deleted by hand is an error, and that change's link is refused", async () => {
  const { auditId } = await call("signOutMfaUser", ann);
  const unused = await newLink(auditId);
  await call("disputeMfaChange", { token: await newLink(auditId) }, null);
  await auditRef(auditId).delete();
  expect(await reasonOf(call("listMfaDisputes"))).toBe("internal");
  expect(await reasonOf(call("disputeMfaChange", { token: unused }, null))).toBe("link-refused");
});

describe("of a tenant", () => {
  const bob = { uid: "bob", tenantId: "acme" };
  beforeEach(() => addUser("bob", {}, addTenant("acme", { displayName: "Acme" })));

  test("a user is shown though the tenant's name can't be read", async () => {
    const name = async () =>
      (await call("getMfaUser", { ...bob, details: true })).details.tenantName;
    standIn.fail("tenant", { status: 403 });
    expect(await name()).toBe(null);
    expect(await name()).toEqual("Acme");
  });

  test("exemptions go with the tenant, and are not hidden by a fault", async () => {
    await call("setExemption", { ...bob, reason: "T-1", expiresAt: inHours(1) });
    standIn.intercept = ({ tenantId }) => (tenantId ? { status: 403 } : undefined);
    expect(await reasonOf(call("listExemptions"))).toBe("internal");
    standIn.intercept = () => undefined;
    standIn.tenants.delete("acme");
    expect((await call("listExemptions")).exemptions).toEqual([]);
  });

  test("nothing is sent by an SDK whose resending can't be switched off", async () => {
    addUser("bob", {}, addTenant("odd"));
    const auth: any = getAuth(app()).tenantManager().authForTenant("odd");
    delete auth.authRequestHandler.httpClient.retry;
    expect(await reasonOf(call("unenrollUser", { ...bob, tenantId: "odd" }))).toBe("internal");
    expect(JSON.stringify(logs)).toContain("firebase-admin is not supported");
    expect(standIn.seen.filter(({ tenantId }) => tenantId === "odd")).toEqual([]);
  });
});

test("a user whose claims are no JSON has no role", async () => {
  addUser("ann", { customAttributes: '{"admin":true' });
  expect((await call("getMfaUser", { uid: "ann" })).user.admin).toBe(false);
});

test("a search for what Auth takes for no email still finds a uid, and a fault is not an empty result", async () => {
  const query = "odd@uid.example";
  addUser(query);
  standIn.intercept = ({ body }) =>
    body.email ? { status: 400, message: "INVALID_EMAIL" } : undefined;
  expect((await call("findMfaUsers", { query })).users).toMatchObject([{ uid: query }]);
  standIn.intercept = ({ body }) => (body.email ? { status: 403 } : undefined);
  expect(await reasonOf(call("findMfaUsers", { query }))).toBe("internal");
});

test("a task that can never be queued says why, and is not tried again", async () => {
  const queue = () => enqueue("mfaCoverageTask", { relay: true }, Date.now() + MINUTE);
  standIn.fail("enqueue", { status: 403, message: "No such permission" }, Infinity);
  expect((await refusal(queue())).message).toContain("Cloud Tasks refused mfaCoverageTask");
  delete process.env.CLOUD_TASKS_EMULATOR_HOST;
  expect((await refusal(queue())).message).toContain("set CLOUD_TASKS_EMULATOR_HOST");
  expect(standIn.count("enqueue")).toBe(1);
});
