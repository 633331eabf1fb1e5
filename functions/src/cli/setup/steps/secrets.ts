import type { Google } from "../../cloud/google.js";
import { stepOf } from "../../cloud/step.js";
import { firebase } from "../../cloud/tools.js";
import type { Wanted } from "../folder.js";
import type { Planner, Site } from "../site.js";

export function secretsOf({ functions }: Wanted): string[] {
  const used = Object.values(functions).flatMap((one) => one.secretEnvironmentVariables ?? []);
  return [...new Set(used.map(({ key }) => key))];
}

function latestOf({ projectId }: Google, name: string): string {
  return `v1/projects/${projectId}/secrets/${name}/versions/latest`;
}

/** The number of a secret's newest version, if that can be used. */
export async function findVersion(google: Google, name: string): Promise<string | undefined> {
  const path = latestOf(google, name);
  const latest = await google.find<{ name: string; state?: string }>("secretmanager", path);
  return latest?.state === "ENABLED" ? latest.name.split("/").at(-1) : undefined;
}

async function isDue({ google, secrets }: Site, name: string): Promise<boolean> {
  if (!(await findVersion(google, name))) return true;
  if (secrets[name] === undefined) return false;
  // A deployer who may not read the stored secret can't compare it, so theirs is stored.
  const path = `${latestOf(google, name)}:access`;
  const stored = await google.findNew<{ payload?: { data?: string } }>(
    "secretmanager",
    "GET",
    path,
  );
  return (
    Buffer.from(stored?.payload?.data ?? "", "base64")
      .toString()
      .trim() !== secrets[name]
  );
}

/** The secrets that the project lacks, or for which this run was given another value. */
export async function dueSecrets(site: Site): Promise<string[]> {
  const due: string[] = [];
  for (const name of secretsOf(site.wanted)) {
    if (await isDue(site, name)) due.push(name);
  }
  return due;
}

export const planSecrets: Planner = async (site) => {
  const { google, folder, secrets } = site;
  const names = await dueSecrets(site);
  const actions = names.map((name) => {
    const args = ["functions:secrets:set", name, "--data-file", "-", "--project", google.projectId];
    return {
      shown: ["npx", "firebase", ...args],
      run: () => firebase(folder, args, { input: secrets[name], isShown: true }),
    };
  });
  return stepOf("secrets", `Store ${names.join(" and ")} in Secret Manager.`, actions);
};
