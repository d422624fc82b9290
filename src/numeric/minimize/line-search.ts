import { combine, inner, type Problem, type Sample } from "./problem.ts";

/** The share of the promised descent that a step must deliver (Armijo). */
const SUFFICIENT = 1e-4;

/** Values that differ by less than this share may do so by rounding in a long sum. */
const ROUNDING = 1e-13;

/** A rise this many times steeper than the slopes on both sides is a jump. */
const JUMP = 300;

const MAX_TRIALS = 30;

interface Trial<S> {
  readonly length: number;
  readonly slope: number;
  readonly sample: S;
}

/**
 * Finds steps that meet the strong Wolfe conditions. Where the value says nothing, because its
 * change is lost in rounding or in jumps, the slope alone decides, so the gradient can be taken to
 * its own last digits.
 * @see J. Nocedal and S. J. Wright, Numerical Optimization, 2nd ed. (2006), section 3.5
 */
export class LineSearch<S extends Sample> {
  readonly #problem: Problem<S>;
  readonly #flatness: number;
  #jumps = 0;

  /** @param flatness - The share of the first slope that may be left at the end of a step. */
  constructor(problem: Problem<S>, flatness: number) {
    this.#problem = problem;
    this.#flatness = flatness;
  }

  /** A lower point along the direction, if there is one; `guess` is the first multiple tried. */
  along(sample: S, direction: Float64Array, guess: number): S | undefined {
    const start = { length: 0, slope: inner(sample.gradient, direction), sample };
    if (!(start.slope < 0)) return undefined;
    const reach = this.#problem.reach(direction);
    let low: Trial<S> = start;
    let high: Trial<S> | undefined;
    let length = Math.min(guess, reach);
    for (let count = 0; count < MAX_TRIALS; count++) {
      const next = this.#problem.sample(combine(1, sample.point, length, direction));
      const trial = { length, slope: inner(next.gradient, direction), sample: next };
      const noise = ROUNDING * Math.abs(sample.value) + this.#jumps;
      const isLower = next.value <= sample.value + SUFFICIENT * length * start.slope + noise;
      if (isLower && Math.abs(trial.slope) <= -this.#flatness * start.slope) return next;
      if (isLower && trial.slope < 0) {
        if (length >= reach) return next;
        low = trial;
      } else high = trial;

      if (high && jumpBetween(low, high) > noise) {
        // Step over it from now on: what is sought is a point where the gradient vanishes.
        const height = high.sample.value - low.sample.value;
        this.#jumps += 2 * height;
        this.#problem.onJump?.(height);
        return this.along(sample, direction, guess);
      }
      length = high ? between(low, high, noise) : Math.min(beyond(start, low), reach);
    }
    return low.sample.value < sample.value - ROUNDING * Math.abs(sample.value)
      ? low.sample
      : undefined;
  }
}

function jumpBetween(low: Trial<Sample>, high: Trial<Sample>): number {
  const rise = high.sample.value - low.sample.value;
  const smooth = Math.max(Math.abs(low.slope), Math.abs(high.slope)) * (high.length - low.length);
  return Number.isFinite(rise) && high.slope < 0 && rise > JUMP * smooth ? rise : 0;
}

/** Where the slope would vanish, but neither too near nor too far. */
function beyond(start: Trial<Sample>, last: Trial<Sample>): number {
  const factor = last.slope > start.slope ? start.slope / (start.slope - last.slope) : Infinity;
  return last.length * Math.min(Math.max(factor, 1.1), 10);
}

/** The minimum of the cubic through two trials, kept away from both. */
function between(low: Trial<Sample>, high: Trial<Sample>, noise: number): number {
  const width = high.length - low.length;
  const rise = high.sample.value - low.sample.value;
  let share = 0.5;
  if (high.slope > 0 && Math.abs(rise) < 100 * noise) share = low.slope / (low.slope - high.slope);
  else if (high.slope > 0) {
    const d1 = low.slope + high.slope - (3 * rise) / width;
    const d2 = Math.sqrt(d1 ** 2 - low.slope * high.slope);
    share = 1 - (high.slope + d2 - d1) / (high.slope - low.slope + 2 * d2);
  }
  return (
    low.length + width * (Number.isFinite(share) ? Math.min(Math.max(share, 0.05), 0.95) : 0.5)
  );
}
