import { readFileSync } from "node:fs";
import {
  compareSpins,
  energyParity,
  fitSpinModel,
  momentHistogram,
  parseEmbset,
  parseSpinSystem,
  sampleSpins,
  torqueParity,
} from "bravais";
import { createFigure, plotMomentHistogram, plotSpinParity } from "bravais/plot";

const data = (name) => readFileSync(new URL(`../data/chiral-magnet/${name}`, import.meta.url));

/** Invented moments of 2.2 μB that shrink as they tilt. */
function momentsAt(tau) {
  return sampleSpins([0, 0, 1], [{ tau }], { count: 3000 }).map(({ moments }) => ({
    moments: moments.map((part) => part * (2.2 - 0.25 * Math.acos(moments[2]))),
  }));
}

export default {
  "spin-parity": () => {
    const all = parseEmbset(data("EMBSET.gz"));
    const sets = [all.slice(0, 16), all.slice(16)];
    const { model } = fitSpinModel(parseSpinSystem(data("input.toml")), sets[0]);
    const [training, test] = sets.map((set) => compareSpins(model, set));
    const figures = [
      plotSpinParity(energyParity([training.energies, test.energies], { zero: "least" }), {
        labels: ["Training", "Test"],
        radius: 2.2,
      }),
      plotSpinParity([torqueParity(test.torques)], { labels: ["Test"], density: { bins: 24 } }),
    ];
    return createFigure([figures.map(({ rows }) => rows[0][0])]);
  },
  "spin-moments": () =>
    plotMomentHistogram(momentHistogram([momentsAt(0.2), momentsAt(0.7)]), {
      labels: ["Cold", "Hot"],
      lines: [2.2],
    }),
};
