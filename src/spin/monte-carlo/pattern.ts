// The pattern in which a lattice orders, so that an antiferromagnet has an order parameter too.

import type { TaskOptions } from "../../core/progress.ts";
import type { Random } from "../../core/random.ts";
import { norm, vectorAt } from "../../core/vector.ts";
import { innerProduct } from "../coupling.ts";
import type { SpinLattice } from "./lattice.ts";

export interface Pattern {
  readonly lattice: SpinLattice;
  /** A vector for each spin, flat. */
  readonly vectors: Float64Array;
  /** In eV, and negative. In mean-field theory, order sets in at kT = −eigenvalue/3. */
  readonly eigenvalue: number;
}

const MAX_ITERATIONS = 20_000;

/** Of the eigenvalue. What remains of other modes then adds far less to it than {@link SAME_ORDER}. */
const RESIDUAL = 5e-4;

/** Eigenvalues that differ by a smaller share belong to one kind of order. */
export const SAME_ORDER = 3e-3;

/**
 * The lowest eigenvector of the matrix of all bonds, by power iteration.
 * @see J. M. Luttinger and L. Tisza, Phys. Rev. 70, 954 (1946)
 */
export function orderingPattern(
  lattice: SpinLattice,
  random: Random,
  { signal }: TaskOptions,
): Pattern {
  const vectors = lattice.kernel.spins;
  vectors.set(vectors.map(() => random.normal()));
  for (let iteration = 1; ; iteration++) {
    signal?.throwIfAborted();
    const fields = lattice.kernel.fields();
    const square = innerProduct(vectors, vectors);
    const eigenvalue = innerProduct(vectors, fields) / square;
    const variance = innerProduct(fields, fields) / square - eigenvalue ** 2;
    const isLowest = eigenvalue < 0 && variance < (RESIDUAL * eigenvalue) ** 2;
    if (isLowest || iteration === MAX_ITERATIONS)
      return { lattice, vectors: vectors.slice(), eigenvalue };
    const factor = 1 / Math.sqrt(square);
    for (let i = 0; i < vectors.length; i++) {
      vectors[i] = factor * (vectors[i] - fields[i] / lattice.strongestField);
    }
  }
}

export function repeatsIn({ lattice }: Pattern, larger: SpinLattice): boolean {
  return larger.size.every((count, axis) => count % lattice.size[axis] === 0);
}

/** Makes a function that gives the square of the order parameter: 1 if the spins lie along the pattern. */
export function overlapWith(
  pattern: Pattern,
  lattice: SpinLattice,
): (spins: Float64Array) => number {
  const perCell = 3 * lattice.siteCount;
  const vectors = new Float64Array(3 * lattice.spinCount);
  for (let cell = 0; cell * perCell < vectors.length; cell++) {
    const from = perCell * pattern.lattice.cellAt(...lattice.placeOf(cell));
    vectors.set(pattern.vectors.subarray(from, from + perCell), cell * perCell);
  }
  // ‖Σ v ⊗ e‖², which no common rotation of the spins changes.
  const overlap = (spins: Float64Array) => {
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let i = 0; i < spins.length; i += 3) {
        const weight = vectors[i + axis];
        x += weight * spins[i];
        y += weight * spins[i + 1];
        z += weight * spins[i + 2];
      }
      square += x * x + y * y + z * z;
    }
    return square;
  };
  const full = overlap(
    vectors.map((value, i) => value / (norm(vectorAt(vectors, Math.floor(i / 3))) || 1)),
  );
  return (spins) => overlap(spins) / full;
}
