import { openFft } from "../kernels/fft.ts";
import { planBluestein } from "./bluestein.ts";
import { halfLength } from "./fft.ts";

/** The samples of each series that a block of a {@link SeriesTable} holds. */
export const BLOCK_LENGTH = 64;

/** Many series of one length, in blocks of [series, time] so that both ways through them are quick. */
export interface SeriesTable {
  readonly blocks: readonly Float64Array[];
  /** The samples in each series. */
  readonly count: number;
}

/** The series in one transform. */
const WIDTH = 4;

/**
 * Σₜ (x(t + lag) − x(t))² for lag = 0 … maxLag, summed over each set of series, in a time of T log T
 * for each series: the squares are running sums, and the products an autocorrelation.
 * @see V. Calandrini and others, Collection SFN 12, 201 (2011)
 */
export function squaredDifferenceSums(
  table: SeriesTable,
  sets: readonly (readonly number[])[],
  maxLag: number,
): Float64Array[] {
  const { count } = table;
  const lastLag = Math.min(maxLag, count - 1);
  const length = 2 ** Math.ceil(Math.log2(count + lastLag + 1));
  const half = halfLength(length);
  const fft = openFft([length, WIDTH, 1], -1, planBluestein);
  const { real, plane } = fft;
  const results = sets.map((set) => {
    const [squares, power] = [new Float64Array(count), new Float64Array(length)];
    for (let first = 0; first < set.length; first += WIDTH) {
      real.fill(0);
      set.slice(first, first + WIDTH).forEach((series, n) => {
        copySeries(table, series, real.subarray(n * length), squares);
      });
      fft.forwardPlane(1);
      // The transform across the series keeps the sum of their powers (Parseval).
      for (let n = 0, at = 0; n < WIDTH; n++) {
        for (let k = 0; k < half; k++, at += 2)
          power[k] += plane[at] * plane[at] + plane[at + 1] * plane[at + 1];
      }
    }
    // The power is real and even, so the forward transform is also its inverse.
    for (let k = half; k < length; k++) power[k] = power[length - k];
    real.fill(0).set(power);
    fft.forwardPlane(1 / (length * WIDTH));
    const sums = new Float64Array(maxLag + 1);
    let remaining = 2 * plane[0];
    for (let lag = 1; lag <= lastLag; lag++) {
      remaining -= squares[lag - 1] + squares[count - lag];
      sums[lag] = Math.max(0, remaining - 2 * plane[2 * lag]);
    }
    return sums;
  });
  fft.release();
  return results;
}

/** Counting from a value in the middle changes no difference, and lessens the cancellation. */
function copySeries(
  { blocks, count }: SeriesTable,
  series: number,
  out: Float64Array,
  squares: Float64Array,
): void {
  const start = series * BLOCK_LENGTH;
  const origin = blocks[blocks.length >> 1][start];
  for (let t = 0, b = 0; t < count; b++) {
    const block = blocks[b];
    for (let i = start, end = Math.min(count, t + BLOCK_LENGTH); t < end; t++, i++) {
      const value = (out[t] = block[i] - origin);
      squares[t] += value * value;
    }
  }
}
