import { Problem } from "../scripts/lib/processes.js";
import type { StandIn } from "../test/support/stand-in.js";
import { verdict, type Measured } from "./harness.js";
import type { Run } from "./nights.js";
import { populate, twoNights } from "./nights.js";
import { benchUser } from "./users.js";

function speedUp(what: string, loop: Measured, ours: Measured, target: number): void {
  const ratio = loop.seconds / ours.seconds;
  verdict(what, `${ratio.toFixed(1)}x the loop`, `${target}x`, ratio >= target);
}

async function againstLoop(
  standIn: StandIn,
  size: number,
  target: number,
  run = populate(standIn, size),
): Promise<Measured[]> {
  const loop = await scaledLoop(run, size);
  const nights = await twoNights(standIn, size, run);
  speedUp("first night", loop, nights[0], 3);
  speedUp("repeat night", loop, nights[1], target);
  const writes = (Math.max(...nights.map((night) => night.writes)) / size) * 1000;
  verdict("Firestore writes", `${writes.toFixed(2)} per 1,000 users`, "3", writes <= 3);
  return nights;
}

export async function benchScan(standIn: StandIn): Promise<void> {
  await againstLoop(standIn, 200_000, 5);
  const run = populate(standIn, 200_000, { opaqueTokens: true });
  const loop = await scaledLoop(run, 200_000);
  const [first, repeat] = await twoNights(standIn, 200_000, run);
  const slowdown = first.seconds / loop.seconds;
  verdict("first night", `${slowdown.toFixed(2)} of the loop's time`, "1.2", slowdown <= 1.2);
  speedUp("repeat night", loop, repeat, 5);
}

const LOOPED_USERS = 50_000;

/** The loop would take many minutes on a million users, so it is run on the first 50 pages and scaled. */
async function scaledLoop(run: Run, size: number): Promise<Measured> {
  const loop = await run("loop, 50 pages", "loop", `${LOOPED_USERS}`);
  return { ...loop, seconds: (loop.seconds * size) / LOOPED_USERS };
}

/** At the latency that has been reported of production. */
export async function benchSlow(standIn: StandIn): Promise<void> {
  const size = 1_000_000;
  const run = populate(standIn, size, { latency: 1000 });
  const loop = await scaledLoop(run, size);
  const [first, repeat] = await twoNights(standIn, size, run);
  speedUp("first night", loop, first, 32);
  speedUp("repeat night", loop, repeat, 32);
  const peak = Math.max(first.peakMiB, repeat.peakMiB);
  verdict("peak memory", `${Math.round(peak)} MiB`, "under 512", peak < 512);
}

/** To its last page, though the match may come sooner. */
async function search(run: Run, what: string, query: string, night: Measured): Promise<void> {
  const { users, seconds } = await run(what, "read", "search", query);
  if (users !== 1) throw new Problem(`The search found ${users} users.`);
  verdict(
    what,
    `${(seconds / night.seconds).toFixed(2)}x the repeat night`,
    "0.2x",
    seconds <= 0.2 * night.seconds,
  );
}

export async function benchMillion(standIn: StandIn): Promise<void> {
  const peakOf = (nights: Measured[]): number => Math.max(...nights.map(({ peakMiB }) => peakMiB));
  const small = peakOf(await twoNights(standIn, 100_000, populate(standIn, 100_000)));
  const run = populate(standIn, 1_000_000);
  const nights = await againstLoop(standIn, 1_000_000, 9, run);
  const { email = "", displayName = "" } = benchUser(765_432);
  await search(run, "search by email", email.slice(1, 12), nights[1]);
  await search(run, "search by name", displayName.toLowerCase(), nights[1]);
  const large = peakOf(nights);
  verdict("peak memory", `${Math.round(large)} MiB`, "under 512", large < 512);
  verdict("growth", `${(large / small).toFixed(2)}x that at 100,000`, "1.5x", large <= 1.5 * small);
}

/** The two extremes of shared phones. */
export async function benchPhones(standIn: StandIn): Promise<void> {
  const size = 1_000_000;
  for (const [label, numbers, shared] of [
    ["one number", 1, size],
    ["all different", size, 0],
  ] as const) {
    const run = populate(standIn, size, { userAt: (n) => benchUser(n, true, n % numbers) });
    const { peakMiB, sharing } = await run(label, "night");
    if (sharing !== shared) throw new Problem(`${sharing} users were found to share a phone.`);
    verdict("peak memory", `${Math.round(peakMiB)} MiB`, "under 512", peakMiB < 512);
  }
}
