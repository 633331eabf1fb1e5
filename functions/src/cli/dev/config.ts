// The firebase.json of one Emulator Suite: the app's own, with our functions and emulators added.
import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import * as z from "../../platform/input/zod.js";
import { readJson } from "../project/files.js";
import { CliError, note } from "../terminal/io.js";
import { HOST } from "./ports.js";

const fields = z.record(z.string(), z.unknown());
const database = z.object({
  database: z.string().optional(),
  rules: z.string().optional(),
  edition: z.string().optional(),
});
const emulator = z
  .object({ port: z.union([z.number(), z.string()]).optional(), enabled: z.boolean().optional() })
  .loose();
const firebaseJson = z
  .object({
    functions: z.union([z.array(fields), fields]).optional(),
    firestore: z.union([z.array(database), database]).optional(),
    emulators: z
      .object({ singleProjectMode: z.boolean().optional() })
      .catchall(emulator)
      .optional(),
  })
  .loose();

export type FirebaseConfig = z.output<typeof firebaseJson>;
type Emulator = z.output<typeof emulator>;

/** The emulators that we need, on firebase-tools' own default ports. */
const NEEDED_PORTS = { auth: 9099, firestore: 8080, functions: 5001 };

/** The emulators that firebase-tools starts for an app that has the product, or lists the emulator. */
const OTHER_EMULATORS = [
  "hosting",
  "apphosting",
  "database",
  "storage",
  "pubsub",
  "dataconnect",
  "extensions",
];

/** `{}` for an app that has no firebase.json. */
export function readAppConfig(root: string): FirebaseConfig {
  return readJson(resolve(root, "firebase.json"), firebaseJson);
}

export function emulatorOf({ emulators }: FirebaseConfig, name: string): Emulator | undefined {
  return emulators?.[name];
}

/** The app's own port for one of the emulators that we need, or else the default. */
export function portOf(config: FirebaseConfig, name: keyof typeof NEEDED_PORTS): number {
  return Number(emulatorOf(config, name)?.port ?? NEEDED_PORTS[name]);
}

export function emulatorsToStart(config: FirebaseConfig): string[] {
  const isUsed = (name: string): boolean => Boolean(config[name] ?? emulatorOf(config, name));
  return [...Object.keys(NEEDED_PORTS), ...OTHER_EMULATORS.filter(isUsed)];
}

/** With two databases listed, the emulator would load no rules at all, and allow everything. */
function oneDatabase(config: FirebaseConfig, root: string): FirebaseConfig["firestore"] {
  const listed = [config.firestore ?? []].flat();
  const chosen = listed.find(({ database }) => database === "(default)") ?? listed[0];
  if (!chosen?.rules) {
    note("Your app has no Firestore rules, so the emulator allows every read and write.");
    return { edition: chosen?.edition };
  }
  const rules = resolve(root, chosen.rules);
  if (!existsSync(rules)) {
    throw new CliError(`firebase.json names the rules ${chosen.rules}, but there is no such file.`);
  }
  if (listed.some((other) => other.rules !== chosen.rules)) {
    note(
      `Warning: the emulator takes one rules file, so ${chosen.rules} applies to all of your databases.`,
    );
  }
  return { rules, edition: chosen.edition };
}

/** `source` is the folder of our functions, and `root` the app's. */
export function withOurFunctions(
  app: FirebaseConfig,
  root: string,
  source: string,
): FirebaseConfig {
  const emulators = { ...app.emulators };
  for (const name of ["auth", "firestore", "functions"] as const) {
    emulators[name] = { host: HOST, ...emulators[name], port: portOf(app, name) };
  }
  emulators.tasks = { host: HOST, ...emulators.tasks };
  if (app.apphosting ?? emulators.apphosting) {
    // firebase-tools would look for it in its working folder, which is not the app's.
    const { rootDirectory } = emulators.apphosting ?? {};
    const inRoot = resolve(root, typeof rootDirectory === "string" ? rootDirectory : ".");
    emulators.apphosting = { ...emulators.apphosting, rootDirectory: inRoot };
  }
  const ours = { source: relative(root, source), codebase: "mfa-admin" };
  // An app may list our folder itself, and two codebases can't have one name.
  const theirs = [app.functions ?? []].flat().filter(({ codebase }) => codebase !== ours.codebase);
  return { ...app, functions: [...theirs, ours], firestore: oneDatabase(app, root), emulators };
}
