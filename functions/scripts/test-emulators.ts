// Keeps the tests' emulators running, so that each `npm test` need not start them.
import { rmSync, writeFileSync } from "node:fs";
import { Problem, runScript } from "./lib/processes.js";
import { RUNNING, startTestEmulators } from "./lib/test-run.js";

runScript(async () => {
  const { suite, ...emulators } = await startTestEmulators();
  writeFileSync(RUNNING, JSON.stringify(emulators));
  process.on("exit", () => rmSync(RUNNING, { force: true }));
  console.log("Ready. In another terminal, run: npm test -- NAME. Press Ctrl-C to stop.");
  await suite.ended;
  throw new Problem(`An emulator stopped: see ${emulators.logPath}.`);
});
