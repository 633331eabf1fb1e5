import { BOX, gridLines, heightOf } from "../coverage/formats/html-chart.js";
import type { EvidenceDay } from "../model/types/evidence.js";
import { counted, percent } from "../model/words.js";
import { markup, type Markup } from "../platform/text/markup.js";
import { runsOf } from "./days.js";

/** One point for each calendar day. A day without a complete report breaks the line, and is shaded. */
export function coverageChart(days: EvidenceDay[]): Markup {
  const width = (BOX.right - BOX.left) / days.length;
  const placed = days.map((day, at) => ({ ...day, left: BOX.left + at * width }));
  const round = (value: number): number => +value.toFixed(1);
  const band = (run: typeof placed, top: number, height: number, fill: string): Markup =>
    markup`<rect x="${round(run[0]?.left ?? 0)}" y="${top}" width="${round(run.length * width)}" height="${height}" fill="${fill}"/>`;

  const holes = runsOf(placed, ({ status }) => status !== "complete");
  const unenforced = runsOf(placed, ({ enforcement }) => enforcement === "off");
  const lines = runsOf(placed, ({ coverage }) => coverage !== null).map((run) => {
    const points = run.map((day) => ({
      day,
      x: round(day.left + width / 2),
      y: heightOf(day.coverage ?? 0),
    }));
    const dots = points.map(({ day, x, y }) => {
      const isManual = day.source !== "schedule";
      const radius = isManual ? 3.5 : round(Math.min(3, Math.max(1.2, width / 3)));
      return markup`<circle cx="${x}" cy="${y}" r="${radius}" stroke="#1d5fb8" fill="${isManual ? "#fff" : "#1d5fb8"}"><title>${day.date}: ${percent(day.coverage)}${isManual && " (manual)"}</title></circle>`;
    });
    return markup`<polyline points="${points.map(({ x, y }) => `${x},${y}`).join(" ")}" fill="none" stroke="#1d5fb8" stroke-width="1.5"/>${dots}\n`;
  });
  const summary = `Coverage on ${counted(days.length, "day")}, ${holes.flat().length} of them without a complete report.`;
  return markup`<svg viewBox="0 0 800 200" role="img" aria-label="${summary}">
${holes.map((run) => band(run, BOX.top, BOX.bottom - BOX.top, "#fbe3e1"))}${gridLines()}
${unenforced.map((run) => band(run, BOX.bottom + 3, 6, "#e08a1e"))}${lines}
<text x="${BOX.left}" y="192">${days[0]?.date ?? ""}</text>
<text x="${BOX.right}" y="192" text-anchor="end">${days.at(-1)?.date ?? ""}</text>
</svg>
<p class="soft"><span class="key" style="background:#fbe3e1"></span>No complete report &nbsp; <span class="key" style="background:#e08a1e"></span>Not enforced &nbsp; ● Scheduled report &nbsp; ○ Manual report</p>`;
}
