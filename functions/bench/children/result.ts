import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** Linux's `maxRSS` starts from the parent's size, so the process's own mark is used there. */
function peakMiB(): number {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1024;
}

export interface Counts {
  users: number;
  writes: number;
  /** The size of the chunks that were stored. */
  bytes: number;
  /** Users on a shared phone. */
  sharing?: number;
  calls?: number;
  /** The documents that queries gave. */
  heads?: number;
}

/** Times from now until the process exits, and hands the figures to the harness. */
export function startMeasuring(): Counts {
  const counts = { users: 0, writes: 0, bytes: 0 };
  const began = performance.now();
  const cpu = process.cpuUsage();
  process.on("exit", () => {
    const { user, system } = process.cpuUsage(cpu);
    const figures = {
      cpuSeconds: (user + system) / 1e6,
      ...counts,
      seconds: (performance.now() - began) / 1000,
      peakMiB: peakMiB(),
    };
    writeFileSync(process.env.BENCH_RESULT ?? "", JSON.stringify(figures));
  });
  return counts;
}
