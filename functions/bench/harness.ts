import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { finish, FUNCTIONS, Problem, scratchFolder } from "../scripts/lib/processes.js";
import type { Counts } from "./children/result.js";

export interface Measured extends Counts {
  seconds: number;
  peakMiB: number;
  cpuSeconds: number;
}

const BUILT = join(FUNCTIONS, "node_modules/.cache/mfa-admin-bench");

/** Runs a file of `bench/children` in a fresh process, compiled, so no loader adds to its figures. */
export async function measure(child: string, args: string[], env: object = {}): Promise<Measured> {
  const outfile = join(BUILT, `${child}.cjs`);
  const entryPoints = [join(__dirname, "children", `${child}.ts`)];
  const external = ["*-bundle.js"];
  buildSync({
    entryPoints,
    outfile,
    external,
    bundle: true,
    platform: "node",
    packages: "external",
  });
  const result = join(scratchFolder(), "result.json");
  const code = await finish(process.execPath, [outfile, ...args], {
    env: { ...process.env, ...env, BENCH_RESULT: result },
    stdio: ["ignore", "ignore", "inherit"],
  });
  if (code !== 0) throw new Problem(`The benchmark's ${child} process failed.`);
  return JSON.parse(readFileSync(result, "utf8")) as Measured;
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Prints a figure beside its target. A miss also sets the exit code. */
export function verdict(what: string, figure: string, target: string, met: boolean): void {
  console.log(`${met ? "met   " : "MISSED"} ${what}: ${figure} (target: ${target})`);
  if (!met) process.exitCode = 1;
}
