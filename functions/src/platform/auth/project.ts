// The project's and its tenants' settings in Auth.
import { isTransient, MfaError } from "../errors.js";
import { retry } from "../retry.js";
import type { MfaKinds } from "./account.js";
import { AuthError } from "./errors.js";
import { projectHandler, type RawMfaConfig } from "./handler.js";

export interface Tenant {
  id: string;
  displayName: string | null;
  /** Auth refuses every request about its users. */
  suspended: boolean;
  mfaKinds: MfaKinds;
}

export function kindsOf({
  state,
  enabledProviders = [],
  providerConfigs = [],
}: RawMfaConfig = {}): MfaKinds {
  const isOn = (value: string | undefined): boolean => value === "ENABLED" || value === "MANDATORY";
  return {
    phone: isOn(state) && enabledProviders.includes("PHONE_SMS"),
    totp: providerConfigs.some((config) => isOn(config.state)),
  };
}

/** A project without multi-tenancy refuses the call. An outage or a missing permission is not that. */
function meansNoTenants(error: unknown): boolean {
  if (!(error instanceof AuthError) || isTransient(error)) return false;
  if (/PERMISSION/.test(error.serverCode)) return false;
  return error.status === 400 || error.status === 404 || error.reason === "mfa-not-enabled";
}

/** Every tenant, sorted by id, or `null` if the project has no multi-tenancy. */
export async function listTenants(deadline: number): Promise<Tenant[] | null> {
  const tenants: Tenant[] = [];
  let token: string | undefined;
  try {
    do {
      const page = await retry(deadline, () => projectHandler().listTenants(1000, token));
      for (const { name, displayName, disableAuth, mfaConfig } of page.tenants) {
        tenants.push({
          id: name.slice(name.lastIndexOf("/") + 1),
          displayName: displayName || null,
          suspended: disableAuth === true,
          mfaKinds: kindsOf(mfaConfig),
        });
      }
      token = page.nextPageToken;
    } while (token);
  } catch (error) {
    if (token === undefined && meansNoTenants(error)) return null;
    if (!(error instanceof MfaError)) throw error;
    throw new MfaError(error.reason, `The tenants could not be listed. ${error.message}`);
  }
  return tenants.sort((a, b) => (a.id < b.id ? -1 : 1));
}

export interface ProjectConfig {
  mfaKinds: MfaKinds | null;
  /** The function that Auth calls at each sign-in. */
  signInUrl: string | null;
}

/** `null` where it can't be read, as on the emulator. */
export async function readProjectConfig(deadline: number): Promise<ProjectConfig | null> {
  try {
    const { mfa, blockingFunctions } = await retry(deadline, () =>
      projectHandler().getProjectConfig(),
    );
    return {
      mfaKinds: mfa ? kindsOf(mfa) : null,
      signInUrl: blockingFunctions?.triggers?.beforeSignIn?.functionUri || null,
    };
  } catch {
    return null;
  }
}

/** The name and the kinds of a tenant, or of the project itself. Each is `null` where it can't be read. */
export async function readScope(
  tenantId: string | null,
): Promise<{ displayName: string | null; kinds: MfaKinds | null }> {
  if (tenantId === null)
    return { displayName: null, kinds: (await readProjectConfig(0))?.mfaKinds ?? null };
  const tenant = await projectHandler()
    .getTenant(tenantId)
    .catch(() => null);
  return { displayName: tenant?.displayName || null, kinds: tenant && kindsOf(tenant.mfaConfig) };
}
