// Mean squared differences against the lag, for sets of coordinates.

import { MAX_ARRAY_LENGTH, allocate } from "../../core/allocate.ts";
import { BravaisError } from "../../core/errors.ts";
import { BLOCK_LENGTH, squaredDifferenceSums } from "../../numeric/lag-sums.ts";
import { linearCombination } from "../../numeric/sum.ts";

export interface LagTable {
  /** Takes one frame's displacements. */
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
const LEAST_BLOCKS = 8;

/**
 * Frames are taken in chunks that overlap by `maxLag` or more, so each pair of frames lies in one chunk, or
 * in two and their overlap, whose sums are taken off again.
 */
export function overAllOrigins(sets: Sets, maxLag: number): LagTable {
  const overlap = Math.ceil(maxLag / BLOCK_LENGTH);
  let blocks: Float64Array[] = [];
  let totals: Float64Array[] | undefined;
  let [held, frameCount] = [0, 0];
  const include = (sign: number, lags: number) =>
    (totals = squaredDifferenceSums({ blocks, count: held }, sets, lags).map((sums, n) =>
      totals ? linearCombination(1, totals[n], sign, sums) : sums,
    ));
  return {
    add(row) {
      if (held === BLOCK_LENGTH * Math.max(3 * overlap, LEAST_BLOCKS)) {
        include(1, maxLag);
        [blocks, held] = [blocks.slice(-overlap), overlap * BLOCK_LENGTH];
        include(-1, maxLag);
      }
      if ((held + 1) * row.length > MAX_ARRAY_LENGTH) {
        const message = `${held + 1} frames of ${row.length / 3} atoms are too many to hold; limit the lag, or use a stride`;
        throw new BravaisError("too-large", message);
      }
      const time = held++ % BLOCK_LENGTH;
      if (time === 0) blocks.push(allocate(BLOCK_LENGTH * row.length, "the displacements"));
      const block = blocks[blocks.length - 1];
      for (let i = 0; i < row.length; i++) block[i * BLOCK_LENGTH + time] = row[i];
      frameCount++;
    },
    finish: () =>
      include(1, Math.min(maxLag, frameCount - 1)).map((sums) =>
        sums.map((total, lag) => Math.max(0, total) / (frameCount - lag)),
      ),
  };
}
