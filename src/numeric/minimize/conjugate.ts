import { LineSearch } from "./line-search.ts";
import { combine, inner, times, type Problem, type Sample } from "./problem.ts";

/** How much of the last direction goes into the next, from the new gradient and the old one. */
type Mixing = (next: Float64Array, last: Float64Array) => number;

export const steepestDescent: Mixing = () => 0;

/** It starts afresh when the gradients are far from orthogonal (Powell), or it would crawl. */
export const fletcherReeves: Mixing = (next, last) =>
  Math.abs(inner(next, last)) > 0.2 * inner(next, next) ? 0 : inner(next, next) / inner(last, last);

export const polakRibiere: Mixing = (next, last) =>
  Math.max(0, (inner(next, next) - inner(next, last)) / inner(last, last));

/**
 * Nonlinear conjugate gradients.
 * @see J. Nocedal and S. J. Wright, Numerical Optimization, 2nd ed. (2006), section 5.2
 */
export function* conjugateGradients<S extends Sample>(
  problem: Problem<S>,
  start: S,
  mixing: Mixing,
): Generator<S, void> {
  const search = new LineSearch(problem, 0.1);
  let { curvature } = problem;
  const stepFrom = (sample: S, along: Float64Array) =>
    search.along(sample, along, -inner(sample.gradient, along) / (curvature * inner(along, along)));
  let direction = times(-1, start.gradient);
  for (let current = start; ;) {
    const next =
      stepFrom(current, direction) ?? stepFrom(current, (direction = times(-1, current.gradient)));
    if (!next) return;
    const step = combine(1, next.point, -1, current.point);
    const seen = (inner(step, next.gradient) - inner(step, current.gradient)) / inner(step, step);
    if (seen > 0) curvature = seen;
    direction = combine(-1, next.gradient, mixing(next.gradient, current.gradient), direction);
    yield (current = next);
  }
}
