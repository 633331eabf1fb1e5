// Builds lib/client-package/: the package mfa-admin-client, whose modules mfa-admin exports too.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { writeClientTypes } from "./client-types.mjs";
import { FUNCTIONS, require } from "./setup.mjs";

export const CLIENT_PACKAGE = join(FUNCTIONS, "lib/client-package");

/** The source of each entry, and the module that has its declarations. */
const ENTRIES = {
  index: { source: "src/client/index.ts", types: "client/index" },
  "sign-in": { source: "web/kit/index.ts", types: "web/kit/index" },
  testing: { source: "src/client/testing.ts", types: "client/testing" },
};

/**
 * Replaces the client's table of callables with its value, so that no server code is bundled.
 * @type {import("esbuild").Plugin}
 */
const inlineKinds = {
  name: "inline-kinds",
  setup(bundler) {
    const kinds = JSON.stringify(Reflect.get(Object(require("./lib/client/kinds.js")), "KINDS"));
    bundler.onLoad({ filter: /client.kinds\.ts$/ }, () => ({
      contents: `export const KINDS = ${kinds};`,
    }));
  },
};

function manifest() {
  const root = String(readFileSync(join(FUNCTIONS, "../package.json")));
  const entries = Object.entries(ENTRIES).map(([name, { types }]) => ({
    name,
    files: { types: `./types/${types}.d.ts`, import: `./${name}.mjs`, default: `./${name}.js` },
  }));
  return {
    name: "mfa-admin-client",
    version: String(Reflect.get(Object(JSON.parse(root)), "version")),
    description: "The typed client, sign-in dialog and test helpers of mfa-admin",
    license: "MIT",
    main: "./index.js",
    types: `./types/${ENTRIES.index.types}.d.ts`,
    exports: Object.fromEntries(
      entries.map(({ name, files }) => [name === "index" ? "." : `./${name}`, files]),
    ),
    typesVersions: {
      "*": Object.fromEntries(entries.map(({ name, files }) => [name, [files.types]])),
    },
    peerDependencies: { firebase: ">=9.23.0" },
  };
}

export async function buildClient() {
  const entries = Object.entries(ENTRIES);
  const options = {
    absWorkingDir: FUNCTIONS,
    entryPoints: Object.fromEntries(entries.map(([name, { source }]) => [name, source])),
    outdir: CLIENT_PACKAGE,
    bundle: true,
    external: ["firebase/*"],
    target: "es2020",
    plugins: [inlineKinds],
  };
  await build({ ...options, format: "esm", splitting: true, outExtension: { ".js": ".mjs" } });
  await build({ ...options, format: "cjs" });
  writeClientTypes(
    entries.map(([, { types }]) => types),
    join(CLIENT_PACKAGE, "types"),
  );
  writeFileSync(join(CLIENT_PACKAGE, "package.json"), `${JSON.stringify(manifest(), null, 2)}\n`);
  copyFileSync(join(FUNCTIONS, "../LICENSE"), join(CLIENT_PACKAGE, "LICENSE"));
}
