// Plain JavaScript with no dependencies: it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const FUNCTIONS = fileURLToPath(new URL("..", import.meta.url));
export const require = createRequire(join(FUNCTIONS, "package.json"));

/**
 * Runs a command with its output on standard error, and exits if it fails.
 * @param {string} command
 * @param {string[]} args
 */
function run(command, args) {
  // What an outer npm was asked to do must not apply to ours.
  const outer = /^npm_config_(global|prefix|local_prefix|dry_run|omit|json|package_lock)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !outer.test(key)));
  const shell = process.platform === "win32" && command === "npm";
  const { status } = spawnSync(command, args, { cwd: FUNCTIONS, env, shell, stdio: [0, 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Does `work` unless `stamp` shows that it was done for these same files.
 * @param {string} stamp
 * @param {string[]} files
 * @param {(digest: string) => void} work
 */
function unlessDone(stamp, files, work) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(readFileSync(join(FUNCTIONS, file)));
  const digest = hash.digest("hex");
  const path = join(FUNCTIONS, stamp);
  if (existsSync(path) && readFileSync(path, "utf8") === digest) return;
  work(digest);
  writeFileSync(path, digest);
}

export function install() {
  unlessDone("node_modules/.installed-from", ["package-lock.json"], () => {
    // Packages that someone installed with npm themselves are kept, if they are the locked ones.
    const listing = ["ls", "--depth=0", "--include=dev"];
    const isOurs = existsSync(join(FUNCTIONS, "node_modules/.installed-from"));
    if (!isOurs && spawnSync("npm", listing, { cwd: FUNCTIONS }).status === 0) return;
    console.error("Installing the packages (a minute or two, the first time)...");
    run("npm", [
      "ci",
      "--include=dev",
      "--ignore-scripts",
      "--no-audit",
      "--no-fund",
      "--loglevel=error",
    ]);
  });
}

const BUILD_SCRIPTS = ["finish-build", "build-client", "client-types"].map(
  (name) => `scripts/${name}.mjs`,
);

/** @param {string[]} [flags] For the compiler. */
export function build(flags = []) {
  const sources = ["src", "web"]
    .flatMap((folder) =>
      readdirSync(join(FUNCTIONS, folder), { recursive: true, encoding: "utf8" })
        .filter((file) => /\.(tsx?|css)$/.test(file))
        .map((file) => `${folder}/${file.replaceAll("\\", "/")}`),
    )
    .sort();
  unlessDone(
    "lib/.built-from",
    [...sources, "tsconfig.json", "package-lock.json", "package.json", ...BUILD_SCRIPTS],
    (digest) => {
      console.error("Building...");
      rmSync(join(FUNCTIONS, "lib"), { recursive: true, force: true });
      const tsc = require.resolve("typescript/bin/tsc");
      run(process.execPath, [tsc, ...flags]);
      run(process.execPath, ["scripts/finish-build.mjs", digest]);
      chmodSync(join(FUNCTIONS, "lib/cli/main.js"), 0o755);
    },
  );
}
