// Melts 64 atoms of silicon at 2000 K twice, with a reference potential and while learning from it,
// and overlays the two pair correlations. Usage: node examples/melt-silicon.js [seed]

import { writeFileSync } from "node:fs";
import { renderPng } from "bravais/plot";
import { meltSilicon } from "./figures/on-the-fly.js";

const { summary, figures } = await meltSilicon(Number(process.argv[2] ?? 1));
console.table(summary);
for (const [name, figure] of Object.entries(figures))
  writeFileSync(`${name}.png`, await renderPng(figure));
