// Lining up and comparing curves, such as a slab's profile with its bulk's.

import { allocate } from "../core/allocate.ts";
import { checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { cubicSpline } from "../numeric/spline.ts";
import { modulo } from "../numeric/whole-numbers.ts";
import { checkProfile, withValues, type Curve, type Profile } from "./profile.ts";

export interface ProfileShift {
  /** Added to every value. */
  readonly value?: number | undefined;
  /** In Å along the axis. What leaves the cell comes back in on the other side. */
  readonly position?: number | undefined;
}

export interface ProfileDifferenceOptions {
  /** Differences smaller than this become zero. */
  readonly tolerance?: number | undefined;
}

/** A spline forgets its ends by a factor 2 + √3 a point, so this many more make it periodic. */
const PADDING = 30;

/** In Å. A position this little beyond a curve's end is on it. */
const ROUNDING = 1e-9;

/**
 * The cubic spline through a curve at equal steps from its first position. Profiles that are given
 * the same step can be compared point by point, whatever their heights.
 * @param step - In Å.
 */
export function resampleProfile(curve: Curve | Profile, step: number): Curve {
  const valueAt = splineThrough(curve);
  checkArgument(Number.isFinite(step) && step > 0, `the step is a length in Å, not ${step}`);
  const { positions: old, quantity } = curve;
  const length =
    "height" in curve ? curve.height - ROUNDING : old[old.length - 1] - old[0] + ROUNDING / 2;
  const positions = allocate(Math.floor(length / step) + 1, "the curve").map(
    (_, n) => old[0] + n * step,
  );
  return { positions, values: positions.map(valueAt), quantity };
}

/** A profile raised by a value or moved along its axis, at the same points as before. */
export function shiftProfile(profile: Profile, { value = 0, position = 0 }: ProfileShift): Profile {
  checkProfile(profile);
  checkArgument(Number.isFinite(value + position), `cannot shift by ${value} and ${position} Å`);
  const valueAt = splineThrough(profile);
  const moved =
    position === 0 ? profile.values : profile.positions.map((z) => valueAt(z - position));
  return withValues(
    profile,
    moved.map((old) => old + value),
  );
}

/** A profile continued to a number of periods that need not be whole, to the nearest point. */
export function repeatProfile(profile: Profile, periods: number): Curve {
  checkProfile(profile);
  const { values, height, quantity } = profile;
  const count = Math.round(periods * values.length);
  checkArgument(count > 0, `cannot repeat a profile ${periods} times`);
  const positions = allocate(count, "the curve").map((_, n) => (n * height) / values.length);
  return { positions, values: positions.map((_, n) => values[n % values.length]), quantity };
}

/** The same points in the order of their positions. */
export function sortProfile(curve: Curve): Curve {
  checkCurve(curve);
  const { positions, values, quantity } = curve;
  const order = indices(positions.length).sort((m, n) => positions[m] - positions[n]);
  const pick = (list: Float64Array) => Float64Array.from(order, (n) => list[n]);
  return { positions: pick(positions), values: pick(values), quantity };
}

/**
 * The first minus the second, at the positions of the first. The second is interpolated by a cubic
 * spline: a profile repeats as far as needed, and any other curve is NaN beyond its ends.
 * @example subtractProfiles(slab, shiftProfile(bulk, { position: 0.4 }), { tolerance: 0.04 })
 */
export function subtractProfiles(
  first: Curve,
  second: Curve | Profile,
  { tolerance = 0 }: ProfileDifferenceOptions = {},
): Curve {
  checkCurve(first);
  checkArgument(tolerance >= 0, `the tolerance cannot be ${tolerance}`);
  const valueAt = splineThrough(second);
  const { positions, quantity } = first;
  const values = Float64Array.from(positions, (z, n) => {
    const difference = first.values[n] - valueAt(z);
    return Math.abs(difference) < tolerance ? 0 : difference;
  });
  return { positions, values, quantity };
}

/** The value at any position in Å. One NaN among the values makes all of them NaN. */
export function splineThrough(curve: Curve | Profile): (position: number) => number {
  checkCurve(curve);
  if ("height" in curve) return periodicSpline(curve);
  const xs = Array.from(curve.positions);
  checkArgument(
    xs.length > 1 && xs.every((x, n) => n === 0 || x > xs[n - 1]),
    "a curve needs two or more positions that rise; sortProfile puts them in order",
  );
  const spline = cubicSpline(xs, Array.from(curve.values));
  return (x) => {
    let [low, high] = [0, xs.length - 1];
    if (x < xs[low] - ROUNDING || x > xs[high] + ROUNDING) return NaN;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (xs[middle] <= x) low = middle;
      else high = middle;
    }
    return spline(low, (x - xs[low]) / (xs[high] - xs[low]));
  };
}

function periodicSpline(profile: Profile): (position: number) => number {
  checkProfile(profile);
  const { values, height } = profile;
  const points = indices(values.length + 2 * PADDING + 1);
  const spline = cubicSpline(
    points,
    points.map((n) => values[modulo(n - PADDING, values.length)]),
  );
  return (position) => {
    const periods = position / height;
    const at = (periods - Math.floor(periods)) * values.length;
    return spline(PADDING + Math.floor(at), at - Math.floor(at));
  };
}

export function checkCurve(curve: Curve): void {
  const { positions, values } = (curve as Partial<Curve> | undefined) ?? {};
  checkArgument(
    positions !== undefined &&
      positions.length === values?.length &&
      positions.every(Number.isFinite),
    "a curve needs finite positions and as many values",
  );
}
