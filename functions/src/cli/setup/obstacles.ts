// Finds the obstacles that stop a deploy, because only the operator can resolve them.
import { join } from "node:path";
import { pageUrl } from "../../platform/settings/page-urls.js";
import { settings } from "../../platform/settings/settings.js";
import { OUR_SIGN_IN, readAuthConfig, signInUrlOf, tryWebKey } from "../cloud/auth-config.js";
import { findInstallation, listDeployed } from "../cloud/deployed.js";
import { GoogleRefused, type Google } from "../cloud/google.js";
import { defaultProject, ownEnvFile, readDatabases, readFolder } from "../project/deployment.js";
import { parseDotenv } from "../project/dotenv.js";
import { readText } from "../project/files.js";
import { CliError } from "../terminal/io.js";
import { CODEBASE } from "./folder.js";
import { type Site } from "./site.js";
import { buildRoleAdvice, lacksBuildRole } from "./steps/access.js";

/** Each of these is right for one project only. */
const OF_ONE_PROJECT = [
  "MFA_SERVICE_ACCOUNT",
  "MFA_WEB_API_KEY",
  "MFA_AUTH_DOMAIN",
  "MFA_WEB_APP_ID",
  "MFA_RECAPTCHA_SITE_KEY",
  "MFA_CONSOLE_URL",
  "MFA_ACCOUNT_URL",
  "MFA_ENROLL_URL",
  "MFA_APP_URL",
];

/** `.env` is written for the folder's default project. Any other must replace what is that one's own. */
export function assertWrittenFor(folder: string, projectId: string): void {
  const own = defaultProject(folder);
  if (own === undefined || own === projectId) return;
  const file = ownEnvFile(folder, projectId) ?? join(folder, `.env.${projectId}`);
  const replaced = parseDotenv(readText(file) ?? "", file);
  const shared = readFolder(folder, [], false);
  const lines = OF_ONE_PROJECT.filter((name) => shared[name] && !(name in replaced)).map((name) =>
    name === "MFA_SERVICE_ACCOUNT"
      ? `${name}=mfa-admin@${projectId}.iam.gserviceaccount.com`
      : `${name}=`,
  );
  if (lines.length === 0) return;
  throw new CliError(
    `This folder's settings were written for ${own}. For ${projectId}, give it a folder of its own with \`init\`, or put these lines into ${file}: ${lines.join("  ")}`,
  );
}

/** A key that was copied from another project signs people in to that one. */
async function ofWebKey(google: Google): Promise<string | false> {
  const key = settings().MFA_WEB_API_KEY;
  const page = pageUrl("account") ?? pageUrl("console");
  if (!key || !page) return false;
  // `doctor` tells of a key that is refused.
  const answer = await tryWebKey(key, page).catch(() => null);
  if (!answer || "refusal" in answer || typeof answer.project !== "string") return false;
  const path = `v1/projects/${google.projectId}`;
  const project = await google.find<{ projectNumber?: string }>("cloudresourcemanager", path);
  return (
    ![project?.projectNumber, google.projectId].includes(answer.project) &&
    "MFA_WEB_API_KEY is another project's. Empty it, MFA_AUTH_DOMAIN and MFA_WEB_APP_ID, and this finds the right ones."
  );
}

/**
 * The role may be inherited from a folder, which the project's own policy doesn't show. So this is a
 * warning, and there is none once our functions have been built.
 */
export async function buildRoleWarning(google: Google): Promise<string | undefined> {
  if (findInstallation(await listDeployed(google))?.state === "ACTIVE") return undefined;
  if (!(await lacksBuildRole(google))) return undefined;
  return `Warning: the build may fail, unless its role is inherited. ${await buildRoleAdvice(google)}`;
}

