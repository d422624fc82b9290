import { readFileSync } from "node:fs";
import { badelf, elfAnalysis, parseChgcar, parseElfcar, sliceGridThrough } from "bravais";
import { combineFigures, plotBadelfSlice, plotBifurcationTree } from "bravais/plot";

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
  "badelf-slice": () => {
    const result = badelf(...grids("ca2n"));
    const corners = [
      [0, 0, 0],
      [1.5, 1.5, -3],
      [0.5, 0.5, 0.5],
    ];
    return plotBadelfSlice(result, sliceGridThrough(result.elf, corners), { title: "Ca₂N" });
  },
};
