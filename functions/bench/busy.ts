// What comes on top of a quiet night: a wave of enrolments, and an export.
import { Problem } from "../scripts/lib/processes.js";
import type { StandIn } from "../test/support/stand-in.js";
import { verdict, type Measured } from "./harness.js";
import { populate, twoNights } from "./nights.js";
import { benchUser } from "./users.js";

const USERS = 200_000;

export async function benchBusy(standIn: StandIn): Promise<void> {
  const run = populate(standIn, USERS);
  await twoNights(standIn, USERS, run);
  const quiet = await run("quiet night", "night");
  const compare = (what: string, { seconds }: Measured, target: number): void => {
    const ratio = seconds / quiet.seconds;
    verdict(what, `${ratio.toFixed(2)}x the quiet night`, `${target}x`, ratio <= target);
  };

  const csv = await run("whole CSV", "read", "csv");
  if (csv.users !== USERS) throw new Problem(`The CSV has ${csv.users} rows.`);
  compare("whole CSV", csv, 1.2);

  for (let n = 0; n < USERS; n++)
    if (n % 10 >= 7 && n % 50 < 30) standIn.project.put(benchUser(n, true));
  compare("18% enrolled", await run("18% enrolled", "night"), 1.4);
}
