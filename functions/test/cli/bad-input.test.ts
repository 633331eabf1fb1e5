// Each bad file, flag or answer is refused with its cause.
import { join } from "node:path";
import { z } from "zod";
import { readImport } from "../support/import-file.js";
import { connect } from "../../src/cli/project/connect.js";
import { parseDotenv } from "../../src/cli/project/dotenv.js";
import { readJson } from "../../src/cli/project/files.js";
import { findDeployment } from "../../src/cli/project/our-folder.js";
import { readAuthExport } from "../../src/cli/report/auth-export.js";
import { report } from "../../src/cli/report/command.js";
import { deploy } from "../../src/cli/setup/deploy.js";
import { isOurFolder, readWanted } from "../../src/cli/setup/folder.js";
import { init } from "../../src/cli/setup/init.js";
import { show } from "../../src/cli/terminal/output.js";
import { recoveryCode } from "../../src/cli/users/break-glass.js";
import { smtpUrlProblem } from "../../src/platform/settings/smtp-url.js";
import { checkAppMessages } from "../../src/messages/own.js";
import { fileWith, scratch, spawnCli } from "../support/cli.js";
import { inFolderWith } from "../support/made-up-language.js";

const table = (text: string) => readImport(fileWith("table.csv", text));
const exported = (content: string | Buffer) =>
  readAuthExport(fileWith("users.json", content), jest.fn(), jest.fn());
const projectFile = (text: string) =>
  readJson(fileWith("project.json", text), z.object({ source: z.string() }));
const ourFolder = () => inFolderWith({ "package.json": { name: "mfa-admin-deployment" } });

function deployWithoutProject() {
  delete process.env.FIREBASE_AUTH_EMULATOR_HOST;
  delete process.env.FIRESTORE_EMULATOR_HOST;
  return deploy(ourFolder(), {});
}

test.each<[string | RegExp, () => unknown]>([
  ["There is no file", () => readImport(join(scratch, "missing.csv"))],
  ["is a folder. Name a file", () => readImport(scratch)],
  ["is not a text file", () => table("uid,phone\n\0")],
  ["larger than the limit of 64 MiB", () => readImport("/dev/zero")],
  ["limit of 200000 rows", () => table(`uid,phone\n${"a,1\n".repeat(200_001)}`)],
  ["not valid UTF-8", () => exported(Buffer.from('{"users":[{"localId":"é"}]}', "latin1"))],
  [
    "customAttributes: not valid JSON",
    () => exported('{"users":[{"localId":"a","customAttributes":"{"}]}'),
  ],
  ["Drop --json or --format", () => report("p", { json: true, format: "csv" })],
  ["shows no format", () => report("p", { out: "report.txt" })],
  ["There is no folder", () => report("p", { out: join(scratch, "missing/report.csv") })],
  ["is a folder. Name a file", () => report("p", { out: scratch, format: "csv" })],
  ["line 1: a # begins a comment", () => parseDotenv("MFA_ACCENT_COLOR=#0f766e", ".env")],
  ["is a folder, and must be a file", () => readJson(scratch, z.object({}))],
  ["the file is empty", () => projectFile("\n")],
  ["Line 2: source has the wrong form", () => projectFile('{\n"source": 1\n}')],
  ["must be an object", () => (inFolderWith({ "mfa-messages/de.json": [] }), checkAppMessages())],
  ["package.json is not valid JSON", () => isOurFolder(inFolderWith({ "package.json": "{" }))],
  [/don't load.*Cannot find module/, () => readWanted(ourFolder(), {})],
  ["is a file. Name another folder", () => init(fileWith("taken", ""), {})],
  ["Unset the *_EMULATOR_HOST", () => deploy(ourFolder(), {})],
  ["Name the project with --project", deployWithoutProject],
  ["Name the project with --project", () => connect(undefined)],
  ["set MFA_RECOVERY=true", () => recoveryCode("ann", { reason: "x" })],
])("%s", async (cause, act) => {
  await expect(Promise.resolve().then(act)).rejects.toThrow(cause);
});

test("a stray % in an SMTP password is named", () => {
  expect(smtpUrlProblem("smtps://user:100%sure@smtp.example.com")).toContain("It has a %");
});

test("a folder that can't be listed holds no settings", () => {
  expect(findDeployment(join(scratch, "missing"), "p", false).values).toEqual({});
});

test("a result that breaks off is an error", async () => {
  async function* pieces() {
    yield "";
    await Promise.reject(new Error("The rows have expired."));
  }
  await expect(show(pieces())).rejects.toThrow("The rows have expired.");
});

test("credentials that can't be read give the way to sign in", async () => {
  const home = inFolderWith({ "key.json": {} });
  const env = {
    HOME: home,
    METADATA_SERVER_DETECTION: "none",
    GOOGLE_APPLICATION_CREDENTIALS: join(home, "key.json"),
  };
  const { code, stderr } = await spawnCli(["get", "ann", "--project", "my-app"], env, home);
  expect(code).toBe(1);
  expect(stderr).toEqual(expect.stringContaining("application-default login"));
});
