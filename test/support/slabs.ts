import { gridOf } from "./grids.ts";

/** From 0 to 1 over about ±2 `width`. */
export const edge = (z, width) => (1 + Math.tanh(z / width)) / 2;

/** The potential of a crystal about its mean, with wells at multiples of the period. */
export const layers = (z, period) =>
  -4 * Math.cos((2 * Math.PI * z) / period) + Math.sin((4 * Math.PI * z) / period);

/** A function of the height in a tilted, left-handed cell, with atoms at some heights. */
export function potentialAlong(valueAt, height, atoms, { shift = 0, points = 12 * height } = {}) {
  return gridOf(([, , c]) => valueAt(height * ((c - shift + 1) % 1)), {
    lattice: [
      [0, 3, 0],
      [3, 0, 0],
      [5, 2, height],
    ],
    shape: [1, 1, points],
    fractional: atoms.map((z) => [0, 0, z / height + shift]),
    kind: "potential",
  });
}

/**
 * Seven layers, 2.5 Å apart from 10 to 25 Å in a cell of 35 Å, with the mean −6 eV. The vacuum is at
 * 4 eV below them and at 4 + `step` above, and jumps back at `jump`.
 */
export function slabPotential({ step = 0, jump = 0, sharpness = 0.05, ...options } = {}) {
  const valueAt = (z) => {
    const inside = edge(z - 9, 0.4) - edge(z - 26, 0.4);
    const back = edge(z - 35 - jump, sharpness) + edge(z - jump, sharpness) - 1;
    return 4 + inside * (layers(z, 2.5) - 10) + step * (edge(z - 26, 0.4) - back);
  };
  return potentialAlong(valueAt, 35, [10, 12.5, 15, 17.5, 20, 22.5, 25], options);
}

/** A period of 2.1 Å about the mean 1 eV up to `boundary`, then one of 3.3 Å about −0.5 eV up to 50 Å. */
export function interfacePotential(boundary = 25) {
  const valueAt = (z) => {
    const first = edge(z - 1, 0.3) - edge(z - boundary, 0.3);
    return first * (1 + layers(z, 2.1)) + (1 - first) * (layers(z, 3.3) - 0.5);
  };
  return potentialAlong(valueAt, 50, [0]);
}
