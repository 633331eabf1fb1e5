// Reads the project, shows what it would change, asks, and changes it.
import { appendFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { checkAppMessages } from "../../messages/own.js";
import { pageUrl } from "../../platform/settings/page-urls.js";
import { SECRETS, settings, type Settings } from "../../platform/settings/settings.js";
import { describeUpgradeSteps } from "../../platform/settings/upgrade.js";
import { findPageSettings } from "../cloud/auth-config.js";
import {
  findGateway,
  findInstallation,
  listDeployed,
  planCallers,
  planSchedule,
} from "../cloud/deployed.js";
import { Google, isRedirected } from "../cloud/google.js";
import { asTyped, stepOf, type Step } from "../cloud/step.js";
import { firebase, ToolFailed } from "../cloud/tools.js";
import { diagnose, showCheck } from "../doctor/command.js";
import { connect, isEmulated } from "../project/connect.js";
import { defaultProject, ownEnvFile, readDeployment } from "../project/deployment.js";
import { assertDirectoryNotPublished } from "../project/hosting.js";
import { changesRules } from "../rules/text.js";
import { CliError, confirm, note, print, printJson } from "../terminal/io.js";
import { writeAllowLists } from "./allow-list.js";
import { findUploadWarnings } from "./exposure.js";
import { firstRunOf, forgetFirstRun, isOurFolder, readWanted, rememberFirstRun } from "./folder.js";
import { findAppAdminLockOuts } from "./lock-outs.js";
import { assertWrittenFor, buildRoleWarning, findObstacles } from "./obstacles.js";
import { askSecret, givenSecret, type FirstRun, type Kind } from "./questions.js";
import { type Planner, type Site } from "./site.js";
import { planAccount, planApis, planRoles } from "./steps/access.js";
import { planDomains, planFactors, planRegistering, planUnregistering } from "./steps/auth.js";
import { planDatabase, planIndexes } from "./steps/data.js";
import { APP_MUST_ASK, planFirstAdmin, planFirstReport } from "./steps/first-use.js";
import { planFunctions, planLeftovers } from "./steps/functions.js";
import { dueSecrets, planSecrets, secretsOf } from "./steps/secrets.js";
import { parseDeployedPolicy } from "./upgrade.js";

export interface DeployOptions extends FirstRun {
  redeploy?: boolean;
  project?: string;
  smtpUrlFile?: string;
  dryRun?: boolean;
  yes?: boolean;
  json?: boolean;
}

const PLANNERS: Planner[] = [
  planApis,
  planAccount,
  planRoles,
  planDatabase,
  planFactors,
  planDomains,
  planSecrets,
  planIndexes,
  planUnregistering,
  planFunctions,
  planCallers,
  planSchedule,
  planRegistering,
  planLeftovers,
];

/** Takes the settings from the folder's files alone, as `firebase deploy` does. */
function adopt(values: Record<string, string>): void {
  for (const name of Object.keys(process.env))
    if (name.startsWith("MFA_") && !SECRETS.some((secret) => secret === name))
      delete process.env[name];
  Object.assign(process.env, values);
}

/** Writes down what had to be found out, for this project alone if the folder's default is another. */
function planSettings(folder: string, projectId: string, found: [string, string][]): Step | null {
  const isDefault = defaultProject(folder) === projectId;
  const file =
    ownEnvFile(folder, projectId) ?? join(folder, isDefault ? ".env" : `.env.${projectId}`);
  const lines = found.map(([name, value]) => `${name}=${value}`);
  const text = `\n# What the pages need, as found in the project.\n${lines.join("\n")}\n`;
  const says = `Add to ${basename(file)} what the pages need: ${lines.join(", ")}.`;
  return stepOf("settings", says, [
    lines.length > 0 && { shown: [], run: () => appendFile(file, text) },
  ]);
}

/** A kind that was switched off since the first deploy, such as after toll fraud, stays off. */
async function kindsToSwitchOn(google: Google, named: Kind[] | undefined): Promise<Kind[]> {
  if (named) return named;
  return findInstallation(await listDeployed(google)) ? [] : ["sms", "totp"];
}

/** Gives the site, and the step that writes down what had to be found out about it. */
async function openSite(folder: string, options: DeployOptions): Promise<[Site, Step | null]> {
  if (!isOurFolder(folder))
    throw new CliError("Run this in the folder that `mfa-admin init` wrote.", 2);
  if (isEmulated() && !isRedirected())
    throw new CliError("This deploys to a real project. Unset the *_EMULATOR_HOST variables.", 2);
  assertDirectoryNotPublished(folder);
  const { projectId, values } = readDeployment(folder, options.project, false);
  if (!projectId) throw new CliError("Name the project with --project.", 2);
  assertWrittenFor(folder, projectId);
  const leaked = SECRETS.find((name) => name in values);
  if (leaked)
    throw new CliError(`${leaked} is a secret. Take it out of .env: this command asks for it.`);
  adopt(values);
  process.env.GCLOUD_PROJECT = projectId;
  const google = new Google(projectId);
  if (!(await google.find("cloudresourcemanager", `v1/projects/${projectId}`)))
    throw new CliError(`There is no project ${projectId}.`);
  const lacksKey =
    (settings().MFA_CONSOLE || settings().MFA_ACCOUNT_PAGE) && !values.MFA_WEB_API_KEY;
  const found = Object.entries(lacksKey ? await findPageSettings(google) : {}).filter(
    ([name]) => !values[name],
  );
  const all = { ...values, ...Object.fromEntries(found) };
  adopt(all);
  const wanted = await readWanted(folder, all);
  const secrets: Site["secrets"] = {};
  for (const name of secretsOf(wanted)) {
    if (givenSecret(name, options.smtpUrlFile) === undefined) continue;
    secrets[name] = await askSecret(name, options.smtpUrlFile);
  }
  const factors = await kindsToSwitchOn(google, firstRunOf(folder, options).factors);
  const site = { google, folder, wanted, factors, secrets, redeploys: options.redeploy ?? false };
  return [site, planSettings(folder, projectId, found)];
}

function showPlan(projectId: string, steps: Step[], obstacles: string[], json: boolean): void {
  const plan = steps.map(({ id, says, actions }) => ({
    id,
    says,
    commands: actions.map(({ shown }) => shown).filter(({ length }) => length > 0),
  }));
  if (json) return printJson({ projectId, obstacles, steps: plan });
  if (obstacles.length > 0)
    return print(`Before ${projectId} can be set up:`, ...obstacles.map((text) => `- ${text}`));
  if (plan.length === 0) return print(`There is nothing to change in ${projectId}.`);
  print(`The plan for ${projectId}. It removes nothing of your app's.`);
  for (const [at, { says, commands }] of plan.entries())
    print("", `${at + 1}. ${says}`, ...commands.map((words) => `     ${asTyped(words)}`));
  print("");
}

async function assertFirebaseSignedIn({ folder, google }: Site): Promise<void> {
  await firebase(folder, ["apps:list", "--project", google.projectId], {}).catch(
    (error: unknown) => {
      if (!(error instanceof ToolFailed)) throw error;
      // It falls back on gcloud's credentials, and then does not say that they are the cause.
      throw new CliError(
        `firebase-tools can't read the project, and is probably signed out. Run: npx firebase login  (${error.message})`,
      );
    },
  );
}

async function carryOut(step: Step | null): Promise<void> {
  if (!step) return;
  note(`> ${step.says.split(/(?<=\.) /)[0]}`);
  for (const action of step.actions) await action.run();
}

async function carryOutPlan(
  site: Site,
  settingsStep: Step | null,
  options: DeployOptions,
): Promise<void> {
  await assertFirebaseSignedIn(site);
  for (const name of await dueSecrets(site)) {
    site.secrets[name] ??= await askSecret(name, options.smtpUrlFile);
  }
  if (!options.yes) await confirm(`Make these changes to ${site.google.projectId}?`);
  await carryOut(settingsStep);
  for (const planner of PLANNERS) {
    // Each step is planned afresh, so it overwrites nothing that was changed while the plan was read.
    const step = await planner(site);
    const [late] = step ? await findObstacles(site) : [];
    if (late) throw new CliError(late);
    // Who builds the functions is known only once an earlier step has switched Cloud Build on.
    const aboutBuild = step && planner === planFunctions && (await buildRoleWarning(site.google));
    if (aboutBuild) note(aboutBuild);
    await carryOut(step);
  }
}

/** The app's security rules are the app's to deploy, so it has to be told when they are out of date. */
function rulesNotice(deployed: Settings | undefined): string | undefined {
  if (!deployed || !changesRules(deployed, settings())) return undefined;
  return "These settings change meetsMfaPolicy(). If your app's security rules use it, paste in the output of `npx --no-install mfa-admin rules`, and deploy those rules.";
}

function lastWords(waitingAdmin: string | undefined): string[] {
  const { MFA_CONSOLE, MFA_ACCOUNT_PAGE } = settings();
  return [
    "",
    MFA_CONSOLE && `The console:          ${pageUrl("console")}`,
    MFA_ACCOUNT_PAGE && `Your users' own page: ${pageUrl("account")}`,
    "",
    waitingAdmin !== undefined &&
      `${waitingAdmin} is no admin yet. Have them add an authenticator app on their own page, and run this again.`,
    APP_MUST_ASK,
    "Now try it all with a throw-away user. In this folder, run: npx --no-install mfa-admin selftest",
  ].filter((line) => line !== false);
}

export async function deploy(folder: string, options: DeployOptions): Promise<void> {
  const [site, settingsStep] = await openSite(folder, options);
  for (const warning of findUploadWarnings(folder)) note(warning);
  for (const warning of checkAppMessages()) note(`Warning: ${warning}`);
  const { projectId } = site.google;
  const json = options.json ?? false;
  const upgradeSteps = describeUpgradeSteps(site.wanted.values);
  if (upgradeSteps) note(`Warning: ${upgradeSteps}`);
  const assertNoObstacles = (obstacles: string[]): void => {
    if (obstacles.length === 0) return;
    showPlan(projectId, [], obstacles, json);
    throw new CliError("Nothing was changed.");
  };
  assertNoObstacles(await findObstacles(site));
  await connect(projectId);
  const gateway = findGateway(await listDeployed(site.google));
  const deployed = gateway && parseDeployedPolicy(gateway);
  const lockOuts = deployed && (await findAppAdminLockOuts(deployed));
  if (lockOuts) assertNoObstacles([lockOuts]);
  const { step: adminStep, waiting } = await planFirstAdmin(site, firstRunOf(folder, options));
  const planned = await Promise.all([...PLANNERS, planFirstReport].map((planner) => planner(site)));
  const steps = [settingsStep, ...planned.toSpliced(-1, 0, adminStep)].filter(
    (step) => step !== null,
  );
  showPlan(projectId, steps, [], json);
  const aboutRules = rulesNotice(deployed);
  if (aboutRules) note(aboutRules);
  if (options.dryRun) return;

  writeAllowLists(folder);
  if (steps.length > 0) await carryOutPlan(site, settingsStep, options);
  await carryOut(adminStep);
  if (waiting) rememberFirstRun(folder, { admin: waiting });
  else forgetFirstRun(folder);
  await carryOut(await planFirstReport(site));

  const say = json ? note : print;
  say("");
  const checks = await diagnose(projectId, (check) => say(showCheck(check)), site.google);
  if (checks.some(({ status }) => status === "fail")) process.exitCode = 1;
  for (const line of lastWords(waiting)) say(line);
  if (aboutRules) say(aboutRules);
}
