// Mean squared differences against the lag, for sets of coordinates.

import { MAX_ARRAY_LENGTH } from "../../core/allocate.ts";
import { BravaisError } from "../../core/errors.ts";
import { squaredDifferenceSums } from "../../numeric/lag-sums.ts";
import { linearCombination } from "../../numeric/sum.ts";

export interface LagTable {
  /** Takes one frame's displacements, and may keep them. */
  add(row: Float64Array): void;
  /** For each set and lag: the sum over the set's coordinates, averaged over the origins. */
  finish(): Float64Array[];
}

type Sets = readonly (readonly number[])[];

/** The first frame, whose displacements are zero, is the only origin. */
export function fromFirstOrigin(sets: Sets, maxLag: number): LagTable {
  const sums = sets.map((): number[] => []);
  return {
    add(row) {
      if (sums[0].length > maxLag) return;
      sets.forEach((set, n) => sums[n].push(set.reduce((total, i) => total + row[i] ** 2, 0)));
    },
    finish: () => sums.map((list) => Float64Array.from(list)),
  };
}

/** Shorter chunks would spend their time on setting up transforms. */
const LEAST_CHUNK = 512;

/**
 * Frames are taken in chunks that overlap by `maxLag`, so each pair of frames lies in one chunk, or
 * in two and their overlap, whose sums are taken off again.
 */
export function overAllOrigins(sets: Sets, maxLag: number): LagTable {
  let rows: Float64Array[] = [];
  let totals: Float64Array[] | undefined;
  let count = 0;
  const include = (sign: number, lags: number) =>
    (totals = sets.map((set, n) => {
      const sums = squaredDifferenceSums(rows, set, lags);
      return totals ? linearCombination(1, totals[n], sign, sums) : sums;
    }));
  return {
    add(row) {
      if (rows.length >= Math.max(3 * maxLag, LEAST_CHUNK)) {
        include(1, maxLag);
        rows = rows.slice(-maxLag);
        include(-1, maxLag);
      }
      if (rows.push(row) * row.length > MAX_ARRAY_LENGTH) {
        const message = `${rows.length} frames of ${row.length / 3} atoms are too many to hold; limit the lag, or use a stride`;
        throw new BravaisError("too-large", message);
      }
      count++;
    },
    finish: () =>
      include(1, Math.min(maxLag, count - 1)).map((sums) =>
        sums.map((total, lag) => Math.max(0, total) / (count - lag)),
      ),
  };
}
