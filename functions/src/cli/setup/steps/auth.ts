// Auth's settings. Each write is what was just read, plus ours.
import type { RawMfaConfig } from "../../../platform/auth/handler.js";
import { kindsOf } from "../../../platform/auth/project.js";
import { settings } from "../../../platform/settings/settings.js";
import { OUR_SIGN_IN, readAuthConfig, signInUrlOf } from "../../cloud/auth-config.js";
import { listDeployed } from "../../cloud/deployed.js";
import { byPatch, stepOf } from "../../cloud/step.js";
import type { Kind } from "../questions.js";
import { type Planner } from "../site.js";

const KIND_NAMES: Record<Kind, string> = { sms: "SMS", totp: "authenticator apps" };

/** `null` if they are on already. */
function withKinds(mfa: RawMfaConfig = {}, kinds: Kind[]): RawMfaConfig | null {
  const { phone, totp } = kindsOf(mfa);
  const addsSms = kinds.includes("sms") && !phone;
  const addsTotp = kinds.includes("totp") && !totp;
  if (!addsSms && !addsTotp) return null;
  const { enabledProviders = [], providerConfigs = [] } = mfa;
  const next = { ...mfa, state: mfa.state === "MANDATORY" ? mfa.state : "ENABLED" };
  // SMS may be off by the state alone, which must not switch it back on.
  if (!phone) next.enabledProviders = enabledProviders.filter((name) => name !== "PHONE_SMS");
  if (addsSms) next.enabledProviders?.push("PHONE_SMS");
  if (addsTotp) {
    const totpProviderConfig = providerConfigs[0]?.totpProviderConfig ?? { adjacentIntervals: 5 };
    next.providerConfigs = [{ state: "ENABLED", totpProviderConfig }, ...providerConfigs.slice(1)];
  }
  return next;
}

export const planFactors: Planner = async ({ google, factors }) => {
  if (factors.length === 0) return null;
  const project = `projects/${google.projectId}`;
  const config = await readAuthConfig(google);
  const tenants = config.multiTenant?.allowTenants
    ? await google.list<{ name: string; disableAuth?: boolean; mfaConfig?: RawMfaConfig }>(
        "identitytoolkit",
        `v2/${project}/tenants?pageSize=1000`,
        "tenants",
      )
    : [];
  const mfa = withKinds(config.mfa, factors);
  const names = factors.map((kind) => KIND_NAMES[kind]).join(" and ");
  const where = tenants.length > 0 ? ", in each tenant too" : "";
  const cost = factors.includes("sms") ? " Text messages are billed as they are sent." : "";
  const says = `Switch on ${names} as second factors${where}. Only users who have one are asked for it.${cost}`;
  return stepOf("factors", says, [
    mfa !== null && byPatch(google, `${project}/config`, { mfa }),
    ...tenants.map((tenant) => {
      const mfaConfig = !tenant.disableAuth && withKinds(tenant.mfaConfig, factors);
      return mfaConfig ? byPatch(google, tenant.name, { mfaConfig }) : false;
    }),
  ]);
};

export const planDomains: Planner = async ({ google, wanted }) => {
  if (!wanted.functions.mfaConsole && !wanted.functions.mfaAccount) return null;
  const { MFA_REGION, MFA_CONSOLE_URL, MFA_ACCOUNT_URL } = settings();
  const { authorizedDomains: held = [] } = await readAuthConfig(google);
  const ours = [
    `${MFA_REGION}-${google.projectId}.cloudfunctions.net`,
    ...[MFA_CONSOLE_URL, MFA_ACCOUNT_URL].flatMap((url) => (url ? new URL(url).hostname : [])),
  ];
  const added = [...new Set(ours)].filter((domain) => !held.includes(domain));
  return stepOf(
    "domains",
    `Add ${added.join(" and ")} to Auth's authorised domains, so that people can sign in on our pages.`,
    [
      added.length > 0 &&
        byPatch(google, `projects/${google.projectId}/config`, {
          authorizedDomains: [...held, ...added],
        }),
    ],
  );
};

/** Before the function is deleted: while Auth calls one that is gone, every sign-in fails. */
export const planUnregistering: Planner = async ({ google, wanted }) => {
  const config = await readAuthConfig(google);
  if (wanted.functions.mfaBeforeSignIn || !OUR_SIGN_IN.test(signInUrlOf(config))) return null;
  const blockingFunctions = {
    ...config.blockingFunctions,
    triggers: { ...config.blockingFunctions?.triggers, beforeSignIn: undefined },
  };
  return stepOf(
    "unregister",
    "Stop Auth from calling our sign-in function, which these settings no longer deploy.",
    [byPatch(google, `projects/${google.projectId}/config`, { blockingFunctions })],
  );
};

/** A deploy registers it, unless it was killed or could not make the function public. */
export const planRegistering: Planner = async ({ google, wanted }) => {
  const config = await readAuthConfig(google);
  if (!wanted.functions.mfaBeforeSignIn || signInUrlOf(config)) return null;
  const functionUri = (await listDeployed(google)).find(
    ({ id, state }) => id === "mfaBeforeSignIn" && state === "ACTIVE",
  )?.url;
  const blockingFunctions = {
    ...config.blockingFunctions,
    triggers: { ...config.blockingFunctions?.triggers, beforeSignIn: { functionUri } },
  };
  return stepOf("register", "Have Auth call our sign-in function.", [
    functionUri !== undefined &&
      byPatch(google, `projects/${google.projectId}/config`, { blockingFunctions }),
  ]);
};
