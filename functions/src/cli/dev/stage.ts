import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "./processes.js";

function dotenv(values: Record<string, string>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${JSON.stringify(value)}\n`)
    .join("");
}

/**
 * A scratch Functions folder that runs the functions of `folder` with other settings and secrets,
 * so that no file of `folder` has to change.
 */
export function stageFunctions(
  folder: string,
  settings: Record<string, string>,
  secrets: Record<string, string>,
): string {
  const stage = scratchFolder();
  // Unless these are declared, the emulator warns, and does not watch the functions' requests.
  const dependencies = { "firebase-admin": "*", "firebase-functions": "*" };
  const files = {
    "package.json": JSON.stringify({ main: "index.js", engines: { node: "22" }, dependencies }),
    "index.js": `module.exports = require(${JSON.stringify(folder)});`,
    ".env": dotenv(settings),
    ".secret.local": dotenv(secrets),
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(stage, name), content);
  // The functions read the logo and the message files from their working folder.
  const logo = settings.MFA_LOGO_FILE?.split(/[/\\]/).find((part) => part !== ".");
  for (const name of new Set(["node_modules", "mfa-messages", logo ?? "node_modules"])) {
    if (existsSync(join(folder, name)) && !existsSync(join(stage, name))) {
      symlinkSync(join(folder, name), join(stage, name), "junction");
    }
  }
  return stage;
}
