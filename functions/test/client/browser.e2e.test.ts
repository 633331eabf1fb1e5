import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { build } from "esbuild";
import type { Browser, Page } from "playwright-core";
import { phone } from "../support/calls.js";
import { describeInChromium, launchChromium } from "../support/chromium.js";
import { makeUser, PASSWORD } from "../support/emulator-users.js";

declare const mfa: import("../../src/client/index.js").MfaAdminClient;
declare const isMfaAdminError: typeof import("../../src/client/index.js").isMfaAdminError;
declare const start: (options: object) => Promise<void>;

function bundle() {
  return build({
    entryPoints: [join(__dirname, "../support/browser-app.ts")],
    bundle: true,
    write: false,
    metafile: true,
    platform: "browser",
    plugins: [
      {
        name: "the client, as the package exports it",
        setup: (bundler) =>
          bundler.onResolve({ filter: /src\/client/ }, () =>
            bundler.resolve("mfa-admin/client", {
              kind: "import-statement",
              resolveDir: join(__dirname, "../../.."),
            }),
          ),
      },
    ],
  });
}

test("no server code reaches a browser bundle", async () => {
  const inputs = Object.keys((await bundle()).metafile.inputs);
  expect(
    inputs
      .filter((path) => !/node_modules\/(@?firebase|idb|tslib)\/|client-package\/chunk-/.test(path))
      .sort(),
  ).toEqual(["lib/client-package/index.mjs", "test/support/browser-app.ts"]);
  expect((await bundle()).outputFiles[0].text).not.toMatch(/MFA_ADMIN_CLAIM|firebase-admin/);
});

describeInChromium("the typed client in Chromium, signed in with a second factor", () => {
  const server = createServer((_request, response) => response.end("<!doctype html><body></body>"));
  let browser: Browser;
  let page: Page;

  beforeAll(async () => {
    await once(server.listen(0, "127.0.0.1"), "listening");
    browser = await launchChromium();
    page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await page.addScriptTag({ content: (await bundle()).outputFiles[0].text });
    const { email } = await makeUser({ claims: { admin: true }, phones: [phone(200)] });
    const { FIREBASE_AUTH_EMULATOR_HOST: authHost, FUNCTIONS_EMULATOR_HOST: functionsHost } =
      process.env;
    await page.evaluate((options) => start(options), {
      authHost,
      functionsHost,
      email,
      password: PASSWORD,
    });
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  test("sends a requestId with a change, and hands it back when the answer is lost", async () => {
    const { uid } = await makeUser();
    const input = { uid, phoneNumber: phone(1) };
    // The first call also looks for the gateway.
    await page.evaluate(() => mfa.getMyMfaStatus());
    await page.route("**/mfaAdmin", (route) => route.fetch().then(() => route.abort()), {
      times: 1,
    });
    const lost = await page.evaluate(
      (given) => mfa.enrollSecondFactor(given).catch((error) => ({ ...error })),
      input,
    );
    expect(lost).toMatchObject({
      reason: "outcome-unknown",
      requestId: expect.stringMatching(/^[0-9a-f]{32}$/),
    });
    const repeat = await page.evaluate((given) => mfa.enrollSecondFactor(given), {
      ...input,
      requestId: lost.requestId,
    });
    expect(repeat).toMatchObject({ changed: true, added: [{ phoneNumber: phone(1) }] });
  });

  test("refuses an undefined list, and narrows errors by reason", async () => {
    const { uid } = await makeUser({ phones: [phone(1)] });
    const found = await page.evaluate(
      async (target) => {
        const undefinedList = await mfa
          .replaceSecondFactors({ ...target, enrolledFactors: undefined as any })
          .catch((e) => e);
        const missing = await mfa.getMfaUser({ uid: "nobody" }).catch((e) => e);
        return [
          isMfaAdminError(undefinedList, "invalid-input") && undefinedList.details.issues[0].path,
          isMfaAdminError(missing, "user-not-found"),
          isMfaAdminError(missing, "user-busy"),
          (await mfa.getMfaUser(target)).user.enrolledFactors.length,
        ];
      },
      { uid },
    );
    expect(found).toEqual(["enrolledFactors", true, false, 1]);
  });

  test("waits for a report, iterates over its pages and exports it whole", async () => {
    const { report, rows, file } = await page.evaluate(async () => {
      const { reportId } = await mfa.runCoverageReport();
      const report = await mfa.waitForReport(reportId, { intervalMs: 200 });
      const rows = [];
      for await (const row of mfa.rows({ reportId, maxResults: 2 })) rows.push(row);
      return { report, rows, file: await mfa.exportWholeReport({ reportId, format: "json" }) };
    });
    expect(rows.length).toBeGreaterThan(2);
    expect(rows).toHaveLength(report.totals.users);
    expect(JSON.parse(file.content).rows).toEqual(rows);
  });
});
