import { Structure } from "bravais";
import { box } from "./grids.ts";

const fcc = (a) => [
  [0, a / 2, a / 2],
  [a / 2, 0, a / 2],
  [a / 2, a / 2, 0],
];

export const TO_CUBIC = [
  [-1, 1, 1],
  [1, -1, 1],
  [1, 1, -1],
];

export const copper = new Structure({ lattice: fcc(3.6), species: ["Cu"], fractional: [0, 0, 0] });

export const diamond = new Structure({
  lattice: fcc(5.431),
  species: ["Si", "Si"],
  fractional: [0, 0, 0, 0.25, 0.25, 0.25],
});

export const molecule = (species, cartesian) =>
  new Structure({ lattice: box(1), species, cartesian, periodic: false });
