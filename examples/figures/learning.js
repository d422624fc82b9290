import { readFileSync } from "node:fs";
import { fitPotential, optimizeWeights, parseExtxyz, parseMlLogfile } from "bravais";
import { plotErrorHistory, plotFit, plotSearch } from "bravais/plot";

const data = (name) => readFileSync(new URL(`../data/training/${name}.gz`, import.meta.url));
const silicon = (part) => parseExtxyz(data(`si-${part}.extxyz`));
const model = { basis: { degrees: [8, 10, 8], maxL: [0, 3, 2] }, cutoff: 4 };

export default {
  "fit-parity": () =>
    plotFit(fitPotential(silicon("training"), model).potential, {
      Training: silicon("training"),
      Test: silicon("test"),
    }),
  "weight-search": () =>
    plotSearch(
      optimizeWeights(silicon("training"), {
        ...model,
        factors: { energy: 10 },
        population: 20,
        generations: 20,
      }),
    ),
  "error-history": () =>
    plotErrorHistory(parseMlLogfile(data("ML_LOGFILE")), { title: "Invented numbers" }),
};
