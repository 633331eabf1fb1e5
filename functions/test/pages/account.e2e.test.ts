import type { Browser } from "playwright-core";
import { fireNightly } from "../../scripts/lib/web.js";
import { DAY, HOUR } from "../../src/platform/time.js";
import { authMail, scanIntoApp, scanQrCode, type } from "../support/account-tab.js";
import { phone } from "../support/calls.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { ACCOUNT, Tab } from "../support/console-tab.js";
import { aged, auth, makeTenant, makeUser, PASSWORD } from "../support/emulator-users.js";
import { readMailTo } from "../support/emulator-mail.js";
import { until } from "../support/until.js";
import { UserSide } from "../support/user-side.js";

describeInChromium("the user's own page", () => {
  let browser: Browser;
  const tabs: Tab[] = [];
  let double: UserSide;

  async function open(url = ACCOUNT) {
    tabs.push(await Tab.open(browser, "", url, {}, (page) => double.attach(page)));
    return tabs[tabs.length - 1];
  }
  const mailed = async (email: string, words: RegExp) =>
    (await until(() => readMailTo(email).find(({ text }) => words.test(text ?? ""))))
      .text as string;
  const linksIn = (text: string) => text.match(/http:\S+/g) as string[];
  /** It fits, axe finds nothing, and it has none of our words. */
  async function inspect(tab: Tab) {
    await tab.inspect();
    // A random recovery code can spell a word.
    const text = (await tab.page.locator("body").innerText()).replace(/(\w{4}-){4}\w{4}/g, "");
    expect(text).not.toMatch(/factor|tenant|enrol|MFA|TOTP/);
  }
  async function press(tab: Tab, text: string) {
    await tab.page.locator("a, button, label").getByText(text).first().waitFor();
    for (let presses = 0; presses < 15; presses++) {
      if (
        await tab.page
          .locator("a:focus, button:focus, label:has(:focus)", { hasText: text })
          .count()
      )
        return tab.page.keyboard.press(text.startsWith("I have saved") ? "Space" : "Enter");
      await tab.page.keyboard.press("Tab");
    }
    throw new Error(`The keyboard does not reach ${text}.`);
  }
  async function enterCode({ page }: Tab, email: string, code: string) {
    await page.locator("input:focus").waitFor();
    await page.keyboard.type(email);
    await page.keyboard.press("Tab");
    await page.keyboard.type(`${code}\n`);
  }
  /** By keyboard. Resolves to the new codes. */
  async function addPhoneAndSaveCodes(tab: Tab, number: string) {
    await press(tab, "Add a phone");
    await tab.page.locator("input:focus").waitFor();
    await inspect(tab);
    await tab.page.keyboard.type(`${number}\n`);
    await tab.enterSmsCode();
    return saveCodes(tab);
  }
  async function saveCodes(tab: Tab) {
    await tab.page.getByRole("list", { name: "Recovery codes" }).waitFor();
    const codes = await tab.page.locator(".codes li").allInnerTexts();
    await inspect(tab);
    const [file] = await Promise.all([tab.page.waitForEvent("download"), press(tab, "Download")]);
    expect(Buffer.concat(await (await file.createReadStream()).toArray()).toString()).toMatch(
      new RegExp(`^Example recovery codes for \\S+@example.com\n[^]*${codes.join("\n")}`),
    );
    for (const text of ["I have saved", "Done"]) await press(tab, text);
    await tab.see("verification is on.");
    return codes;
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

  test("from a reminder's link to a lost phone, and back in under block", async () => {
    const email = await aged("whole-way", 14 * DAY - HOUR);
    // A report that began before the user was there would be taken for the night's.
    const reminder = await until(async () => {
      await fireNightly();
      return until(() => readMailTo(email)[0]?.text, 10).catch(() => undefined);
    });
    let tab = await open(linksIn(reminder)[0]);
    await inspect(tab);
    await tab.enterPassword(email);
    await tab.see(/Set it up by .* you can't sign in/);
    await inspect(tab);
    expect(await addPhoneAndSaveCodes(tab, "+1 (650) 555-4001")).toHaveLength(10);
    await inspect(tab);

    const desk = await (
      await Tab.open(browser)
    ).signIn((await makeUser({ claims: { mfaHelpDesk: true }, phones: [phone(4002)] })).email);
    tabs.push(desk);
    await desk.search(email);
    await desk.link(email).click();
    await desk.button("I lost my phone").click();
    await desk.begin("I called back");
    await desk.page.getByLabel("Revoke the codes that they saved").check();
    await desk.inspect([[1440, "light"]]);
    await desk.button("Issue the code").click();
    const code = await desk.page.getByLabel("Recovery code").innerText();
    await desk.see("Open the link in the mail");
    await desk.inspect([[1440, "light"]]);
    expect(desk.sent("revokeRecoveryCodes")).toHaveLength(1);
    expect(linksIn(await mailed(email, /code was issued/))[0]).toBe(`${ACCOUNT}#/recover`);

    tab = await open();
    await tab.enterPassword(email);
    await tab.see("We sent a code");
    await inspect(tab);
    await press(tab, "Lost your phone?");
    await tab.see("This removes every phone");
    await inspect(tab);
    await type(tab, "code", `${code}.`);
    await tab.see("Your code worked");
    await inspect(tab);
    expect(await mailed(email, /code was used/)).toMatch(
      /Set up two-step verification by .* or you won't be able to sign in:\nhttp/,
    );
    await tab.enterPassword(email);
    await press(tab, "Add an authenticator app");
    const appCode = await scanIntoApp(tab, double);
    await type(tab, "code", appCode());
    const [saved] = await saveCodes(tab);
    await press(tab, "Sign out");
    await tab.enterPassword(email);
    await type(tab, "code", appCode());
    await tab.see("Wait for the next code");
    double.skip(30);
    await type(tab, "code", appCode());

    // A spare phone leaves the saved codes as they are.
    await press(tab, "Add a phone");
    await type(tab, "phone", phone(4003));
    await tab.enterSmsCode();
    await tab.see("Your phone was added. Your recovery codes haven't changed.");
    await tab.see("Get new recovery codes");
    await tab.go("#/recover");
    await type(tab, "code", saved);
    await tab.see("Your code worked");
    await tab.enterPassword(email);
    await addPhoneAndSaveCodes(tab, phone(4003));
    await tab.see("verification is on.");
  });

  test("a notice's link does nothing until its button is pressed, and then works once", async () => {
    const { uid, email } = await makeUser();
    const owner = await open();
    await owner.enterPassword(email);
    const [code] = await addPhoneAndSaveCodes(owner, phone(4004));
    const link = linksIn(await mailed(email, /not-me/)).at(-1) as string;
    const tab = await open(link);
    await tab.see("report it below");
    await inspect(tab);
    expect(tab.page.url()).toBe(`${ACCOUNT}#/not-me`);
    const admin = await (
      await Tab.open(browser, `#/users/${uid}`)
    ).signIn((await makeUser({ claims: { admin: true }, phones: [phone(4005)] })).email);
    tabs.push(admin);
    await admin.see("10 codes");
    await press(tab, "This wasn't me");
    await tab.see("Change the passwords for your email");
    await inspect(tab);
    await press(tab, "Change my password");
    await tab.page.getByLabel("Email").fill("nobody@example.com");
    await tab.page.keyboard.press("Enter");
    await tab.see("If there is an account");
    await inspect(tab);
    await tab.page.goBack();
    await tab.see("Your report has not undone the change");

    await tab.page.goto(link);
    await press(tab, "This wasn't me");
    await tab.see("has been used");
    const answers = [];
    for (const address of [email, "nobody@example.com"]) {
      const other = await open(`${ACCOUNT}#/recover`);
      await enterCode(other, address, code);
      answers.push(await other.page.getByRole("alert").innerText());
    }
    expect(answers).toEqual([expect.stringContaining("don't match"), answers[0]]);
    await admin.page.reload();
    await admin.see("says that a change was not theirs");
    await admin.inspect();
    await admin.link("Overview").click();
    await admin.page.getByRole("alert").getByRole("link", { name: email }).click();
    await admin.see(`${email} generated recovery codes.`);
    await admin.see("was added outside mfa-admin");
    await admin.button("Review and undo").click();
    await admin.button("Their manager").click();
    await admin.see("4004 is new, and may be a stranger's");
    await admin.see("4004 is removed");
    await admin.inspect([[1440, "light"]]);
    await admin.page.getByLabel("Reason").fill("Takeover");
    await admin.button("Undo the takeover").click();
    await admin.button("Done").click();
    expect((await auth().getUser(uid)).multiFactor?.enrolledFactors ?? []).toEqual([]);
    await admin.button("Close the dispute").click();
    await admin.page.getByLabel("Reason").fill("It was them");
    await admin.page.keyboard.press("Enter");
    await admin.see("closed a dispute");
    await admin.page.getByText("says that a change was not theirs").waitFor({ state: "detached" });
  });

  test("an authenticator app comes first, and its QR code holds the right address", async () => {
    const { email } = await makeUser({ email: "a+b&c@example.com" });
    const tab = await open();
    await tab.enterPassword(email);
    await tab.see("Add a phone");
    expect(await tab.page.locator("button.option").first().innerText()).toContain(
      "authenticator app",
    );
    double.skip(301);
    await press(tab, "Add an authenticator app");
    await tab.page.getByLabel("Password").fill(PASSWORD);
    await inspect(tab);
    await tab.page.keyboard.press("Enter");
    const key = (await tab.page.locator(".key").innerText()).replaceAll(" ", "");
    await tab.page.locator("h1:focus").waitFor();
    await inspect(tab);
    const uri = `otpauth://totp/Example:a%2Bb%26c%40example.com?secret=${key}&issuer=Example&algorithm=SHA1&digits=6`;
    expect(await scanQrCode(tab)).toEqual(uri);
    expect(await tab.link("Open your authenticator").getAttribute("href")).toEqual(uri);
    await type(tab, "code", (await scanIntoApp(tab, double))().replace(/.../, "$& "));
    await tab.see("Save your recovery codes");
  });

  test("a tenant's user verifies their email, is offered only what is on, and is told of a blocked region", async () => {
    const tenant = await makeTenant();
    const { uid, email } = await makeUser({ emailVerified: false }, tenant);
    const tab = await open(`${ACCOUNT}?tenant=${tenant.tenantId}#/`);
    await tab.enterPassword(email);
    for (const text of ["Send me a link", "I have opened it"]) await press(tab, text);
    await tab.see("not verified yet");
    await inspect(tab);
    const [link] = await authMail(email, tenant.tenantId);
    expect(new URL(link).searchParams.get("continueUrl")).toBe(
      `${ACCOUNT}?tenant=${tenant.tenantId}&lang=en`,
    );
    await tenant.updateUser(uid, { emailVerified: true });
    await press(tab, "I have opened it");
    await tab.see("Add a phone");
    await tab.page.locator("h1:focus").waitFor();
    expect(await tab.button("authenticator app").count()).toBe(0);
    double.config.regions = [];
    await press(tab, "Add a phone");
    await tab.page.getByLabel("Mobile number").fill("+44 (0)7400 123456");
    await tab.page.keyboard.press("Enter");
    await tab.see("this number's country");
  });

  test("removing the last one says what the policy will do, and a blocked user whom to ask", async () => {
    const email = await aged("last-one", 100 * DAY, [phone(4006)]);
    const tab = await open();
    await tab.enterPassword(email);
    await tab.enterSmsCode();
    await press(tab, "Remove");
    await tab.see("You will not be able to sign in again");
    await inspect(tab);
    await press(tab, "Remove it");
    await until(async () => !(await auth().getUser("last-one")).multiFactor);
    const later = await open();
    await later.enterPassword(email);
    await later.see("not set up in time. Ask help@example.com");
    await inspect(later);
  });
});
