import { forwardFft, emptySpectrum, halfLength, inverseFftInPlace } from "./fft.ts";

/** The numbers in one transform: enough to outweigh its set-up, and few enough for the cache. */
const BATCH_SIZE = 2 ** 16;

/**
 * Σₜ (x(t + lag) − x(t))² for lag = 0 … maxLag, summed over some columns of a table, in a time of
 * T log T for each: the squares are running sums, and the products an autocorrelation.
 * @see V. Calandrini and others, Collection SFN 12, 201 (2011), section 4.2
 */
export function squaredDifferenceSums(
  rows: readonly Float64Array[],
  columns: readonly number[],
  maxLag: number,
): Float64Array {
  const count = rows.length;
  const lastLag = Math.min(maxLag, count - 1);
  const length = 2 ** Math.ceil(Math.log2(count + lastLag + 1));
  const half = halfLength(length);
  const squares = new Float64Array(count);
  const power = emptySpectrum([length, 1, 1]);
  const most = Math.max(1, BATCH_SIZE / length);
  for (let first = 0, width; first < columns.length; first += width) {
    width = Math.min(most, 2 ** Math.floor(Math.log2(columns.length - first)));
    const batch = new Float64Array(length * width);
    for (let n = 0; n < width; n++) {
      const column = columns[first + n];
      // Counting from the middle value changes no difference, and lessens the cancellation.
      const origin = rows[count >> 1][column];
      for (let t = 0; t < count; t++) {
        const value = (batch[n * length + t] = rows[t][column] - origin);
        squares[t] += value * value;
      }
    }
    // The transform across the series keeps the sum of their powers (Parseval).
    const { data } = forwardFft(batch, [length, width, 1]);
    for (let n = 0, at = 0; n < width; n++) {
      for (let k = 0; k < half; k++, at += 2)
        power.data[2 * k] += length * width * (data[at] ** 2 + data[at + 1] ** 2);
    }
  }
  const products = inverseFftInPlace(power);
  const sums = new Float64Array(maxLag + 1);
  let remaining = 2 * products[0];
  for (let lag = 1; lag <= lastLag; lag++) {
    remaining -= squares[lag - 1] + squares[count - lag];
    sums[lag] = Math.max(0, remaining - 2 * products[lag]);
  }
  return sums;
}
