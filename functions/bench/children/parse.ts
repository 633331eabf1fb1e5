// The baseline: reading an export's users, and only parsing them. No string can hold them all.
import { readFileSync } from "node:fs";
import { startMeasuring } from "./result.js";

const counts = startMeasuring();
for (const file of process.argv.slice(2)) {
  counts.users += (JSON.parse(readFileSync(file, "utf8")) as unknown[]).length;
}
