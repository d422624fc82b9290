import type { LearningDecision } from "../learning/on-the-fly/types.ts";
import { plotErrorHistory } from "./error-history.ts";
import type { Figure, FigureOptions } from "./model.ts";

/** No atom that was fitted has a larger extrapolation measure. */
const EDGE_OF_TRAINING = 0.5;

/** The first fits pass through their few data; errors below this share of the last would stretch the axes. */
const LEAST_SHARE = 0.01;

/**
 * The errors of on-the-fly learning against the step, as {@link plotErrorHistory} draws VASP's. The
 * extrapolation measure takes the place of the spilling factor.
 * @example plotLearning(steps.map(({ decision }) => decision))
 */
export function plotLearning(
  decisions: readonly LearningDecision[],
  options: FigureOptions = {},
): Figure {
  const final = decisions.findLast(({ trainingErrors }) => trainingErrors)?.trainingErrors;
  const errors = decisions.flatMap(({ step, trainingErrors }) => {
    if (!trainingErrors) return [];
    const shown = (kind: keyof typeof trainingErrors) => {
      const error = trainingErrors[kind] ?? NaN;
      return error >= LEAST_SHARE * (final?.[kind] ?? 0) ? error : NaN;
    };
    return { step, energy: shown("energy"), force: shown("force"), stress: shown("stress") };
  });
  const predictedErrors = decisions.flatMap(({ step, predictedError: value, threshold }) =>
    value === undefined ? [] : { step, value, threshold },
  );
  const extrapolations = decisions.flatMap(({ step, extrapolation: value }) =>
    value === undefined ? [] : { step, value, threshold: EDGE_OF_TRAINING },
  );
  return plotErrorHistory({ errors, predictedErrors, extrapolations, steps: decisions }, options);
}
