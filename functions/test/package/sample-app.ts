// A small app with a function, a Firestore trigger, rules and Hosting of its own. Its sign-in, its
// guard and its tests are the examples in the docs, as they are printed.
import { examplesIn } from "../support/docs.js";

const json = (value: object) => JSON.stringify(value, null, 2);

/** Tries what only a browser can, and the rest of the examples. */
const STEP_UP_SPEC = `
const { expect, test } = require("@playwright/test");

test("step-up passes the guard and the rules, and the language reaches the mail", async ({ page }) => {
  await page.goto("/");
  await page.evaluate(async () => {
    await app.createTestUser(app.auth, { email: "eva@example.com", createdAt: new Date("2020-01-01") });
    await app.signInTestUser(app.auth, "eva@example.com");
    await app.httpsCallable(app.functions, "setLanguage")("de");
  });
  const start = (name) => page.evaluate((name) => void (window.outcome = app[name]("n").then(() => "done", (error) => error.code)), name);
  const outcome = () => page.evaluate(() => window.outcome);
  const signInAgain = async () => {
    await page.getByRole("dialog").getByLabel("Password").fill("password");
    await page.keyboard.press("Enter");
    await page.getByLabel("Code").fill(await page.evaluate(() => app.readSmsCode(app.auth)));
    await page.keyboard.press("Enter");
  };
  await start("readNote");
  expect(await outcome()).toBe("permission-denied");
  await start("deleteProject");
  await expect(page.getByRole("link", { name: "Set up two-step" })).toHaveAttribute("href", /mfaAccount/);
  await page.keyboard.press("Escape");
  expect(await outcome()).toBe("mfa/cancelled");

  require("node:child_process").execSync(
    "npx --no-install --prefix mfa-admin mfa-admin enroll eva@example.com +16505550103 --reason test",
  );
  await start("deleteNote");
  await page.getByRole("button", { name: "Sign in again" }).click();
  await signInAgain();
  expect(await outcome()).toBe("done");
  await start("readNote");
  expect(await outcome()).toBe("done");
  await start("deleteProject");
  expect(await outcome()).toBe("functions/permission-denied");

  await page.evaluate(() => app.signInTestUser(app.auth, "admin@example.com").then(() => 0));
  await start("deleteProject");
  expect(await outcome()).toBe("done");
  const account = await page.request.get(await page.evaluate(() => app.accountUrl));
  expect(await account.text()).toMatch(/id="logo"[^]*Our own title/);
});`;

/** The app's own function, trigger and rules work beside ours. */
const OWN_TEST = `
test("the app's own parts run", async () => {
  const { FUNCTIONS_EMULATOR_HOST: functions, FIRESTORE_EMULATOR_HOST: firestore, GCLOUD_PROJECT: project } = process.env;
  expect(await (await fetch(\`http://\${functions}/\${project}/us-central1/hello\`)).text()).toBe("hello");
  const documents = \`http://\${firestore}/v1/projects/\${project}/databases/(default)/documents\`;
  expect((await fetch(documents + "/secrets/a")).status).toBe(403);
  const headers = { authorization: "Bearer owner" };
  await fetch(documents + "/orders/a", { method: "PATCH", body: "{}", headers });
  while (!(await fetch(documents + "/receipts/a", { headers })).ok) await new Promise((done) => setTimeout(done, 100));
}, 60_000);`;

export const SAMPLE_APP: Record<string, string> = {
  ...examplesIn("your-app.md"),
  ...examplesIn("test-your-app.md"),
  "package.json": json({ name: "my-app", scripts: { test: "jest --roots test" } }),
  ".firebaserc": json({
    projects: { default: "my-app" },
    targets: { "my-app": { hosting: { web: ["my-app"] } } },
  }),
  "firebase.json": json({
    functions: { source: "functions" },
    // With two, firebase-tools alone loads no rules.
    firestore: [
      { database: "archive", rules: "firestore.rules" },
      { database: "(default)", rules: "firestore.rules" },
    ],
    hosting: { target: "web", public: "dist" },
    emulators: { hosting: { host: "127.0.0.1", port: 5057 }, ui: { enabled: false } },
  }),
  "firestore.rules": `rules_version = '2';
    service cloud.firestore { match /databases/{db}/documents/{any=**} { allow read: if false; } }`,
  "functions/package.json": json({ main: "index.js", engines: { node: "22" } }),
  "functions/index.js": `
    require("firebase-admin/app").initializeApp();
    const { getFirestore } = require("firebase-admin/firestore");
    exports.hello = require("firebase-functions/v2/https").onRequest((_, response) => response.send("hello"));
    exports.onOrder = require("firebase-functions/v2/firestore").onDocumentCreated("orders/{id}", ({ params }) =>
      getFirestore().doc("receipts/" + params.id).set({}));`,
  "test/own.test.js": OWN_TEST,
  "e2e/step-up.spec.js": STEP_UP_SPEC,
  "playwright.config.js": `module.exports = {
    testDir: "e2e", outputDir: "node_modules/.results", timeout: 120000, workers: 1, expect: { timeout: 30000 },
    use: { baseURL: "http://127.0.0.1:5057", launchOptions: {
      executablePath: process.env.CHROMIUM_PATH,
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    } },
  };`,
  "index.html": `<!doctype html><html lang="en"><title>My app</title>
    <form><label>Email <input name="email"></label><label>Password <input name="password"></label>
    <button>Sign in</button></form><p></p><script type="module" src="/src/main.js"></script>`,
  "src/main.js": `
    import { doc, getDocFromServer } from "firebase/firestore";
    import { httpsCallable } from "firebase/functions";
    import { createMfaAdminClient } from "mfa-admin-client";
    import * as testing from "mfa-admin-client/testing";
    import * as firebase from "./firebase.js";
    import { signIn } from "./sign-in.js";
    import * as stepUp from "./step-up.js";
    import "./theme.css";
    const readNote = (id) => getDocFromServer(doc(firebase.db, "notes", id));
    window.app = { ...testing, ...firebase, ...stepUp, readNote, httpsCallable, mfa: createMfaAdminClient(firebase.functions) };
    document.querySelector("form").onsubmit = async (event) => {
      event.preventDefault();
      const user = await signIn(event.target.email.value, event.target.password.value);
      document.querySelector("p").textContent = "Signed in as " + user.email;
    };`,
};
