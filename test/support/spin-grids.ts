import { Structure, VolumetricGrid } from "bravais";

/** Left-handed, with no right angle. */
export const OBLIQUE = [
  [0.4, 3.1, 0.2],
  [2.9, -0.3, 0.5],
  [0.6, 0.7, 4.3],
];

export const PAIR = new Structure({
  title: "pair",
  lattice: OBLIQUE,
  species: ["Fe", "O"],
  fractional: [0.1, 0.2, 0.3, 0.6, 0.5, 0.9],
});

/** 3×4×7 points, with other values of both signs in each component. */
export function spinGrid(kind, ...names) {
  const block = (n) =>
    new Float64Array(84).map((_, p) => Math.sin(p * (n + 1.3) + 1) + 0.4 / (n + 1));
  const values = Object.fromEntries(names.map((name, n) => [name, block(n)]));
  return new VolumetricGrid({ structure: PAIR, shape: [3, 4, 7], kind, values });
}

const record = (atom, count, factor) => ({
  atom,
  imaginary: false,
  values: new Float64Array(count).map((_, n) => (factor * (n - 2.5)) / 4),
});

/** A collinear density as VASP leaves it. */
export function restartable() {
  const grid = spinGrid("density", "total", "m");
  const restart = [1, -2].map((factor, block) => ({
    augmentation: [record(0, 7, factor), record(1, 5, factor)],
    atomValues: Float64Array.from(block === 0 ? [5, 0.5] : []),
  }));
  return new VolumetricGrid({ ...grid, values: grid.storedComponents, restart });
}
