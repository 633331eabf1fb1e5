import { gzipSync } from "node:zlib";
import type { Browser } from "playwright-core";
import { de } from "../../src/messages/de.js";
import { bundle, serveApp } from "../support/app-page.js";
import { phone } from "../support/calls.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { ACCOUNT, Tab } from "../support/console-tab.js";
import { auth, makeTenant, makeUser, PASSWORD } from "../support/emulator-users.js";
import { until } from "../support/until.js";
import { totpCode, UserSide } from "../support/user-side.js";

test("it adds at most 15 kB gzipped in English, and other languages load apart", () => {
  const files = bundle('export * from "mfa-admin-client/sign-in"', ["firebase/*"]);
  const loaded = new Set(["stdin.js"]);
  for (const name of loaded)
    for (const [, chunk] of files.get(name)?.matchAll(/(?:from|import)"\.\/([\w.-]+)"/g) ?? [])
      loaded.add(chunk);
  const script = [...loaded].map((name) => files.get(name)).join("");
  expect(gzipSync(script).length).toBeLessThanOrEqual(15_000);
  expect(script).toContain("Lost your phone?");
  expect(script).not.toContain(de["code.lost"]);
  expect(script).not.toContain("preact");
});

describeInChromium("an app's own sign-in", () => {
  const origin = serveApp();
  let browser: Browser;
  let double: UserSide;
  let tab: Tab;

  beforeAll(async () => {
    browser = await launchChromium();
  });
  beforeEach(async () => void (double = (await new UserSide().start()).setUp()));
  afterEach(async () => {
    await tab.page.context().close();
    await double.stop();
    expect(tab.faults.filter((fault) => !fault.startsWith(origin()))).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
  });

  async function open(query = "") {
    tab = await Tab.open(browser, query, origin(), {}, (page) => double.attach(page));
  }
  /** Starts something in the page. `outcome` gives what it resolved to, or the code that it failed with. */
  const start = (code: string) =>
    tab.page.evaluate(
      `void (window.outcome = (${code}).catch((error) => error.code ?? error.message))`,
    );
  const outcome = () => tab.page.evaluate("window.outcome");
  const startSignIn = (email: string) =>
    start(`signIn("${email}", "${PASSWORD}").then((user) => user?.email ?? null)`);
  const shownCode = async () =>
    /\d{6}/.exec(await tab.page.locator("dialog p.note").first().innerText())?.[0] as string;
  async function enter(text: string, box = "input[autocomplete=one-time-code]") {
    await tab.page.locator(`${box}:focus`).fill(text);
    await tab.page.keyboard.press("Enter");
  }
  async function userWithApp() {
    const { uid, email } = await makeUser();
    const secret: string = await tab.page.evaluate(`(async () => {
      const { user } = await signInTestUser(auth, "${email}", "${PASSWORD}");
      window.secret = await sdk.TotpMultiFactorGenerator.generateSecret(await sdk.multiFactor(user).getSession());
      return secret.secretKey;
    })()`);
    const code = () => totpCode(secret, double.now());
    await tab.page.evaluate(`sdk.multiFactor(auth.currentUser)
      .enroll(sdk.TotpMultiFactorGenerator.assertionForEnrollment(secret, "${code()}"), "Authenticator app")
      .then(() => auth.signOut())`);
    double.skip(30);
    return { uid, email, code };
  }

  test("a user chooses a phone, gets past a wrong code, and has it sent again after a pause", async () => {
    const { email } = await makeUser({ phones: [phone(4201), phone(4202)] });
    await open();
    await tab.page.clock.install();
    await startSignIn(email);
    await tab.see("Choose how you want");
    await tab.page.keyboard.press("Tab");
    await tab.page.keyboard.press("Enter");
    await tab.see(/We sent a code to.*4202/);
    await tab.inspect([[320, "light"]]);
    const accent = await tab
      .button("Verify")
      .evaluate((node) => getComputedStyle(node).backgroundColor);
    expect(accent).toBe("rgb(15, 118, 110)");
    for (const [typed, answer] of [
      [" ", "Enter the code."],
      ["ABCD-EFGH-JKMN-PQRS-TVWX", "looks like a recovery code"],
      ["000000", "That code is wrong"],
    ]) {
      await enter(typed);
      await tab.see(answer);
    }
    const first = await shownCode();
    await tab.button("Send a new code").click({ force: true });
    await tab.page.clock.runFor(30_000);
    await tab.button("Send a new code").click();
    await until(async () => (await shownCode()) !== first);
    await enter(await shownCode());
    expect(await outcome()).toBe(email);
    const steps = double.seen
      .map(({ method }) => method)
      .filter((name) => name.startsWith("mfaSignIn:"));
    expect(steps.join(" ").replaceAll("mfaSignIn:", "")).toBe("start finalize start finalize");
    expect(await tab.page.locator("dialog").count()).toBe(0);
  });

  test("it is right to left in Arabic, leads a tenant's user to recovery, and Escape cancels", async () => {
    const tenant = await makeTenant();
    const { email } = await makeUser({ phones: [phone(4203)] }, tenant);
    await open("?lang=ar-EG");
    await tab.page.evaluate(
      `auth.tenantId = "${tenant.tenantId}"; document.querySelector("a").focus()`,
    );
    await startSignIn(email);
    await tab.page.locator("dialog[dir=rtl][lang=ar]:modal input:focus").waitFor();
    await tab.inspect([[320, "light"]]);
    expect(await tab.link("هل فقدت هاتفك؟").getAttribute("href")).toBe(
      `${ACCOUNT}?tenant=${tenant.tenantId}&lang=ar#/recover?${new URLSearchParams({ continueUrl: tab.page.url(), email })}`,
    );
    await tab.page.keyboard.press("Escape");
    expect(await outcome()).toBe(null);
    expect(await tab.page.evaluate("[auth.currentUser, document.activeElement.text]")).toEqual([
      null,
      "Go",
    ]);
  });

  test("a refused text is explained, and a dismissed reCAPTCHA leaves a button that works", async () => {
    const { email } = await makeUser({ phones: [phone(4204)] });
    await open();
    double.refuseNext("mfaSignIn:start", "Error code: 39");
    await startSignIn(email);
    await tab.see("text message");
    // The SDK's own stand-in for reCAPTCHA solves it after half a second. Here the next never is.
    await tab.page.evaluate(`{ const real = setTimeout; let once = true;
      window.setTimeout = (then, ms) => (ms === 500 && once ? ((once = false), 0) : real(then, ms)); }`);
    await tab.button("Text me a code").click();
    await tab.page.locator("dialog[open]:not(:modal)").waitFor();
    await tab.button("Text me a code").click();
    await tab.page.locator("dialog:modal input").waitFor();
    await enter(await shownCode());
    expect(await outcome()).toBe(email);
  });

  test("an authenticator app signs in, and its expiry and its lock are explained", async () => {
    await open();
    const { email, code } = await userWithApp();
    await startSignIn(email);
    await enter(code());
    expect(await outcome()).toBe(email);

    await startSignIn(email);
    await tab.see("Enter the code from");
    double.skip(301);
    await enter(code());
    await tab.see("That took too long");
    await tab.button("Start again").click();
    expect(await outcome()).toBe("auth/totp-challenge-timeout");

    await startSignIn(email);
    for (let tries = 0; tries < 6; tries++) {
      await Promise.all([tab.page.waitForResponse(/finalize/), enter("000000")]);
      await tab.see(tries < 5 ? "Wait for the next code" : /too many attempts/i);
    }
  });

  test("an app's own screens are asked again after a wrong code", async () => {
    await open();
    const { email, code } = await userWithApp();
    await tab.page.evaluate(
      `window.asked = []; window.prompt = (text) => (asked.push(text) > 1 ? "${code()}" : "1"); 0`,
    );
    await start(
      `withSecondStep(auth, sdk.signInWithEmailAndPassword(auth, "${email}", "${PASSWORD}"), { ui }).then(() => asked)`,
    );
    expect(await outcome()).toEqual([
      "Enter your code",
      expect.stringContaining("Wait for the next code"),
    ]);

    const texted = await makeUser({ phones: [phone(4205)] });
    await start(`withSecondStep(auth, sdk.signInWithEmailAndPassword(auth, "${texted.email}", "${PASSWORD}"),
      { ui: { enterCode: () => readSmsCode(auth, "${phone(4205)}") } }).then(({ user }) => user.email)`);
    expect(await outcome()).toBe(texted.email);
  });

  const countRequests = (name: string) =>
    double.seen.filter(({ method }) => method === name).length;
  /** Delays the responses to `name` until the returned function is called. */
  function holdResponses(name: string) {
    let release = () => {};
    const released = new Promise<undefined>((resolve) => (release = () => resolve(undefined)));
    double.intercept = (method) => (method === name ? released : undefined);
    return release;
  }

  test("concurrent sign-ins share one dialog and one text, and the example disables its button", async () => {
    const { email } = await makeUser({ phones: [phone(4210)] });
    await open();
    await start(`(async () => {
      const form = document.body.appendChild(document.createElement("form"));
      for (const [name, value] of [["email", "${email}"], ["password", "${PASSWORD}"]])
        form.append(Object.assign(document.createElement("input"), { name, value }));
      form.append((window.submitButton = document.createElement("button")));
      connectSignInForm(form, reportError);
      submitButton.click();
      const users = await Promise.all([1, 2].map(() => signIn("${email}", "${PASSWORD}")));
      return users.map((user) => user?.email);
    })()`);
    const code = await shownCode();
    expect(await tab.page.locator("dialog").count()).toBe(1);
    expect(await tab.page.evaluate("submitButton.disabled")).toBe(true);
    await enter(code);
    expect(await outcome()).toEqual([email, email]);
    expect(countRequests("mfaSignIn:start")).toBe(1);
    await until(() => tab.page.evaluate("!submitButton.disabled"));
  });

  test("a slow text is shown, an error is in view on a small phone, and a late response signs nobody in", async () => {
    const { email } = await makeUser({ phones: [phone(4211)] });
    await open();
    await tab.page.setViewportSize({ width: 320, height: 300 });
    const releaseText = holdResponses("mfaSignIn:start");
    await startSignIn(email);
    await tab.see("Sending a code…");
    releaseText();
    const code = await shownCode();
    await enter("000000");
    await tab.see("That code is wrong");
    const box = await tab.page.getByRole("alert").boundingBox();
    expect([box!.y >= 0, box!.y + box!.height <= 300]).toEqual([true, true]);

    const releaseVerification = holdResponses("mfaSignIn:finalize");
    await enter(code);
    await until(() => countRequests("mfaSignIn:finalize") === 2);
    await tab.page.keyboard.press("Escape");
    expect(await outcome()).toBe(null);
    const lookup = tab.page.waitForResponse(/accounts:lookup/);
    releaseVerification();
    await (await lookup).finished();
    await tab.page.waitForTimeout(500);
    expect(await tab.page.evaluate("auth.currentUser?.uid")).toBeUndefined();
    await startSignIn(email);
    await enter(await shownCode());
    expect(await outcome()).toBe(email);
  });

  describe("withStepUp", () => {
    const RECENT = `{ code: "functions/permission-denied", details: { reason: "recent-sign-in-required" } }`;
    /** The action fails so many times. `runs` counts its runs. */
    const stepUp = (error: string, times: number, options = "{ accountUrl }") =>
      start(
        `withStepUp(auth, ((window.runs = 0), async () => { if (++runs <= ${times}) throw ${error}; return "done"; }), ${options})`,
      );
    const runs = () => tab.page.evaluate("runs");
    async function signedIn(wanted: object = {}) {
      const user = await makeUser(wanted);
      await open();
      await tab.page.evaluate(`signInTestUser(auth, "${user.email}", "${PASSWORD}").then(() => 0)`);
      return user;
    }

    test("it signs in again with both steps, and never runs the action a third time", async () => {
      await signedIn({ phones: [phone(4206)] });
      await stepUp(RECENT, 2);
      await enter("wrong", "input[type=password]");
      await tab.see("password is wrong");
      await tab.inspect([[320, "light"]]);
      await enter(PASSWORD, "input[type=password]");
      await enter(await shownCode());
      expect({ outcome: await outcome(), runs: await runs() }).toEqual({
        outcome: "functions/permission-denied",
        runs: 2,
      });
    });

    test("it passes on other errors, and the refusal of a session that can't have a factor", async () => {
      await signedIn();
      await stepUp(
        `{ code: "functions/permission-denied", details: { reason: "admin-required" } }`,
        1,
      );
      expect({ outcome: await outcome(), runs: await runs() }).toEqual({
        outcome: "functions/permission-denied",
        runs: 1,
      });
      await tab.page.evaluate(
        "auth.signOut().then(() => sdk.signInAnonymously(auth)).then(() => 0)",
      );
      await stepUp(`{ code: "permission-denied" }`, 1);
      expect({ outcome: await outcome(), runs: await runs() }).toEqual({
        outcome: "permission-denied",
        runs: 1,
      });
    });

    test("a user without a factor is sent to enrol, and gets in once they have", async () => {
      const { uid, email } = await signedIn();
      await stepUp(`{ code: "permission-denied" }`, 1);
      expect(await tab.link("Set up two-step verification").getAttribute("href")).toBe(
        `${ACCOUNT}?lang=en#/?${new URLSearchParams({ continueUrl: origin(), email })}`,
      );
      await tab.inspect([[320, "light"]]);
      const enrolledFactors = [{ uid: "p", factorId: "phone", phoneNumber: phone(4207) }];
      await auth().updateUser(uid, { multiFactor: { enrolledFactors } });
      await tab.button("Sign in again").click();
      await enter(PASSWORD, "input[type=password]");
      await enter(await shownCode());
      expect(await outcome()).toBe("done");
    });

    test("concurrent calls share one dialog, whose keys and clicks don't reach the app", async () => {
      await signedIn({ phones: [phone(4212)] });
      await tab.page.evaluate(`window.appEvents = [];
        document.addEventListener("keydown", (event) => {
          if (!event.target.matches("input, textarea, select") && "/d".includes(event.key)) event.preventDefault();
        });
        for (const type of ["keydown", "pointerdown", "mousedown", "click", "focusin"])
          document.addEventListener(type, () => appEvents.push(type), true);`);
      await start(`Promise.all([0, 0].map((runs) => withStepUp(auth, () => {
        if (runs++ === 0) throw { code: "auth/requires-recent-login" };
        return runs;
      })))`);
      await tab.page.getByLabel("Password").click();
      await tab.page.keyboard.type(PASSWORD);
      expect(await tab.page.getByLabel("Password").inputValue()).toBe(PASSWORD);
      await tab.button("Confirm").click();
      const textCount = countRequests("mfaSignIn:start");
      await enter(await shownCode());
      expect(await outcome()).toEqual([2, 2]);
      expect(countRequests("mfaSignIn:start")).toBe(textCount + 1);
      await stepUp(RECENT, 1);
      await tab.page.getByLabel("Password").waitFor();
      // The second one is a repeat, after the dialog has closed.
      for (let count = 0; count < 2; count++) await tab.page.keyboard.down("Escape");
      expect(await tab.page.evaluate("appEvents")).toEqual([]);
    });

    test("a change of route or user closes it, and the new user stays signed in", async () => {
      const other = await makeUser();
      await signedIn();
      for (const change of [
        `history.pushState(null, "", "/elsewhere")`,
        `signInTestUser(auth, "${other.email}", "${PASSWORD}").then(() => 0)`,
      ]) {
        await stepUp(RECENT, 1);
        await tab.page.getByLabel("Password").waitFor();
        await tab.page.evaluate(change);
        expect([await outcome(), await runs()]).toEqual(["mfa/cancelled", 1]);
      }
      expect(await tab.page.evaluate("auth.currentUser.uid")).toBe(other.uid);
    });

    test("a factor that is too new is explained with its time, and the app gets the error", async () => {
      await signedIn();
      const retryAt = new Date(2031, 2, 4, 10, 14, 30).toISOString();
      const details = JSON.stringify({ reason: "second-factor-too-new", retryAt });
      await stepUp(`{ code: "too-new", details: ${details} }`, 1, `{ language: "de" }`);
      expect([await outcome(), await runs()]).toEqual(["too-new", 1]);
      await tab.see(/Möglich ist das ab 4. März 2031 um 10:15/);
      await tab.inspect([[320, "light"]]);
    });

    test("a denial by rules claims no cause, and offers enrolment once the only factor is removed", async () => {
      const { uid } = await signedIn({ phones: [phone(4213)] });
      await stepUp(`{ code: "permission-denied" }`, 1);
      await tab.see("Signing in again may help");
      await tab.button("Close").click();
      await auth().updateUser(uid, { multiFactor: { enrolledFactors: null } });
      await stepUp(`{ code: "permission-denied" }`, 1, `{ accountUrl, appName: "Notes" }`);
      await tab.see("Two-step verification may help");
      await tab.see("again when you return to Notes.");
      expect(await tab.link("Set up two-step verification").count()).toBe(1);
    });

    test("a tenant's user can step up after a reload", async () => {
      const tenant = await makeTenant();
      const { email } = await makeUser({ phones: [phone(4214)] }, tenant);
      await open();
      await tab.page.evaluate(
        `auth.tenantId = "${tenant.tenantId}"; signInTestUser(auth, "${email}", "${PASSWORD}").then(() => 0)`,
      );
      await tab.page.reload();
      await stepUp(RECENT, 1);
      await enter(PASSWORD, "input[type=password]");
      await enter(await shownCode());
      expect([await outcome(), await tab.page.evaluate("auth.tenantId")]).toEqual(["done", null]);
    });

    test("it asks for the provider that the session used", async () => {
      await open();
      const idToken = JSON.stringify({
        sub: "dialog",
        email: "dialog@example.com",
        email_verified: true,
      });
      await tab.page.evaluate(
        `sdk.signInWithCredential(auth, sdk.GoogleAuthProvider.credential('${idToken}')).then(() => 0)`,
      );
      await stepUp(RECENT, 1);
      await tab.button("Continue with Google").waitFor();
      await tab.button("Close").click();
      expect({ outcome: await outcome(), runs: await runs() }).toEqual({
        outcome: "mfa/cancelled",
        runs: 1,
      });
    });

    test.each([
      ["reauthenticateWithCredential(auth.currentUser, ", [phone(4208)], true],
      ["signInWithCredential(auth, ", [], false],
    ])("another user who comes in by %s…) is never left signed in", async (call, phones, stays) => {
      const other = await makeUser({ phones });
      const { uid } = await signedIn();
      const credential = `sdk.EmailAuthProvider.credential("${other.email}", "${PASSWORD}")`;
      await stepUp(RECENT, 1, `{ ui: { reauthenticate: () => sdk.${call}${credential}) } }`);
      expect({ outcome: await outcome(), runs: await runs() }).toEqual({
        outcome: "auth/user-mismatch",
        runs: 1,
      });
      const signedInAs = await tab.page.evaluate(
        "auth.currentUser?.getIdTokenResult().then(({ claims }) => claims.sub)",
      );
      expect(signedInAs).toBe(stays ? uid : undefined);
    });
  });
});
