import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { CliError, note } from "../terminal/io.js";

export function onPath(command: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, command)).find((path) => existsSync(path));
}

function javaVersion(): number {
  const { stderr, status } = spawnSync("java", ["-version"], { encoding: "utf8" });
  if (status !== 0) {
    throw new CliError("Java was not found: the Firestore emulator needs it, so install Java 21.");
  }
  return Number(/version "(?:1\.)?(\d+)/.exec(stderr)?.[1] ?? 0);
}

/** Where firebase-tools keeps the emulators that it has downloaded. */
export function cacheFolder(): string {
  return process.env.FIREBASE_EMULATORS_PATH ?? join(homedir(), ".cache/firebase/emulators");
}

function cachedJar(): string | undefined {
  const folder = cacheFolder();
  const newest = (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => /^cloud-firestore-emulator.*\.jar$/.test(name))
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))[0];
  return newest && join(folder, newest);
}

function gcloudJar(): string | undefined {
  const gcloud = onPath("gcloud");
  const inSdk = "../platform/cloud-firestore-emulator/cloud-firestore-emulator.jar";
  const jar = gcloud && join(dirname(realpathSync(gcloud)), inSdk);
  return jar && existsSync(jar) ? jar : undefined;
}

/** A Firestore emulator that is on the machine already, or else the one that `download` fetches. */
async function findJar(download: () => Promise<unknown>): Promise<string> {
  const java = javaVersion();
  // firebase-tools' recent jars need Java 21. The Google Cloud CLI's may run on an older one.
  const found = java >= 21 ? (cachedJar() ?? gcloudJar()) : (gcloudJar() ?? cachedJar());
  if (found) return found;
  if (java < 21) {
    throw new CliError(`Java ${java} is too old for the Firestore emulator: install Java 21.`);
  }
  note("Downloading the Firestore emulator, once...");
  await download();
  const downloaded = cachedJar();
  if (downloaded) return downloaded;
  throw new CliError("The Firestore emulator could not be downloaded: go online and try again.");
}

/** The arguments with which `java` runs the Firestore emulator. */
export async function firestoreArguments(download: () => Promise<unknown>): Promise<string[]> {
  // A short-lived emulator would spend more time in the optimising compiler than it won back.
  const options = ["-Duser.language=en", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];
  // The Google Cloud CLI's jar names no main class.
  const mainClass = "com.google.cloud.datastore.emulator.firestore.CloudFirestore";
  return [...options, "-cp", await findJar(download), mainClass];
}
