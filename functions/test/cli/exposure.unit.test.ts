// What git, a deploy and Hosting take from a directory in which people run our commands.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { writeAllowLists } from "../../src/cli/setup/allow-list.js";
import { upgradeEnvFiles } from "../../src/cli/setup/upgrade.js";
import { cli, scratch } from "../support/cli.js";

const { readdirRecursive } = createRequire(__filename)("firebase-tools/lib/fsAsync.js");
const EXPORT = join(__dirname, "../fixtures/exports/role-claim.json");

function createDirectory(files: Record<string, string | object>) {
  const directory = mkdtempSync(join(scratch, "directory-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(
      join(directory, name),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
  return directory;
}

describe("the allow-lists", () => {
  const ALLOWED = [
    ...[".env", ".env.staging", ".firebaserc", "package-lock.json", "mfa-admin-client.tgz"],
    ...["index.js", "hooks/support/reset.mjs", "art/logo.svg", "mfa-messages/pt-BR.json"],
  ];
  const PRIVATE = [
    ...[
      "users.json",
      "all.json",
      "coverage.html",
      "trail.csv",
      "smtp-url",
      "backup.tgz",
      "hooks/export.json",
    ],
    ...[".env.local", ".secret.local", ".first-admin.local", "node_modules/a/index.js"],
  ];

  test("give git and firebase-tools no export, report or secret", async () => {
    const directory = createDirectory({
      ...Object.fromEntries([...ALLOWED, ...PRIVATE].map((name) => [name, ""])),
      "firebase.json": { functions: [{ source: ".", ignore: ["node_modules", "*.log"] }] },
      ".gitignore": "node_modules/\n!.env\n!.env.*\n.env.local\n!*.tgz\n",
    });
    writeAllowLists(directory);
    const expected = [...ALLOWED, ".gitignore", "firebase.json"].sort();

    const git = (...args: string[]) =>
      execFileSync("git", args, { cwd: directory, encoding: "utf8", stdio: "pipe" });
    git("init");
    git("add", ".");
    expect(git("ls-files").trim().split("\n").sort()).toEqual(expected);

    const { ignore } = JSON.parse(readFileSync(join(directory, "firebase.json"), "utf8"))
      .functions[0];
    const uploaded = await readdirRecursive({ path: directory, ignoreStrings: ignore });
    expect(uploaded.map(({ name }: any) => relative(directory, name)).sort()).toEqual(expected);
  });

  test("keep what the user has allowed, and are not rewritten a second time", () => {
    const directory = createDirectory({
      "firebase.json": { functions: [{ ignore: ["!@(plans.json)"] }] },
      ".gitignore": "!plans.json\n",
    });
    const readBoth = () =>
      [".gitignore", "firebase.json"].map((name) => readFileSync(join(directory, name), "utf8"));
    writeAllowLists(directory);
    const written = readBoth();
    expect(written).toEqual([
      expect.stringMatching(/\n!plans.json\n$/),
      expect.stringContaining("!@(plans.json|"),
    ]);
    writeAllowLists(directory);
    expect(readBoth()).toEqual(written);
  });
});

describe("--out", () => {
  const report = (out: string) => cli(["report", "--from", EXPORT, "--out", out]);

  test("creates a file that only its owner can read", async () => {
    await report(join(scratch, "new.csv"));
    expect(statSync(join(scratch, "new.csv")).mode & 0o777).toBe(0o600);
  });

  test.each([
    [{ public: "." }, "mfa-admin/report.csv", 1],
    [{ public: ".", ignore: ["mfa-admin", "**/.*"] }, "mfa-admin/report.csv", 1],
    [[{ public: "other" }, { public: "web" }], "web/report.csv", 1],
    [{ public: ".", ignore: ["mfa-admin/**"] }, "mfa-admin/report.csv", 0],
    [{ public: "web" }, "report.csv", 0],
  ])("under the Hosting config %j, writing %s exits with %i", async (hosting, path, exitCode) => {
    const app = createDirectory({
      "firebase.json": { hosting },
      "mfa-admin/firebase.json": {},
      "web/index.html": "",
    });
    const { code, stderr } = await report(join(app, path));
    expect([code, stderr.includes("Hosting would publish")]).toEqual([exitCode, exitCode === 1]);
  });
});

test("an upgrade from 1.x replaces MFA_PROTECT, and keeps each protection and the database", () => {
  jest.spyOn(process.stderr, "write").mockReturnValue(true);
  const directory = createDirectory({
    ".env": "MFA_REGION=europe-west1\nMFA_PROTECT=true\nMFA_RECOVERY=true\n",
    ".env.staging": "MFA_STRICT=false\n",
    ".env.local": "MFA_NOTIFY=true\n",
  });
  upgradeEnvFiles(directory);
  expect(
    [".env", ".env.staging", ".env.local"].map((name) =>
      readFileSync(join(directory, name), "utf8"),
    ),
  ).toEqual([
    "MFA_REGION=europe-west1\nMFA_REQUIRE_REASON=true\nMFA_DATABASE_ID=(default)\nMFA_RECOVERY=true\n",
    "MFA_STRICT=false\nMFA_NEW_FACTOR_HOURS=24\n",
    "MFA_NOTIFY=true\n",
  ]);
});
