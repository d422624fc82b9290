import fc from "fast-check";
import { Structure, parseCif } from "bravais";
import { cross, dot } from "../../src/core/vector.ts";
import { between, multiply, rotations, triple } from "./helpers.ts";

const radians = (degrees) => (degrees * Math.PI) / 180;

/** With a along x and b in the xy plane. */
export function cellOf(a, b, c, alpha = 90, beta = 90, gamma = 90) {
  const [cosA, cosB, cosG] = [alpha, beta, gamma].map((angle) => Math.cos(radians(angle)));
  const sinG = Math.sin(radians(gamma));
  const y = (cosA - cosB * cosG) / sinG;
  return [
    [a, 0, 0],
    [b * cosG, b * sinG, 0],
    [c * cosB, c * y, c * Math.sqrt(1 - cosB ** 2 - y * y)],
  ];
}

export const bareLattice = (lattice) =>
  new Structure({ lattice, species: ["Cu"], fractional: [0, 0, 0] });

// prettier-ignore
const CENTRINGS = {
  P: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  C: [[0.5, 0.5, 0], [-0.5, 0.5, 0], [0, 0, 1]],
  I: [[1, 0, 0], [0, 1, 0], [0.5, 0.5, 0.5]],
  F: [[0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]],
};

const FAMILIES = {
  a: ([a, b, c], angles) => cellOf(a, b, c, ...angles),
  m: ([a, b, c], [beta]) => cellOf(a, b, c, 90, 2 * beta - 90, 90),
  o: ([a, b, c]) => cellOf(a, b, c),
  t: ([a, , c]) => cellOf(a, a, c),
  h: ([a, , c]) => cellOf(a, a, c, 90, 90, 120),
  r: ([a], [alpha]) => cellOf(a, a, a, ...Array(3).fill(1.5 * alpha - 57)),
  c: ([a]) => cellOf(a, a, a),
};

export const BRAVAIS_LATTICES = "aP mP mC oP oC oI oF tP tI hP rP cP cI cF".split(" ");

/** Primitive cells of one Bravais lattice. The offsets keep the edges and angles from being equal. */
export const latticesOf = ([family, centring]) =>
  fc.tuple(triple(between(3, 9)), triple(between(68, 112))).map(([lengths, angles]) => {
    const uneven = (list) => list.map((x, i) => x + 0.137 * (i + 1) ** 2);
    return multiply(CENTRINGS[centring], FAMILIES[family](uneven(lengths), uneven(angles)));
  });

/** Integer matrices of determinant ±1. */
const shears = triple(fc.integer({ min: -2, max: 2 }));
const bases = fc.tuple(shears, shears, fc.constantFrom(1, -1)).map(([[p, q, r], [s, t, u], hand]) =>
  multiply(
    [
      [1, p, q],
      [0, 1, r],
      [0, 0, hand],
    ],
    [
      [1, 0, 0],
      [s, 1, 0],
      [t, u, 1],
    ],
  ),
);

/** Ways to describe the same crystal: turned, and in another basis of either hand. */
export const disguises = fc.record({ basis: bases, turn: rotations });

export function disguised(structure, { basis, turn }) {
  const rebased = structure.supercell(basis);
  return rebased.with({ lattice: multiply(rebased.lattice.matrix, turn) });
}

export const diamond = new Structure({
  lattice: multiply(CENTRINGS.F, cellOf(5.43, 5.43, 5.43)),
  species: ["Si", "Si"],
  fractional: [0, 0, 0, 0.25, 0.25, 0.25],
});

/** A CIF with these cell parameters, lines about symmetry, and rows of `label x y z occupancy`. */
export function cifText(cell, symmetry, rows) {
  const names = ["length_a", "length_b", "length_c", "angle_alpha", "angle_beta", "angle_gamma"];
  const columns = ["label", "fract_x", "fract_y", "fract_z", "occupancy"];
  return [
    "data_test",
    ...cell.map((value, i) => `_cell_${names[i]} ${value}`),
    symmetry,
    "loop_",
    ...columns.slice(0, rows[0].split(" ").length).map((name) => `_atom_site_${name}`),
    ...rows,
    "",
  ].join("\n");
}

/** A crystal of any space group, with three kinds of atom in general positions. */
export function crystalOfGroup(number) {
  const cells = [
    [2, [7, 8, 9, 80, 97, 104]],
    [15, [9, 7, 8, 90, 104, 90]],
    [74, [9, 11, 10]],
    [142, [9, 9, 11]],
    [194, [9, 9, 11, 90, 90, 120]],
    [230, [14, 14, 14]],
  ];
  const [, cell] = cells.find(([last]) => number <= last);
  const rows = ["Na1 0.031 0.172 0.283", "Cl1 0.364 0.095 0.426", "O1 0.213 0.441 0.077"];
  const hasTwoOrigins = TWO_ORIGINS.includes(number);
  return parseCif(cifText(cell, "", rows), { spaceGroup: hasTwoOrigins ? `${number}:1` : number });
}

const TWO_ORIGINS = [
  48, 50, 59, 68, 70, 85, 86, 88, 125, 126, 129, 130, 133, 134, 137, 138, 141, 142, 201, 203, 222,
  224, 227, 228,
];

/** Of a polyhedron; positive only if its faces run anticlockwise. */
export function signedVolume({ vertices, faces }) {
  const triangles = faces.flatMap((face) =>
    face.slice(2).map((last, i) => [face[0], face[i + 1], last].map((n) => vertices[n])),
  );
  return triangles.reduce((sum, [p, q, r]) => sum + dot(p, cross(q, r)) / 6, 0);
}
