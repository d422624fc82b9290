import { Structure, gupta, morse, rattle } from "bravais";
import { TO_CUBIC, copper } from "./crystals.ts";
import { box } from "./grids.ts";

/** Copper-like, smooth and short, so that long runs are quick. */
export const metal = morse({ D: 0.35, alpha: 1.5, r0: 2.65, taperFrom: 3.7, cutoff: 4.3 });

export const manyBody = gupta({
  ...{ A: 0.0855, xi: 1.224, p: 10.96, q: 2.278, r0: 2.556 },
  ...{ taperFrom: 4.5, cutoff: 5 },
});

export const cubicCopper = (n) => copper.supercell(TO_CUBIC).supercell([n, n, n]);

/** Twelve atoms off their sites, in an oblique, left-handed cell. */
export const obliqueCopper = rattle(
  copper.supercell([
    [0, 2, 0],
    [2, 0, 0],
    [1, 0, 3],
  ]),
  0.08,
  { seed: 3 },
);

const PHI = (1 + Math.sqrt(5)) / 2;

export const icosahedron = (symbol, radius) =>
  new Structure({
    lattice: box(20),
    species: Array(13).fill(symbol),
    cartesian: [
      [0, 0, 0],
      ...[1, -1].flatMap((s) =>
        [PHI, -PHI].flatMap((t) => [
          [0, s, t],
          [s, t, 0],
          [t, 0, s],
        ]),
      ),
    ].map((row) => row.map((x) => (x * radius) / Math.hypot(1, PHI))),
    periodic: false,
  });

export const idealGas = {
  evaluate: ({ atomCount }) => ({
    energy: 0,
    forces: new Float64Array(3 * atomCount),
    stress: new Float64Array(6),
  }),
};

/** Each atom on a spring of this stiffness to where it is in `sites`. */
export const springs = (sites, stiffness) => ({
  evaluate: ({ cartesian }) => {
    const forces = cartesian.map((x, i) => stiffness * (sites.cartesian[i] - x));
    const energy = forces.reduce((sum, f) => sum + (f * f) / (2 * stiffness), 0);
    return { energy, forces, stress: new Float64Array(6) };
  },
});

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function variance(values) {
  const middle = mean(values);
  return mean(values.map((value) => (value - middle) ** 2));
}

export function lastOf(items) {
  let last;
  for (last of items);
  return last;
}
