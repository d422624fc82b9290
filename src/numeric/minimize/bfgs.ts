import { LineSearch } from "./line-search.ts";
import { combine, inner, times, type Problem, type Sample } from "./problem.ts";

/** With more variables, updating a full matrix costs more than the steps that it saves. */
const MAX_DENSE = 200;

/** How many steps the limited-memory form remembers. */
const MEMORY = 20;

/** What the steps so far tell of the inverse of the second derivatives. */
interface InverseHessian {
  /** Takes in a step and the gradient's change over it, whose product is positive. */
  learn(step: Float64Array, change: Float64Array): void;
  apply(vector: Float64Array): Float64Array;
}

function dense(size: number, firstScale: number): InverseHessian {
  const row = (i: number) => new Float64Array(size).fill(1, i, i + 1);
  let rows: Float64Array[] | undefined;
  const apply = (vector: Float64Array) =>
    rows ? Float64Array.from(rows, (r) => inner(r, vector)) : times(firstScale, vector);
  const learn = (step: Float64Array, change: Float64Array) => {
    const product = inner(step, change);
    rows ??= Array.from(step, (_, i) => times(product / inner(change, change), row(i)));
    const image = apply(change);
    const expected = inner(change, image) / product;
    // BFGS is slow to mend a matrix that is too small, as after a start on a steep wall, so such a
    // one is scaled up first (M. Al-Baali, J. Optim. Theory Appl. 96, 533 (1998)).
    const growth = Math.max(1, 1 / expected);
    const weight = 1 + growth * expected;
    rows.forEach((r, i) => {
      const [a, b] = [(weight * step[i] - growth * image[i]) / product, step[i] / product];
      for (let j = 0; j < size; j++) r[j] = growth * (r[j] - b * image[j]) + a * step[j];
    });
  };
  return { learn, apply };
}

function limited(firstScale: number): InverseHessian {
  const newestFirst: { step: Float64Array; change: Float64Array; product: number }[] = [];
  let scale = firstScale;
  const learn = (step: Float64Array, change: Float64Array) => {
    const product = inner(step, change);
    if (newestFirst.unshift({ step, change, product }) > MEMORY) newestFirst.pop();
    scale = product / inner(change, change);
  };
  const apply = (vector: Float64Array) => {
    const out = vector.slice();
    const add = (factor: number, other: Float64Array) => {
      for (let i = 0; i < out.length; i++) out[i] += factor * other[i];
    };
    const weights = newestFirst.map(({ step, change, product }) => {
      const weight = inner(step, out) / product;
      add(-weight, change);
      return weight;
    });
    for (let i = 0; i < out.length; i++) out[i] *= scale;
    for (let k = newestFirst.length - 1; k >= 0; k--) {
      const { step, change, product } = newestFirst[k];
      add(weights[k] - inner(change, out) / product, step);
    }
    return out;
  };
  return { learn, apply };
}

/**
 * The method of Broyden, Fletcher, Goldfarb and Shanno, with limited memory for many variables.
 * @see J. Nocedal and S. J. Wright, Numerical Optimization, 2nd ed. (2006), sections 6.1 and 7.2
 */
export function* bfgs<S extends Sample>(problem: Problem<S>, start: S): Generator<S, void> {
  const size = start.point.length;
  const firstScale = 1 / problem.curvature;
  const fresh = () => (size <= MAX_DENSE ? dense(size, firstScale) : limited(firstScale));
  const search = new LineSearch(problem, 0.9);
  let inverse = fresh();
  const stepFrom = (sample: S) =>
    search.along(sample, inverse.apply(times(-1, sample.gradient)), 1);
  for (let current = start; ;) {
    let next = stepFrom(current);
    if (!next) {
      inverse = fresh();
      next = stepFrom(current);
    }
    if (!next) return;
    const step = combine(1, next.point, -1, current.point);
    const change = combine(1, next.gradient, -1, current.gradient);
    // A step that was cut short may show no positive curvature, and would spoil the matrix.
    if (inner(step, change) > 0) inverse.learn(step, change);
    yield (current = next);
  }
}
