import { DAY } from "../../src/platform/time.js";
import { allPages, call, phone, reasonOf, skipAhead } from "../support/calls.js";
import { addTenant, addUser, runReport, sms, standIn, totp } from "../support/on-stand-in.js";

const enrolled = { mfaInfo: [sms("p", phone(1))] };

function acme(size = 3) {
  const users = addTenant("acme", { displayName: "Acme Inc" });
  for (let n = 0; n < size; n++) addUser(`u${n}`, enrolled, users);
  return users;
}

describe("a suspended tenant", () => {
  test("is named and skipped, and its users are neither deleted nor, when it returns, new", async () => {
    const users = acme();
    await runReport();
    users.config.disableAuth = true;
    expect(await reasonOf(call("getMfaUser", { uid: "u0", tenantId: "acme" }))).toBe(
      "tenant-disabled",
    );
    for (const report of [await runReport(), await runReport()]) {
      expect(report).toMatchObject({
        status: "complete",
        totals: { users: 1 },
        sharpDrop: false,
        changes: { usersRemoved: 0 },
        warnings: [expect.stringContaining("Acme Inc (acme) is suspended")],
        byTenant: [{}, { tenantId: "acme", displayName: "Acme Inc", suspended: true }],
      });
    }
    users.config.disableAuth = false;
    addUser("u0", {}, users);
    users.delete("u1");
    expect((await runReport()).changes).toMatchObject({
      usersAdded: 0,
      usersRemoved: 1,
      enrolled: { total: 0 },
      lost: { elsewhere: 1 },
    });
    expect((await runReport()).changes).toMatchObject({ usersAdded: 0, usersRemoved: 0 });
    expect((await call("exportCoverageReport", { format: "html" })).content).toContain(
      "Acme Inc (acme)",
    );
  });

  test("that no report has read brings no new users when it returns", async () => {
    const users = acme();
    users.config.disableAuth = true;
    await runReport();
    users.config.disableAuth = false;
    expect((await runReport()).changes).toMatchObject({
      usersAdded: 0,
      usersRemoved: 0,
      enrolled: { total: 0 },
    });
  });

  test("is left out whole when it is suspended in mid-scan", async () => {
    const users = acme(1500);
    standIn.intercept = ({ op, tenantId, body }) =>
      void (users.config.disableAuth ||= op === "list" && tenantId && body.nextPageToken);
    expect(await runReport()).toMatchObject({ status: "complete", totals: { users: 1 } });
    expect(await allPages("listCoverageRows", {}, "rows")).toHaveLength(1);
  });
});

const TOTP_ON = [{ state: "ENABLED", totpProviderConfig: {} }];

test.each([
  [{ state: "DISABLED", providerConfigs: TOTP_ON }, { phone: false, totp: true }, 2],
  [{ state: "ENABLED", providerConfigs: TOTP_ON }, { phone: false, totp: true }, 2],
  [{ providerConfigs: TOTP_ON }, { phone: false, totp: true }, 2],
  [{ state: "ENABLED", enabledProviders: ["PHONE_SMS"] }, { phone: true, totp: false }, 1],
  [{ state: "ENABLED" }, { phone: false, totp: false }, 4],
])("with the config %j, users whose kinds are all off are counted", async (mfa, mfaKinds, each) => {
  standIn.config.mfa = mfa;
  for (const users of [standIn.project, addTenant("acme", { mfaConfig: mfa })]) {
    for (const uid of ["a", "b"]) addUser(uid, enrolled, users);
    addUser("app", { mfaInfo: [totp("t")] }, users);
    addUser("both", { mfaInfo: [totp("t"), sms("p", phone(2))] }, users);
  }
  const report = await runReport();
  // The admin who calls has a phone too.
  const notAsked = 2 * each + (mfaKinds.phone ? 0 : 1);
  expect(report).toMatchObject({
    mfaKinds,
    notAsked,
    byTenant: [{ mfaKinds }, { mfaKinds }],
  });
  expect(report.warnings.join()).toContain(`${notAsked} enrolled users can sign in without`);
});

test("an audited reset is ours, even if its tenant was suspended for a night since", async () => {
  const users = acme();
  await runReport();
  await call("unenrollUser", { uid: "u0", tenantId: "acme" });
  users.config.disableAuth = true;
  skipAhead(DAY);
  await runReport();
  users.config.disableAuth = false;
  skipAhead(2 * DAY);
  expect((await runReport()).changes.lost).toMatchObject({ total: 1, elsewhere: 0 });
});
