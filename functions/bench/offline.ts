import { appendFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FUNCTIONS, Problem, scratchFolder } from "../scripts/lib/processes.js";
import { measure, median, verdict, type Measured } from "./harness.js";
import { ROLLOUT } from "./nights.js";
import { benchUser } from "./users.js";

const USERS = 1_000_000;
const SLICE = 10_000;
const ROUNDS = 5;

export async function benchOffline(): Promise<void> {
  const folder = scratchFolder();
  const file = join(folder, "users.json");
  const slices: string[] = [];
  for (let from = 0; from < USERS; from += SLICE) {
    const users = Array.from({ length: SLICE }, (_, n) =>
      JSON.stringify(benchUser(from + n), null, 2),
    ).join(",\n");
    appendFileSync(file, (from === 0 ? '{"users": [\n' : ",\n") + users);
    slices.push(join(folder, `${from}.json`));
    writeFileSync(slices[slices.length - 1], `[${users}]`);
  }
  appendFileSync(file, "]}");
  console.log(
    `\nreport --from, 1,000,000 users in ${Math.round(statSync(file).size / 2 ** 20)} MiB, median of ${ROUNDS}`,
  );

  for (const format of ["html", "csv"]) {
    const out = join(folder, `report.${format}`);
    const command = [join(FUNCTIONS, "lib/cli/main.js"), "report", "--from", file, "--out", out];
    // In turns, since a shared machine's speed drifts.
    const theirs: Measured[] = [];
    const ours: Measured[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      theirs.push(await measure("parse", slices));
      ours.push(await measure("require", command, ROLLOUT));
    }
    const made = readFileSync(out, "latin1");
    const isWhole =
      format === "csv" ? made.split("\n").length - 2 === USERS : made.includes(">1,000,000<");
    if (!isWhole) throw new Problem(`The ${format} file does not have every user.`);
    const [parse, seconds] = [theirs, ours].map((runs) => median(runs.map((run) => run.seconds)));
    const figure = `${seconds.toFixed(1)} s, ${(seconds / parse).toFixed(2)}x JSON.parse's ${parse.toFixed(1)} s`;
    const limit = format === "csv" ? 4.5 : 3;
    verdict(`to ${format}`, figure, `${limit}x`, seconds <= limit * parse);
    const peakMiB = Math.max(...ours.map((run) => run.peakMiB));
    verdict("peak memory", `${Math.round(peakMiB)} MiB`, "under 256", peakMiB < 256);
  }
}
