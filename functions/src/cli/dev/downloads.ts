// The emulators that firebase-tools downloads when they are first used.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { note } from "../terminal/io.js";
import { cacheFolder } from "./firestore-jar.js";
import { HOST } from "./ports.js";
import { finish, scratchFolder } from "./processes.js";

/** Keeps the SDKs and firebase-tools from asking any other host for anything. */
export const OFFLINE = {
  METADATA_SERVER_DETECTION: "none",
  // A function's own variables make the SDK believe in a metadata server all the same.
  GCE_METADATA_HOST: `${HOST}:1`,
  NO_UPDATE_NOTIFIER: "1",
  CI: "true",
};

interface Download {
  downloadPathRelativeToCacheDir?: string;
  main?: Download;
}

/** `tools` is the folder of the package firebase-tools. Resolves to whether it worked. */
export async function download(tools: string, name: string): Promise<boolean> {
  const folder = scratchFolder();
  const args = [join(tools, "lib/bin/firebase.js"), `setup:emulators:${name}`];
  const env = { ...process.env, ...OFFLINE, XDG_CONFIG_HOME: folder };
  return (await finish(process.execPath, args, { cwd: folder, env, stdio: "ignore" })) === 0;
}

function needsDownload(tools: string, name: string): boolean {
  const list = readFileSync(join(tools, "lib/emulator/downloadableEmulatorInfo.json"), "utf8");
  const entry = (JSON.parse(list) as Record<string, Download | undefined>)[name];
  const file = (entry?.main ?? entry)?.downloadPathRelativeToCacheDir;
  return name !== "firestore" && file !== undefined && !existsSync(join(cacheFolder(), file));
}

/** The emulators that can be started. One that can't be downloaded must not hold up the others. */
export async function available(tools: string, names: string[]): Promise<string[]> {
  const found: string[] = [];
  for (const name of names) {
    const isMissing = needsDownload(tools, name);
    if (isMissing) note(`Downloading the ${name} emulator, once...`);
    if (!isMissing || (await download(tools, name))) found.push(name);
    else note(`Warning: the ${name} emulator could not be downloaded, so it is not started.`);
  }
  return found;
}
