import fc from "fast-check";
import { gridOf } from "./grids.ts";
import { expectClose, sumOf } from "./helpers.ts";

export const METHODS = ["weight", "neargrid", "ongrid"];

export const SKEWED = [
  [4, 0, 0],
  [3.2, 3.5, 0],
  [-2.5, 1.5, 4],
];
export const SITES = [
  [0.1, 0.15, 0.2],
  [0.6, 0.55, 0.7],
];
const bump = (point, site) =>
  Math.exp(sumOf(point.map((x, axis) => Math.cos(2 * Math.PI * (x - site[axis])))));
export const twoBumps = (point) => bump(point, SITES[0]) + 0.6 * bump(point, SITES[1]);
export const pair = gridOf(twoBumps, { lattice: SKEWED, shape: [14, 15, 16], fractional: SITES });

/** Few levels, so that there are ties. Rows get long enough for the kernels' vector loops. */
export const noisyGrids = fc
  .tuple(...[22, 6, 6].map((max) => fc.integer({ min: 1, max })))
  .chain((shape) => {
    const count = shape[0] * shape[1] * shape[2];
    const levels = fc
      .array(fc.integer({ min: 0, max: 6 }), { minLength: count, maxLength: count })
      .map((list) => Float64Array.from(list));
    return fc.record({ shape: fc.constant(shape), reference: levels, values: levels });
  });

export const STEPS = [-1, 0, 1]
  .flatMap((i) => [-1, 0, 1].flatMap((j) => [-1, 0, 1].map((k) => [i, j, k])))
  .filter((step) => step.some(Boolean));

export const coordinatesOf = (p, [nx, ny]) => [
  p % nx,
  Math.floor(p / nx) % ny,
  Math.floor(p / (nx * ny)),
];

/** The flat index of the point some steps away from another. */
export function moved(p, step, shape) {
  const [i, j, k] = coordinatesOf(p, shape).map(
    (n, axis) => (n + step[axis] + 2 * shape[axis]) % shape[axis],
  );
  return i + shape[0] * (j + shape[1] * k);
}

export function expectConserved({ atoms, vacuum, total }) {
  for (const key of ["electrons", "volume"])
    expectClose(sumOf([...atoms, vacuum].map((region) => region[key])), total[key], 1e-9);
}
