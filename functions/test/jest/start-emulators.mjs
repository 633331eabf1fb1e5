import { build, install, require } from "../../scripts/setup.mjs";

/** @returns {typeof import("../../scripts/lib/test-run.js")} */
export function loadTestRun() {
  require("tsx/cjs");
  return require("./scripts/lib/test-run.ts");
}

export default async function startEmulators() {
  install();
  build();
  await loadTestRun().setUpTestRun();
}
