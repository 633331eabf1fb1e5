// Writes a folder that deploys mfa-admin beside an app, installs it, and goes on to its own `deploy`.
import { spawnSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { BUILD } from "../../platform/build.js";
import { SHIPPED_LANGUAGES } from "../../platform/settings/languages.js";
import { address, text } from "../../platform/settings/rules.js";
import { SETTINGS } from "../../platform/settings/settings.js";
import { findInstallation, listDeployed } from "../cloud/deployed.js";
import { Google } from "../cloud/google.js";
import { gcloud, npm } from "../cloud/tools.js";
import { defaultProject, findRoot, projectInUse } from "../project/deployment.js";
import { assertDirectoryNotPublished } from "../project/hosting.js";
import { FOLDER_NAME } from "../project/our-folder.js";
import { CliError, note, print, printJson } from "../terminal/io.js";
import { ask } from "../terminal/questions.js";
import { writeAllowLists } from "./allow-list.js";
import type { DeployOptions } from "./deploy.js";
import { findUploadWarnings } from "./exposure.js";
import { firstRunOf, isOurFolder, PACKAGE_ROOT, readJsonFile, rememberFirstRun } from "./folder.js";
import { CLIENT_TARBALL, packClient, packServer } from "./pack.js";
import { ADMIN_QUESTION, askSecret, checkedBy, PHONE_QUESTION } from "./questions.js";
import { filesFor, json, type Choices } from "./templates.js";
import { getInheritedValues, upgradeEnvFiles } from "./upgrade.js";

export interface InitOptions extends DeployOptions {
  region?: string;
  supportEmail?: string;
  filesOnly?: boolean;
  appAdminClaim?: string;
  appName?: string;
  languages?: string;
  appUrl?: string;
}

/** The versions that the deploy is rehearsed with. */
const TESTED = {
  "firebase-admin": "^13.10.0",
  "firebase-functions": "^7.4.1",
  "firebase-tools": "15.38.1",
};

interface Manifest {
  version?: string;
  files?: string[];
  scripts?: object;
  dependencies?: Record<string, string>;
  devDependencies?: object;
}

function assertUsable(folder: string): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory())
    throw new CliError(`${folder} is a file. Name another folder.`);
  const [found] = readdirSync(folder).filter((name) => name !== ".DS_Store");
  if (found !== undefined && !isOurFolder(folder))
    throw new CliError(
      `${folder} holds files of yours, such as ${found}. Name a new or empty folder.`,
    );
}

async function chooseProject(
  folder: string,
  { project, filesOnly, yes }: InitOptions,
): Promise<string> {
  const own = existsSync(join(folder, "firebase.json")) ? defaultProject(folder) : undefined;
  const app = findRoot(process.cwd()) ? process.cwd() : dirname(folder);
  const named = project && projectInUse(folder, projectInUse(app, project));
  if (own && named && own !== named)
    throw new CliError(`${folder} is for the project ${own}. Name another folder.`, 2);
  const ofApp = own ?? named ?? projectInUse(app, undefined);
  const suggestion =
    ofApp || filesOnly || !process.stdin.isTTY
      ? undefined
      : (await gcloud(["config", "get", "project"]).catch(() => "")).trim();
  const check = checkedBy(
    text("a project's id, such as my-app-1a2b3", /^[a-z][a-z0-9-]{2,28}[a-z0-9]$/),
  );
  return ask(
    { message: "Which Firebase project is it for?", flag: "--project", suggestion, check },
    ofApp,
    yes,
  );
}