async function ofBilling(google: Google): Promise<(string | false)[]> {
  const project = `https://console.firebase.google.com/project/${google.projectId}`;
  const [billing, { subtype }] = await Promise.all([
    // Not everyone who may deploy may see this. Then Google refuses by itself.
    google
      .find<{ billingEnabled?: boolean }>(
        "cloudbilling",
        `v1/projects/${google.projectId}/billingInfo`,
      )
      .catch(() => undefined),
    readAuthConfig(google),
  ]);
  return [
    billing !== undefined &&
      !billing.billingEnabled &&
      `Cloud Functions need the Blaze plan. That changes your bill, so it is yours to choose: ${project}/usage/details`,
    subtype !== "IDENTITY_PLATFORM" &&
      `Second factors need Firebase Authentication with Identity Platform. The upgrade changes how users are billed, so it is yours to choose: ${project}/authentication/settings`,
  ];
}

async function ofRegion(google: Google): Promise<string | false> {
  const region = settings().MFA_REGION;
  const location = `projects/${google.projectId}/locations/${region}`;
  const isAbsent = (error: unknown): boolean =>
    error instanceof GoogleRefused && [400, 404].includes(error.status);
  const lacks = await Promise.all([
    google.send("cloudtasks", "GET", `v2/${location}`).then(() => false, isAbsent),
    google.send("cloudscheduler", "GET", `v1/${location}`).then(() => false, isAbsent),
  ]);
  return (
    lacks.includes(true) &&
    `${region} does not offer both Cloud Tasks and Cloud Scheduler. Choose another MFA_REGION in .env.`
  );
}

async function ofFunctions({ google, wanted }: Site): Promise<(string | false)[]> {
  const [deployed, config] = await Promise.all([listDeployed(google), readAuthConfig(google)]);
  const { MFA_REGION, MFA_DATABASE_ID } = settings();
  const installed = findInstallation(deployed);
  if (installed && installed.codebase !== CODEBASE) {
    return [
      `mfa-admin is deployed already, inside your codebase "${installed.codebase}". Upgrade it there. Or, to move it here, copy its MFA_ settings into .env, take \`export * from "mfa-admin"\` out, and deploy that codebase first.`,
    ];
  }
  // Cloud Run names a function's service in lower case.
  const names = Object.keys(wanted.functions).map((id) => id.toLowerCase());
  const taken = deployed.filter(
    ({ id, region, codebase }) =>
      codebase !== CODEBASE && region === MFA_REGION && names.includes(id.toLowerCase()),
  );
  const signIn = signInUrlOf(config);
  const database = installed?.values.MFA_DATABASE_ID || "(default)";
  return [
    taken.length > 0 &&
      `Your app has a function named ${taken.map(({ id }) => id).join(", ")}, which ours would take over. Rename yours, or choose another MFA_REGION in .env.`,
    "mfaBeforeSignIn" in wanted.functions &&
      signIn !== "" &&
      !OUR_SIGN_IN.test(signIn) &&
      `Auth calls your own sign-in function (${signIn}), which ours would displace. Set MFA_SIGN_IN_FUNCTION=false in .env, and call checkSignIn from yours: see docs/enforcement.md.`,
    installed !== undefined &&
      installed.region !== MFA_REGION &&
      `mfa-admin runs in ${installed.region}, where your clients and its queues find it. Set MFA_REGION=${installed.region} in .env.`,
    installed !== undefined &&
      database !== MFA_DATABASE_ID &&
      `The audit trail, codes and exemptions are in the database ${database}, and would be left behind. Name that one in .env (MFA_DATABASE_ID) and in firebase.json.`,
  ];
}

export async function findObstacles(site: Site): Promise<string[]> {
  const { MFA_SERVICE_ACCOUNT, MFA_DATABASE_ID } = settings();
  const own = `@${site.google.projectId}.iam.gserviceaccount.com`;
  const found = await Promise.all([
    ofBilling(site.google),
    ofRegion(site.google),
    ofFunctions(site),
    ofWebKey(site.google),
  ]);
  return [
    ...found.flat(),
    !MFA_SERVICE_ACCOUNT?.endsWith(own) &&
      `The functions need an account of their own in this project. Set MFA_SERVICE_ACCOUNT=mfa-admin${own} in .env.`,
    readDatabases(site.folder).join() !== MFA_DATABASE_ID &&
      `${join(site.folder, "firebase.json")} must list the database ${MFA_DATABASE_ID} (MFA_DATABASE_ID), and no other.`,
  ].filter((obstacle) => obstacle !== false);
}
