// What changes when a deployment of 1.x is upgraded.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { VERSION_LABEL } from "../../platform/build.js";
import { parseSettings, SETTINGS, type Settings } from "../../platform/settings/settings.js";
import { findMissingProtections } from "../../platform/settings/upgrade.js";
import type { Deployed } from "../cloud/deployed.js";
import { parseDotenv } from "../project/dotenv.js";
import { readText } from "../project/files.js";
import { note } from "../terminal/io.js";

type Values = Record<string, string>;

/** The settings to add to the `values` of 1.x, so that it keeps its protections and its database. */
function getAdditions(values: Values): Values {
  return {
    ...findMissingProtections(values),
    ...(!values.MFA_DATABASE_ID && { MFA_DATABASE_ID: "(default)" }),
  };
}

/** Rewrites the `.env` files of a directory that 1.x wrote, and prints each change. */
export function upgradeEnvFiles(directory: string): void {
  const readValues = (name: string): Values =>
    parseDotenv(readText(join(directory, name)) ?? "", join(directory, name));
  const base = readValues(".env");
  const overrides = readdirSync(directory).filter((name) => name.startsWith(".env."));
  // `.env` is last, so that a run which is interrupted leaves its MFA_PROTECT for the next.
  for (const name of [...overrides, ".env"]) {
    const inherited = name === ".env" ? {} : { ...base, ...getAdditions(base) };
    const own = readValues(name);
    const added = Object.entries(getAdditions({ ...inherited, ...own })).map(
      ([setting, value]) => `${setting}=${value}`,
    );
    if (added.length === 0 && !("MFA_PROTECT" in own)) continue;
    const lines = (readText(join(directory, name)) ?? "").trimEnd().split(/\r?\n/);
    const isProtect = (line: string): boolean => /^\s*(export\s+)?MFA_PROTECT\s*=/.test(line);
    const index = lines.findIndex(isProtect);
    const kept = lines.filter((line) => !isProtect(line));
    kept.splice(index < 0 ? kept.length : index, 0, ...added);
    writeFileSync(join(directory, name), `${kept.join("\n")}\n`);
    const changes = [
      ...(index < 0 ? [] : ["deleted MFA_PROTECT"]),
      ...added.map((line) => `added ${line}`),
    ];
    note(`In ${name}: ${changes.join(", ")}.`);
  }
}

function isBeforeVersion2({ labels }: Deployed): boolean {
  return !labels?.[VERSION_LABEL];
}

/** The settings of a deployed function, as a new directory has to write them. */
export function getInheritedValues(installed: Deployed): Values {
  if (!isBeforeVersion2(installed)) return installed.values;
  const entries = Object.entries({ ...installed.values, ...getAdditions(installed.values) });
  return Object.fromEntries(entries.filter(([name]) => name !== "MFA_PROTECT"));
}

/** The policy that a deployed function applies. 1.x needed no start date, and had no default for the app's admins. */
export function parseDeployedPolicy(installed: Deployed): Settings {
  const { values } = installed;
  if (!isBeforeVersion2(installed)) return parseSettings(values);
  const MFA_APP_ADMIN_CLAIM = values.MFA_APP_ADMIN_CLAIM || "none";
  const MFA_ENFORCE = SETTINGS.MFA_ENFORCE.parse(values.MFA_ENFORCE?.trim() ?? "") ?? "off";
  return { ...parseSettings({ ...values, MFA_APP_ADMIN_CLAIM, MFA_ENFORCE: "off" }), MFA_ENFORCE };
}
