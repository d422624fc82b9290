// Edits that move the atoms or the cell, and keep the atoms themselves.

import { checkArgument, checkChoice } from "../../core/errors.ts";
import {
  determinant,
  diagonal,
  inverse,
  matrixFrom,
  multiply,
  transform,
  transformAll,
  transpose,
  type Matrix3,
} from "../../core/matrix.ts";
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  vectorAt,
  vectorFrom,
  type Vector3,
} from "../../core/vector.ts";
import { findAtoms, type AtomSelection } from "../atom-selection.ts";
import { axisIndex, wrapCoordinate, type Axis, type Lattice } from "../lattice.ts";
import type { AxisFlags, Structure } from "../structure.ts";

/** A Cartesian vector or axis, or one of the lattice vectors. */
export type Direction = Vector3 | "x" | "y" | "z" | "a" | "b" | "c";

const IDENTITY: Matrix3 = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function unitVector(direction: Direction, lattice: Lattice): Vector3 {
  if (typeof direction === "string")
    checkChoice("the direction", direction, ["x", "y", "z", "a", "b", "c"]);
  const vector =
    typeof direction === "string"
      ? [...IDENTITY, ...lattice.matrix]["xyzabc".indexOf(direction)]
      : direction;
  checkArgument(
    norm(vector) > 0 && norm(vector) < Infinity,
    `${String(direction)} is no direction`,
  );
  return normalize(vector);
}

/** Turns or reflects the whole structure: every Cartesian vector v becomes v · map. */
export function reorient(structure: Structure, map: Matrix3): Structure {
  const { lattice, velocities } = structure;
  return structure.with({
    lattice: multiply(lattice.matrix, map),
    velocities: velocities && transformAll(velocities, map),
  });
}

/**
 * The matrix M with target = M · lattice, for {@link Structure.supercell}. Entries within 10⁻⁴ of a
 * whole number are made whole; if others remain, the target is no supercell of this lattice.
 * @param target - The wanted vectors in Å, as rows in the same Cartesian frame.
 */
export function supercellMatrix(lattice: Lattice, target: Lattice | Matrix3): Matrix3 {
  const exact = multiply("matrix" in target ? target.matrix : target, inverse(lattice.matrix));
  const snap = (value: number) =>
    Math.abs(value - Math.round(value)) < 1e-4 ? Math.round(value) + 0 : value;
  return matrixFrom((i) => vectorFrom((j) => snap(exact[i][j])));
}

/**
 * Deforms the cell and the atoms with it: r → (1 + ε) r.
 * @param strain - One number for all directions; xx, yy, zz; six in the order xx yy zz yz xz xy, with
 * engineering shears (twice the tensor's); or the tensor. 0.01 stretches by 1 %.
 */
export function applyStrain(
  structure: Structure,
  strain: number | readonly number[] | Matrix3,
): Structure {
  const entries =
    typeof strain === "number"
      ? [strain, strain, strain]
      : (strain as readonly (number | Vector3)[]).flat();
  checkArgument(
    [3, 6, 9].includes(entries.length) && entries.every(Number.isFinite),
    "a strain is 1, 3, 6 or 3×3 numbers",
  );
  const entry = (i: number, j: number) => {
    if (entries.length === 9) return entries[3 * j + i];
    return i === j ? entries[i] : (entries.at(6 - i - j) ?? 0) / 2;
  };
  const deformation = matrixFrom((i) => vectorFrom((j) => IDENTITY[i][j] + entry(i, j)));
  checkArgument(determinant(deformation) > 0, "this strain would turn the cell inside out");
  return structure.with({ lattice: multiply(structure.lattice.matrix, deformation) });
}

export interface RotateOptions {
  /** Turn only these atoms, in a cell that stays as it is. */
  readonly atoms?: AtomSelection | undefined;
  /** The point, in Å, about which they turn; by default their mean position. */
  readonly center?: Vector3 | undefined;
}