async function chooseLook(
  options: InitOptions,
): Promise<Pick<Choices, "appName" | "languages" | "appUrl">> {
  const appName = {
    message:
      "What is your app called? Your users see this name on their page and in mail (empty for the project's id).",
    flag: "--app-name",
    byDefault: "",
    check: checkedBy(SETTINGS.MFA_APP_NAME),
  };
  const languages = {
    message: `Which languages do your users read? We have ${SHIPPED_LANGUAGES.join(",")}. The first is the fallback.`,
    flag: "--languages",
    byDefault: "en",
    check: checkedBy(SETTINGS.MFA_LANGUAGES),
  };
  const appUrl = {
    message: "What is your app's address? Your users' page leads back to it (empty for no link).",
    flag: "--app-url",
    byDefault: "",
    check: checkedBy(SETTINGS.MFA_APP_URL),
  };
  return {
    appName: (await ask(appName, options.appName, options.yes)) || undefined,
    languages: await ask(languages, options.languages, options.yes),
    appUrl: (await ask(appUrl, options.appUrl, options.yes)) || undefined,
  };
}

function askAppAdminClaim({ appAdminClaim, yes }: InitOptions): Promise<string> {
  const question = {
    message:
      "Which custom claim marks your app's own admins? The help desk can't reset them, and reports name those without a factor. Give a name such as admin, a rule such as role=owner|admin, or none.",
    flag: "--app-admin-claim",
    byDefault: "admin",
    check: checkedBy(SETTINGS.MFA_APP_ADMIN_CLAIM),
  };
  return ask(question, appAdminClaim, yes);
}

async function choose(projectId: string, options: InitOptions): Promise<Choices> {
  const deployed = options.filesOnly ? [] : await listDeployed(new Google(projectId));
  const installed = findInstallation(deployed);
  if (installed) {
    note("mfa-admin is deployed there already, so its settings are kept.");
    const look =
      (options.appName ?? options.languages ?? options.appUrl) ? await chooseLook(options) : {};
    const appAdminClaim = options.appAdminClaim && (await askAppAdminClaim(options));
    const inherited = getInheritedValues(installed);
    return { projectId, region: installed.region, inherited, appAdminClaim, ...look };
  }
  const byDefault = deployed[0]?.region ?? SETTINGS.MFA_REGION.byDefault;
  const question = {
    message: "In which region shall it run, and keep its data?",
    flag: "--region",
    byDefault,
    check: checkedBy(SETTINGS.MFA_REGION),
  };
  const region = await ask(question, options.region, options.yes);
  const appAdminClaim = await askAppAdminClaim(options);
  const look = await chooseLook(options);
  const smtpUrl = await askSecret("MFA_SMTP_URL", options.smtpUrlFile, {
    yes: options.yes || options.filesOnly,
  });
  if (!smtpUrl) return { projectId, region, appAdminClaim, ...look };
  process.env.MFA_SMTP_URL = smtpUrl;
  const sender = {
    message: "From which address is mail sent? Users write to it for help.",
    flag: "--support-email",
    byDefault: options.admin,
    check: checkedBy(address),
  };
  return {
    projectId,
    region,
    appAdminClaim,
    ...look,
    adminEmail: options.admin,
    supportEmail: await ask(sender, options.supportEmail, options.yes),
  };
}

