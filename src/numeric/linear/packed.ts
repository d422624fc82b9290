// A symmetric matrix is packed as its lower triangle, row after row.

export const packedLength = (size: number) => (size * (size + 1)) / 2;

/** Where an entry lies, for `column` ≤ `row`. */
export const packedIndex = (row: number, column: number) => packedLength(row) + column;

/** The whole square, row after row. */
export function unpack(packed: Float64Array, size: number): Float64Array {
  const square = new Float64Array(size * size);
  for (let i = 0, at = 0; i < size; i++)
    for (let j = 0; j <= i; j++) square[i * size + j] = square[j * size + i] = packed[at++];
  return square;
}

/** Overwrites `out` with Σ weight · array. Four arrays a pass keep it near the speed of memory. */
export function weightedSum(
  arrays: readonly Float64Array[],
  weights: readonly number[],
  out: Float64Array,
): Float64Array {
  out.fill(0);
  for (let first = 0; first < arrays.length; first += 4) {
    const four = [first, first + 1, first + 2, first + 3];
    const [a, b, c, d] = four.map((k) => arrays[Math.min(k, arrays.length - 1)]);
    const [p, q, r, s] = four.map((k) => (k < arrays.length ? weights[k] : 0));
    addFour(out, a, b, c, d, p, q, r, s);
  }
  return out;
}

// prettier-ignore
function addFour(
  out: Float64Array, a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array,
  p: number, q: number, r: number, s: number,
): void {
  for (let i = 0; i < out.length; i++) out[i] += p * a[i] + q * b[i] + (r * c[i] + s * d[i]);
}
