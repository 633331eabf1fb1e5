// The database and its indexes.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { settings } from "../../../platform/settings/settings.js";
import { SECOND } from "../../../platform/time.js";
import type { Google } from "../../cloud/google.js";
import { stepOf } from "../../cloud/step.js";
import { readRules } from "../../project/deployment.js";
import { CliError, note, withProgress } from "../../terminal/io.js";
import { PACKAGE_ROOT, readJsonFile } from "../folder.js";
import { byFirebase, type Planner } from "../site.js";

function databaseOf({ projectId }: Google): string {
  return `v1/projects/${projectId}/databases/${settings().MFA_DATABASE_ID}`;
}

export const planDatabase: Planner = async (site) => {
  const { MFA_DATABASE_ID: id, MFA_REGION: region } = settings();
  const found = await site.google.find<{ deleteProtectionState?: string }>(
    "firestore",
    databaseOf(site.google),
  );
  const protection = ["--delete-protection", "ENABLED"];
  if (!found) {
    return stepOf(
      "database",
      `Create the Firestore database ${id} in ${region}, protected from deletion. A named database has no free quota.`,
      [byFirebase(site, "firestore:databases:create", id, "--location", region, ...protection)],
    );
  }
  // The default database is the app's, and so are its settings.
  const isExposed =
    id !== "(default)" && found.deleteProtectionState !== "DELETE_PROTECTION_ENABLED";
  return stepOf("database", `Protect the database ${id} from deletion.`, [
    isExposed && byFirebase(site, "firestore:databases:update", id, ...protection),
  ]);
};

interface Index {
  name?: string;
  state?: string;
  collectionGroup?: string;
  fields: { fieldPath: string; order?: string }[];
}

const INDEX_FILE = "firestore.indexes.json";

/** The state of each index that this release needs, and how many of its settings for fields are lacking. */
async function readIndexes(
  google: Google,
): Promise<{ states: (string | undefined)[]; lackingFields: number }> {
  const needed = readJsonFile<{
    indexes: Index[];
    fieldOverrides: { collectionGroup: string; fieldPath: string; ttl?: boolean }[];
  }>(join(PACKAGE_ROOT, INDEX_FILE));
  const groups = `${databaseOf(google)}/collectionGroups/-`;
  const filter = encodeURIComponent("indexConfig.usesAncestorConfig=false OR ttlConfig:*");
  const [indexes, fields] = await Promise.all([
    google.list<Index>("firestore", `${groups}/indexes`, "indexes"),
    google.list<{ name: string; ttlConfig?: object }>(
      "firestore",
      `${groups}/fields?filter=${filter}`,
      "fields",
    ),
  ]);
  const keyOf = ({ name, collectionGroup = name?.split("/")[5], fields: parts }: Index): string =>
    [
      collectionGroup,
      ...parts
        .filter(({ fieldPath }) => fieldPath !== "__name__")
        .map(({ fieldPath, order }) => `${fieldPath} ${order}`),
    ].join();
  const isSet = (group: string, path: string, ttl = false): boolean =>
    fields.some(
      ({ name, ttlConfig }) =>
        name.endsWith(`/${group}/fields/${path}`) && (!ttl || ttlConfig !== undefined),
    );
  return {
    states:
      needed?.indexes.map(
        (index) => indexes.find((found) => keyOf(found) === keyOf(index))?.state,
      ) ?? [],
    lackingFields:
      needed?.fieldOverrides.filter(
        ({ collectionGroup, fieldPath, ttl }) => !isSet(collectionGroup, fieldPath, ttl),
      ).length ?? 0,
  };
}

async function awaitIndexes(google: Google, total: number): Promise<void> {
  let shown = -1;
  await withProgress("Building indexes", total, async (update) => {
    for (let pause = SECOND; ; pause = Math.min(2 * pause, 10 * SECOND)) {
      const { states } = await readIndexes(google);
      if (states.some((state) => state !== "READY" && state !== "CREATING"))
        throw new CliError(
          "An index is missing or could not be built. Delete any that failed in the Firebase console, and run this again.",
        );
      const ready = states.filter((state) => state === "READY").length;
      update(ready);
      if (!process.stderr.isTTY && ready !== shown)
        note(`  ${ready} of ${total} indexes are ready.`);
      if (ready === total) return;
      shown = ready;
      await sleep(pause);
    }
  });
}

export const planIndexes: Planner = async (site) => {
  const { google, folder } = site;
  const id = settings().MFA_DATABASE_ID;
  const { states, lackingFields } = await readIndexes(google);
  // Rules that a database has already may be the app's, and are never replaced.
  const needsRules =
    id !== "(default)" &&
    readRules(folder, id) !== undefined &&
    !(await google.find(
      "firebaserules",
      `v1/projects/${google.projectId}/releases/cloud.firestore/${id}`,
    ));
  const isLacking = needsRules || lackingFields > 0 || states.includes(undefined);
  if (!isLacking && states.every((state) => state === "READY")) return null;
  const deploy = byFirebase(
    site,
    "deploy",
    "--only",
    needsRules ? "firestore" : "firestore:indexes",
  );
  const run = async (): Promise<void> => {
    copyFileSync(join(PACKAGE_ROOT, INDEX_FILE), join(folder, INDEX_FILE));
    if (isLacking) await deploy.run();
    await awaitIndexes(google, states.length);
  };
  const says = `Give the database our ${states.length} indexes and expiry times${needsRules ? ", and rules that allow nothing" : ""}, and wait until they are built.`;
  return stepOf("indexes", says, [{ shown: deploy.shown, run }]);
};