/** In a folder of ours, this is the upgrade: the package and the indexes are replaced, and the user's files are not. */
async function write(folder: string, choices: Choices | undefined): Promise<void> {
  const save = (name: string, content: string): void =>
    writeFileSync(join(folder, name), `${content}\n`);
  const tarball = `mfa-admin-${readJsonFile<Manifest>(join(PACKAGE_ROOT, "package.json"))?.version}-${BUILD}.tgz`;
  const { "firebase-tools": tools, ...peers } = TESTED;
  const earlier = readJsonFile<Manifest>(join(folder, "package.json"));
  mkdirSync(folder, { recursive: true });
  // Before package.json is replaced, since that tells which release wrote the files.
  const isFromVersion1 = earlier?.dependencies?.["mfa-admin"]?.startsWith("file:mfa-admin-1.");
  if (isFromVersion1 && !choices) upgradeEnvFiles(folder);
  // Early, since it marks the folder as ours for a run that follows a killed one.
  save(
    "package.json",
    json({
      name: FOLDER_NAME,
      private: true,
      type: "commonjs",
      main: "index.js",
      engines: { node: "22" },
      ...earlier,
      scripts: { deploy: "mfa-admin deploy", dev: "mfa-admin dev", ...earlier?.scripts },
      dependencies: { ...earlier?.dependencies, ...peers, "mfa-admin": `file:${tarball}` },
      devDependencies: { ...earlier?.devDependencies, "firebase-tools": tools },
    }),
  );
  const isNewBuild = !existsSync(join(folder, tarball));
  if (isNewBuild || !existsSync(join(folder, CLIENT_TARBALL))) await packClient(folder);
  if (isNewBuild) await packServer(folder, tarball);
  for (const name of readdirSync(folder))
    if (/^mfa-admin-[\d.]+-\w{12}\.tgz$/.test(name) && name !== tarball) rmSync(join(folder, name));
  copyFileSync(
    join(PACKAGE_ROOT, "firestore.indexes.json"),
    join(folder, "firestore.indexes.json"),
  );
  const { ".env": dotenv, ...others } = choices ? filesFor(choices) : {};
  for (const [name, content] of Object.entries(others))
    if (!existsSync(join(folder, name))) save(name, content);
  writeAllowLists(folder);
  // Last, since it marks the folder as whole.
  if (dotenv) save(".env", dotenv);
}

export async function init(name: string, options: InitOptions): Promise<void> {
  const folder = resolve(name);
  assertUsable(folder);
  assertDirectoryNotPublished(folder);
  const projectId = await chooseProject(folder, options);
  const { admin, phone } = options;
  if (admin !== undefined) await ask(ADMIN_QUESTION, admin);
  if (phone !== undefined) await ask(PHONE_QUESTION, phone);
  const isWhole = existsSync(join(folder, ".env"));
  await write(folder, isWhole ? undefined : await choose(projectId, options));
  rememberFirstRun(folder, firstRunOf(folder, options));
  if (
    isWhole &&
    (options.appAdminClaim ?? options.appName ?? options.languages ?? options.appUrl)
  ) {
    note(
      "Warning: --app-admin-claim, --app-name, --languages and --app-url are for a new folder. Set MFA_APP_ADMIN_CLAIM, MFA_APP_NAME, MFA_LANGUAGES and MFA_APP_URL in .env.",
    );
  }
  const shown = relative(process.cwd(), folder) || ".";
  const done = isWhole
    ? `Brought ${shown} up to date, and kept its settings.`
    : `Wrote ${shown}, for the project ${projectId}.`;
  if (options.filesOnly) {
    for (const warning of findUploadWarnings(folder)) note(warning);
    if (options.json) return printJson({ folder, projectId });
    return print(
      done,
      "Read its .env. Then, in that folder, run: npm install && npm run deploy",
      "To try it on the emulators first, run `npm run dev` in place of `npm run deploy`.",
      `For the client and the test helpers, run in your app: npm install ./${shown}/${CLIENT_TARBALL}`,
    );
  }
  note(`${done} Installing its packages...`);
  await npm(folder, ["install", "--include=dev", "--no-audit", "--no-fund"], true);
  const flags = [
    ...(["yes", "json"] as const).flatMap((flag) => (options[flag] ? `--${flag}` : [])),
    ...(options.dryRun ? ["--dry-run"] : []),
    ...(options.smtpUrlFile ? ["--smtp-url-file", resolve(options.smtpUrlFile)] : []),
  ];
  // The folder's own copy, which has peers of the right versions.
  const entry = join(folder, "node_modules/mfa-admin/functions/lib/cli/main.js");
  process.exitCode =
    spawnSync(process.execPath, [entry, "deploy", "--project", projectId, ...flags], {
      cwd: folder,
      stdio: "inherit",
    }).status ?? 1;
}
