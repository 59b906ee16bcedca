import { Markup } from './markup.js';

export const STYLE = new Markup(`
@page { margin: 12mm 14mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 8pt sans-serif; } }
html { color: #111; background: #fff; font: 9pt/1.25 system-ui, sans-serif; print-color-adjust: exact; }
body { max-width: 182mm; margin: 0 auto; overflow-wrap: anywhere; }
@media screen { body { padding: 10mm 4mm; } }
h1 { margin: 0 0 3mm; font-size: 15pt; }
h2 { margin: 3.5mm 0 1mm; font-size: 10.5pt; break-after: avoid; }
p { margin: 1.5mm 0; }
.verdict { padding: 2mm 4mm; border: 0.5mm solid #8a5a00; border-left-width: 3mm; }
.verdict strong { font-size: 17pt; }
.verdict.FAIL { border-color: #b3261e; }
.verdict.PASS { border-color: #1b7a3d; }
.caution { color: #b3261e; font-weight: bold; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 8mm; break-inside: avoid; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
tr, figure { break-inside: avoid; }
th, td { padding: 0.5mm 2.5mm 0.5mm 0; border-bottom: 0.2mm solid #ccc; text-align: left; vertical-align: top; }
th, .whole { white-space: nowrap; }
tbody th { color: #444; font-weight: normal; }
code { font-size: 7pt; white-space: nowrap; }
footer { margin-top: 5mm; color: #444; font-size: 8pt; }
figure { margin: 0; }
figure ul { display: flex; flex-wrap: wrap; gap: 0 5mm; margin: 0; padding: 0; list-style: none; font-size: 8.5pt; }
svg text { font-size: 10px; fill: #333; }
.band { fill: #dcf0e1; }
.gap { fill: url(#hatch); stroke: #777; stroke-width: 0.5; }
.grid { stroke: #0002; stroke-width: 0.7; }
.edge { stroke: #1b7a3d; }
.limit { stroke: #b3261e; stroke-dasharray: 5 3; }
.sensor { fill: none; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round; }
.conflict { fill: #fff; stroke: #b3261e; stroke-width: 1.5; }
`);
