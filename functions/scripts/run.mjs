// The entry of every npm script: installs and builds as needed, then runs the named script.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { build, FUNCTIONS, install, require } from "./setup.mjs";

const [command = "build"] = process.argv.splice(2, 1);

if (command === "prepare" && existsSync(join(FUNCTIONS, "../node_modules/typescript"))) {
  // An install from a git URL: npm has put a compiler at the root, and no dev tool is needed.
  build(["--noCheck"]);
} else {
  install();
  build();
}

if (command === "cli") {
  process.chdir(process.env.INIT_CWD ?? ".");
  require("./lib/cli/main.js");
} else if (command === "test") {
  process.chdir(FUNCTIONS);
  require("jest/bin/jest");
} else if (command !== "build" && command !== "prepare") {
  require("tsx/cjs");
  // For `import()`, by which the features load.
  (await import("tsx/esm/api")).register();
  require(command === "bench" ? "./bench/main.ts" : `./scripts/${command}.ts`);
}
