import { KPointPath, Lattice } from "bravais";
import { series } from "./fortran.ts";
import { box } from "./grids.ts";
import { rowsOf } from "./helpers.ts";

/** Its fractional k are also Cartesian, in 1/Å. */
export const UNIT_LATTICE = new Lattice(box(2 * Math.PI));

/** A row-major array of a function's values at each index. */
export function arrayOf(shape, valueAt) {
  const stride = shape.map((_, axis) => shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const data = new Float64Array(shape[0] * stride[0]).map((_, i) =>
    valueAt(...shape.map((size, axis) => Math.floor(i / stride[axis]) % size)),
  );
  return { data, shape, stride };
}

/** Γ-X-M, and after a jump R-Γ. */
export function cubicPath(perSegment) {
  const corners = { Γ: [0, 0, 0], X: [0.5, 0, 0], M: [0.5, 0.5, 0], R: [0.5, 0.5, 0.5] };
  const ends = [..."ΓXXMRΓ"];
  const points = series(3 * perSegment, (k) => {
    const [from, to] = [0, 1].map((end) => corners[ends[2 * Math.floor(k / perSegment) + end]]);
    return from.map((x, axis) => x + ((to[axis] - x) * (k % perSegment)) / (perSegment - 1));
  });
  const labels = ends.map((label, n) => ({
    label,
    index: Math.ceil(n / 2) * perSegment - (n % 2),
  }));
  return new KPointPath({
    lattice: UNIT_LATTICE,
    points: points.flat(),
    mode: "line",
    pointsPerSegment: perSegment,
    labels,
  });
}

/** Bands from functions of k and the spin. Levels below zero are full. */
export function bandsFrom(kpoints, functions, spins = 1) {
  const points = rowsOf(kpoints.points);
  const shape = [spins, kpoints.count, functions.length];
  const energyAt = (spin, k, band) => functions[band](points[k], spin);
  return {
    kpoints,
    energies: arrayOf(shape, energyAt),
    occupations: arrayOf(shape, (...index) => +(energyAt(...index) < 0)),
  };
}

/** The two branches of a Rashba gas, k² ∓ 0.2 k, on a square mesh. Their spins circle in opposite senses. */
export function rashba(side = 21) {
  const points = series(side * side, (n) =>
    [n % side, Math.floor(n / side)].map((i) => (0.8 * i) / (side - 1) - 0.4).concat(0),
  );
  const kpoints = new KPointPath({ lattice: UNIT_LATTICE, points: points.flat() });
  const bands = bandsFrom(
    kpoints,
    [-1, 1].map((sign) => (k) => Math.hypot(...k) ** 2 + sign * 0.2 * Math.hypot(...k)),
  );
  const spin = (component, k, band, atom) => {
    const [x, y] = points[k];
    const size = (band ? 1 : -1) * Math.hypot(x, y) || Infinity;
    return (atom ? 0.25 : 0.75) * [1, -y / size, x / size, 0][component];
  };
  const weights = arrayOf([4, points.length, 2, 2, 1], spin);
  return {
    ...bands,
    projections: {
      ...weights,
      components: ["total", "mx", "my", "mz"],
      orbitals: ["p"],
      species: ["Bi", "Te"],
      firstBand: 0,
    },
  };
}
