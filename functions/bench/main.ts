import { availableParallelism, cpus } from "node:os";
import { logPathOf, startFirestore } from "../scripts/lib/emulators.js";
import { Problem, runScript } from "../scripts/lib/processes.js";
import { StandIn } from "../test/support/stand-in.js";
import { benchBusy } from "./busy.js";
import { benchErase } from "./erase.js";
import { benchEvidence } from "./evidence.js";
import { benchLoad } from "./load.js";
import { benchOffline } from "./offline.js";
import { benchRaces } from "./races.js";
import { benchMillion, benchPhones, benchScan, benchSlow } from "./scan.js";

const PARTS: Record<string, (standIn: StandIn) => Promise<void>> = {
  load: benchLoad,
  races: benchRaces,
  offline: benchOffline,
  scan: benchScan,
  busy: benchBusy,
  million: benchMillion,
  slow: benchSlow,
  phones: benchPhones,
  erase: benchErase,
  evidence: benchEvidence,
};

runScript(async () => {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
  if (names.some((name) => !(name in PARTS))) {
    throw new Problem(`The parts are: ${Object.keys(PARTS).join(", ")}.`);
  }
  await startFirestore(logPathOf("bench"));
  const standIn = new StandIn();
  const host = await standIn.start();
  Object.assign(process.env, {
    FIREBASE_AUTH_EMULATOR_HOST: host,
    CLOUD_TASKS_EMULATOR_HOST: host,
  });
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
  for (const name of names) await PARTS[name](standIn);
  return Number(process.exitCode ?? 0);
});
