/** Below this many terms a plain loop loses no more than a few units in the last place. */
const BLOCK = 256;

/** Pairwise summation: the error grows with the logarithm of the count, so 10⁹ terms are safe. */
export function sum(values: Float64Array, from = 0, to = values.length): number {
  if (to - from > BLOCK) {
    const middle = from + Math.floor((to - from) / 2);
    return sum(values, from, middle) + sum(values, middle, to);
  }
  let total = 0;
  for (let i = from; i < to; i++) total += values[i];
  return total;
}

/** a·x + b·y, element by element. */
export function linearCombination(
  a: number,
  x: Float64Array,
  b: number,
  y: Float64Array,
): Float64Array {
  const out = new Float64Array(x.length);
  for (let i = 0; i < out.length; i++) out[i] = a * x[i] + b * y[i];
  return out;
}

/** The highest minus the lowest value. */
export function spread(values: readonly number[]): number {
  return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
}

export const meanOf = (values: Float64Array) => sum(values) / values.length;
