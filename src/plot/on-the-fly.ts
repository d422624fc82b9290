import type { LearningDecision } from "../learning/on-the-fly/types.ts";
import { plotErrorHistory } from "./error-history.ts";
import type { Figure, FigureOptions } from "./model.ts";

/** No atom that was fitted has a larger extrapolation measure. */
const EDGE_OF_TRAINING = 0.5;

/**
 * The errors of on-the-fly learning against the step, as {@link plotErrorHistory} draws VASP's. The
 * extrapolation measure takes the place of the spilling factor.
 * @example plotLearning(steps.map(({ decision }) => decision))
 */
export function plotLearning(
  decisions: readonly LearningDecision[],
  options: FigureOptions = {},
): Figure {
  const errors = decisions.flatMap(({ step, trainingErrors }) => {
    const { energy = NaN, force = NaN, stress = NaN } = trainingErrors ?? {};
    return trainingErrors ? { step, energy, force, stress } : [];
  });
  const predictedErrors = decisions.flatMap(({ step, predictedError: value, threshold }) =>
    value === undefined ? [] : { step, value, threshold },
  );
  const extrapolations = decisions.flatMap(({ step, extrapolation: value }) =>
    value === undefined ? [] : { step, value, threshold: EDGE_OF_TRAINING },
  );
  return plotErrorHistory({ errors, predictedErrors, extrapolations, steps: decisions }, options);
}
