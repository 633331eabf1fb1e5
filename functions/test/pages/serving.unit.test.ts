import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { scratch } from "../support/cli.js";
import { servePages } from "../support/served-pages.js";

const addressOf = servePages();
const get = (path = "/", init?: RequestInit, page = "console") =>
  fetch(addressOf(page) + path, init);

test.each([
  ["console", 200],
  ["account", 100],
])(
  "the script of the %s is at most %i KiB gzipped, and the page loads no other",
  async (page, limit) => {
    const response = await get("/", undefined, page);
    expect(response.headers.get("content-encoding")).toBe("gzip");
    const html = await response.text();
    const script = /<script>(.*)<\/script>/s.exec(html)?.[1] as string;
    expect(gzipSync(script).length).toBeLessThanOrEqual(limit * 1024);
    expect(html.replace(script, "")).not.toMatch(/src=|https?:\/\//);
    expect(/unenrollUser|listAuditEntries|mfaHelpDesk/.test(html)).toBe(page === "console");
  },
);

test("both pages have the same policy, which lets App Check in only where it is set up", async () => {
  const policies = () =>
    Promise.all(
      ["console", "account"].map(async (page) =>
        (await get("/", undefined, page)).headers
          .get("content-security-policy")
          ?.replace(/sha256-\S+/g, ""),
      ),
    );
  const [usual, other] = await policies();
  Object.assign(process.env, { MFA_WEB_APP_ID: "1:1:web:a", MFA_RECAPTCHA_SITE_KEY: "key" });
  expect([other, ...(await policies())]).toEqual([
    usual,
    ...Array(2).fill(expect.stringContaining("content-firebaseappcheck")),
  ]);
});

test("the pages are served when a bundler has taken the package in", () => {
  const outfile = join(scratch, "bundled.cjs");
  buildSync({
    entryPoints: [join(__dirname, "../../lib/index.js")],
    outfile,
    bundle: true,
    platform: "node",
    external: ["firebase-admin", "firebase-functions"],
  });
  const code = `const app = require(require.resolve("express", { paths: [require.resolve("firebase-functions")] }))();
    const server = app.use(require(${JSON.stringify(outfile)}).mfaAccount).listen(0, "127.0.0.1", async () => {
      console.log((await (await fetch("http://127.0.0.1:" + server.address().port)).text()).includes("Lost your phone"));
      process.exit();
    });`;
  const env = {
    ...process.env,
    MFA_ACCOUNT_PAGE: "true",
    NODE_PATH: join(__dirname, "../../node_modules"),
  };
  expect(execFileSync(process.execPath, ["-e", code], { env, encoding: "utf8" })).toBe("true\n");
});

test("the policy forbids framing and inline scripts, and names Firebase's hosts only", async () => {
  const policy = (await get()).headers.get("content-security-policy") ?? "";
  expect(policy).toMatch(/^default-src 'none';.*; frame-ancestors 'none'$/);
  expect(policy).toContain("; style-src 'unsafe-inline';");
  expect(policy.replace("style-src 'unsafe-inline'", "")).not.toMatch(/unsafe|\*/);
  const project = process.env.GCLOUD_PROJECT;
  expect([...new Set(policy.match(/https?:[^ ;]+/g))].sort()).toEqual([
    "https://apis.google.com",
    `https://${project}.firebaseapp.com`,
    "https://identitytoolkit.googleapis.com",
    "https://recaptcha.google.com/recaptcha/",
    "https://securetoken.googleapis.com",
    `https://us-central1-${project}.cloudfunctions.net`,
    "https://www.google.com/recaptcha/",
    "https://www.gstatic.com/recaptcha/",
  ]);
});

test("outside the Functions emulator the page knows of no emulator, and so shows no SMS code", async () => {
  expect(process.env.FIREBASE_AUTH_EMULATOR_HOST).toBeDefined();
  expect(await (await get()).text()).toContain("&quot;emulators&quot;:null");
});

test("is the same at any path, keeps the app's name as text, and takes no POST", async () => {
  process.env.MFA_APP_NAME = '"><img src=x>';
  const html = await (await get("/admin/mfa/deep")).text();
  expect(html).toBe(await (await get()).text());
  expect(html).not.toContain("<img src=x>");
  expect((await get("/", { method: "POST" })).status).toBe(405);
});

test("says which setting is missing", async () => {
  delete process.env.MFA_WEB_API_KEY;
  const response = await get();
  expect(response.status).toBe(503);
  expect(await response.text()).toEqual(expect.stringContaining("MFA_WEB_API_KEY"));
});
