// The pages as production serves them. Google's hosts are out of reach, so their scripts and answers are simulated.
import type { Browser } from "playwright-core";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { servePages } from "../support/served-pages.js";

const SAFARI =
  "Mozilla/5.0 (Macintosh; Intel Mac OS X 14_5) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.5 Safari/605.1.15";
const GAPI = `const frame = { restyle() {}, ping: async () => {}, register() {}, send() {} };
  window.gapi = { load(_, { callback }) { gapi.iframes = { Iframe: 1, getContext: () => ({ open: async (_, then) => then(frame) }) }; callback(); } };
  window[new URL(document.currentScript.src).searchParams.get("onload")]();`;
const RECAPTCHA = `window.grecaptcha = { enterprise: { ready: (then) => then(), render: (_, { callback }) => (callback(), 1), execute: async () => "proof" } };`;

describeInChromium("the ways to sign in", () => {
  const addressOf = servePages();
  let browser: Browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  test.each(["console", "account"])(
    "the %s offers those that are set, and opens a tenant's pop-up within the click, with App Check's token",
    async (name) => {
      Object.assign(process.env, {
        MFA_SIGN_IN_PROVIDERS: "microsoft.com,saml.acme-corp",
        MFA_WEB_APP_ID: "1:1:web:a",
        MFA_RECAPTCHA_SITE_KEY: "key",
      });
      const page = await (await browser.newContext({ userAgent: SAFARI })).newPage();
      const headers = { "access-control-allow-origin": "*" };
      await page.route(/apis.google.com/, (route) =>
        route.fulfill({ contentType: "text/javascript", body: GAPI }),
      );
      await page.route(/recaptcha.enterprise.js/, (route) =>
        route.fulfill({ contentType: "text/javascript", body: RECAPTCHA }),
      );
      await page.route(/firebaseappcheck/, (route) =>
        route.fulfill({ headers, json: { token: "app-check-token", ttl: "3600s" } }),
      );
      await page.addInitScript(`addEventListener("click", () => { window.inClick = true; setTimeout(() => (window.inClick = false)); }, true);
      window.open = (url) => (window.opened = [window.inClick, url], { focus() {} });`);
      await Promise.all([
        page.waitForResponse(/firebaseappcheck/),
        page.goto(`${addressOf(name)}?tenant=acme`),
      ]);
      await page.getByRole("button", { name: "Continue with Microsoft" }).waitFor();
      expect(await page.getByLabel("Password").count()).toBe(0);
      await page.getByRole("button", { name: "Continue with Acme corp" }).click();
      expect(await (await page.waitForFunction("window.opened")).jsonValue()).toEqual([
        true,
        expect.stringMatching(/providerId=saml.acme-corp.*tid=acme.*#fac=app-check-token/),
      ]);
    },
  );
});
