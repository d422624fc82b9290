import { readFileSync } from "node:fs";
import { elfAnalysis, parseChgcar, parseElfcar } from "bravais";
import { combineFigures, plotBifurcationTree } from "bravais/plot";

const data = (path) => readFileSync(new URL(`../data/${path}`, import.meta.url));
const grids = (name) => [
  parseChgcar(data(`${name}/CHGCAR.gz`)),
  parseElfcar(data(`${name}/ELFCAR.gz`)),
];
const tree = (name, title) =>
  plotBifurcationTree(elfAnalysis(...grids(name), { vacuum: 1e-3 }), { title });

export default {
  "bifurcation-tree": () =>
    combineFigures([tree("ca2n", "Ca₂N"), tree("water", "Water")], { columns: 1 }),
};
