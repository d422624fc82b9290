// Melts 64 atoms of silicon at 2000 K twice, with a reference potential and while learning from it,
// and overlays the two pair correlations. Usage: node examples/melt-silicon.js [seed]

import { writeFileSync } from "node:fs";
import {
  Structure,
  learnOnTheFly,
  pairCorrelation,
  publishedPotential,
  runDynamics,
} from "bravais";
import { createFigure, plotLearning, plotPairCorrelation, toPng } from "bravais/plot";

/** The steps that are left out of the averages, while the crystal melts. */
const MELTING = 400;

async function meltSilicon(seed) {
  // With this reference, diamond is still a crystal at the end of the run. A simple cubic lattice at
  // the density of the liquid, 2.56 g/cm³, melts.
  const lattice = [
    [2.63, 0, 0],
    [0, 2.63, 0],
    [0, 0, 2.63],
  ];
  const start = new Structure({ lattice, species: ["Si"], fractional: [0, 0, 0] }).supercell([
    4, 4, 4,
  ]);
  const reference = publishedPotential("stillinger-weber", ["Si"]);
  const bath = { ensemble: "nvt", thermostat: "langevin", temperature: 2000, seed };
  const options = { ...bath, timeStep: 3, steps: 2000 };

  const steps = [];
  for await (const { frame, decision } of learnOnTheFly(start, reference, options))
    steps.push({ frame, decision });
  const decisions = steps.map(({ decision }) => decision);
  const direct = describe([...runDynamics(start, reference, { ...options, interval: 1 })]);
  const learnt = describe(steps.map(({ frame }) => frame));
  const calls = decisions.filter(({ calculated }) => calculated).length;

  const [panel, other] = [direct, learnt].map(({ g }) => plotPairCorrelation(g).rows[0][0]);
  const curveOf = ({ marks }) => marks.at(-1);
  const marks = [
    ...panel.marks.slice(0, -1),
    { ...curveOf(panel), label: "Stillinger-Weber" },
    { ...curveOf(other), label: "Learnt on the fly", color: "#d55e00", dashed: true },
  ];
  return {
    summary: {
      reference: { calls: steps.length, ...direct.facts },
      learnt: { calls, ...learnt.facts },
    },
    figures: {
      "learnt-liquid": createFigure([[{ ...panel, marks }]]),
      "learning-errors": plotLearning(decisions),
    },
  };
}

/** g(r), its first peak, and how far the atoms went: in a solid, well under 1 Å. */
function describe(frames) {
  const structures = frames.slice(MELTING).map(({ structure }) => structure);
  const g = pairCorrelation(structures, { cutoff: 5.25, bins: 105 });
  const { peak, height } = highestPeak(g);
  const moved = distanceMoved(structures[0], structures.at(-1));
  const round = (value) => Number(value.toFixed(3));
  return {
    g,
    facts: { "peak (Å)": round(peak), height: round(height), "moved (Å)": round(moved) },
  };
}

/** From the least-squares parabola through seven bins, since single bins are noisy. */
function highestPeak({ total: { values }, distances, binWidth }) {
  const top = values.indexOf(Math.max(...values));
  const sum = (weight) =>
    [-3, -2, -1, 0, 1, 2, 3].reduce((total, x) => total + weight(x) * values[top + x], 0);
  const [mean, slope, bend] = [sum(() => 1) / 7, sum((x) => x) / 28, sum((x) => x * x - 4) / 84];
  const shift = -slope / (2 * bend);
  return { peak: distances[top] + shift * binWidth, height: mean - 4 * bend + (slope * shift) / 2 };
}

/** The root mean square, without the drift that the thermostat gives the whole cell. */
function distanceMoved({ cartesian: from, atomCount }, { cartesian: to }) {
  const shifts = to.map((x, i) => x - from[i]);
  const drift = [0, 0, 0];
  shifts.forEach((shift, i) => (drift[i % 3] += shift / atomCount));
  return Math.hypot(...shifts.map((shift, i) => shift - drift[i % 3])) / Math.sqrt(atomCount);
}

const { summary, figures } = await meltSilicon(Number(process.argv[2] ?? 1));
console.table(summary);
for (const [name, figure] of Object.entries(figures))
  writeFileSync(`${name}.png`, await toPng(figure, { dpi: 130 }));
