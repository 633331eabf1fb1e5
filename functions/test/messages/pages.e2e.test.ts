// A walk through every screen of the user's page, in other languages and in an app's own look.
import type { Browser } from "playwright-core";
import { ar } from "../../src/messages/ar.js";
import { de } from "../../src/messages/de.js";
import { ja } from "../../src/messages/ja.js";
import { DAY } from "../../src/platform/time.js";
import { newLink } from "../../src/stores/dispute-links.js";
import { auditLog } from "../../src/audit/record.js";
import { pagesWithOwnSettings, scanIntoApp, type } from "../support/account-tab.js";
import { phone } from "../support/calls.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { ACCOUNT } from "../support/console-tab.js";
import { aged, auth, makeUser, PASSWORD } from "../support/emulator-users.js";
import { englishIn, inFolderWith, MADE_UP } from "../support/made-up-language.js";
import { UserSide } from "../support/user-side.js";

const LOGO =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 36 36"><circle cx="18" cy="18" r="17" fill="#0f766e"/><path d="M10 22q8-18 16 0" fill="none" stroke="#fff" stroke-width="4"/></svg>';
const APP = "https://app.example.com/home";

describeInChromium("the user's page in another language", () => {
  const openPage = pagesWithOwnSettings();
  let browser: Browser;
  let double: UserSide;
  beforeAll(async () => {
    browser = await launchChromium();
    double = (await new UserSide().start()).setUp();
  });
  afterAll(() => Promise.all([browser?.close(), double?.stop()]));

  const walks: [string, Record<string, string>, string][] = [
    ["el", MADE_UP, "2a56c6"],
    ["de", de, "fff3b0"],
    ["ar", ar, "0b0b2a"],
  ];
  if (process.env.SCREENSHOTS) walks.push(["ja", ja, "0f766e"]);

  test.each(walks)(
    "every screen in %s fits, is readable, and has no English left",
    async (language, sentences, accent) => {
      inFolderWith({ "mfa-messages/el.json": MADE_UP, "logo.svg": LOGO });
      Object.assign(process.env, {
        MFA_LANGUAGES: "en,de,ar,ja,el",
        MFA_ACCENT_COLOR: accent,
        MFA_LOGO_FILE: "logo.svg",
        MFA_APP_URL: APP,
        MFA_SIGN_IN_PROVIDERS: "password,emailLink,google.com",
      });
      const tab = await openPage(browser, double, `${ACCOUNT}?continueUrl=https://evil.example`, {
        locale: `${language}-CH`,
        viewport: { width: 375, height: 900 },
      });
      const { page } = tab;
      /** The longest piece of a sentence between its placeholders. */
      const words = (key: string) =>
        sentences[key]
          .split(/\{\w+\}/)
          .sort((a, b) => b.length - a.length)[0]
          .trim();
      const press = (key: string) =>
        page.locator("a, button, label").getByText(words(key)).last().click();
      let screens = 0;
      async function look(key: string) {
        await tab.see(words(key));
        if (language !== "el") return tab.inspect([[375, screens++ % 2 ? "dark" : "light"]]);
        const texts = await page.evaluate<string>(
          `[document.title, document.body.textContent.replace(document.scripts[0].text, ""), ...[...document.querySelectorAll("[aria-label]")].map((one) => one.ariaLabel)].join(" ")`,
        );
        expect(
          englishIn(
            `${await page.locator("body").innerText()} ${texts.replace(/\w*(Example|Google|English|Deutsch|@)[\w.]*|[A-Z\d-]{4,}/g, "")}`,
          ),
        ).toEqual([]);
      }
      async function signIn(email: string) {
        await page.locator("input[name=password]").waitFor();
        await page.locator("input[name=email]").fill(email);
        await type(tab, "password", PASSWORD);
      }
      const texted = async () => type(tab, "code", await page.locator(".notice code").innerText());

      await signIn("nobody@example.com");
      await look("error.wrongSignIn");
      expect(await page.getAttribute("html", "lang")).toEqual(language);
      expect(await page.getAttribute("html", "dir")).toEqual(language === "ar" ? "rtl" : "ltr");
      expect(double.seen.at(-1)?.headers["x-firebase-locale"]).toBe(language);
      expect(
        await page.locator(".brand img").evaluate((image: any) => image.naturalWidth),
      ).toBeGreaterThan(0);
      await signIn(await aged(`late-${language}`, 100 * DAY));
      await look("error.overdue");
      await press("signIn.byLink");
      await page.getByText(words("signIn.otherWay")).waitFor();
      await type(tab, "email", "nobody@example.com");
      await look("signIn.linkSent");
      await press("signIn.otherWay");

      const { uid, email } = await makeUser({ emailVerified: false });
      await signIn(email);
      await press("page.sendLink");
      await look("verify.opened");
      await auth().updateUser(uid, { emailVerified: true });
      await press("verify.opened");
      await look("home.phoneHint");
      double.skip(301);
      await press("app.title");
      await look("again.about");
      await type(tab, "password", PASSWORD);
      await look("app.key");
      const code = await scanIntoApp(tab, double);
      await type(tab, "code", code());
      await look("codes.about");
      const saved = await page.locator(".codes li").first().innerText();
      const [file] = await Promise.all([page.waitForEvent("download"), press("codes.download")]);
      const content = Buffer.concat(await (await file.createReadStream()).toArray()).toString();
      expect(content).toContain(`${words("codes.where")}\n${ACCOUNT}?lang=${language}#/recover`);
      for (const key of ["codes.saved", "codes.done", "phone.title"]) await press(key);
      await look("phone.label");
      await type(tab, "phone", phone(4201));
      await look("code.resend");
      // Right to left, the + still comes first.
      const [plus, last] = await page.locator("p strong").evaluate(({ firstChild }: any) =>
        [0, 11].map((at) => {
          const range = document.createRange();
          range.setStart(firstChild, at);
          range.setEnd(firstChild, at + 1);
          return range.getBoundingClientRect().x;
        }),
      );
      expect(plus).toBeLessThan(last);
      await texted();
      await look("home.newCodesHint");
      expect(await page.locator(".onward").getAttribute("href")).toBe(APP);
      await press("home.newCodesHint");
      await look("codes.replaceAbout");
      await press("codes.keep");
      await page.locator(".lines button").first().click();
      await look("remove.about");
      await press("remove.keep");
      await press("home.signOut");

      await signIn(email);
      await look("code.choose");
      await page.getByRole("button", { name: words("method.app") }).click();
      await look("code.restart");
      await press("code.lost");
      await look("recover.warning");
      await page.locator("input[name=email]").fill(email);
      await type(
        tab,
        "code",
        saved.replace(/\d/g, (digit) => "٠١٢٣٤٥٦٧٨٩"[+digit]),
      );
      await look("recover.worked");

      const [entry] = (await auditLog().where("target.uid", "==", uid).get()).docs;
      await page.goto(`${ACCOUNT}?lang=en#/not-me/${await newLink(entry.id)}`);
      await page.getByLabel("Language").selectOption(language);
      await look("notMe.effect");
      await page.locator("button.danger").click();
      await look("notMe.password");
      await page.locator(".numbered a").first().click();
      await type(tab, "email", email);
      await look("password.sent");
      expect(await page.locator(`a[href="${APP}"]`).count()).toBe(1);
      expect(tab.faults).toEqual([]);
      await page.context().close();
    },
  );
});
