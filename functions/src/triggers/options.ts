import { existsSync, readFileSync } from "node:fs";
import { RESET_VALUE, type GlobalOptions } from "firebase-functions/v2/options";
import type { TaskQueueOptions } from "firebase-functions/v2/tasks";
import { BUILD, BUILD_LABEL, LOCK_LABEL, VERSION, VERSION_LABEL } from "../platform/build.js";
import { digest } from "../platform/keys.js";
import { log } from "../platform/log.js";
import { readLogo } from "../platform/settings/logo.js";
import { settings, unknownSettings } from "../platform/settings/settings.js";
import { describeUpgradeSteps } from "../platform/settings/upgrade.js";
import { checkAppMessages } from "../messages/own.js";

// A wrong file stops the load, and so the deploy, as a wrong setting does.
const warnings = checkAppMessages();
if (warnings.length > 0) log("WARNING", "mfa.messages.unused", { warnings });
readLogo();

const unknown = unknownSettings(process.env);
if (unknown.length > 0) log("WARNING", "mfa.settings.unknown", { names: unknown });

// firebase-tools sets FUNCTIONS_CONTROL_API when it loads the functions to list them, and prints their output.
if (process.env.FUNCTIONS_CONTROL_API === "true" && process.env.FUNCTIONS_EMULATOR !== "true") {
  const upgradeSteps = describeUpgradeSteps(process.env);
  if (upgradeSteps) console.warn(`Warning: ${upgradeSteps}`);
  if (!process.env.MFA_DATABASE_ID?.trim()) {
    throw new Error(
      "Wrong setting: MFA_DATABASE_ID is required for a deploy. Name a database that only mfa-admin uses, such as mfa-admin. If an earlier release keeps its data in your app's database, set MFA_DATABASE_ID=(default), and follow the upgrade steps in CHANGELOG.md.",
    );
  }
}

/**
 * Given to each function, with its own time limit. It overrides every option that the host's
 * `setGlobalOptions` could hand down, but for labels, the service account and App Check.
 */
export function ownOptions(): GlobalOptions & { region: string } {
  const { MFA_REGION: region, MFA_SERVICE_ACCOUNT: serviceAccount } = settings();
  return {
    region,
    ...(serviceAccount && { serviceAccount }),
    omit: false,
    cpu: 1,
    memory: "512MiB",
    concurrency: RESET_VALUE,
    minInstances: RESET_VALUE,
    maxInstances: RESET_VALUE,
    ingressSettings: RESET_VALUE,
    vpcConnector: RESET_VALUE,
  };
}

/** Only a deploy reads labels, so no cold start reads the file. */
function lockLabel(): Record<string, string> {
  const path = "package-lock.json";
  if (process.env.FUNCTIONS_CONTROL_API !== "true" || !existsSync(path)) return {};
  return { [LOCK_LABEL]: digest(readFileSync(path, "utf8").replaceAll("\r", "")).slice(0, 12) };
}

const LABELS = {
  [BUILD_LABEL]: BUILD,
  // A label's value may not contain a dot.
  [VERSION_LABEL]: VERSION.replaceAll(".", "-"),
  ...lockLabel(),
};

/** Drops the global options that no value of ours can override, and adds what goes for every function. */
export function isolated<Deployed extends { __endpoint: object }>(
  deployed: Deployed,
  hasSecrets = false,
): Deployed {
  const endpoint: {
    secretEnvironmentVariables?: unknown;
    taskQueueTrigger?: { invoker?: unknown };
    maxInstances?: unknown;
    labels?: object;
  } = deployed.__endpoint;
  if (!hasSecrets) delete endpoint.secretEnvironmentVariables;
  const { MFA_SERVICE_ACCOUNT: account, MFA_MAX_INSTANCES: cap } = settings();
  // A deploy replaces the bindings with those that are named, so only our own account ever is.
  delete endpoint.taskQueueTrigger?.invoker;
  if (endpoint.taskQueueTrigger && account) endpoint.taskQueueTrigger.invoker = [account];
  if (cap)
    endpoint.maxInstances =
      typeof endpoint.maxInstances === "number" ? Math.min(cap, endpoint.maxInstances) : cap;
  endpoint.labels = { ...endpoint.labels, ...LABELS };
  return deployed;
}

/** On the emulator, nobody wants to wait minutes for a retry. */
export function retries(
  maxAttempts: number,
  maxBackoffSeconds: number,
): TaskQueueOptions["retryConfig"] {
  return process.env.FUNCTIONS_EMULATOR === "true"
    ? { maxAttempts, minBackoffSeconds: 1, maxBackoffSeconds: 3 }
    : { maxAttempts, minBackoffSeconds: 10, maxBackoffSeconds };
}
