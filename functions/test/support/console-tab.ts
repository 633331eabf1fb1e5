import { readFileSync } from "node:fs";
import type { Browser, Page, Route } from "playwright-core";
import { PASSWORD } from "./emulator-users.js";

const { FUNCTIONS_EMULATOR_HOST: functionsHost, FIREBASE_AUTH_EMULATOR_HOST: authHost } =
  process.env;
export const CONSOLE = `http://${functionsHost}/demo-mfa-admin/us-central1/mfaConsole`;

export const ACCOUNT = CONSOLE.replace("mfaConsole", "mfaAccount");
const AXE_SCRIPT = readFileSync(require.resolve("axe-core/axe.min.js"), "utf8");
const BY_OWN_NAME = ["redeemRecoveryCode", "disputeMfaChange"].map((name) =>
  CONSOLE.replace("mfaConsole", name),
);

/** One of the two pages in a browser tab of its own, as a person would use it. */
export class Tab {
  /** What no page may do: throw, break its policy, or ask anyone but Auth and `mfaAdmin`. */
  readonly faults: string[] = [];
  readonly calls: { name: string; input: any }[] = [];
  readonly addresses: string[] = [];
  /** What the browser asked before leaving. The answer is always to stay. */
  readonly questions: string[] = [];

  private constructor(readonly page: Page) {
    page.setDefaultTimeout(30_000);
    page.on("pageerror", ({ message }) => this.faults.push(message));
    page.on("dialog", (dialog) => {
      (dialog.type() === "alert" ? this.faults : this.questions).push(dialog.message());
      void dialog.dismiss();
    });
    page.on(
      "console",
      (line) => /Content Security Policy/.test(line.text()) && this.faults.push(line.text()),
    );
    page.on("framenavigated", (frame) => this.addresses.push(frame.url()));
    page.on("request", (request) => {
      const url = request.url();
      if (url === CONSOLE.replace("mfaConsole", "mfaAdmin"))
        this.calls.push(request.postDataJSON()?.data);
      else if (
        ![CONSOLE, ACCOUNT, ...BY_OWN_NAME, `http://${authHost}/`].some((start) =>
          url.startsWith(start),
        )
      )
        this.faults.push(url);
    });
  }

  static async open(
    browser: Browser,
    address = "",
    base = CONSOLE,
    options: object = {},
    prepare?: (page: Page) => Promise<unknown>,
  ) {
    const context = await browser.newContext({
      viewport: { width: 1440, height: 900 },
      reducedMotion: "reduce",
      ...options,
    });
    // With loopback alone the browser counts as offline, and the SDK then waits only 5 seconds.
    await context.addInitScript(`Object.defineProperty(navigator, "onLine", { value: true })`);
    const tab = new Tab(await context.newPage());
    await prepare?.(tab.page);
    await tab.page.goto(base + address);
    return tab;
  }

  async enterPassword(email: string) {
    await this.page.getByLabel("Password").waitFor();
    await this.page.getByLabel("Email").fill(email);
    await this.page.getByLabel("Password").fill(PASSWORD);
    await this.page.keyboard.press("Enter");
  }

  async enterSmsCode() {
    const code = await this.page.locator(".notice code").innerText();
    await this.page.getByLabel("Code", { exact: true }).fill(code);
    await this.page.keyboard.press("Enter");
  }

  async signIn(email: string) {
    await this.enterPassword(email);
    await this.enterSmsCode();
    await this.page.getByRole("navigation").waitFor();
    return this;
  }

  async go(address: string) {
    await this.page.evaluate(`location.hash = ${JSON.stringify(address)}`);
  }

  button(name: string) {
    return this.page.getByRole("button", { name }).last();
  }

  link(name: string | RegExp) {
    return this.page.getByRole("link", { name }).first();
  }

  see(text: string | RegExp) {
    return this.page.getByText(text).first().waitFor();
  }

  async search(query: string) {
    await this.page.getByLabel("Find a user").fill(query);
    await this.page.keyboard.press("Enter");
  }

  /** Opens a change's dialog, gives a reason, and waits for the dry run. */
  async begin(name: string, reason = "T-1") {
    await this.button(name).click();
    if (/^(Reset all|Remove|Issue a code)$/.test(name)) await this.button("Their manager").click();
    await this.page.getByLabel("Reason").fill(reason);
    await this.page.locator(".forecast li").first().waitFor();
  }

  /** The calls of this name that were no dry run. */
  sent(name: string) {
    return this.calls
      .filter((call) => call?.name === name && !call.input.dryRun)
      .map(({ input }) => input);
  }

  /** Hands the next call of this name that is no dry run to `handle`. */
  async onNext(name: string, handle: (route: Route) => Promise<unknown>) {
    let isDone = false;
    await this.page.route("**/mfaAdmin", async (route) => {
      const call = route.request().postDataJSON()?.data;
      if (isDone || call?.name !== name || call.input.dryRun) return route.fallback();
      isDone = true;
      await handle(route);
    });
  }

  async download(label: string) {
    const [file] = await Promise.all([
      this.page.waitForEvent("download"),
      this.button(`Download ${label}`).click(),
    ]);
    return readFileSync(await file.path(), "utf8");
  }

  /** Once loaded, the page fits a phone and a desktop, and axe finds nothing in light or dark. */
  async inspect(
    views: [number, "dark" | "light"][] = [
      [375, "dark"],
      [1440, "light"],
    ],
  ) {
    const { page } = this;
    await page.locator(".spinner:not([inert] *)").first().waitFor({ state: "detached" });
    if (!(await page.evaluate("'axe' in window"))) await page.evaluate(AXE_SCRIPT);
    for (const [width, colorScheme] of views) {
      await page.setViewportSize({ width, height: 900 });
      await page.emulateMedia({ colorScheme });
      const found = await page.evaluate<
        string[]
      >(`axe.run({ resultTypes: ["violations"] }).then(({ violations }) => [
  ...violations.map(({ id, nodes }) => id + ": " + nodes[0].html),
  ...(document.documentElement.scrollWidth > innerWidth ? ["It scrolls sideways."] : []),
])`);
      // To look at the pages: SCREENSHOTS=<folder> npm test -- e2e
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          path: `${process.env.SCREENSHOTS}/${page.url().includes("mfaAccount") ? "account" : "console"}-${await page.getAttribute("html", "lang")}-${Date.now()}-${width}.png`,
        });
      expect([page.url(), width, found]).toEqual([page.url(), width, []]);
    }
  }
}
