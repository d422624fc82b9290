// Complex transforms down the columns of a table, in Stockham's self-sorting order: each pass reads
// one buffer and writes the other, so nothing has to be permuted.

import { beginPass, radix2, radix3, radix4, radix5, radix7 } from "./butterflies";
import { COMPLEX, ROOT } from "./complex";

/** Transforms one column in place, for a length with a prime factor above 7. */
declare function transformOtherLength(length: i32, column: usize, pitch: usize): void;

/** Columns taken together: enough to spread the cost of a call, few enough to stay in the cache. */
export const BATCH: i32 = 8;

/** 0 if no butterfly divides the length. The costliest go first, where they need no twiddles. */
function radixFor(length: i32): i32 {
  if (length % 7 == 0) return 7;
  if (length % 5 == 0) return 5;
  if (length % 4 == 0) return 4;
  if (length % 3 == 0) return 3;
  return length % 2 == 0 ? 2 : 0;
}

function hasButterflies(length: i32): bool {
  while (radixFor(length)) length /= radixFor(length);
  return length == 1;
}

/**
 * Transforms up to BATCH columns in place. Their rows are `width` bytes long and `pitch` apart.
 * The scratch space holds two batches.
 */
export function transformBatch(
  length: i32,
  roots: usize,
  table: usize,
  width: usize,
  pitch: usize,
  scratch: usize,
): void {
  if (!hasButterflies(length)) {
    for (let at: usize = 0; at < width; at += COMPLEX) {
      transformOtherLength(length, table + at, pitch);
    }
    return;
  }
  let from = table;
  let fromPitch = pitch;
  // Before a pass, row k·(length/done) + s holds term k of the transform of rows s, s + length/done, …
  for (let done = 1; done < length; ) {
    const radix = radixFor(length / done);
    const left = length / (done * radix);
    const to = left == 1 ? table : from == scratch ? scratch + length * width : scratch;
    const toPitch = left == 1 ? pitch : width;
    // Rows that touch make one run.
    const rows = fromPitch == width && toPitch == width ? left : 1;
    beginPass(roots, done * left * ROOT, left * fromPitch, done * left * toPitch, rows * width);
    for (let k = 0; k < done; k++) {
      const twiddle = k * left * ROOT;
      for (let s = 0; s < left; s += rows) {
        const x = from + (k * radix * left + s) * fromPitch;
        const y = to + (k * left + s) * toPitch;
        if (radix == 4) radix4(x, y, twiddle);
        else if (radix == 3) radix3(x, y, twiddle);
        else if (radix == 5) radix5(x, y, twiddle);
        else if (radix == 2) radix2(x, y, twiddle);
        else radix7(x, y, twiddle);
      }
    }
    from = to;
    fromPitch = toPitch;
    done *= radix;
  }
}

/** Transforms every column of a table of `length` rows in place. */
export function transformColumns(
  length: i32,
  roots: usize,
  table: usize,
  columns: i32,
  scratch: usize,
): void {
  for (let first = 0; first < columns; first += BATCH) {
    const width = min(BATCH, columns - first) * COMPLEX;
    transformBatch(length, roots, table + first * COMPLEX, width, columns * COMPLEX, scratch);
  }
}
