// Makes this folder's files from the model in README.md, by a plain sum over bonds.
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import {
  Structure,
  createSpinSystem,
  fitSpinModel,
  parseEmbset,
  writeEmbset,
  writePoscar,
  writeSpinModel,
  writeSpinSystem,
} from "bravais";

const [A, U, MOMENT] = [4.56, 0.137, 2];
/** For each shell, its greatest length in Å, and J and d in eV. */
const SHELLS = [
  [3, -0.012, 0.0015],
  [4.25, -0.003, 0],
  [4.45, 0.001, 0],
];

let state = 1;
const uniform = () => (state = (48271 * state) % 2147483647) / 2147483647;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) =>
  [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
const unit = (v) => v.map((x) => x / Math.hypot(...v));

const structure = new Structure({
  title: "An invented chiral magnet",
  lattice: [
    [A, 0, 0],
    [0, A, 0],
    [0, 0, A],
  ],
  species: ["Mn", "Mn", "Mn", "Mn"],
  fractional: [
    [U, U, U],
    [0.5 + U, 0.5 - U, 1 - U],
    [1 - U, 0.5 + U, 0.5 - U],
    [0.5 - U, 1 - U, 0.5 + U],
  ],
}).supercell([2, 2, 2]);

function configuration(spread) {
  const { species, fractional } = structure;
  const axis = unit([normal(), normal(), normal()]);
  const spins = species.map(() => unit(axis.map((x) => x + spread * normal())));
  let energy = -280 + 0.002 * normal();
  const fields = spins.flatMap((spin, i) => {
    const gradient = [0, 0, 0];
    spins.forEach((other, j) => {
      const step = [0, 1, 2].map((k) => fractional[3 * j + k] - fractional[3 * i + k]);
      const bond = step.map((x) => 2 * A * (x - Math.round(x)));
      const shell = SHELLS.find(([length]) => Math.hypot(...bond) < length);
      if (i === j || !shell) return;
      const part = cross(other, unit(bond)).map((x, k) => shell[1] * other[k] + shell[2] * x);
      part.forEach((x, k) => (gradient[k] += x));
      energy += dot(spin, part) / 2;
    });
    return gradient.map((x, k) => -(x - dot(gradient, spin) * spin[k]) / MOMENT + 2e-4 * normal());
  });
  const moments = Float64Array.from(spins.flat(), (x) => MOMENT * x);
  return { energy, moments, fields: Float64Array.from(fields), source: "model" };
}

/** The last lines that VASP would print for a configuration. */
function oszicar({ energy, moments, fields }) {
  const table = (flat, cells) =>
    structure.species
      .map((_, n) => `${String(n + 1).padStart(3)}${cells([...flat.slice(3 * n, 3 * n + 3)])}\n`)
      .join("");
  const fixed = (v, factor) => v.map((x) => (factor * x).toFixed(3).padStart(7)).join("");
  const real = (x, digits) => x.toExponential(digits).toUpperCase().replace(/\d$/, "0$&");
  return (
    " ion        MW_int                 M_int\n" +
    table(moments, (m) => `${fixed(m, 1)}  ${fixed(m, 1.4)}`) +
    `   1 F= ${real(energy, 7)} E0= ${real(energy, 7)}  d E =0.000000E+00\n\n` +
    " E_p =  0.12000E-03  lambda =  0.100E+02\n ion             lambda*MW_perp\n" +
    table(fields, (b) => b.map((x) => real(x, 4).padStart(14)).join(""))
  );
}

const INCAR = `LNONCOLLINEAR = .TRUE.
I_CONSTRAINED_M = 1
LAMBDA = 10
RWIGS = 1.32
MAGMOM = ${structure.species.map(() => `0 0 ${MOMENT}`).join("  ")}
`;

const clusters = [{ maxDegreeSum: 2, cutoffs: { "Mn-Mn": 4.45 } }];
const system = createSpinSystem(structure, { isotropic: false, clusters });
const embset = writeEmbset(
  Array.from({ length: 24 }, (_, n) => configuration(0.4 + 0.2 * (n % 6))),
);
const save = (name, content) => writeFileSync(new URL(name, import.meta.url), content);
save("input.toml", writeSpinSystem(system));
save("POSCAR", writePoscar(structure));
save("INCAR", INCAR);
save("OSZICAR", oszicar(parseEmbset(embset)[0]));
save("EMBSET.gz", gzipSync(embset));
save("model.xml.gz", gzipSync(writeSpinModel(fitSpinModel(system, parseEmbset(embset)).model)));
