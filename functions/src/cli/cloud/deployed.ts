// The functions that a project has, and who may call ours.
import { CALLABLES, namedCallables } from "../../contract.js";
import { sendsReminders } from "../../model/reminders.js";
import { BUILD_LABEL } from "../../platform/build.js";
import { settings } from "../../platform/settings/settings.js";
import { binds, idOf, type Google, type IamPolicy } from "./google.js";
import { byGcloud, stepOf, type Action, type Step } from "./step.js";
import { ToolFailed } from "./tools.js";

interface CloudFunction {
  name: string;
  state?: string;
  url?: string;
  updateTime?: string;
  labels?: Record<string, string>;
  serviceConfig?: {
    service?: string;
    serviceAccountEmail?: string;
    minInstanceCount?: number;
    environmentVariables?: Record<string, string>;
    secretEnvironmentVariables?: { key: string; version?: string }[];
  };
}

export interface Deployed extends CloudFunction {
  id: string;
  region: string;
  codebase: string;
  /** Its `MFA_*` variables. */
  values: Record<string, string>;
}

export async function listDeployed(google: Google): Promise<Deployed[]> {
  const found = await google.list<CloudFunction>(
    "cloudfunctions",
    `v2/projects/${google.projectId}/locations/-/functions`,
    "functions",
  );
  return found.map((one) => ({
    ...one,
    id: idOf(one),
    region: one.name.split("/")[3] ?? "",
    codebase: one.labels?.["firebase-functions-codebase"] ?? "default",
    values: Object.fromEntries(
      Object.entries(one.serviceConfig?.environmentVariables ?? {}).filter(([name]) =>
        name.startsWith("MFA_"),
      ),
    ),
  }));
}

/** Every release has this function, whatever its settings. */
export function findInstallation(deployed: Deployed[]): Deployed | undefined {
  return deployed.find(({ id }) => id === "mfaCoverageTask");
}

/** Releases up to 1.1.0 put no label on theirs. */
function oursAmong(deployed: Deployed[]): Deployed[] {
  const first = findInstallation(deployed);
  const hasOurName = (id: string): boolean =>
    id in CALLABLES || /^(mfa(Admin|Console|BeforeSignIn|\w+Task)|nightlyCoverageReport)$/.test(id);
  return deployed.filter(
    ({ id, labels, codebase, region }) =>
      labels?.[BUILD_LABEL] ??
      (codebase === first?.codebase && region === first.region && hasOurName(id)),
  );
}

/** The function that answers the console. Release 1.0.0 had none. */
export function findGateway(deployed: Deployed[]): Deployed | undefined {
  return oursAmong(deployed).find(({ id }) => id === "mfaAdmin") ?? findInstallation(deployed);
}

/** What the package exports under these settings. Asking it would load every function. */
export function namesToDeploy(): string[] {
  const current = settings();
  const others = {
    mfaAdmin: true,
    nightlyCoverageReport: true,
    mfaCoverageTask: true,
    mfaNoticeTask: current.MFA_NOTIFY,
    mfaReminderTask: sendsReminders(current),
    mfaBeforeSignIn: current.MFA_ENFORCE !== "off" && current.MFA_SIGN_IN_FUNCTION,
    mfaConsole: current.MFA_CONSOLE,
    mfaAccount: current.MFA_ACCOUNT_PAGE,
  };
  const switchedOn = Object.entries(others).filter(([, isOn]) => isOn);
  return [...namedCallables(), ...switchedOn.map(([name]) => name)];
}

export interface Job {
  name: string;
  schedule?: string;
  timeZone?: string;
  httpTarget?: { uri?: string; oidcToken?: { serviceAccountEmail?: string; audience?: string } };
}

export function findJob(google: Google, id: string, region: string): Promise<Job | undefined> {
  return google.find<Job>(
    "cloudscheduler",
    `v1/projects/${google.projectId}/locations/${region}/jobs/firebase-schedule-${id}-${region}`,
  );
}

/** firebase-tools leaves the job as it is when the functions move to another account. */
export async function planSchedule({ google }: { google: Google }): Promise<Step | null> {
  const nightly = oursAmong(await listDeployed(google)).find(
    ({ id }) => id === "nightlyCoverageReport",
  );
  const account = nightly?.serviceConfig?.serviceAccountEmail;
  const job = nightly && (await findJob(google, nightly.id, nightly.region));
  const { uri, oidcToken } = job?.httpTarget ?? {};
  if (!job || !account || oidcToken?.serviceAccountEmail === account) return null;
  const flags = [
    "--location",
    nightly.region,
    "--oidc-service-account-email",
    account,
    "--oidc-token-audience",
    oidcToken?.audience ?? uri ?? "",
  ];
  return stepOf(
    "schedule",
    `Have the nightly job call as ${account}. It still calls as ${oidcToken?.serviceAccountEmail ?? "nobody"}, which may be refused.`,
    [byGcloud(google, "scheduler", "jobs", "update", "http", idOf(job), ...flags)],
  );
}

/** Domain restricted sharing refuses `allUsers`. Google's remedy is to switch that service's own check off. */
function orWithoutCheck(binding: Action, unchecking: Action): Action {
  return {
    shown: binding.shown,
    run: () =>
      binding.run().catch((error: unknown) => {
        const isRestricted =
          error instanceof ToolFailed &&
          /permitted customer|allowedPolicyMember|organization policy/i.test(error.output);
        if (!isRestricted) throw error;
        return unchecking.run();
      }),
  };
}

export const IF_RESTRICTED =
  "If your organisation forbids allUsers, run `gcloud run services update --no-invoker-iam-check` on the public ones instead: they check their callers themselves.";

/** The command that lets a function's callers in, or `null` if they may call it. */
async function opening(google: Google, deployed: Deployed): Promise<Action | null> {
  const { region, labels = {} } = deployed;
  const { service, serviceAccountEmail } = deployed.serviceConfig ?? {};
  if (!service) return null;
  const isPublic = !labels["deployment-taskqueue"] && !labels["deployment-scheduled"];
  // The project's default account may call by its own roles.
  if (!isPublic && serviceAccountEmail !== settings().MFA_SERVICE_ACCOUNT) return null;
  const member = isPublic ? "allUsers" : `serviceAccount:${serviceAccountEmail}`;
  const policy = await google.find<IamPolicy>("run", `v2/${service}:getIamPolicy`);
  if (binds(policy, "roles/run.invoker", member)) return null;
  const held = await google.find<{ invokerIamDisabled?: boolean }>("run", `v2/${service}`);
  if (held?.invokerIamDisabled) return null;

  const name = idOf({ name: service });
  const run = (verb: string, ...flags: string[]): Action =>
    byGcloud(google, "run", "services", verb, name, "--region", region, ...flags);
  const binding = run("add-iam-policy-binding", "--member", member, "--role", "roles/run.invoker");
  return isPublic ? orWithoutCheck(binding, run("update", "--no-invoker-iam-check")) : binding;
}

export async function planCallers({ google }: { google: Google }): Promise<Step | null> {
  const closed = await Promise.all(
    oursAmong(await listDeployed(google)).map(async (deployed) => {
      const action = await opening(google, deployed);
      return action ? [{ id: deployed.id, action }] : [];
    }),
  );
  const due = closed.flat();
  const says = `Let ${due.map(({ id }) => id).join(", ")} be called, which nobody may now. ${IF_RESTRICTED}`;
  return stepOf(
    "callers",
    says,
    due.map(({ action }) => action),
  );
}
