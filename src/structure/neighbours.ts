import { BravaisError, checkArgument } from "../core/errors.ts";
import { product } from "../core/strided.ts";
import { binAtoms, type Bins } from "./bins.ts";
import type { Structure } from "./structure.ts";

export interface NeighbourOptions {
  /** List each pair once, under its lower index, and not under both atoms. */
  readonly half?: boolean | undefined;
}

/**
 * The pairs of atom i are those from `starts[i]` up to `starts[i + 1]`, in no particular order. Pair
 * p leads to the position of atom `neighbours[p]` plus `shifts[3p … 3p + 2]` lattice vectors.
 */
export interface NeighbourList {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  /** Flat; they hold for the positions as they are, wrapped or not. */
  readonly shifts: Int32Array;
  /** In Å. */
  readonly distances: Float64Array;
}

/** The quick test of a distance lets through what rounding might have put just outside. */
const NEARLY = 1 + 1e-9;

/** So many pairs tell how many there will be in all. */
const TRUSTED_PAIRS = 50_000;

/** 2.4 GB of pairs. */
const MAX_PAIRS = 100_000_000;

/**
 * Every periodic image of every atom within a cutoff of each atom, its own images too, in a time
 * proportional to the number of atoms. Open axes have no images.
 * @param cutoff - In Å; a pair at just this distance is left out.
 * @example const { starts, distances } = neighbourList(structure, 3.0);
 */
export function neighbourList(
  structure: Structure,
  cutoff: number,
  options: NeighbourOptions = {},
): NeighbourList {
  checkArgument(
    Number.isFinite(cutoff) && cutoff > 0,
    `the cutoff must be a positive length in Å, not ${cutoff}`,
  );
  const bins = binAtoms(structure, cutoff);
  // A low estimate of the pairs, to refuse an absurd cutoff before searching.
  const images = product(bins.reach.map((reach) => 2 * reach - 1)) / 8;
  if (images > 1 && (images * structure.atomCount ** 2) / product(bins.counts) > MAX_PAIRS)
    throw tooManyPairs(cutoff);

  const search = new Search(bins, structure, cutoff, options.half ?? false);
  const slots = new Int32Array(structure.atomCount);
  bins.atoms.forEach((atom, slot) => (slots[atom] = slot));
  const starts = new Int32Array(structure.atomCount + 1);
  slots.forEach((slot, atom) => (starts[atom + 1] = search.around(atom, slot)));
  const { count, neighbours, shifts, distances } = search;
  return {
    starts,
    neighbours: neighbours.subarray(0, count),
    shifts: shifts.subarray(0, 3 * count),
    distances: distances.subarray(0, count),
  };
}

function tooManyPairs(cutoff: number): Error {
  return new BravaisError(
    "too-large",
    `a cutoff of ${cutoff} Å gives more than ${MAX_PAIRS} pairs`,
  );
}

class Search {
  count = 0;
  neighbours = new Int32Array(0);
  shifts = new Int32Array(0);
  distances = new Float64Array(0);
  readonly #bins: Bins;
  readonly #periodic: readonly boolean[];
  readonly #cutoff: number;
  readonly #half: boolean;

  constructor(bins: Bins, { periodic }: Structure, cutoff: number, half: boolean) {
    this.#bins = bins;
    this.#periodic = periodic;
    this.#cutoff = cutoff;
    this.#half = half;
  }

