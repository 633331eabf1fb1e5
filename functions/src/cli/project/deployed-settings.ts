// Holds the settings that a command found against those that the functions were deployed with.
import { app } from "../../platform/app.js";
import { messageOf } from "../../platform/errors.js";
import { SETTINGS, settings } from "../../platform/settings/settings.js";
import { findGateway, listDeployed, type Deployed } from "../cloud/deployed.js";
import { Google, isRedirected } from "../cloud/google.js";
import { CliError, note } from "../terminal/io.js";
import { isEmulated } from "./connect.js";

/** With another value, a command would change the wrong claim or database, or miss retained numbers. */
const DECISIVE = ["MFA_ADMIN_CLAIM", "MFA_DATABASE_ID", "MFA_UNDO_DAYS"] as const;

async function defaultToken(): Promise<string> {
  return (await app().options.credential?.getAccessToken())?.access_token ?? "";
}

/** `undefined` on the emulators, which have none of Google's deploy APIs. */
export function googleFor(projectId: string): Google | undefined {
  if (isEmulated()) return isRedirected() ? new Google(projectId) : undefined;
  return new Google(projectId, defaultToken, Boolean(process.env.GOOGLE_CLOUD_QUOTA_PROJECT));
}

/** Says how they differ, if they do. */
export function differenceFrom(deployed: Deployed[]): string | undefined {
  const gateway = findGateway(deployed);
  if (!gateway) return undefined;
  const differences = DECISIVE.flatMap((name) => {
    const given = gateway.values[name]?.trim();
    const theirs = given ? (SETTINGS[name].parse(given) ?? given) : SETTINGS[name].byDefault;
    const ours = settings()[name];
    return theirs === ours ? [] : `${name} is ${theirs} there, and ${ours} here`;
  });
  if (differences.length === 0) return undefined;
  return `The deployed functions have other settings: ${differences.join("; ")}. Run this in the folder that you deploy, or deploy its changes first.`;
}

/** For a command that writes. */
export async function assertDeployedSettings(projectId: string): Promise<void> {
  const deployed = await listOrWarn(googleFor(projectId));
  const difference = differenceFrom(deployed);
  if (difference) throw new CliError(`${difference} Nothing was changed.`);
  if (Object.keys(SETTINGS).some((name) => process.env[name])) return;
  const { MFA_ADMIN_CLAIM, MFA_DATABASE_ID } = settings();
  note(
    `No MFA_ settings were found, so this uses the claim "${MFA_ADMIN_CLAIM}" and the database ${MFA_DATABASE_ID}.`,
  );
}

async function listOrWarn(google: Google | undefined): Promise<Deployed[]> {
  try {
    return google ? await listDeployed(google) : [];
  } catch (error) {
    note(
      `Warning: these settings could not be compared with the deployed ones. ${messageOf(error)}`,
    );
    return [];
  }
}
