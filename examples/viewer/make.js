// Makes the files of this folder: node examples/viewer/make.js
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  Structure,
  parsePoscar,
  publishedPotential,
  rattle,
  relax,
  writeExtxyz,
  writeKpoints,
  writePoscar,
} from "bravais";
import { conventionalCell, standardPath } from "bravais/symmetry";

function save(name, text) {
  const file = new URL(name, import.meta.url);
  mkdirSync(new URL(".", file), { recursive: true });
  writeFileSync(file, name.endsWith(".gz") ? gzipSync(text) : text);
}

const silicon = conventionalCell(
  parsePoscar(readFileSync(new URL("../data/si-bands/POSCAR", import.meta.url))),
);
// The shift keeps atoms off the faces, through which they would leave the picture.
const shifted = silicon.with({ fractional: silicon.fractional.map((x) => x + 0.125) });
const start = rattle(shifted.supercell([2, 2, 2]), 0.15, { seed: 1 });
const potential = publishedPotential("stillinger-weber", ["Si"]);
const { history } = relax(start, potential, { forceTolerance: 0.01 });
const frames = history.map(({ step }) => {
  const { structure, energy, forces } = relax(start, potential, {
    maxSteps: step,
    forceTolerance: 0.01,
  });
  return { structure, energy, forces };
});
save("si-relaxation/relaxation.extxyz.gz", writeExtxyz(frames));

const [HOPPING, SPLITTING, MESH, WIDTH] = [0.5, 2, 40, 0.12];
const TITLE = "Tight-binding model, not DFT";
const levels = (k) => {
  const energy = -2 * HOPPING * k.reduce((sum, x) => sum + Math.cos(2 * Math.PI * x), 0);
  return [energy - SPLITTING / 2, energy + SPLITTING / 2];
};
const row = (...numbers) => numbers.map((x) => x.toFixed(6).padStart(12)).join("");
const header = (fourth) => [
  "    1    1    1    " + fourth,
  "  0.27E+02  0.3E-09  0.3E-09  0.3E-09  0.5E-15",
  "  1.0E-004",
  "  CAR ",
  ` ${TITLE}`,
];

const lattice = [
  [3, 0, 0],
  [0, 3, 0],
  [0, 0, 3],
];
const cubic = new Structure({ title: TITLE, lattice, species: ["H"], fractional: [0, 0, 0] });
const { kpoints } = standardPath(cubic);
const points = Array.from({ length: kpoints.count }, (_, n) => [
  ...kpoints.points.subarray(3 * n, 3 * n + 3),
]);
const blocks = points.flatMap((k) => [
  "",
  row(...k, 1 / points.length),
  `    1${row(...levels(k), ...levels(k).map((energy) => Number(energy < 0)))}`,
]);
save("spin-model/POSCAR", writePoscar(cubic));
save("spin-model/KPOINTS", writeKpoints(kpoints));
save(
  "spin-model/EIGENVAL.gz",
  [...header(2), `    1  ${points.length}    1`, ...blocks, ""].join("\n"),
);

const mesh = Array.from({ length: MESH ** 3 }, (_, n) =>
  levels([1, MESH, MESH ** 2].map((stride) => (Math.floor(n / stride) + 0.5) / MESH)),
);
const sums = [0, 0];
const states = Array.from({ length: 201 }, (_, n) => {
  const energy = -5 + 0.05 * n;
  const densities = [0, 1].map(
    (spin) =>
      mesh.reduce((sum, pair) => sum + Math.exp(-(((energy - pair[spin]) / WIDTH) ** 2)), 0) /
      (mesh.length * WIDTH * Math.sqrt(Math.PI)),
  );
  densities.forEach((density, spin) => (sums[spin] += 0.05 * density));
  return row(energy, ...densities, ...sums);
});
save(
  "spin-model/DOSCAR.gz",
  [...header(0), `${row(5, -5)}  201${row(0, 1)}`, ...states, ""].join("\n"),
);
