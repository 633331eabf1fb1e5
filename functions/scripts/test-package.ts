// Installs the package outside the checkout, both ways, and uses it there on the emulators.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { deleteApp } from "firebase-admin/app";
import { getAuth } from "firebase-admin/auth";
import { httpsCallable } from "firebase/functions";
import { app } from "../src/platform/app.js";
import { assertStayedLocal, logPathOf, PROJECT, startTestSuite } from "./lib/emulators.js";
import { CLIENT_APP, HOST_APPS, type HostApp } from "./lib/host-apps.js";
import {
  FUNCTIONS,
  Problem,
  QUIET,
  ROOT,
  mustRun as run,
  runScript,
  scratchFolder,
} from "./lib/processes.js";
import { rehearse } from "./lib/rehearsal.js";
import { runJest } from "./lib/test-run.js";
import { WebApp } from "./lib/web.js";

function dependenciesOf(folder: string, kind = "dependencies"): Record<string, string> {
  const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as object;
  return Reflect.get(manifest, kind) as Record<string, string>;
}

/** What a deploy uploads must load with its production packages alone. */
async function checkStandalone(): Promise<void> {
  const shared = Object.entries(dependenciesOf(FUNCTIONS)).filter(
    ([name]) => !name.startsWith("firebase-"),
  );
  assert.deepEqual(dependenciesOf(ROOT), Object.fromEntries(shared));
  const folder = scratchFolder();
  for (const name of ["package.json", "package-lock.json", ".npmrc", "lib"]) {
    cpSync(join(FUNCTIONS, name), join(folder, name), { recursive: true });
  }
  await run(folder, "npm", "ci", "--omit=dev", ...QUIET);
  const load =
    'for (const path of [".", "./lib/coverage/export", "./lib/notify/deliver"]) require(path)';
  await run(folder, process.execPath, "-e", load);
}

async function install(spec: string, peers: string[]): Promise<string> {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), "{}");

  await run(folder, "npm", "install", spec, ...peers, ...QUIET);
  const shipped = readdirSync(join(folder, "node_modules/mfa-admin"), {
    recursive: true,
    encoding: "utf8",
  });
  assert.deepEqual(
    shipped.filter((path) => /^functions.(test|bench|scripts|src)/.test(path)),
    [],
  );
  for (const tool of ["jest", "firebase-tools", "typescript"]) {
    assert.ok(!existsSync(join(folder, "node_modules", tool)), `${tool} was installed`);
  }
  return folder;
}

async function useIn(folder: string, { type, env, source }: HostApp): Promise<void> {
  const manifest = {
    type,
    main: "index.js",
    engines: { node: "22" },
    dependencies: dependenciesOf(folder),
  };
  const files = {
    "package.json": JSON.stringify(manifest),
    ".env": env,
    "index.ts": source,
    "client.ts": CLIENT_APP,
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const tsc = [join(FUNCTIONS, "node_modules/typescript/bin/tsc"), "--strict", "--skipLibCheck"];
  await run(folder, process.execPath, ...tsc, "--module", "nodenext", "index.ts", "client.ts");
  await run(folder, process.execPath, "client.js");

  const logPath = logPathOf("package-emulators");
  const suite = await startTestSuite(logPath, folder);
  const email = "admin@example.com";
  const password = "test-password";
  await getAuth(app()).createUser({ email, password, emailVerified: true });
  await getAuth(app()).createUser({ uid: "ann", email: "ann@example.com", emailVerified: true });
  await run(folder, "node_modules/.bin/mfa-admin", "enroll", email, "+12125550100");
  await run(folder, "node_modules/.bin/mfa-admin", "grant", email);

  if (env.includes("MFA_CONSOLE")) {
    const page = await fetch(
      `http://${process.env.FUNCTIONS_EMULATOR_HOST}/${PROJECT}/us-central1/mfaConsole`,
    );
    assert.match(await page.text(), /Who needs help/);
  }

  const web = new WebApp("us-central1", null, { gateway: env.includes("MFA_NAMED_CALLABLES") });
  await web.signIn(email, password);
  assert.equal((await web.auth.currentUser?.getIdTokenResult())?.claims.mfaState, "enrolled");
  assert.equal((await httpsCallable(web.functions, "hello")()).data, "hello");
  const { added } = await web.mfa.enrollSecondFactor({ uid: "ann", phoneNumber: "+16505550001" });
  assert.equal(added.length, 1);
  const { reportId } = await web.mfa.runCoverageReport();
  const report = await web.mfa.waitForReport(reportId, {
    intervalMs: 200,
    signal: AbortSignal.timeout(120_000),
  });
  assert.equal(report.coverage, 1);
  assert.equal((await web.mfa.unenrollUser({ email: "ann@example.com" })).sessionsRevoked, true);
  const created = {
    email: "bob@example.com",
    emailVerified: true,
    enrolledFactors: [{ phoneNumber: "+16505550002" }],
  };
  assert.equal((await web.mfa.createMfaUser(created)).added.length, 1);

  assertStayedLocal(logPath);
  await Promise.all([web.close(), deleteApp(app()), suite.stop()]);
}

async function checkInstalls(tarball: string): Promise<void> {
  await checkStandalone();
  console.log("ok  functions/ loads by itself");
  const ranges = Object.entries(dependenciesOf(ROOT, "peerDependencies"));
  const lowest = ranges.map(([name, range]) => `${name}@${/\d+\.\d+\.\d+/.exec(range)?.[0]}`);
  const newest = ["firebase-admin@14", "firebase-functions@7", "firebase@13"];
  const ways: [name: string, spec: string, peers: string[]][] = [
    ["the tarball", tarball, lowest],
    ["the last commit's git URL", `git+${pathToFileURL(ROOT).href}`, newest],
  ];
  for (const [name, spec, peers] of ways) {
    const folder = await install(spec, peers);
    for (const host of HOST_APPS) {
      await useIn(folder, host);
      console.log(`ok  from ${name}, with ${peers.join(", ")}, as ${host.type}`);
    }
    await run(folder, "node_modules/.bin/mfa-admin", "init", "--files-only", "--project", PROJECT);
    assert.ok(readdirSync(join(folder, "mfa-admin")).some((file) => file.endsWith(".tgz")));
  }
}

const PARTS = ["app", "installs", "rehearsal"];

runScript(async () => {
  if (parseInt(process.versions.node) < 22) throw new Problem("firebase-admin 14 needs Node 22.");
  Object.assign(process.env, { METADATA_SERVER_DETECTION: "none" });
  const [part, ...rest] = process.argv.slice(2);
  if (part && !PARTS.includes(part)) throw new Problem(`The parts are: ${PARTS.join(", ")}.`);
  const packed = scratchFolder();
  await run(ROOT, "npm", "pack", "--pack-destination", packed, "--loglevel=error");
  const tarball = join(packed, readdirSync(packed)[0]);
  const parts = part ? [part] : PARTS;
  if (parts.includes("app")) {
    const code = await runJest(["test/package", "--verbose", ...rest], {
      PACKAGE_TARBALL: tarball,
    });
    if (code !== 0) throw new Problem("The sample app's tests failed.");
  }
  if (parts.includes("installs")) await checkInstalls(tarball);
  if (parts.includes("rehearsal")) await rehearse(tarball, rest);
});
