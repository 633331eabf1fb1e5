// The evidence of 400 days, with 50,000 audit entries.
import type { StandIn } from "../test/support/stand-in.js";
import { verdict } from "./harness.js";
import { populate } from "./nights.js";

export async function benchEvidence(standIn: StandIn): Promise<void> {
  const run = populate(standIn, 1000);
  await run("one night", "night");
  await run("400 days", "long-history");
  const { seconds } = await run("evidence", "evidence");
  verdict("400 days and 50,000 entries", `${seconds.toFixed(1)} s`, "under 10 s", seconds < 10);
}
