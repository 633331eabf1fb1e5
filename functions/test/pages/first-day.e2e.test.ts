// The user's page against what production answers.
import type { Browser } from "playwright-core";
import { authMail, pagesWithOwnSettings, scanIntoApp, type } from "../support/account-tab.js";
import { phone } from "../support/calls.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { ACCOUNT, Tab } from "../support/console-tab.js";
import { auth, makeTenant, makeUser, PASSWORD } from "../support/emulator-users.js";
import { until } from "../support/until.js";
import { UserSide } from "../support/user-side.js";

describeInChromium("the user's page on a project's first day", () => {
  const openPage = pagesWithOwnSettings();
  let browser: Browser;
  let double: UserSide;
  const tabs: Tab[] = [];
  const open = async (url?: string, options?: object) =>
    tabs[tabs.push(await openPage(browser, double, url, options)) - 1];
  const started = () => double.seen.filter(({ method }) => method === "mfaEnrollment:start");
  async function signedIn(option: string, wanted = {}) {
    const user = await makeUser(wanted);
    const tab = await open();
    await tab.enterPassword(user.email);
    await tab.button(option).click();
    return { tab, ...user };
  }
  /** Follows Auth's own link to where it leads. */
  async function newestLink(email: string, count: number, tenantId?: string) {
    const links = await until(async () =>
      (await authMail(email, tenantId)).length >= count ? authMail(email, tenantId) : undefined,
    );
    return (await fetch(links[links.length - 1], { redirect: "manual" })).headers.get(
      "location",
    ) as string;
  }

  beforeAll(async () => void (browser = await launchChromium()));
  beforeEach(async () => void (double = (await new UserSide().start()).setUp()));
  afterEach(async () => {
    const used = tabs.splice(0);
    await Promise.all(used.map(({ page }) => page.context().close()));
    await double.stop();
    expect(used.flatMap(({ faults }) => faults)).toEqual([]);
  });
  afterAll(() => browser?.close());

  test("an app's key and a sign-in that have run out each lead on", async () => {
    const { tab, uid, email } = await signedIn("Add an authenticator app");
    let code = await scanIntoApp(tab, double);
    for (let tries = 1; tries <= 4; tries++) {
      await Promise.all([tab.page.waitForResponse(/finalize/), type(tab, "code", "000000")]);
      await tab.see(
        tries < 4 ? "That code is wrong" : "too many wrong codes, so here is a new key",
      );
    }
    const first = code();
    code = await scanIntoApp(tab, double);
    expect(code()).not.toBe(first);
    double.skip(901);
    await type(tab, "code", code());
    await type(tab, "password", PASSWORD);
    await tab.see("took too long, so here is a new key");
    code = await scanIntoApp(tab, double);
    await type(
      tab,
      "code",
      code().replace(/\d/g, (digit) => "０１２３４５６７８９"[+digit]),
    );
    await tab.see("Save your recovery codes");

    const again = await open();
    for (const seconds of [301, 601]) {
      await again.enterPassword(email);
      await again.see("Enter the code from Authenticator app.");
      double.skip(seconds);
      await type(again, "code", code());
      await again.see("That took too long. Start again");
    }

    await again.enterPassword(email);
    for (let tries = 0; tries < 6; tries++) {
      await Promise.all([again.page.waitForResponse(/finalize/), type(again, "code", "000000")]);
      await again.see(tries < 5 ? "Wait for the next code" : "Wait a few minutes");
    }
    await auth().updateUser(uid, { multiFactor: { enrolledFactors: null } });
    await type(again, "code", code());
    await again.see("has been removed from your account");
    await again.page.getByLabel("Password").waitFor();
  });

  test("each refusal of a text message or of a sign-in has its own sentence", async () => {
    const { tab, email } = await signedIn("Add a phone");
    double.config.sms = false;
    await type(tab, "phone", phone(4102));
    await tab.see("Text messages aren't available here");
    for (const [answer, sentence] of [
      ["Error code: 39", "We couldn't send a text message to this number"],
      ["QUOTA_EXCEEDED : Exceeded quota.", "Too many text messages"],
      ["INVALID_APP_CREDENTIAL", "not a robot"],
      ["SOMETHING_NEW", "give help@example.com this code: something-new"],
    ]) {
      double.refuseNext("mfaEnrollment:start", answer);
      await type(tab, "phone", phone(4102));
      await tab.see(sentence);
    }
    double.refuseNext("mfaEnrollment:start", "TOKEN_EXPIRED");
    await type(tab, "phone", phone(4102));
    await tab.see("Your session has ended");
    double.refuseNext(
      "accounts:signInWithPassword",
      "BLOCKING_FUNCTION_ERROR_RESPONSE : Cloud function deadline exceeded.",
    );
    await tab.enterPassword(email);
    await tab.see("could not be checked in time");
    double.keySites = ["app.example.com"];
    await tab.enterPassword(email);
    await tab.see("Tell help@example.com that 127.0.0.1 is not allowed");
  });

  test("a phone is read as people write it, and outlasts a dismissed reCAPTCHA and Back", async () => {
    process.env.MFA_DEFAULT_COUNTRY = "GB";
    const { tab } = await signedIn("Add a phone");
    const { page } = tab;
    // The SDK's own stand-in for reCAPTCHA solves it after half a second. Here the first never is.
    await page.clock.install();
    await page.evaluate(`{ const real = setTimeout; let once = true;
      window.setTimeout = (then, ms) => (ms === 500 && once ? ((once = false), (window.dismissed = true), 0) : real(then, ms)); }`);
    await type(tab, "phone", "۰۷۴۰۰ ۱۲۳۴۵۶");
    await until(() => page.evaluate("window.dismissed"));
    await tab.button("Text me a code").click();
    await tab.see("Sent. You can ask for another in 30 seconds.");
    await tab.button("Send a new code").click({ force: true });
    await page.clock.runFor(29_000);
    expect(started()).toHaveLength(1);
    await page.clock.runFor(1000);
    await tab.button("Send a new code").click();
    await tab.see("Sent.");

    await page.goBack();
    expect(await page.getByLabel("Mobile number").inputValue()).toBe("۰۷۴۰۰ ۱۲۳۴۵۶");
    await type(tab, "phone", "+44 07400 123456");
    await tab.see("We sent a code to +447400123456");
    expect(started().map(({ body }) => body.phoneEnrollmentInfo.phoneNumber)).toEqual(
      Array(3).fill("+447400123456"),
    );
    for (const shown of ["Mobile number", "We send you codes by text message"]) {
      await until(() => page.evaluate("history.state"));
      await page.goBack();
      await tab.see(shown);
    }
  });

  test("Lost your phone? closes the dialog that it is in, and any address can be typed", async () => {
    const { email } = await makeUser({ phones: [phone(4103)], email: "josé@bücher.example" });
    const tab = await open();
    await tab.enterPassword(email);
    await tab.enterSmsCode();
    await tab.see("verification is on.");
    double.skip(301);
    await tab.button("Add an authenticator app").click();
    await type(tab, "password", PASSWORD);
    await tab.link("Lost your phone?").click();
    await tab.page.getByLabel("Email").fill(email);
    const [request] = await Promise.all([
      tab.page.waitForRequest(/redeem/),
      type(tab, "code", "none"),
    ]);
    expect(request.postDataJSON().data.email).toEqual(email);
    expect(await tab.page.locator("dialog").count()).toBe(0);
  });

  test("on the emulator alone, it says that there are no authenticator apps", async () => {
    const tab = tabs[tabs.push(await Tab.open(browser, "", ACCOUNT)) - 1];
    await tab.enterPassword((await makeUser()).email);
    await tab.button("emulator has no authenticator apps").click();
    expect(await tab.page.getByRole("alert").innerText()).toContain(
      "emulator has no authenticator apps",
    );
  });

  test("a mailed link signs in, also again and on another device, and leaves no account for a stranger", async () => {
    process.env.MFA_SIGN_IN_PROVIDERS = "password,emailLink";
    const { email } = await makeUser({ password: undefined, phones: [phone(4104)] });
    const tab = await open();
    await tab.button("Email me a sign-in link").click();
    await type(tab, "email", email);
    const older = await newestLink(email, 1);
    await tab.see("You can ask for another");
    await tab.see("deletes that password");
    await tab.button("Email me a sign-in link").click();
    expect(double.seen.filter(({ method }) => method === "accounts:sendOobCode")).toHaveLength(1);
    await tab.button("Sign in another way").click();
    await tab.button("Email me a sign-in link").click();
    await type(tab, "email", email);
    const elsewhere = await open(older);
    const link = await newestLink(email, 2);
    await type(elsewhere, "email", email);
    await elsewhere.see("there is a newer one");
    await tab.page.goto(link);
    await tab.enterSmsCode();
    await tab.see("verification is on.");
    expect(tab.page.url()).not.toContain("oobCode");

    double.skip(301);
    await tab.button("Add an authenticator app").click();
    await tab.button("Email me a sign-in link").waitFor();
    expect(await tab.page.getByLabel("Password").count()).toBe(0);
    await tab.button("Email me a sign-in link").click();
    await tab.page.locator("dialog input:focus").press("Enter");
    await tab.see("Your change has not been made. Make it again on the page that the link opens");
    // The emulator no longer lists the link that was used.
    await elsewhere.page.goto(await newestLink(email, 2));
    await type(elsewhere, "email", "other@example.com");
    await elsewhere.see("Check the email address");
    await type(elsewhere, "email", email);
    await elsewhere.enterSmsCode();
    await elsewhere.see("verification is on.");

    const tenant = await makeTenant();
    await auth()
      .tenantManager()
      .updateTenant(tenant.tenantId, {
        emailSignInConfig: { enabled: true, passwordRequired: false },
      });
    const stranger = await open(`${ACCOUNT}?tenant=${tenant.tenantId}`);
    await stranger.button("Email me a sign-in link").click();
    await type(stranger, "email", "stranger@example.com");
    await stranger.see("We sent a link to stranger@example.com.");
    await stranger.page.goto(await newestLink("stranger@example.com", 1, tenant.tenantId));
    await stranger.see("There is no Example account with this address");
    expect((await tenant.listUsers()).users).toEqual([]);
  });

  test.each([
    ["disabledUserSignup", "There is no Example account with this address"],
    ["disabledUserDeletion", "which we couldn't remove"],
  ] as const)("with %s, a stranger's link says what became of it", async (permission, message) => {
    process.env.MFA_SIGN_IN_PROVIDERS = "emailLink";
    double.config[permission] = true;
    const email = `${permission.toLowerCase()}@example.com`;
    const continueUrl = "http://127.0.0.1/notes";
    const tab = await open(`${ACCOUNT}#/password?${new URLSearchParams({ continueUrl })}`);
    await tab.button("Email me a sign-in link").click();
    await tab.page.getByLabel("Email").waitFor();
    expect(await tab.page.locator("main").innerText()).not.toMatch(/password/i);
    await type(tab, "email", "  ");
    await type(tab, "email", email);
    await tab.see("We sent a link");
    expect(double.seen.filter(({ method }) => method === "accounts:sendOobCode")).toHaveLength(1);
    await tab.page.goto(await newestLink(email, 1));
    await tab.see(message);
    expect(await tab.link("Continue to Example").getAttribute("href")).toBe(continueUrl);
  });

  test("a factor that has become the last is not removed without a warning", async () => {
    const { uid, email } = await makeUser({ phones: [phone(4201), phone(4202)] });
    const tab = await open();
    await tab.enterPassword(email);
    await tab.button("4201").click();
    await tab.enterSmsCode();
    await tab.button("Remove +").click();
    const { enrolledFactors } = (await auth().getUser(uid)).multiFactor as any;
    const kept = enrolledFactors
      .slice(1)
      .map(({ uid, factorId, phoneNumber }: any) => ({ uid, factorId, phoneNumber }));
    await auth().updateUser(uid, { multiFactor: { enrolledFactors: kept } });
    await tab.button("Remove it").click();
    await tab.see("This is your last verification method");
    expect((await auth().getUser(uid)).multiFactor?.enrolledFactors).toHaveLength(1);
  });

  test("someone who goes back while codes are being made is told that they have none saved", async () => {
    const { email } = await makeUser({ phones: [phone(4203)] });
    const tab = await open();
    await tab.enterPassword(email);
    await tab.enterSmsCode();
    await tab.onNext("generateRecoveryCodes", () => tab.page.evaluate("history.back()"));
    await tab.button("Get recovery codes").click();
    await tab.see("any earlier ones may no longer work");
  });

  test("a password reset leads back where the domain is authorised, and goes out all the same where not", async () => {
    const { email } = await makeUser();
    for (const domains of [["127.0.0.1"], []]) {
      double.config.domains = domains;
      const tab = await open(`${ACCOUNT}?lang=en%23/password`);
      await tab.see("Change your password");
      await type(tab, "email", email);
      await tab.see("If there is an account");
    }
    const ways = (await authMail(email)).map((link) =>
      new URL(link).searchParams.get("continueUrl"),
    );
    expect(ways).toEqual([`${ACCOUNT}?lang=en`, null]);
  });

  test("in a mail app's web view, it offers its address for a real browser", async () => {
    const userAgent =
      "Mozilla/5.0 (Linux; Android 14; Pixel 8; wv) AppleWebKit/537.36 Chrome/130.0 Mobile Safari/537.36";
    const tab = await open(ACCOUNT, {
      userAgent,
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await tab.see("open this page in your browser");
    await tab.button("Copy this page's address").click();
    await tab.see("Copied.");
    expect(await tab.page.evaluate("navigator.clipboard.readText()")).toBe(`${ACCOUNT}?lang=en`);
  });
});
