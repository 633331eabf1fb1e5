import type { Report } from "mfa-admin/client";
import type { VNode } from "preact";
import { day, trendOf, type TrendPoint } from "../../lib/words.js";
import { Empty } from "../../ui/parts.js";

const STEP = 0.05;

/** Coverage over time, oldest first. The scale is labelled, and spans ten points at least. */
export function Trend({ reports }: { reports: Report[] }): VNode {
  const { runs, summary } = trendOf(reports);
  const points = runs.flat();
  const first = points[0];
  const last = points.at(-1);
  if (!first || !last || first === last)
    return <Empty>A trend appears after the second report.</Empty>;
  const shares = points.map(({ coverage }) => coverage);
  const top = Math.max(2 * STEP, Math.ceil(Math.max(...shares) / STEP) * STEP);
  const bottom = Math.min(top - 2 * STEP, Math.floor(Math.min(...shares) / STEP) * STEP);
  const from = Date.parse(first.startedAt);
  const place = ({ startedAt, coverage }: TrendPoint): string =>
    [
      (100 * (Date.parse(startedAt) - from)) / (Date.parse(last.startedAt) - from || 1),
      (100 * (top - coverage)) / (top - bottom),
    ].join();
  // A lone point is doubled, since a line of no length is drawn as a dot.
  const lines = runs.map((run) => (run.length > 1 ? run : [...run, ...run]).map(place).join(" "));
  return (
    <div class="trend" role="img" aria-label={summary}>
      <div class="scale">
        <span>{Math.round(top * 100)}%</span>
        <span>{Math.round(bottom * 100)}%</span>
      </div>
      <svg viewBox="0 0 100 100" preserveAspectRatio="none">
        <path class="grid" d="M0 0H100M0 50H100M0 100H100" />
        {lines.map((line) => (
          <polyline key={line} points={line} />
        ))}
      </svg>
      <div class="dates">
        <span>{day(first.startedAt)}</span>
        <span>{day(last.startedAt)}</span>
      </div>
      <div class="dates">{summary}</div>
    </div>
  );
}
