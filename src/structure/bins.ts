// Atoms sorted into the bins of a neighbour search.

import { BravaisError } from "../core/errors.ts";
import { inverse, transformAll, type Matrix3 } from "../core/matrix.ts";
import { product } from "../core/strided.ts";
import { extentOf } from "./gaps.ts";
import { imageBasis } from "./images.ts";
import { Lattice } from "./lattice.ts";
import type { Structure } from "./structure.ts";

/** Keeps a bin's number exact in a double: (2¹⁷)³ < 2⁵³. Beyond it bins just get wider. */
const MAX_BINS = 2 ** 17;

export interface Bins {
  /** The reduced basis, and its vectors in terms of the structure's. */
  readonly basis: Matrix3;
  readonly coefficients: Matrix3;
  /** Along each axis: the bins, and how many either side of an atom's own its cutoff can reach. */
  readonly counts: readonly number[];
  readonly reach: readonly number[];
  /**
   * Bins share buckets, by their coordinates modulo these, so that empty space costs nothing. A
   * search tells the bins of one bucket apart by their numbers.
   */
  readonly buckets: readonly number[];
  /** Where each bucket begins in the sorted arrays, and then their length. */
  readonly bucketStarts: Int32Array;
  /** Sorted by bucket: the atom, its bin's number, and its Cartesian position wrapped into the cell. */
  readonly atoms: Int32Array;
  readonly numbers: Float64Array;
  readonly positions: Float64Array;
  /** By atom, flat: its bin's coordinates, and the reduced cells by which it was wrapped. */
  readonly coordinates: Int32Array;
  readonly wraps: Float64Array;
}

export function binAtoms(structure: Structure, cutoff: number): Bins {
  const { atomCount, periodic, cartesian } = structure;
  if (!cartesian.every(Number.isFinite))
    throw new BravaisError("missing-data", "a position is NaN or infinite");
  const { basis, coefficients } = imageBasis(structure);
  const reduced = transformAll(cartesian, inverse(basis));
  const wraps = reduced.map((value, i) => (periodic[i % 3] ? Math.floor(value) : 0));
  const coordinates = new Int32Array(3 * atomCount);
  const counts: number[] = [];
  // A little more than the cutoff, so that rounding at a bin's face cannot lose a pair.
  const range = cutoff * (1 + 1e-9);
  const reach = new Lattice(basis).heights.map((height, axis) => {
    const [lowest, highest] = periodic[axis] ? [0, 1] : extentOf(reduced, axis);
    const size = Math.max(highest - lowest, Number.MIN_VALUE);
    const count = (counts[axis] = Math.max(
      1,
      Math.min(MAX_BINS, Math.floor((size * height) / range)),
    ));
    for (let i = axis; i < reduced.length; i += 3) {
      coordinates[i] = Math.min(
        count - 1,
        Math.floor(((reduced[i] - wraps[i] - lowest) / size) * count),
      );
    }
    return periodic[axis] ? Math.ceil((range * count) / height) : 1;
  });

  const buckets = [...counts];
  while (product(buckets) > 2 * atomCount + 8) {
    const longest = buckets.indexOf(Math.max(...buckets));
    buckets[longest] = Math.ceil(buckets[longest] / 2);
  }
  const indexIn = (sizes: readonly number[], atom: number) =>
    (coordinates[3 * atom] % sizes[0]) +
    sizes[0] *
      ((coordinates[3 * atom + 1] % sizes[1]) + sizes[1] * (coordinates[3 * atom + 2] % sizes[2]));
  const bucketStarts = new Int32Array(product(buckets) + 1);
  for (let atom = 0; atom < atomCount; atom++) bucketStarts[indexIn(buckets, atom) + 1]++;
  for (let b = 1; b < bucketStarts.length; b++) bucketStarts[b] += bucketStarts[b - 1];

  const next = bucketStarts.slice();
  const atoms = new Int32Array(atomCount);
  const numbers = new Float64Array(atomCount);
  const positions = new Float64Array(3 * atomCount);
  const moves = transformAll(wraps, basis);
  for (let atom = 0; atom < atomCount; atom++) {
    const slot = next[indexIn(buckets, atom)]++;
    atoms[slot] = atom;
    numbers[slot] = indexIn(counts, atom);
    for (let i = 0; i < 3; i++)
      positions[3 * slot + i] = cartesian[3 * atom + i] - moves[3 * atom + i];
  }
  return {
    basis,
    coefficients,
    counts,
    reach,
    buckets,
    bucketStarts,
    atoms,
    numbers,
    positions,
    coordinates,
    wraps,
  };
}
