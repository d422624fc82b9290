// VASP's adaptive thresholds, ML_ICRITERIA = 1 and 2.

import type { Rules } from "./rules.ts";
import type { LearningState } from "./types.ts";

/** ML_MHIS, ML_CSIG and ML_CSLOPE. */
const HISTORY_LENGTH = 10;
const MAX_SPREAD = 0.4;
const MAX_SLOPE = 0.2;

/** In steps. */
const SLIDING_LENGTH = 400;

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

function slidingThreshold(errors: readonly number[], margin: number): number | undefined {
  const { mean } = trendOf(errors);
  return errors.length >= HISTORY_LENGTH && mean > 0 ? mean * (1 + margin) : undefined;
}

/** @param error - What is predicted for a step, after its refit if it had one. */
export function adapted(
  state: LearningState,
  error: number | undefined,
  isRefitted: boolean,
  { thresholdRule, thresholdMargin }: Rules,
): LearningState {
  const slides = thresholdRule === "sliding";
  const counts = slides || (thresholdRule === "settled" && isRefitted);
  if (!counts || error === undefined || !Number.isFinite(error)) return state;
  const history = [...state.history, error].slice(slides ? -SLIDING_LENGTH : -HISTORY_LENGTH);
  const threshold = (slides ? slidingThreshold : settledThreshold)(history, thresholdMargin);
  return { ...state, history, threshold: threshold ?? state.threshold };
}
