import { Markup } from "../../platform/text/markup.js";

export const STYLE = new Markup(`
:root { --ink: #17212f; --soft: #566274; --line: #dde2ea; --wash: #f4f6f9; --accent: #1d5fb8;
  --bad: #b3261e; --enrolled: #1d5fb8; --unenrolled: #e08a1e; --exempt: #7d66c2;
  --federated: #3aa68b; --ineligible: #97a3b4; --disabled: #cfd6e0; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0; background: var(--wash); color: var(--ink);
  font: 14px/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif; }
main { max-width: 940px; margin: 24px auto; padding: 40px 48px; background: #fff;
  border: 1px solid var(--line); border-radius: 8px; }
h1 { margin: 0; font-size: 26px; letter-spacing: -.01em; }
h2 { margin: 34px 0 10px; padding-bottom: 6px; font-size: 17px; border-bottom: 1px solid var(--line); }
h3 { margin: 20px 0 4px; font-size: 14px; }
h2, h3 { break-after: avoid; }
p { margin: 6px 0; }
.soft, footer { color: var(--soft); }
footer { margin-top: 36px; padding-top: 12px; border-top: 1px solid var(--line); font-size: 12px; }
.headline { display: flex; flex-wrap: wrap; gap: 8px 28px; align-items: center; margin: 24px 0 16px; }
.headline > strong { font-size: 60px; line-height: 1; letter-spacing: -.03em; color: var(--accent); }
.headline > div { flex: 1 1 320px; }
.lead { font-size: 17px; }
.cards { display: grid; grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 12px; }
.card { padding: 12px 14px; background: var(--wash); border-radius: 6px; color: var(--soft); }
.card strong { display: block; font-size: 22px; color: var(--ink); }
.card.bad strong, .flag { color: var(--bad); font-weight: 600; }
.caution { margin: 12px 0; padding: 9px 14px; background: #fff6e5; border-left: 4px solid var(--unenrolled); }
.bar { display: flex; height: 16px; margin: 14px 0 8px; border-radius: 4px; overflow: hidden; background: var(--wash); }
.key { display: inline-block; width: 10px; height: 10px; margin-right: 8px; border-radius: 2px; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 12px 6px 0; text-align: left; vertical-align: top; border-bottom: 1px solid var(--line); }
td { overflow-wrap: anywhere; unicode-bidi: isolate; }
th { font-size: 12px; color: var(--soft); font-weight: 600; }
.n { text-align: right; white-space: nowrap; }
.whole { white-space: nowrap; }
tr, svg, .cards, .headline { break-inside: avoid; }
svg { width: 100%; height: auto; }
svg text { font-size: 12px; fill: var(--soft); }
@media (max-width: 640px) { main { margin: 0; padding: 20px 16px; overflow-x: auto; } }
@page { margin: 16mm; }
@media print { body { background: none; font-size: 11px; } th { font-size: 10px; }
  main { max-width: none; margin: 0; padding: 0; border: 0; } .cards { grid-template-columns: repeat(auto-fit, minmax(100px, 1fr)); } }
`);
