// From an app's page to the account page and back.
import type { Browser } from "playwright-core";
import { type } from "../support/account-tab.js";
import { serveApp } from "../support/app-page.js";
import { phone } from "../support/calls.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { ACCOUNT, Tab } from "../support/console-tab.js";
import { makeTenant, makeUser, PASSWORD } from "../support/emulator-users.js";
import { until } from "../support/until.js";
import { UserSide } from "../support/user-side.js";

describeInChromium("the round trip between an app and the account page", () => {
  const getAppUrl = serveApp();
  let browser: Browser;
  let double: UserSide;
  let tab: Tab;

  beforeAll(async () => void (browser = await launchChromium()));
  beforeEach(async () => void (double = (await new UserSide().start()).setUp()));
  afterEach(async () => {
    await tab.page.context().close();
    await double.stop();
    expect(tab.faults.filter((fault) => !fault.startsWith(getAppUrl()))).toEqual([]);
  });
  afterAll(() => browser?.close());

  async function openTab(url: string) {
    tab = await Tab.open(browser, "", url, {}, (page) => double.attach(page));
  }
  async function followEnrolmentLink(email: string) {
    await tab.page.waitForLoadState();
    await tab.page.evaluate(`signInTestUser(auth, "${email}", "${PASSWORD}").then(() => void
      withStepUp(auth, () => Promise.reject({ details: { reason: "second-factor-required" } }), { accountUrl }))`);
    await tab.see("You will sign in once more");
    await tab.link("Set up two-step verification").click();
  }
  async function readSignInEmail() {
    await tab.page.getByLabel("Password").waitFor();
    return tab.page.getByLabel("Email").inputValue();
  }
  const readAppLink = () => tab.link("Continue to Example").getAttribute("href");
  async function enrolPhone(number: string) {
    await tab.button("Add a phone").click();
    await type(tab, "phone", number);
    await tab.enterSmsCode();
    await tab.page.locator(".codes li").first().waitFor();
  }
  async function saveCodes() {
    const code = await tab.page.locator(".codes li").first().innerText();
    await tab.page.getByLabel("I have saved").check();
    await tab.button("Done").click();
    await tab.see("verification is on.");
    return code;
  }

  test("a user enrols and returns to their route, and the next user in the tab gets no session", async () => {
    const [first, second] = await Promise.all([makeUser(), makeUser()]);
    const appUrl = `${getAppUrl()}notes?tab=a%26b#/edit?x=1`;
    await openTab(appUrl);
    const requestedUrls: string[] = [];
    tab.page.on("request", (request) => requestedUrls.push(decodeURIComponent(request.url())));
    await followEnrolmentLink(first.email);
    expect([await readSignInEmail(), await readAppLink()]).toEqual([first.email, appUrl]);
    expect(tab.page.url()).toBe(`${ACCOUNT}?lang=en#/`);
    await type(tab, "password", PASSWORD);
    await enrolPhone(phone(4221));
    await tab.page.getByText(first.email, { exact: true }).waitFor();
    await saveCodes();
    await tab.page.reload();
    await tab.see("Example may ask you to sign in once more.");
    await tab.inspect([[375, "light"]]);
    await tab.link("Continue to Example").click();
    await tab.page.waitForURL(appUrl);

    await followEnrolmentLink(second.email);
    expect(await readSignInEmail()).toBe(second.email);
    await type(tab, "password", PASSWORD);
    await tab.button("Add a phone").waitFor();
    // The second user leaves by Back, and not by the link.
    await tab.page.goBack();
    await tab.page.waitForURL(appUrl);
    await tab.page.goForward();
    expect([await readSignInEmail(), await readAppLink()]).toEqual(["", appUrl]);
    await tab.enterPassword(second.email);
    await tab.button("Add a phone").waitFor();
    // An app's own link has no parameters.
    await tab.page.goto(appUrl);
    await tab.page.goto(ACCOUNT);
    expect(await readSignInEmail()).toBe("");
    expect(requestedUrls.filter((url) => url.includes("@example.com"))).toEqual([]);
  });

  test("a recovery needs no email, and its retry after a lost response says that it may have worked", async () => {
    const { email } = await makeUser();
    await openTab(ACCOUNT);
    await tab.enterPassword(email);
    await enrolPhone(phone(4222));
    const code = await saveCodes();
    await tab.page.goto(`${getAppUrl()}login?next=1`);
    await tab.page.evaluate(`void signIn("${email}", "${PASSWORD}")`);
    await tab.link("Lost your phone?").click();
    expect(await readAppLink()).toBe(`${getAppUrl()}login?next=1`);
    await tab.page.route(
      "**/redeemRecoveryCode",
      async (route) => {
        await route.fetch();
        await route.abort();
      },
      { times: 1 },
    );
    await type(tab, "code", code);
    await tab.see("We didn't get a response");
    await tab.button("Remove them and continue").click();
    await tab.see("Your earlier attempt may have worked");
    await tab.inspect([[375, "light"]]);
    await tab.link("Back to sign in").click();
    expect(await readSignInEmail()).toBe(email);
    await type(tab, "password", PASSWORD);
    await tab.button("Add a phone").waitFor();
  });

  test("the back/forward cache keeps nothing that was typed", async () => {
    await openTab(
      `${ACCOUNT}#/recover?${new URLSearchParams({ continueUrl: getAppUrl(), email: "ann@example.com" })}`,
    );
    await tab.page.getByLabel("Recovery code").fill("ABCD-EFGH");
    // Playwright disables the cache, so its two events are dispatched here.
    const dispatch = (type: string) =>
      tab.page.evaluate(`dispatchEvent(new PageTransitionEvent("${type}", { persisted: true }))`);
    await dispatch("pagehide");
    expect(await tab.page.locator("input").count()).toBe(0);
    await Promise.all([tab.page.waitForEvent("load"), dispatch("pageshow")]);
    for (const label of ["Email", "Recovery code"])
      expect(await tab.page.getByLabel(label).inputValue()).toBe("");
  });

  test("continueUrl is followed only to an authorised domain", async () => {
    double.config.domains.push("app.example.com");
    await openTab(ACCOUNT);
    const cases = {
      "https://app.example.com/a?b#c": true,
      "https://eu.app.example.com/": true,
      "http://app.example.com/": false,
      "https://otherapp.example.com/": false,
      "https://app.example.com.example.org/": false,
      "https://app.example.com@example.org/": false,
      "https://example.org\\@app.example.com/": false,
      "javascript://app.example.com/%0aalert(1)": false,
      "//app.example.com": false,
    };
    for (const [url, isAllowed] of Object.entries(cases)) {
      const email = `${encodeURIComponent(url).replace(/\W/g, "")}@example.com`;
      await tab.go(`#/recover?${new URLSearchParams({ continueUrl: url, email })}`);
      await until(async () => (await tab.page.getByLabel("Email").inputValue()) === email);
      if (isAllowed) await readAppLink();
      else await tab.page.waitForTimeout(250);
      const hrefs = await tab.page
        .getByRole("link", { name: "Continue to" })
        .evaluateAll((links) => links.map((link) => link.getAttribute("href")));
      expect([url, hrefs]).toEqual([url, isAllowed ? [url] : []]);
    }
  });

  test("after a reload, a tenant's user enrols in their tenant, and is reminded of unsaved codes", async () => {
    const tenant = await makeTenant();
    const { email } = await makeUser({}, tenant);
    await openTab(`${ACCOUNT}?tenant=${tenant.tenantId}`);
    await tab.enterPassword(email);
    await tab.button("Add a phone").waitFor();
    await tab.page.reload();
    await enrolPhone(phone(4223));
    const enrolments = double.seen.filter(({ method }) => method.startsWith("mfaEnrollment:"));
    expect(enrolments.map(({ body }) => body.tenantId)).toEqual([tenant.tenantId, tenant.tenantId]);
    tab.page.removeAllListeners("dialog").on("dialog", (dialog) => void dialog.accept());
    await tab.page.reload();
    await tab.see("You didn't finish saving new recovery codes");
  });

  test("cancelling the confirmation of new codes does not doubt the earlier ones", async () => {
    const { email } = await makeUser({ phones: [phone(4224)] });
    await openTab(ACCOUNT);
    await tab.enterPassword(email);
    await tab.enterSmsCode();
    const error = {
      status: "PERMISSION_DENIED",
      message: "Sign in again.",
      details: { reason: "recent-sign-in-required" },
    };
    await tab.onNext("generateRecoveryCodes", (route) =>
      route.fulfill({ status: 403, json: { error } }),
    );
    await tab.button("Get recovery codes").click();
    await tab.button("Close").click();
    await tab.button("Do this later").click();
    await tab.see("verification is on.");
    expect(await tab.page.locator("main").innerText()).not.toContain("may no longer work");
  });
});
