import { isDeepStrictEqual } from "node:util";
import { BUILD_LABEL, LOCK_LABEL } from "../../../platform/build.js";
import { settings } from "../../../platform/settings/settings.js";
import { findJob, IF_RESTRICTED, listDeployed, type Deployed } from "../../cloud/deployed.js";
import { stepOf, type Action } from "../../cloud/step.js";
import { ToolFailed } from "../../cloud/tools.js";
import { CliError, note } from "../../terminal/io.js";
import { CODEBASE, type Endpoint } from "../folder.js";
import { byFirebase, type Planner, type Site } from "../site.js";
import { buildRoleAdvice } from "./access.js";
import { dueSecrets, findVersion } from "./secrets.js";

function heldAs(id: string, deployed: Deployed[]): Deployed | undefined {
  return deployed.find((one) => one.id === id && one.region === settings().MFA_REGION);
}

/** A function keeps the version of a secret that it was deployed with. */
async function hasOldSecret(site: Site, endpoint: Endpoint, held: Deployed): Promise<boolean> {
  const pinned = held.serviceConfig?.secretEnvironmentVariables ?? [];
  for (const { key } of endpoint.secretEnvironmentVariables ?? []) {
    if ((await dueSecrets(site)).includes(key)) return true;
    const version = pinned.find((one) => one.key === key)?.version;
    if (version !== (await findVersion(site.google, key))) return true;
  }
  return false;
}

/** Whether a function is missing, out of date, or was left without its job or queue. */
async function isBehind(site: Site, id: string, held: Deployed | undefined): Promise<boolean> {
  const { google, wanted } = site;
  const endpoint = wanted.functions[id] as Endpoint;
  if (held?.state !== "ACTIVE" || !isDeepStrictEqual(held.values, wanted.values)) return true;
  const labels = [BUILD_LABEL, LOCK_LABEL];
  if (labels.some((label) => held.labels?.[label] !== endpoint.labels?.[label])) return true;
  if (await hasOldSecret(site, endpoint, held)) return true;
  if (endpoint.scheduleTrigger) {
    const { schedule, timeZone } = endpoint.scheduleTrigger;
    const job = await findJob(google, id, held.region);
    return job?.schedule !== schedule || job.timeZone !== timeZone;
  }
  if (!endpoint.taskQueueTrigger) return false;
  const queue = `v2/projects/${google.projectId}/locations/${held.region}/queues/${id}`;
  return !(await google.find("cloudtasks", queue));
}

async function behind(site: Site, deployed: Deployed[]): Promise<string[]> {
  const ids = Object.keys(site.wanted.functions);
  const found = await Promise.all(ids.map((id) => isBehind(site, id, heldAs(id, deployed))));
  return ids.filter((_, at) => found[at]);
}

async function adviceOn(failure: ToolFailed | null, site: Site): Promise<string> {
  if (!failure) return "See what firebase-tools says above.";
  if (/maxScale|max instances/i.test(failure.output)) {
    return "The project's quota wants a lower MFA_MAX_INSTANCES in .env.";
  }
  if (/build service account/i.test(failure.output))
    return `${await buildRoleAdvice(site.google)} `;
  return `${failure.message} Fix that.`;
}

/**
 * firebase-tools also fails over what the next steps fix, or for want of a policy on old build
 * images, which is the app's to set. So it is the project that says whether this worked.
 */
async function deployAndCheck(site: Site, deploy: Action, due: string[]): Promise<void> {
  const before = await listDeployed(site.google);
  let failure: ToolFailed | null = null;
  try {
    await deploy.run();
  } catch (error) {
    if (!(error instanceof ToolFailed)) throw error;
    failure = error;
  }
  const after = await listDeployed(site.google);
  const stale = await behind({ ...site, secrets: {} }, after);
  const isUntouched = (id: string): boolean =>
    heldAs(id, after)?.updateTime === heldAs(id, before)?.updateTime;
  const left = due.filter((id) => stale.includes(id) || (site.redeploys && isUntouched(id)));
  if (left.length > 0) {
    const advice = await adviceOn(failure, site);
    throw new CliError(`${left.join(", ")} could not be deployed. ${advice} Then run this again.`);
  }
  if (failure)
    note("  The functions are deployed. A cleanup policy for old images is yours to set.");
}

export const planFunctions: Planner = async (site) => {
  const { google, wanted } = site;
  const deployed = await listDeployed(google);
  const due = site.redeploys ? Object.keys(wanted.functions) : await behind(site, deployed);
  if (due.length === 0) return null;
  const warmed = due.filter(
    (id) =>
      (wanted.functions[id]?.minInstances ?? 0) >
      (deployed.find((one) => one.id === id)?.serviceConfig?.minInstanceCount ?? 0),
  );
  // Named, they are deployed even where firebase-tools takes them for unchanged, and nothing is deleted.
  const only = due.map((id) => `functions:${CODEBASE}:${id}`).join();
  const deploy = byFirebase(
    site,
    "deploy",
    "--only",
    only,
    ...(warmed.length > 0 ? ["--force"] : []),
  );
  const run = (): Promise<void> => deployAndCheck(site, deploy, due);
  const says = [
    `Deploy ${due.join(", ")} to ${settings().MFA_REGION}, with their schedule and queues.`,
    due.includes("mfaBeforeSignIn") && "Auth will call mfaBeforeSignIn at every sign-in.",
    warmed.length > 0 &&
      `Warm instances of ${warmed.join(", ")} are billed. To allow them takes --force, with which firebase-tools also has build images deleted after a day, if no policy is set.`,
    IF_RESTRICTED,
  ];
  return stepOf("functions", says.filter(Boolean).join(" "), [{ shown: deploy.shown, run }]);
};

export const planLeftovers: Planner = async (site) => {
  const ids = (await listDeployed(site.google))
    .filter(({ id, codebase }) => codebase === CODEBASE && !site.wanted.functions[id])
    .map(({ id }) => id);
  return stepOf(
    "leftovers",
    `Delete our own ${ids.join(", ")}, which these settings no longer deploy.`,
    [
      ids.length > 0 &&
        byFirebase(site, "functions:delete", ...ids, "--region", settings().MFA_REGION, "--force"),
    ],
  );
};
