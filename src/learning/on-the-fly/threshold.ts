// VASP's adaptive threshold, ML_ICRITERIA = 1.

/** ML_MHIS, ML_CSIG and ML_CSLOPE. */
export const HISTORY_LENGTH = 10;
const MAX_SPREAD = 0.4;
const MAX_SLOPE = 0.2;

/** The mean of errors, and their standard deviation and slope per entry as shares of it. */
export function trendOf(errors: readonly number[]) {
  const { length } = errors;
  const average = (of: (error: number, offset: number) => number) =>
    errors.reduce((sum, error, i) => sum + of(error, i - (length - 1) / 2), 0) / length;
  const mean = average((error) => error);
  const slope = average((error, offset) => error * offset) / average((_, offset) => offset ** 2);
  const spread = Math.sqrt(average((error) => (error - mean) ** 2));
  return { mean, spread: spread / mean, slope: Math.abs(slope) / mean };
}

/** The new threshold, once the errors that were left after the latest refits have settled. */
export function settledThreshold(errors: readonly number[], margin: number): number | undefined {
  if (errors.length < HISTORY_LENGTH) return undefined;
  const { mean, spread, slope } = trendOf(errors);
  return spread < MAX_SPREAD && slope < MAX_SLOPE ? mean * (1 + margin) : undefined;
}
