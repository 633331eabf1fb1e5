// An app's own page, with the examples of docs/your-app.md, a strict policy and hostile CSS.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { buildSync } from "esbuild";
import { scratch } from "./cli.js";
import { ACCOUNT } from "./console-tab.js";
import { examplesIn } from "./docs.js";

const AUTH = `http://${process.env.FIREBASE_AUTH_EMULATOR_HOST}`;
const CLIENT = join(__dirname, "../../lib/client-package");
const examples = examplesIn("your-app.md");

export function bundle(contents: string, external: string[] = []) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: scratch },
    alias: {
      "mfa-admin-client/sign-in": join(CLIENT, "sign-in.mjs"),
      "mfa-admin-client/testing": join(CLIENT, "testing.mjs"),
    },
    nodePaths: [join(__dirname, "../../node_modules")],
    ...{ bundle: true, splitting: true, minify: true, format: "esm", outdir: "out", write: false },
    external,
  });
  return new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
}

/** Serves the app for the enclosing `describe`. Returns a function that gives its URL. */
export function serveApp() {
  let files: Map<string, string>;
  const policy = `default-src 'none'; script-src 'self'; style-src 'self'; connect-src ${AUTH}; require-trusted-types-for 'script'`;
  const server = createServer(({ url = "" }, response) => {
    const { pathname, searchParams } = new URL(url, "http://x");
    const type = { js: "text/javascript", ss: "text/css" }[pathname.slice(-2)] ?? "text/html";
    response.writeHead(200, {
      "content-type": `${type}; charset=utf-8`,
      "content-security-policy": policy,
    });
    response.end(
      files.get(pathname.slice(1)) ??
        `<!doctype html><html lang="${searchParams.get("lang") ?? "en"}"><title>App</title><link rel="stylesheet" href="app.css">
        <script type="module" src="stdin.js"></script><main><h1>App</h1><a href="#go">Go</a></main>`,
    );
  });
  beforeAll(async () => {
    mkdirSync(join(scratch, "src"));
    const firebase = `import { initializeApp } from "firebase/app";
      import { connectAuthEmulator, initializeAuth, browserLocalPersistence } from "firebase/auth";
      export const auth = initializeAuth(initializeApp({ apiKey: "key", projectId: "demo-mfa-admin" }), { persistence: browserLocalPersistence });
      connectAuthEmulator(auth, "${AUTH}", { disableWarnings: true });
      export const accountUrl = "${ACCOUNT}";`;
    writeFileSync(join(scratch, "src/firebase.js"), firebase);
    for (const name of ["src/sign-in.js", "src/own-screens.js"])
      writeFileSync(join(scratch, name), examples[name]);
    files = bundle(`import * as sdk from "firebase/auth";
      import * as kit from "mfa-admin-client/sign-in";
      import * as testing from "mfa-admin-client/testing";
      import * as app from "./src/firebase.js";
      import { connectSignInForm, signIn } from "./src/sign-in.js";
      import { ui } from "./src/own-screens.js";
      Object.assign(window, { sdk, connectSignInForm, signIn, ui }, kit, testing, app);`);
    const hostile =
      "div, dialog, form, input, button, p, label { display: none !important; font-size: 80px !important }";
    files.set("app.css", `${examples["src/theme.css"]} ${hostile}`);
    await once(server.listen(0, "127.0.0.1"), "listening");
  });
  afterAll(() => void server.close());
  return () => `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}
