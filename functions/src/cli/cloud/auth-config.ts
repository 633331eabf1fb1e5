// Auth's settings, and what they tell of the app.
import { isAuthorisedHost } from "../../model/domains.js";
import type { RawMfaConfig } from "../../platform/auth/handler.js";
import { fieldOf, messageOf } from "../../platform/errors.js";
import { SECOND } from "../../platform/time.js";
import { GoogleRefused, idOf, urlOf, type Google } from "./google.js";

export interface AuthConfig {
  subtype?: string;
  mfa?: RawMfaConfig;
  authorizedDomains?: string[];
  multiTenant?: { allowTenants?: boolean };
  signIn?: { email?: { enabled?: boolean; passwordRequired?: boolean } };
  smsRegionConfig?: {
    allowlistOnly?: { allowedRegions?: string[] };
    allowByDefault?: { disallowedRegions?: string[] };
  };
  client?: {
    apiKey?: string;
    permissions?: { disabledUserSignup?: boolean; disabledUserDeletion?: boolean };
  };
  blockingFunctions?: { triggers?: Record<string, { functionUri?: string } | undefined> };
}

/** Empty where Auth has never been set up. */
export async function readAuthConfig(google: Google): Promise<AuthConfig> {
  const found = await google
    .find<AuthConfig>("identitytoolkit", `v2/projects/${google.projectId}/config`)
    .catch((error: unknown) => {
      if (error instanceof GoogleRefused && error.message.includes("CONFIGURATION_NOT_FOUND"))
        return undefined;
      throw error;
    });
  return found ?? {};
}

export function signInUrlOf({ blockingFunctions }: AuthConfig): string {
  return blockingFunctions?.triggers?.beforeSignIn?.functionUri ?? "";
}

export function hasEmailLink({ signIn }: AuthConfig): boolean {
  return signIn?.email?.enabled === true && !signIn.email.passwordRequired;
}

/** The hosts of `pages` that Auth would refuse. An authorised domain covers its subdomains. */
export function unauthorisedHosts(pages: string[], authorisedDomains: string[]): string[] {
  const hosts = new Set(pages.map((page) => new URL(page).hostname));
  return [...hosts].filter((host) => !isAuthorisedHost(host, authorisedDomains));
}

export function describeUnauthorised(hosts: string[]): string {
  return `Auth has not authorised ${hosts.join(" and ")}, so text messages, sign-in links and pop-ups fail on our pages. Add the domain under Authentication > Settings > Authorised domains, or run: npm run deploy`;
}

export function mayText({ smsRegionConfig = {} }: AuthConfig, region: string): boolean {
  const { allowlistOnly, allowByDefault } = smsRegionConfig;
  if (allowlistOnly) return allowlistOnly.allowedRegions?.includes(region) ?? false;
  return !allowByDefault?.disallowedRegions?.includes(region);
}

export function smsRegionsAt(projectId: string): string {
  return `Authentication > Settings > SMS region policy: https://console.firebase.google.com/project/${projectId}/authentication/settings`;
}

/** Uses the web key as a page at this address does. Gives the key's project, or Google's refusal. */
export async function tryWebKey(
  key: string,
  page: string,
): Promise<{ project: unknown } | { refusal: string }> {
  const response = await fetch(urlOf("identitytoolkit", `v1/projects?key=${key}`), {
    headers: { referer: `${new URL(page).origin}/` },
    signal: AbortSignal.timeout(30 * SECOND),
  });
  const answer: unknown = await response.json();
  if (response.ok) return { project: fieldOf(answer, "projectId") };
  return { refusal: messageOf(fieldOf(answer, "error")) };
}

/** Both forms of a function's URL hold its name, Cloud Run's in lower case. */
export const OUR_SIGN_IN = /\bmfabeforesignin\b/i;

/** The settings that the pages need, as far as the project tells them. */
export async function findPageSettings(google: Google): Promise<Record<string, string>> {
  const project = `projects/${google.projectId}`;
  const config = await readAuthConfig(google);
  if (config.subtype !== "IDENTITY_PLATFORM") return {};
  const kinds = ["defaultSupportedIdpConfigs", "inboundSamlConfigs", "oauthIdpConfigs"];
  const lists = await Promise.all(
    kinds.map((kind) =>
      google.list<{ name: string; enabled?: boolean }>(
        "identitytoolkit",
        `v2/${project}/${kind}`,
        kind,
      ),
    ),
  );
  // Game Center and Play Games don't sign in on the web.
  const others = lists
    .flat()
    .filter(({ enabled }) => enabled)
    .map(idOf)
    .filter((id) => /^((saml|oidc)\..*|[a-z]+\.com)$/.test(id));
  const [app] = await google.list<{ name: string }>(
    "firebase",
    `v1beta1/${project}/webApps`,
    "apps",
  );
  const web =
    app &&
    (await google.find<{ apiKey?: string; authDomain?: string; appId?: string }>(
      "firebase",
      `v1beta1/${app.name}/config`,
    ));
  const found = {
    MFA_WEB_API_KEY: web?.apiKey ?? config.client?.apiKey,
    MFA_AUTH_DOMAIN: web?.authDomain,
    MFA_WEB_APP_ID: web?.appId,
    MFA_SIGN_IN_PROVIDERS: [
      ...(config.signIn?.email?.enabled ? ["password"] : []),
      ...(hasEmailLink(config) ? ["emailLink"] : []),
      ...others,
    ].join(),
  };
  return Object.fromEntries(
    Object.entries(found).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  );
}
