import { parse } from "csv-parse/sync";
import type { Browser } from "playwright-core";
import { WebApp } from "../../scripts/lib/web.js";
import { CODES_REVOKED } from "../../src/changes/plan.js";
import { DAY } from "../../src/platform/time.js";
import { newLink } from "../../src/stores/dispute-links.js";
import { phone } from "../support/calls.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { Tab } from "../support/console-tab.js";
import { auth, makeTenant, makeUser, PASSWORD } from "../support/emulator-users.js";
import { until } from "../support/until.js";

const HOSTILE = `<img src=x onerror=alert(1)>"'\u202e${"W".repeat(120)}`;

describeInChromium("the console", () => {
  let browser: Browser;
  let [admin, desk]: Tab[] = [];
  const tabs: Tab[] = [];
  const web = new WebApp("us-central1", null, { gateway: true });
  let serial = 300;

  const makeStaff = (claims: object, on?: Parameters<typeof makeUser>[1]) =>
    makeUser({ claims, phones: [phone(serial++)] }, on);
  const numbersOf = async (uid: string) =>
    (await auth().getUser(uid)).multiFactor?.enrolledFactors.map(
      (factor: any) => factor.phoneNumber,
    ) ?? [];
  async function open(address?: string) {
    tabs.push(await Tab.open(browser, address));
    return tabs[tabs.length - 1];
  }
  const signedIn = async (claims: object, address?: string) =>
    (await open(address)).signIn((await makeStaff(claims)).email);
  async function visit(tab: Tab, phones = [phone(serial++)]) {
    const user = await makeUser({ phones });
    await tab.go(`/users/${user.uid}`);
    await tab.page.getByRole("heading", { name: user.email }).waitFor();
    return user;
  }

  /** Sends the next call of this name as if the sign-in were `hours` old. */
  async function ageNextCall(tab: Tab, staffUid: string, name: string, hours: number) {
    // The emulator's tokens are unsigned, so one can be backdated.
    await fetch(
      `http://${process.env.FIREBASE_AUTH_EMULATOR_HOST}/identitytoolkit.googleapis.com/v1/projects/demo-mfa-admin/accounts:update`,
      {
        method: "POST",
        headers: { authorization: "Bearer owner", "content-type": "application/json" },
        body: JSON.stringify({ localId: staffUid, validSince: "1" }),
      },
    );
    await tab.onNext(name, (route) => {
      const headers = route.request().headers();
      const [head, body] = headers.authorization.split(".");
      const claims = JSON.parse(Buffer.from(body, "base64url").toString());
      const aged = Buffer.from(
        JSON.stringify({ ...claims, auth_time: claims.auth_time - hours * 3600 }),
      );
      return route.continue({
        headers: { ...headers, authorization: `${head}.${aged.toString("base64url")}.` },
      });
    });
  }

  beforeAll(async () => {
    browser = await launchChromium();
    await makeUser({
      uid: `a/b?c#%41 ${HOSTILE.slice(0, 30)}`,
      email: "hostile-name@example.com",
      displayName: HOSTILE,
      phones: [phone(299)],
    });
    for (let n = 0; n < 3; n++)
      await makeUser({ email: `sharer${n}@example.com`, phones: [phone(9876)] });
    await web.signIn((await makeStaff({ admin: true })).email, PASSWORD);
    // The first may be another test's, which began before that user was there.
    for (let runs = 0; runs < 2; runs++)
      await web.mfa.waitForReport((await web.mfa.runCoverageReport()).reportId, {
        intervalMs: 200,
      });
    admin = await signedIn({ admin: true });
    desk = await signedIn({ mfaHelpDesk: true }, "/behind/a/rewrite");
  });
  afterEach(async () => {
    for (const tab of [admin, desk]) await tab.page.unrouteAll();
    for (const tab of [admin, desk]) await tab.page.keyboard.press("Escape");
    expect(tabs.flatMap((tab) => tab.faults.splice(0))).toEqual([]);
  });
  afterAll(() => Promise.all([browser?.close(), web.close()]));

  test("a code is not lost on Escape, and an exemption that was set meanwhile is not cut short", async () => {
    const { uid } = await visit(admin);
    await admin.begin("Issue a code");
    await admin.page.keyboard.press("Enter");
    const code = admin.page.getByLabel("Recovery code", { exact: true });
    await code.waitFor();
    for (let presses = 0; presses < 2; presses++) await admin.page.keyboard.press("Escape");
    await code.waitFor();
    expect(admin.questions.splice(0)).toContainEqual(expect.stringContaining("not shown again"));
    await admin.button("Done").click();

    await admin.begin("Exempt");
    const date = new Date(Date.now() + 5 * DAY).toISOString().slice(0, 10);
    await admin.page.getByLabel("Length").selectOption("Until a date…");
    await admin.page.getByLabel("Last day").fill(date);
    await web.mfa.setExemption({
      uid,
      reason: "Leave",
      expiresAt: new Date(Date.now() + 30 * DAY).toISOString(),
    });
    await admin.page.getByLabel("Reason").press("Enter");
    await admin.see("which this would cut short");
    expect(admin.calls.findLast(({ name }) => name === "setExemption")?.input).toMatchObject({
      dryRun: true,
      expiresAt: expect.stringContaining(date),
    });
  });

  test("an approved code whose answer is lost can be shown again, and a late approval is told why not", async () => {
    const { uid } = await makeStaff({ mfaAuditor: true });
    const ask = async () => {
      await admin.go("/");
      await admin.go(`/users/${uid}`);
      await admin.begin("Issue a code");
      await admin.button("Ask for approval").click();
      await admin.link("your request").click();
      await admin.see("Another admin has to approve");
      return admin.page.url().split("/").at(-1) as string;
    };
    await web.mfa.decideApproval({ approvalId: await ask(), decision: "approve" });
    await admin.onNext("issueRecoveryCode", (route) => route.fetch().then(() => route.abort()));
    await admin.button("Apply the change").click();
    await admin.see("Used");
    await admin.page.reload();
    await admin.button("Show the code").click();
    const code = await admin.page.getByLabel("Recovery code", { exact: true }).innerText();
    expect(code).toMatch(/^(\w{4}-){4}\w{4}$/);
    expect(
      (await web.mfa.listAuditEntries({ uid, action: "issueRecoveryCode" })).entries,
    ).toHaveLength(1);

    const input = { uid, reason: "T-2" };
    const { approval } = await web.mfa.requestApproval({ action: "unenrollUser", input });
    const other = await signedIn({ admin: true }, `#/approvals/${approval.id}`);
    await other.onNext("decideApproval", async (route) => {
      await web.mfa.decideApproval({ approvalId: approval.id, decision: "reject" });
      await route.fallback();
    });
    await other.button("Approve").click();
    await other.see("This request is rejected already");
    // The page with the code would ask before it is left.
    await admin.page.close({ runBeforeUnload: false });
    admin = await signedIn({ admin: true });
  });

  test("a tenant's admin sees a dispute, and can close it after the user is deleted", async () => {
    const tenant = await makeTenant();
    const { tenantId } = tenant;
    const { uid } = await makeUser({ phones: [phone(serial++)] }, tenant);
    const { auditId } = await web.mfa.unenrollUser({ uid, tenantId });
    await web.mfa.disputeMfaChange({ token: await newLink(auditId as string) });
    await tenant.deleteUser(uid);
    const tab = await (
      await open(`?tenant=${tenantId}`)
    ).signIn((await makeStaff({ admin: true }, tenant)).email);
    await tab.see("This account has been deleted");
    await tab.inspect([[1440, "light"]]);
    await tab.button("Close the dispute").click();
    await tab.page.getByLabel("Reason").fill("Account deleted");
    await tab.page.keyboard.press("Enter");
    await tab.page.getByText("says that a change was not theirs").waitFor({ state: "detached" });
    expect((await web.mfa.listMfaDisputes({ tenantId })).disputes).toEqual([]);
  });

  test("a report that was run by hand does not hide a failed night", async () => {
    const { report } = await web.mfa.getCoverageReport();
    const night = { ...report, id: "night", status: "failed", scheduledFor: report.startedAt };
    // A failed report in the shared project would disturb other tests, so only this tab sees it.
    await admin.page.route("**/mfaAdmin", async (route) => {
      const { name, input } = route.request().postDataJSON()?.data ?? {};
      const alerts = [{ kind: "run-failed", text: "The run failed. Auth was down." }];
      const result =
        (name === "listCoverageReports" && {
          reports: [{ ...report, scheduledFor: null }, night],
        }) ||
        (input?.reportId === "night" && { report: night, alerts, cautions: [] });
      if (!result) return route.fallback();
      await route.fulfill({ json: { result }, headers: { "access-control-allow-origin": "*" } });
    });
    await admin.go("/audit");
    await admin.link("Overview").click();
    await admin.see("Auth was down");
    await admin.go("/audit");
  });

  test("the reports page offers last quarter's evidence", async () => {
    await admin.go("/reports");
    await admin.inspect();
    const { from, days } = JSON.parse(await admin.download("Evidence as JSON"));
    expect(from).toMatch(/-(01|04|07|10)-01$/);
    expect(days.length).toBeGreaterThanOrEqual(90);
  });

  test("the help desk issues a code with one search and four clicks, and it works", async () => {
    const { email } = await makeUser({ phones: [phone(7654)] });
    await desk.inspect();
    await desk.search(email.toUpperCase());
    await desk.link(email).click();
    await desk.button("I lost my phone").click();
    await desk.inspect();
    await desk.begin("I called back", "Ticket 4711");
    await desk.button("Issue the code").click();
    const code = await desk.page.getByLabel("Recovery code").innerText();
    await desk.inspect();
    expect(await desk.page.content()).not.toContain(phone(7654).slice(1));
    await desk.see("They are signed out everywhere");
    await desk.see("the lost phone still passes");
    expect(desk.sent("signOutMfaUser")).toHaveLength(1);
    await desk.page.evaluate("history.back()");
    await until(() => desk.questions.length);
    expect(await desk.page.getByLabel("Recovery code").innerText()).toBe(code);
    expect(await web.mfa.redeemRecoveryCode({ email, code })).toEqual({ recovered: true });

    await desk.button("Done").click();
    await desk.see("Lost or stolen phone. I called back on a number on file. Ticket 4711");
    const kept = JSON.stringify([
      desk.addresses,
      await desk.page.context().storageState({ indexedDB: true }),
    ]);
    expect(kept).not.toContain(code);
    expect(kept).not.toMatch(/accessToken|refreshToken|eyJhbG/);
  });

  test("and with the keyboard alone; the next agent is warned of it", async () => {
    const { email } = await makeUser({ phones: [phone(serial++)] });
    const { keyboard } = desk.page;
    async function tabTo(text: string) {
      await desk.page.locator("a, button").getByText(text).first().waitFor();
      for (let presses = 0; presses < 12; presses++) {
        if (await desk.page.locator("a:focus, button:focus", { hasText: text }).count())
          return keyboard.press("Enter");
        await keyboard.press("Tab");
      }
      throw new Error(`The keyboard does not reach ${text}.`);
    }
    await keyboard.type(`/${email}\n`);
    for (const text of [email, "I lost my phone", "Their manager"]) await tabTo(text);
    await desk.page.locator("dialog input:focus").waitFor();
    await keyboard.type("T-2\n");
    await desk.see("Read this code");
    await tabTo("Done");
    await tabTo("I lost my phone");
    await desk.see("There was a reset");
  });

  test("the help desk is offered only its own work, and nothing on staff", async () => {
    expect(await desk.page.getByRole("navigation").getByRole("link").allInnerTexts()).toEqual([
      "Home",
      "Approvals",
    ]);
    await visit(desk);
    expect(await desk.button("Add a phone").count()).toBe(0);
    await desk.go(`/users/${(await makeStaff({ mfaAuditor: true })).uid}`);
    await desk.see("only an admin can change");
    expect(await desk.page.getByRole("main").getByRole("button").count()).toBe(0);
    await desk.go("/audit");
    await desk.see("your role can't open it");
  });

  test("hostile names stay text, and their pages have addresses that survive a reload", async () => {
    await admin.search("STILE-NA");
    await admin.link("hostile-name@").waitFor();
    await admin.inspect();
    await admin.link("hostile-name@").click();
    await admin.page.reload();
    await admin.begin("Exempt", `=1+1 ${HOSTILE}`);
    await admin.button("Exempt").click();
    await admin.button("Done").click();
    await admin.see("granted an exemption");
    await admin.inspect();
    expect(await admin.page.getByRole("main").innerText()).toContain(
      HOSTILE.replace("\u202e", "\ufffd"),
    );
    expect(await admin.page.locator("img").count()).toBe(0);
  });

  test("an admin adds a phone after seeing the dry run, and a double click adds it once", async () => {
    const { uid } = await visit(admin, []);
    await admin.button("Add a phone").click();
    await admin.page.getByLabel("Phone number").fill("650 555 0001");
    await admin.see(/Phone number: .*\+/);
    await admin.page.getByLabel("Phone number").fill("+1 650 555 8001");
    await admin.page.getByLabel("Reason").fill("T-3");
    await admin.see("+16505558001 is added.");
    await admin.inspect();
    expect(await numbersOf(uid)).toEqual([]);
    await admin.button("Add the phone").dblclick();
    await admin.see(/^Done\./);
    expect(admin.sent("enrollSecondFactor")).toMatchObject([
      { reason: "T-3", expectedVersion: expect.any(String), requestId: expect.any(String) },
    ]);
    expect(await numbersOf(uid)).toEqual([phone(8001)]);
  });

  test("a reset shows its deadline first, and is undone from the history", async () => {
    const { uid } = await visit(admin);
    const numbers = await numbersOf(uid);
    await admin.begin("Reset all");
    await admin.see("They have to enrol again by");
    await admin.inspect();
    for (const name of ["Reset all factors", "Done"]) await admin.button(name).click();
    await admin.begin("Undo");
    await admin.see(`${numbers[0]} is added.`);
    for (const name of ["Undo the change", "Done"]) await admin.button(name).click();
    await admin.see("undid a change");
    await admin.inspect();
    expect(await numbersOf(uid)).toEqual(numbers);
    await admin.button("Remove").click();
    await admin.see("There was a reset");
  });

  test("an exemption's preview is true of an enrolled user, of a long one, and of a blocked user", async () => {
    const { uid } = await visit(admin);
    await web.mfa.setExemption({
      uid,
      reason: "Long",
      expiresAt: new Date(Date.now() + 300 * DAY).toISOString(),
    });
    await admin.page.reload();
    await admin.begin("Change the exemption");
    await admin.see("still asked for their second factor");
    expect(await admin.page.getByText("cuts their exemption short").count()).toBe(0);
    await admin.page.getByLabel("Length").selectOption("1 day");
    await admin.see("cuts their exemption short");
    const metadata = { creationTime: new Date(Date.now() - 100 * DAY).toUTCString() };
    await auth().importUsers([
      {
        uid: "blocked",
        email: "blocked@example.com",
        displayName: "Zoë Blocked",
        phoneNumber: phone(8765),
        providerData: [{ providerId: "google.com", uid: "1" }],
        metadata,
      },
    ]);
    await desk.go("/users/blocked");
    for (const text of ["Zoë Blocked", /Signs in with .*•8765/, "Signed up"]) await desk.see(text);
    await desk.begin("Give time to enrol");
    await desk.inspect();
  });

  test("a stale page removes nothing", async () => {
    const { uid } = await visit(admin);
    await admin.begin("Reset all");
    await web.mfa.enrollSecondFactor({ uid, phoneNumber: phone(serial++) });
    await admin.button("Reset all factors").click();
    await admin.see("have changed since you looked");
    expect(await numbersOf(uid)).toHaveLength(2);
  });

  test("a lost answer offers the safe repeat, which changes nothing twice", async () => {
    const { uid } = await visit(admin);
    await admin.begin("Remove");
    await admin.onNext("removeSecondFactor", (route) => route.fetch().then(() => route.abort()));
    await admin.button("Remove the factor").click();
    await admin.button("Repeat safely").click();
    await admin.see(/^Done\./);
    const [first, second] = admin.sent("removeSecondFactor");
    expect(second).toEqual(first);
    expect((await web.mfa.listAuditEntries({ uid })).entries).toHaveLength(1);
  });

  test("an old sign-in is renewed in place, and the change goes on as it was typed", async () => {
    const { uid: staffUid, email } = await makeStaff({ admin: true });
    const tab = await (await open()).signIn(email);
    const { uid } = await visit(tab);
    await tab.begin("Reset all", "Typed before");
    await ageNextCall(tab, staffUid, "unenrollUser", 2);
    await tab.button("Reset all factors").click();
    await tab.page.getByLabel("Password").fill(PASSWORD);
    await tab.inspect();
    expect(await numbersOf(uid)).toHaveLength(1);
    await tab.page.keyboard.press("Enter");
    await tab.enterSmsCode();
    await tab.see(/^Done\./);
    expect((await web.mfa.listAuditEntries({ uid })).entries).toMatchObject([
      { reason: "Their manager confirmed it. Typed before", outcome: "succeeded" },
    ]);
  });

  test("a read whose sign-in is over a day old asks for a new one, and goes on", async () => {
    const { uid: staffUid, email } = await makeStaff({ mfaHelpDesk: true });
    const tab = await (await open()).signIn(email);
    const user = await makeUser();
    await ageNextCall(tab, staffUid, "getMfaUser", 25);
    await tab.go(`/users/${user.uid}`);
    await tab.page.getByLabel("Password").fill(PASSWORD);
    await tab.page.keyboard.press("Enter");
    await tab.enterSmsCode();
    await tab.page.getByRole("heading", { name: user.email }).waitFor();
    await tab.page.close();
  });

  test("a lost phone's form asks about passkeys, and a removal's preview names lost recovery codes", async () => {
    const { uid, email } = await makeUser({ phones: [phone(serial++), phone(serial++)] });
    const owner = new WebApp();
    await owner.signIn(email, PASSWORD);
    await owner.mfa.generateRecoveryCodes();
    const passkey = { name: "Pixel", authenticatorRegistrationResponse: { id: `key-${uid}` } };
    await fetch(
      `http://${process.env.FIREBASE_AUTH_EMULATOR_HOST}/identitytoolkit.googleapis.com/v2/accounts/passkeyEnrollment:finalize?key=demo`,
      {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ ...passkey, idToken: await owner.auth.currentUser?.getIdToken() }),
      },
    );
    await desk.go(`/users/${uid}`);
    await desk.page.getByRole("heading", { name: email }).waitFor();
    await desk.button("I lost my phone").click();
    await desk.button("Their manager").click();
    await desk.see("Fill in the above");
    const question = desk.page.getByLabel(/Could one of theirs \(.*Pixel/);
    await question.selectOption("keep");
    await desk.page.getByLabel("What did they lose").selectOption({ index: 1 });
    await desk.see(CODES_REVOKED);
    await desk.inspect([[1440, "light"]]);
    await question.selectOption("remove");
    await desk.see("Their passkeys are removed then too");
    await desk.inspect([[375, "dark"]]);
    await desk.page.setViewportSize({ width: 1440, height: 900 });
    await desk.page.getByLabel("Reason").fill("T-1");
    await desk.button("Issue the code").click();
    const code = await desk.page.getByLabel("Recovery code", { exact: true }).innerText();
    await desk.button("Done").click();
    expect(await owner.mfa.redeemRecoveryCode({ email, code })).toEqual({ recovered: true });
    expect((await web.mfa.getMfaUser({ uid })).user).not.toHaveProperty("passkeys");
    await owner.close();
  });

  test("a reset of staff is requested, approved from a link by a second admin, and applied", async () => {
    const { uid } = await makeStaff({ mfaHelpDesk: true });
    const [number] = await numbersOf(uid);
    await admin.go(`/users/${uid}`);
    await admin.begin("Reset all");
    await admin.button("Ask for approval").click();
    await admin.link("your request").click();
    await admin.see("Another admin has to approve");
    const second = await signedIn({ admin: true }, new URL(admin.page.url()).hash);
    await second.see(number);
    await second.page.locator("dd .badge", { hasText: "Help desk" }).waitFor();
    await second.inspect();
    await second.button("Approve").click();
    await second.see("The requester can now apply");
    expect(await numbersOf(uid)).toEqual([number]);
    await admin.button("Apply the change").waitFor();
    await admin.link("Approvals").click();
    await admin.inspect();
    await admin.link("Overview").click();
    await admin.link(/^Reset all factors: /).click();
    await admin.button("Apply the change").click();
    await admin.see(/^Done\./);
    expect(await numbersOf(uid)).toEqual([]);
  });

  test("the approver of a code sees that its use removes every factor", async () => {
    const { uid } = await makeStaff({ mfaHelpDesk: true });
    const [number] = await numbersOf(uid);
    const input = { uid, reason: "T-1" };
    const { approval } = await web.mfa.requestApproval({ action: "issueRecoveryCode", input });
    await admin.go(`/approvals/${approval.id}`);
    await admin.see("Once the code is used");
    await admin.inspect([[1440, "light"]]);
    const cards = await admin.page.locator(".columns .card").allInnerTexts();
    expect(cards.map((text) => text.replace(/\s+/g, " "))).toEqual([
      `Now ${number} Removed`,
      "Once the code is used No second factor",
    ]);
    await admin.button("Reject").click();
    await admin.see("Decided by");
  });

  test("an admin runs a report and watches it, and a count opens just its users", async () => {
    await admin.link("Overview").click();
    const shown = () => admin.link(/^report of/).getAttribute("href");
    const before = await shown();
    await admin.button("Run a report").click();
    await admin.see("A report is running");
    await admin.page.locator(`a[href="${before}"]`).waitFor({ state: "detached" });
    await admin.inspect();
    const reportId = (await shown())?.split("/")[2];
    const { totals } = (await web.mfa.getCoverageReport({ reportId })).report;
    await admin.link(`Enrolled ${totals.enrolled}`).click();
    await admin.see("Back to the report");
    await admin.inspect();
    expect(await admin.page.locator("tbody tr").count()).toBe(Math.min(50, totals.enrolled));
    expect(admin.sent("listCoverageRows").at(-1)).toMatchObject({
      reportId,
      status: "enrolled",
      maxResults: 50,
    });
  });

  test("a shared number opens its users", async () => {
    await admin.link("Overview").click();
    await admin.see("without exemptions");
    expect(
      (await admin.link(/without a second factor\.$/).count()) +
        (await admin.link(/under the target/).count()),
    ).toBeGreaterThan(0);
    await admin.link(/•9876$/).click();
    await admin.see("Users who share this phone");
    await admin.inspect();
    const names = await admin.page.locator("tbody").getByRole("link").allInnerTexts();
    expect(names.sort()).toEqual([0, 1, 2].map((n) => `sharer${n}@example.com`));
  });

  test("an auditor reads and downloads reports, exemptions and the trail, and can change nothing", async () => {
    const { uid } = await makeUser();
    await web.mfa.setExemption({
      uid,
      reason: "=2+2",
      expiresAt: new Date(Date.now() + 3_600_000).toISOString(),
    });
    const tab = await signedIn({ mfaAuditor: true });
    const table = async (): Promise<any[]> =>
      parse(await tab.download("CSV"), { bom: true, columns: true });
    await tab.see("Staff without a factor");
    expect(await tab.button("Run a report").or(tab.page.getByRole("search")).count()).toBe(0);
    await tab.link("Reports").click();
    await tab.inspect();
    await tab.page.locator("tr", { hasText: "complete" }).getByRole("link").first().click();
    expect(await tab.download("HTML")).toContain("MFA coverage report");
    await tab.inspect();
    await tab.link(/Users in all/).click();
    await tab.page.getByLabel("Role").selectOption("Admins");
    await tab.page.waitForURL(/admin=true/);
    await tab.see("Back to the report");
    expect([...new Set((await table()).map((row) => row.admin))]).toEqual(["true"]);
    await tab.link("Exemptions").click();
    await tab.see("=2+2");
    await tab.inspect();
    expect(await table()).toContainEqual(expect.objectContaining({ uid, reason: "'=2+2" }));
    await tab.link("Audit trail").click();
    await tab.page.getByLabel("User's email or uid").fill(uid);
    await tab.button("Filter").click();
    await tab.inspect();
    expect(await table()).toMatchObject([{ uid, action: "setExemption" }]);
    await tab.page.getByLabel("User's email or uid").fill("nobody");
    await tab.button("Filter").click();
    await tab.see("No entry fits");
    await tab.link("Audit trail").click();
    await tab.page.locator("tbody tr").first().waitFor();
    expect(await tab.page.getByLabel("User's email or uid").inputValue()).toBe("");
    await tab.page
      .getByLabel("Actor's email or uid")
      .fill(` ${web.auth.currentUser?.email?.toUpperCase()}`);
    await tab.page.getByLabel("Action").selectOption("Exempt from MFA");
    await tab.button("Filter").click();
    await tab.page.waitForURL(/actorEmail/);
    await tab.page.locator("tbody .person a").first().click();
    await tab.page.waitForURL(new RegExp(`uid=${uid}$`));
  });

  test("in an outage each page says so, and loads again afterwards", async () => {
    const { uid } = await makeUser();
    for (const address of [
      "/search/nobody",
      `/users/${uid}`,
      "/approvals",
      "/reports",
      "/rows",
      "/exemptions",
      "/audit",
      "/",
    ]) {
      await admin.page.route("**/mfaAdmin", (route) => route.abort());
      await admin.go(address);
      await admin.see("The service is not answering");
      await admin.page.unrouteAll();
      await admin.button("Try again").click();
      // The overview may have alerts of its own, from other tests.
      const unsettled = admin.page.locator(".spinner").or(admin.button("Try again"));
      await unsettled.first().waitFor({ state: "detached" });
      expect(await admin.page.locator(".card").count()).toBeGreaterThan(0);
    }
  });

  test("a wrong password, and having no role, are each explained", async () => {
    const tab = await open();
    await tab.enterPassword("nobody@example.com");
    await tab.see("The email or password is wrong");
    await tab.inspect();
    await tab.enterPassword((await makeUser()).email);
    await tab.see("You have no role here");
    await tab.inspect();
    expect(tab.calls).toEqual([]);
  });

  test("a tenant's agent signs in to their tenant, and finds its users", async () => {
    const tenant = await makeTenant();
    const [{ email }, user] = [
      await makeStaff({ mfaHelpDesk: true }, tenant),
      await makeUser({}, tenant),
    ];
    const tab = await open();
    await tab.page.getByText("My account is in a tenant").click();
    await tab.page.getByLabel("Tenant id").fill(tenant.tenantId);
    await tab.signIn(email);
    await tab.search(user.email);
    await tab.link(user.email).click();
    await tab.see("They have no second factor");
    expect(tab.page.url()).toContain(`/users/${user.uid}/${tenant.tenantId}`);
    await tab.see(/^Help desk in tenant$/);
  });

  test("an authenticator app's code is asked for, and sent to Auth", async () => {
    // The emulator has no TOTP, so its tokens are held back until the code comes.
    const tab = await open();
    const headers = { "access-control-allow-origin": "*" };
    let [tokens, given]: unknown[] = [];
    await tab.page.route(/signInWithPassword/, async (route) => {
      tokens = await (await route.fetch()).json();
      const mfaInfo = [
        { mfaEnrollmentId: "app", totpInfo: {}, enrolledAt: new Date().toISOString() },
      ];
      await route.fulfill({ headers, json: { mfaPendingCredential: "pending", mfaInfo } });
    });
    await tab.page.route(/mfaSignIn:finalize/, (route) => {
      given = route.request().postDataJSON();
      return route.fulfill({ headers, json: tokens });
    });
    await tab.enterPassword((await makeUser({ claims: { mfaHelpDesk: true } })).email);
    await tab.page.getByLabel("Code").fill("123 456");
    await tab.inspect();
    await tab.button("Verify").click();
    await tab.see("Who needs help?");
    expect(given).toMatchObject({
      mfaEnrollmentId: "app",
      totpVerificationInfo: { verificationCode: "123456" },
    });
  });
});
