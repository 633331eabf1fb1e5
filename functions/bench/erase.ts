// Erasure among 30 reports of 200,000 users.
import { Problem } from "../scripts/lib/processes.js";
import type { StandIn } from "../test/support/stand-in.js";
import { verdict } from "./harness.js";
import { populate } from "./nights.js";
import { benchUser } from "./users.js";

const USERS = 200_000;
const REPORTS = 30;

export async function benchErase(standIn: StandIn): Promise<void> {
  const run = populate(standIn, USERS);
  await run("one night", "night");
  await run("29 copies", "copy-report", `${REPORTS - 1}`);
  for (const people of [1, 1000]) {
    const users = Array.from({ length: people }, (_, n) => benchUser(people + n * 197));
    for (const { localId } of users) standIn.project.delete(localId);
    const erased = await run(`erase ${people}`, "erase", ...users.map(({ email = "" }) => email));
    if (erased.users !== people) throw new Problem(`${erased.users} people were found.`);
    const { calls = 0, heads = 0 } = erased;
    // No chunk is read twice, and for one person the search filter skips most.
    const limit = people === 1 ? 600 : heads;
    verdict("whole documents read", `${calls}, beside ${heads} listed`, `${limit}`, calls <= limit);
  }
}
