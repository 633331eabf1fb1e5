import { trendOf } from "../../model/trend.js";
import type { Report } from "../../model/types/report.js";
import { percent } from "../../model/words.js";
import { markup, type Markup } from "../../platform/text/markup.js";
import { readableTime } from "../../platform/time.js";

export const BOX = { left: 46, right: 780, top: 14, bottom: 164 };

/** The scale is always 0 to 100%, so no change is exaggerated. */
export function heightOf(share: number): number {
  return +(BOX.bottom - share * (BOX.bottom - BOX.top)).toFixed(1);
}

export function gridLines(): Markup[] {
  return [0, 0.25, 0.5, 0.75, 1].map(
    (share) => markup`
<line x1="${BOX.left}" x2="${BOX.right}" y1="${heightOf(share)}" y2="${heightOf(share)}" stroke="#dde2ea"/>
<text x="${BOX.left - 8}" y="${heightOf(share) + 4}" text-anchor="end">${share * 100}%</text>`,
  );
}

/** Coverage over time, oldest first. */
export function trendChart(history: Report[]): Markup {
  const { runs, summary } = trendOf(history);
  const points = runs.flat();
  const first = points[0];
  const last = points.at(-1);
  if (!first || !last || first === last) {
    return markup`<p class="soft">A trend appears once two reports have a coverage figure.</p>`;
  }
  const from = Date.parse(first.startedAt);
  const span = Date.parse(last.startedAt) - from || 1;
  const x = (time: string): number =>
    Math.round(BOX.left + ((Date.parse(time) - from) / span) * (BOX.right - BOX.left));
  const lines = runs.map((run) => {
    const line = run.map(({ startedAt, coverage }) => `${x(startedAt)},${heightOf(coverage)}`);
    return markup`<polyline points="${line.join(" ")}" fill="none" stroke="#1d5fb8" stroke-width="2"/>`;
  });
  const dots = points.map(
    ({ startedAt, coverage }) => markup`
<circle cx="${x(startedAt)}" cy="${heightOf(coverage)}" r="3" fill="#1d5fb8"><title>${readableTime(startedAt)}: ${percent(coverage)}</title></circle>`,
  );
  return markup`<p class="soft">${summary}</p>
<svg viewBox="0 0 844 190" role="img" aria-label="${summary}">${gridLines()}
${lines}${dots}
<text x="${BOX.right + 10}" y="${heightOf(last.coverage) + 4}" font-weight="700">${percent(last.coverage)}</text>
<text x="${BOX.left}" y="184">${readableTime(first.startedAt)}</text>
<text x="${BOX.right}" y="184" text-anchor="end">${readableTime(last.startedAt)}</text>
</svg>`;
}
