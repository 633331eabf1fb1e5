// Stores the one report again under other ids, in place of as many nights.
import { chunksOf } from "../../src/coverage/store/chunks.js";
import { reports } from "../../src/coverage/store/reports.js";
import { eachConcurrently } from "../../src/platform/concurrency.js";
import { startMeasuring } from "./result.js";

async function main(): Promise<void> {
  startMeasuring();
  const [report] = (await reports().get()).docs;
  const chunks = (await chunksOf(report.id).get()).docs;
  for (let copy = 0; copy < Number(process.argv[2]); copy++) {
    const id = `${report.id}-${copy}`;
    await reports()
      .doc(id)
      .set({ ...report.data(), id });
    await eachConcurrently(chunks, 8, (chunk) => chunksOf(id).doc(chunk.id).set(chunk.data()));
  }
  process.exit();
}

void main();
