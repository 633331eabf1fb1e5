// Which project a command is for, and the way in to it.
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fieldOf, messageOf } from "../../platform/errors.js";
import { CliError, note } from "../terminal/io.js";
import { findDeployment } from "./our-folder.js";

export interface ProjectOptions {
  project?: string;
  json?: boolean;
}

export function isEmulated(): boolean {
  return Boolean(process.env.FIREBASE_AUTH_EMULATOR_HOST || process.env.FIRESTORE_EMULATOR_HOST);
}

/**
 * Works out the project, and takes its `MFA_*` settings from the same files as a deploy would,
 * so that both write to one database under one set of rules. The environment wins over the files.
 */
export function loadProject({ project }: ProjectOptions): string | undefined {
  const { env } = process;
  const name = project || env.GCLOUD_PROJECT || env.GOOGLE_CLOUD_PROJECT || undefined;
  const { projectId, values } = findDeployment(process.cwd(), name, isEmulated());
  if (projectId) env.GCLOUD_PROJECT = projectId;
  for (const [key, value] of Object.entries(values)) env[key] ||= value;
  return projectId;
}

/** Whether Application Default Credentials are a person's, by the file that Google's libraries read. */
function hasUserCredentials(): boolean {
  const { GOOGLE_APPLICATION_CREDENTIALS: named, CLOUDSDK_CONFIG, APPDATA = "" } = process.env;
  const settingsHome = process.platform === "win32" ? APPDATA : join(homedir(), ".config");
  const folder = CLOUDSDK_CONFIG || join(settingsHome, "gcloud");
  try {
    const text = readFileSync(
      named || join(folder, "application_default_credentials.json"),
      "utf8",
    );
    return fieldOf(JSON.parse(text), "type") === "authorized_user";
  } catch {
    return false; // There are none, or `connect` is about to say what is wrong with them.
  }
}

/** Makes sure that there is a project to talk to, and a way in. */
export async function connect(projectId: string | undefined): Promise<void> {
  const { env } = process;
  if (!projectId) throw new CliError("Name the project with --project.", 2);
  // Auth refuses a person's token without a quota project. A service account may not name one.
  if (hasUserCredentials()) env.GOOGLE_CLOUD_QUOTA_PROJECT ||= projectId;
  if (isEmulated() || projectId.startsWith("demo-")) {
    if (!env.FIREBASE_AUTH_EMULATOR_HOST || !env.FIRESTORE_EMULATOR_HOST) {
      // With only one emulator, either the users or their audit trail would be the live project's.
      const names = "FIREBASE_AUTH_EMULATOR_HOST and FIRESTORE_EMULATOR_HOST";
      throw new CliError(
        `To use the emulators for ${projectId}, set both ${names}. \`mfa-admin dev\` prints the line that does it.`,
        2,
      );
    }
    env.METADATA_SERVER_DETECTION ??= "none";
    note(`Using the emulators, with the project ${projectId}.`);
    return;
  }
  note(`Using the live project ${projectId}.`);
  const { app } = await import("../../platform/app.js");
  try {
    await app().options.credential?.getAccessToken();
  } catch (error) {
    const advice = "Run `gcloud auth application-default login`.";
    throw new CliError(`No usable Google credentials. ${advice} (${messageOf(error)})`);
  }
}
