import { checkArgument } from "../core/errors.ts";

/**
 * By Euclid's algorithm; never negative, and 0 if all the numbers are.
 * @example greatestCommonDivisor([4, -2, 6]) // 2, which reduces these Miller indices
 */
export function greatestCommonDivisor(numbers: readonly number[]): number {
  checkArgument(
    numbers.every(Number.isSafeInteger),
    `only whole numbers have a common divisor, not ${String(numbers)}`,
  );
  const ofTwo = (a: number, b: number): number => (b === 0 ? Math.abs(a) : ofTwo(b, a % b));
  return numbers.reduce(ofTwo, 0);
}

/** The remainder that is never negative. */
export function modulo(index: number, count: number): number {
  return ((index % count) + count) % count;
}

/** As NumPy rounds, and so py4vasp. */
export function roundHalfToEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

export const isCount = (value: number) => Number.isInteger(value) && value > 0;
