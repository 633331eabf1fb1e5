// What the build does to lib/ after the compiler.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { buildClient, CLIENT_PACKAGE } from "./build-client.mjs";
import { FUNCTIONS } from "./setup.mjs";

/**
 * @param {string} path
 * @param {string} content
 */
function save(path, content) {
  writeFileSync(join(FUNCTIONS, "lib", path), content);
}

/**
 * The licence of a package that is bundled, as a comment.
 * @param {string} name
 */
function licenceOf(name) {
  const folders = [FUNCTIONS, join(FUNCTIONS, "..")].map((root) =>
    join(root, "node_modules", name),
  );
  const text = readFileSync(join(folders.find(existsSync) ?? "", "LICENSE"), "utf8");
  return `/*! ${name}\n${text.replaceAll("*/", "* /")}*/`;
}

for (const [module, name] of Object.entries({
  "input/zod": "zod",
  "text/libphonenumber": "libphonenumber-js",
  "text/numbering-plans": "libphonenumber-js",
})) {
  buildSync({
    entryPoints: [join(FUNCTIONS, `src/platform/${module}.ts`)],
    outfile: join(FUNCTIONS, `lib/platform/${module}.js`),
    banner: { js: licenceOf(name) },
    bundle: true,
    allowOverwrite: true,
    minify: true,
    platform: "node",
    target: "node20",
  });
}

const stamped = readFileSync(join(FUNCTIONS, "lib/platform/build.js"), "utf8");
const version = /"version": (".+")/.exec(
  readFileSync(join(FUNCTIONS, "package.json"), "utf8"),
)?.[1];
save(
  "platform/build.js",
  stamped.replace('"source"', `"${process.argv[2].slice(0, 12)}"`).replace('"0.0.0"', `${version}`),
);

await buildClient();

// The entry for ES modules. Importing the CommonJS one would add `__esModule` to whatever
// re-exports it.
const declared = readFileSync(join(FUNCTIONS, "lib/index.d.ts"), "utf8");
const names = [...declared.matchAll(/^export (?:declare const (\w+)|\{ (.+) \})/gm)]
  .map(([, one, several]) => one ?? several)
  .join(", ");
save("index.mjs", `import functions from "./index.js";\nexport const { ${names} } = functions;\n`);
save("index.d.mts", `export { ${names} } from "./index.js";\n`);

/** Stands for the Firebase SDK's own notice, which is repeated for each of its source files. */
const FIREBASE_NOTICE = `/*! firebase
Copyright 2017-2025 Google LLC
Licensed under the Apache License, Version 2.0: http://www.apache.org/licenses/LICENSE-2.0
*/`;

// The pages, on the client as the package exports it.
for (const [page, bundled] of Object.entries({
  console: ["csv-stringify"],
  account: ["uqr", "libphonenumber-js"],
})) {
  const { outputFiles } = buildSync({
    entryPoints: [join(FUNCTIONS, `web/${page}/main.tsx`)],
    outdir: page,
    write: false,
    alias: { "mfa-admin/client": join(CLIENT_PACKAGE, "index.mjs") },
    banner: { js: [FIREBASE_NOTICE, ...["preact", ...bundled].map(licenceOf)].join("\n") },
    legalComments: "none",
    bundle: true,
    minify: true,
    target: "es2022",
  });
  const [script, style] = outputFiles.map(({ text }) => JSON.stringify(text));
  save(
    `triggers/pages/${page}-bundle.js`,
    `exports.script = ${script};\nexports.style = ${style};\n`,
  );
}
