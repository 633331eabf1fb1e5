// A made-up project on the stand-in, and the nights that are run against it.
import { Problem } from "../scripts/lib/processes.js";
import { randomId } from "../src/platform/keys.js";
import { DAY, iso } from "../src/platform/time.js";
import type { StandIn } from "../test/support/stand-in.js";
import { measure, type Measured } from "./harness.js";
import { benchUser } from "./users.js";

const AUTH_LATENCY = 250;

/** Everyone without a factor is due a reminder. */
export const ROLLOUT = {
  MFA_REQUIRED_FOR: "everyone",
  MFA_REQUIRED_FROM: iso(Date.now() - 8 * DAY),
  MFA_NOTIFY: "true",
  MFA_REMIND_DAYS: "14,7,1",
};

export type Run = (
  label: string,
  child: "loop" | "night" | "read" | "erase" | "copy-report" | "long-history" | "evidence",
  ...args: string[]
) => Promise<Measured>;

/** Fills the stand-in, and gives a way to measure against it in a project of its own. */
export function populate(
  standIn: StandIn,
  size: number,
  { opaqueTokens = false, latency = AUTH_LATENCY, userAt = (n: number) => benchUser(n) } = {},
): Run {
  standIn.reset();
  standIn.opaqueTokens = opaqueTokens;
  const latencies: Record<string, number> = { enqueue: 0, list: latency };
  standIn.latency = ({ op }) => latencies[op] ?? AUTH_LATENCY;
  for (let n = 0; n < size; n++) standIn.project.put(userAt(n));
  const env = { ...ROLLOUT, GCLOUD_PROJECT: `demo-${randomId(8).toLowerCase()}` };
  console.log(
    `\n${size.toLocaleString("en-US")} users${opaqueTokens ? ", opaque tokens" : ""}, ${latency} ms a page`,
  );
  let nights = 0;

  return async (label, child, ...args) => {
    standIn.project.prepare();
    standIn.seen = [];
    const scheduleTime = iso(Date.now() + (child === "night" ? nights++ : 0) * DAY);
    const result = await measure(child, args, { ...env, BENCH_NIGHT: scheduleTime });
    const figures = [`${result.seconds.toFixed(1)} s`, `${Math.round(result.peakMiB)} MiB`];
    if (child === "loop" || child === "night") {
      if (result.users !== Number(args[0] ?? size))
        throw new Problem(`${label} counted ${result.users} users.`);
      figures.push(
        `${result.cpuSeconds.toFixed(1)} s of CPU`,
        `${standIn.count("list")} requests`,
        `${result.writes} writes`,
        `${(result.bytes / 2 ** 20).toFixed(1)} MiB stored`,
      );
    } else if (child === "read") figures.push(`${result.calls} calls`);
    console.log(`  ${label.padEnd(16)}${figures.join(", ")}`);
    return result;
  };
}

/** A day's churn: one user in a thousand enrols or unenrols, and as many leave and join. */
function passDay(standIn: StandIn, size: number): void {
  for (let n = 1; n < size; n += 1000) {
    standIn.project.put(benchUser(n + (n % 9), (n + (n % 9)) % 10 >= 7));
    standIn.project.delete(benchUser(n + 500).localId);
    standIn.project.put(benchUser(size + n));
  }
}

export async function twoNights(
  standIn: StandIn,
  size: number,
  run: Run,
): Promise<[Measured, Measured]> {
  const first = await run("first night", "night");
  passDay(standIn, size);
  return [first, await run("repeat night", "night")];
}
