// A deployment folder on the emulators: its settings made local, its mail printed, and an admin.
import { findUser, importUser, TEST_PASSWORD } from "../../client/auth-emulator.js";
import { meets } from "../../platform/auth/claim-rule.js";
import { toRule } from "../../platform/auth/claims.js";
import { parseSettings, SECRETS, type Settings } from "../../platform/settings/settings.js";
import { note } from "../terminal/io.js";
import { portOf } from "./config.js";
import { openOutbox } from "./outbox.js";
import { HOST } from "./ports.js";
import { stageFunctions } from "./stage.js";
import { startSuite, type Suite, type SuiteOptions } from "./suite.js";

export const LOCAL_ADMIN = {
  email: "admin@example.com",
  password: TEST_PASSWORD,
  phoneNumber: "+12125550100",
};

export interface LocalOptions extends Omit<SuiteOptions, "source"> {
  /** The folder that is deployed, and its `MFA_*` variables. */
  folder: string;
  values: Record<string, string>;
}

export interface LocalProject extends Suite {
  /** The `MFA_*` variables that the functions run with, and what they mean. */
  values: Record<string, string>;
  settings: Settings;
  /** The address under which each function answers, by its name. */
  functionsUrl: string;
}

/** Replaces each setting that belongs to the real project. An empty value is an unset one. */
function localValues(values: Record<string, string>, functionsUrl: string): Record<string, string> {
  const { MFA_APP_CHECK, MFA_CONSOLE, MFA_ACCOUNT_PAGE } = parseSettings(values);
  if (MFA_APP_CHECK) note("App Check has no emulator, so MFA_APP_CHECK is off here.");
  const withoutSecrets = Object.entries(values).filter(
    ([name]) => !SECRETS.some((secret) => secret === name),
  );
  return {
    ...Object.fromEntries(withoutSecrets),
    MFA_WEB_API_KEY: "emulator",
    MFA_AUTH_DOMAIN: "",
    MFA_HEARTBEAT_URL: "",
    MFA_APP_CHECK: "false",
    MFA_CONSOLE_URL: MFA_CONSOLE ? `${functionsUrl}/mfaConsole` : "",
    MFA_ACCOUNT_URL: MFA_ACCOUNT_PAGE ? `${functionsUrl}/mfaAccount` : "",
  };
}

async function ensureAdmin({ variables }: Suite, { MFA_ADMIN_CLAIM }: Settings): Promise<void> {
  const { FIREBASE_AUTH_EMULATOR_HOST: host, GCLOUD_PROJECT: projectId = "" } = variables;
  const emulator = { origin: `http://${host}`, projectId, tenantId: null };
  const rule = toRule(MFA_ADMIN_CLAIM);
  const imported = await findUser(emulator, LOCAL_ADMIN.email);
  if (!imported) {
    const claims = { [rule.name]: rule.values?.[0] ?? true };
    await importUser(emulator, { ...LOCAL_ADMIN, claims });
  } else if (!meets(JSON.parse(imported.customAttributes ?? "{}"), rule)) {
    note(
      `Warning: the imported ${LOCAL_ADMIN.email} lacks the claim ${MFA_ADMIN_CLAIM}, and was left as it is. Make an admin with createTestUser, or with mfa-admin grant.`,
    );
  }
}

export async function startLocalProject(options: LocalOptions): Promise<LocalProject> {
  const { MFA_REGION } = parseSettings(options.values);
  const port = portOf(options.app.config, "functions");
  const functionsUrl = `http://${HOST}:${port}/${options.projectId}/${MFA_REGION}`;
  const values = localValues(options.values, functionsUrl);
  const outbox = await openOutbox();
  const secrets = Object.fromEntries(SECRETS.map((name) => [name, outbox]));
  const source = stageFunctions(options.folder, values, secrets);
  const suite = await startSuite({ ...options, source });
  const settings = parseSettings(values);
  await ensureAdmin(suite, settings);
  return { ...suite, values, settings, functionsUrl };
}

/** How to use a running project, for a person. `more` are variables that the command line needs too. */
export function describeProject(
  { variables, addresses, settings, functionsUrl }: LocalProject,
  more: Record<string, string> = {},
): string[] {
  const needed = /^(GCLOUD_PROJECT|(FIREBASE_AUTH|FIRESTORE|CLOUD_TASKS|FUNCTIONS)_EMULATOR_HOST)$/;
  const assignments = Object.entries(variables)
    .filter(([name]) => needed.test(name))
    .concat(Object.entries(more))
    .map(([name, value]) => `${name}=${value.includes(" ") ? `"${value}"` : value}`);
  const shown = Object.entries(addresses).filter(
    ([name]) => !/^(hub|logging|eventarc)$/.test(name),
  );
  const pageAddress = (name: string, setting: "MFA_CONSOLE" | "MFA_ACCOUNT_PAGE"): string =>
    settings[setting] ? `${functionsUrl}/${name}` : `off, until ${setting}=true`;
  return [
    `The emulators are running the project ${variables.GCLOUD_PROJECT}, with our functions in ${settings.MFA_REGION}.`,
    ...shown.map(([name, address]) => `  ${name.padEnd(12)}${address}`),
    "",
    `The console:          ${pageAddress("mfaConsole", "MFA_CONSOLE")}`,
    `Your users' own page: ${pageAddress("mfaAccount", "MFA_ACCOUNT_PAGE")}`,
    `Sign in as ${LOCAL_ADMIN.email}, with the password "${LOCAL_ADMIN.password}". The page shows the SMS code.`,
    "",
    "The emulators fire no schedule. To run tonight's report:",
    `  curl -X POST ${functionsUrl}/nightlyCoverageReport-0`,
    "To point the other mfa-admin commands at the emulators, in another terminal:",
    `  export ${assignments.join(" ")}`,
    "",
    settings.MFA_NOTIFY
      ? "Mail is printed here, and not sent."
      : "Mail is off. To see it printed here, put MFA_NOTIFY=true into the folder's .env.local.",
  ];
}
