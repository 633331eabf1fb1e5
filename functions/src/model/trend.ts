// The points of a coverage trend. The line breaks where a report failed or never ran.
import { DAY } from "../platform/time.js";
import type { Report } from "./types/report.js";
import { counted, percent } from "./words.js";

export interface TrendPoint {
  startedAt: string;
  coverage: number;
}

/** `history` is oldest first. Each run is drawn as one line. */
export function trendOf(history: Report[]): { runs: TrendPoint[][]; summary: string } {
  const drawn = history.filter(({ coverage }) => coverage !== null);
  const steps = drawn.map(
    (report, at) =>
      Date.parse(report.startedAt) - Date.parse(drawn[at - 1]?.startedAt ?? report.startedAt),
  );
  // A weekly schedule has longer steps than a nightly one. The shorter half of the steps shows which it is.
  const usualStep = steps.slice(1).sort((a, b) => a - b)[Math.floor((steps.length - 2) / 2)] ?? DAY;
  const runs: TrendPoint[][] = [];
  for (const [at, { startedAt, coverage }] of drawn.entries()) {
    if (at === 0 || (steps[at] ?? 0) > 1.5 * Math.max(DAY, usualStep)) runs.push([]);
    runs.at(-1)?.push({ startedAt, coverage: coverage ?? 0 });
  }
  const unenforced = drawn.filter(({ policy }) => policy.enforcement === "off").length;
  const sentences = [
    `Coverage went from ${percent(drawn[0]?.coverage ?? null)} to ${percent(drawn.at(-1)?.coverage ?? null)} over ${drawn.length} reports.`,
    runs.length > 1 &&
      `The line has ${counted(runs.length - 1, "break")}, where a report failed or did not run.`,
    unenforced > 0 && `Enforcement was off for ${unenforced} of the reports.`,
  ];
  return { runs, summary: sentences.filter(Boolean).join(" ") };
}