  /** Adds one atom's pairs, and returns the number of pairs so far. */
  around(atom: number, slot: number): number {
    const { counts, buckets, bucketStarts, numbers, positions, basis } = this.#bins;
    const [a, b, c] = basis;
    const [nx, ny, nz] = counts;
    const cutoffSquared = this.#cutoff ** 2;
    const [firstI, lastI] = this.#span(atom, 0);
    const [firstJ, lastJ] = this.#span(atom, 1);
    const [firstK, lastK] = this.#span(atom, 2);
    for (let k = firstK; k <= lastK; k++) {
      const w = Math.floor(k / nz);
      for (let j = firstJ; j <= lastJ; j++) {
        const v = Math.floor(j / ny);
        const rowNumber = nx * (j - v * ny + ny * (k - w * nz));
        const rowBucket =
          buckets[0] * (((j - v * ny) % buckets[1]) + buckets[1] * ((k - w * nz) % buckets[2]));
        for (let i = firstI; i <= lastI; i++) {
          const u = Math.floor(i / nx);
          const number = rowNumber + i - u * nx;
          const bucket = rowBucket + ((i - u * nx) % buckets[0]);
          const x = u * a[0] + v * b[0] + w * c[0] - positions[3 * slot];
          const y = u * a[1] + v * b[1] + w * c[1] - positions[3 * slot + 1];
          const z = u * a[2] + v * b[2] + w * c[2] - positions[3 * slot + 2];
          for (let other = bucketStarts[bucket]; other < bucketStarts[bucket + 1]; other++) {
            const squared =
              (positions[3 * other] + x) ** 2 +
              (positions[3 * other + 1] + y) ** 2 +
              (positions[3 * other + 2] + z) ** 2;
            if (squared < cutoffSquared * NEARLY && numbers[other] === number)
              this.#add(atom, slot, other, u, v, w);
          }
        }
      }
    }
    return this.count;
  }

  /** The bins to search along an axis. Those outside the cell stand for images. */
  #span(atom: number, axis: number): [number, number] {
    const { coordinates, reach, counts } = this.#bins;
    const [first, last] = [
      coordinates[3 * atom + axis] - reach[axis],
      coordinates[3 * atom + axis] + reach[axis],
    ];
    return this.#periodic[axis]
      ? [first, last]
      : [Math.max(first, 0), Math.min(last, counts[axis] - 1)];
  }

  #add(atom: number, slot: number, otherSlot: number, u: number, v: number, w: number): void {
    const { atoms, positions, basis, coefficients, wraps } = this.#bins;
    const other = atoms[otherSlot];
    // Which half of a pair is kept depends on whole numbers alone, never on coordinates.
    const order = other - atom || u || v || w;
    if (order === 0 || (order < 0 && this.#half)) return;
    // Measured so that both directions round alike, and a pair at the cutoff is in both or neither.
    const isImage = (u | v | w) !== 0;
    let squared = 0;
    for (let i = 0; i < 3; i++) {
      const translation = isImage ? u * basis[0][i] + v * basis[1][i] + w * basis[2][i] : 0;
      squared += (positions[3 * otherSlot + i] - positions[3 * slot + i] + translation) ** 2;
    }
    const distance = Math.sqrt(squared);
    if (distance >= this.#cutoff) return;

    if (this.count === this.distances.length) this.#grow(atom);
    const pair = this.count++;
    this.neighbours[pair] = other;
    this.distances[pair] = distance;
    const p = u + wraps[3 * atom] - wraps[3 * other];
    const q = v + wraps[3 * atom + 1] - wraps[3 * other + 1];
    const r = w + wraps[3 * atom + 2] - wraps[3 * other + 2];
    if ((p | q | r) === 0) return;
    for (let i = 0; i < 3; i++) {
      this.shifts[3 * pair + i] =
        p * coefficients[0][i] + q * coefficients[1][i] + r * coefficients[2][i];
    }
  }

  /** Makes room for as many pairs as the atoms so far suggest. */
  #grow(atom: number): void {
    const { count } = this;
    if (count >= MAX_PAIRS) throw tooManyPairs(this.#cutoff);
    const expected = (1.1 * count * this.#bins.atoms.length) / (atom + 1);
    const wanted = count < TRUSTED_PAIRS ? Math.min(expected, 64 * count) : expected;
    const capacity = Math.ceil(Math.min(MAX_PAIRS, Math.max(1024, 1.5 * count, wanted)));
    const larger = <T extends Int32Array | Float64Array>(old: T, room: T) => (room.set(old), room);
    this.neighbours = larger(this.neighbours, new Int32Array(capacity));
    this.shifts = larger(this.shifts, new Int32Array(3 * capacity));
    this.distances = larger(this.distances, new Float64Array(capacity));
  }
}