/** Turns the cell with its atoms and their velocities, anticlockwise as seen from the axis's tip. */
export function rotate(
  structure: Structure,
  axis: Direction,
  angleDegrees: number,
  options: RotateOptions = {},
): Structure {
  checkArgument(Number.isFinite(angleDegrees), `the angle is ${angleDegrees}`);
  const n = unitVector(axis, structure.lattice);
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((angleDegrees * Math.PI) / 180));
  // Rodrigues's formula, for each Cartesian axis.
  const map = matrixFrom((i) =>
    addScaled(addScaled(scale(IDENTITY[i], cos), cross(n, IDENTITY[i]), sin), n, n[i] * (1 - cos)),
  );
  if (options.atoms === undefined && options.center === undefined) return reorient(structure, map);

  const atoms = findAtoms(structure, options.atoms ?? (() => true));
  const { cartesian, velocities } = structure;
  const center =
    options.center ??
    atoms.reduce<Vector3>(
      (mean, atom) => addScaled(mean, vectorAt(cartesian, atom), 1 / atoms.length),
      [0, 0, 0],
    );
  return structure.with({
    cartesian: changeVectors(cartesian, atoms, (r) =>
      addScaled(center, transform(subtract(r, center), map), 1),
    ),
    velocities: velocities && changeVectors(velocities, atoms, (v) => transform(v, map)),
  });
}

export interface TranslateOptions {
  /** The unit of the shift; `cartesian`, in Å, by default. */
  readonly coordinates?: "fractional" | "cartesian" | undefined;
  /** All by default. */
  readonly atoms?: AtomSelection | undefined;
}

/** Moves atoms, without wrapping them. */
export function translate(
  structure: Structure,
  shift: Vector3,
  options: TranslateOptions = {},
): Structure {
  const { coordinates = "cartesian", atoms = () => true } = options;
  checkChoice("the option coordinates", coordinates, ["fractional", "cartesian"]);
  checkArgument(Number.isFinite(norm(shift)), "a shift is three numbers");
  const step = coordinates === "cartesian" ? structure.lattice.toFractional(shift) : shift;
  return structure.with({
    fractional: changeVectors(structure.fractional, findAtoms(structure, atoms), (f) =>
      addScaled(f, step, 1),
    ),
  });
}

/**
 * The mirror image in the plane of the other two lattice vectors: along the axis, coordinate f
 * becomes 1 − f. A tilted vector leans the other way afterwards, and the cell keeps its hand.
 */
export function mirror(structure: Structure, axis: Axis): Structure {
  const index = axisIndex(axis);
  const n = normalize(structure.lattice.reciprocalMatrix[index]);
  const reflected = reorient(
    structure,
    matrixFrom((i) => addScaled(IDENTITY[i], n, -2 * dot(IDENTITY[i], n))),
  );
  return reverseVector(reflected, index);
}

/** The same crystal with one lattice vector pointing the other way. */
function reverseVector(structure: Structure, axis: number): Structure {
  return structure.with({
    lattice: multiply(diagonal(vectorFrom((i) => (i === axis ? -1 : 1))), structure.lattice.matrix),
    fractional: structure.fractional.map((value, i) => (i % 3 === axis ? 1 - value : value)),
  });
}

/**
 * Renames the axes, and turns the structure so that x, y and z follow: `"bca"` stands a slab along a
 * upright, along c and z. Swapping only two would mirror it, so the new a is then reversed.
 * @param order - The old axes that become a, b and c.
 */
export function permuteAxes(
  structure: Structure,
  order: "abc" | "acb" | "bac" | "bca" | "cab" | "cba",
): Structure {
  checkChoice("the order", order, ["abc", "acb", "bac", "bca", "cab", "cba"]);
  const old = vectorFrom((axis) => "abc".indexOf(order[axis]));
  const permutation = matrixFrom((axis) => IDENTITY[old[axis]]);
  const pick = (flags: AxisFlags): AxisFlags => [flags[old[0]], flags[old[1]], flags[old[2]]];
  const renamed = structure.with({
    lattice: multiply(permutation, structure.lattice.matrix),
    fractional: transformAll(structure.fractional, transpose(permutation)),
    periodic: pick(structure.periodic),
    selectiveDynamics: structure.selectiveDynamics?.map(pick),
  });
  const hand = determinant(permutation);
  const rotation = multiply(transpose(permutation), diagonal([hand, 1, 1]));
  return reorient(hand > 0 ? renamed : reverseVector(renamed, 0), rotation);
}

/** Moves each atom into the cell, along the periodic axes. */
export function wrapAtoms(structure: Structure): Structure {
  const { fractional, periodic } = structure;
  return structure.with({
    fractional: fractional.map((value, i) => (periodic[i % 3] ? wrapCoordinate(value) : value)),
  });
}

function changeVectors(
  flat: Float64Array,
  atoms: readonly number[],
  change: (vector: Vector3) => Vector3,
): Float64Array {
  const changed = flat.slice();
  for (const atom of atoms) changed.set(change(vectorAt(flat, atom)), 3 * atom);
  return changed;
}
