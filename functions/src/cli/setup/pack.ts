// Packs this very package, however it came here, and its client.
import { cpSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { npm } from "../cloud/tools.js";
import { PACKAGE_ROOT, readJsonFile } from "./folder.js";
import { json } from "./templates.js";

export const CLIENT_TARBALL = "mfa-admin-client.tgz";

const SHIPPED = [
  "functions/lib",
  "docs",
  "firestore.rules",
  "firestore.indexes.json",
  "README.md",
  "CHANGELOG.md",
  "LICENSE",
];

/** `fill` writes the package's files into the folder that it is given. */
async function pack(folder: string, name: string, fill: (stage: string) => void): Promise<void> {
  const stage = join(folder, "package.local");
  try {
    rmSync(stage, { recursive: true, force: true });
    fill(stage);
    const cache = join(stage, "cache");
    await npm(stage, ["pack", "--offline", "--no-update-notifier", "--cache", cache]);
    const packed = readdirSync(stage).find((file) => file.endsWith(".tgz")) ?? "";
    renameSync(join(stage, packed), join(folder, name));
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}

/** The package's own scripts would need the sources, so they are left out. */
export function packServer(folder: string, name: string): Promise<void> {
  return pack(folder, name, (stage) => {
    for (const path of SHIPPED) {
      cpSync(join(PACKAGE_ROOT, path), join(stage, path), { recursive: true });
    }
    const manifest = readJsonFile<object>(join(PACKAGE_ROOT, "package.json"));
    const shipped = { ...manifest, scripts: undefined, devDependencies: undefined };
    writeFileSync(join(stage, "package.json"), json(shipped));
  });
}

export function packClient(folder: string): Promise<void> {
  const built = join(PACKAGE_ROOT, "functions/lib/client-package");
  return pack(folder, CLIENT_TARBALL, (stage) => cpSync(built, stage, { recursive: true }));
}
