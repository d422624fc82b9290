// The motions of the whole that cost no energy, as one vector for each atom.

import { indices } from "../core/strided.ts";
import { cross, normalize, subtract, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import { symmetricEigen } from "../numeric/linear/eigen.ts";
import { linearCombination } from "../numeric/sum.ts";
import type { Structure } from "../structure/structure.ts";
import { IDENTITY } from "./strains.ts";

/** A molecule whose atoms are within about this of a line, in Å, cannot turn about it. */
const STRAIGHT = 0.01;

/** The share of its squared length below which what is left of a motion is rounding. */
const DEPENDENT = 1e-10;

/** Σ w u v, with one weight for each component. */
export function overlap(u: Float64Array, v: Float64Array, weights?: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += (weights ? weights[i] : 1) * u[i] * v[i];
  return sum;
}

/** Three shifts, and the turns: three of a cluster, two of a line and one of a wire. */
export function rigidFields({ atomCount, cartesian, lattice, periodic }: Structure) {
  const field = (at: (atom: number) => Vector3) => {
    const moves = new Float64Array(3 * atomCount);
    for (let atom = 0; atom < atomCount; atom++) moves.set(at(atom), 3 * atom);
    return moves;
  };
  const shifts = IDENTITY.map((axis) => field(() => axis));
  const centre = vectorFrom((axis) => overlap(cartesian, shifts[axis]) / atomCount);
  const repeats = lattice.matrix.filter((_, axis) => periodic[axis]).map(normalize);
  const axes = repeats.length === 0 ? IDENTITY : repeats.length === 1 ? repeats : [];
  const turns = axes.map((axis) =>
    field((atom) => cross(axis, subtract(vectorAt(cartesian, atom), centre))),
  );
  return { shifts, turns: combinations(turns, turns, (square) => square > STRAIGHT ** 2) };
}

/** The principal combinations of `probes` whose squared length passes a test, made of `fields`. */
export function combinations(
  fields: readonly Float64Array[],
  probes: readonly Float64Array[],
  passes: (square: number) => boolean,
): Float64Array[] {
  const count = fields.length;
  if (count === 0) return [];
  const gram = Float64Array.from(probes.flatMap((u) => probes.map((v) => overlap(u, v))));
  const { values, vectors } = symmetricEigen(gram, count);
  return indices(count)
    .filter((n) => passes(values[n]))
    .map((n) =>
      fields.reduce(
        (all, moves, k) => linearCombination(1, all, vectors[n * count + k], moves),
        new Float64Array(fields[0].length),
      ),
    );
}

/** What is left of a motion without its parts along some that are orthonormal under the masses. */
export function without(
  motion: Float64Array,
  others: readonly Float64Array[],
  masses: Float64Array,
): Float64Array {
  return others.reduce(
    (left, other) => linearCombination(1, left, -overlap(left, other, masses), other),
    motion,
  );
}

/**
 * What the fields add to the space of `known`, orthonormal under the masses (Gram and Schmidt).
 * @param masses - One for each component.
 */
export function newMotions(
  fields: readonly Float64Array[],
  masses: Float64Array,
  known: readonly Float64Array[] = [],
): Float64Array[] {
  const found: Float64Array[] = [];
  for (const field of fields) {
    const rest = without(field, [...known, ...found], masses);
    const square = overlap(rest, rest, masses);
    if (square > DEPENDENT * overlap(field, field, masses))
      found.push(rest.map((x) => x / Math.sqrt(square)));
  }
  return found;
}
