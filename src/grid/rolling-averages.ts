// Running means over whole points, as other programs take them. They serve to reproduce old
// numbers; macroscopicAverage is the exact one.

import { checkArgument } from "../core/errors.ts";
import { modulo } from "../numeric/whole-numbers.ts";
import { checkFractions, checkKnown } from "./plateau.ts";
import type { ProfileStep } from "./potential-step.ts";
import { checkProfile, withValues, type Profile } from "./profile.ts";

/** All lengths are fractions of the cell. */
export interface RollingOffsetOptions {
  /** The period of the material on the right; by default that on the left. */
  readonly periodRight?: number | undefined;
  /** Where the two meet; 0.5 by default. */
  readonly interface?: number | undefined;
  /** The number of passes, each with half the periods of the one before; 2 by default. */
  readonly smoothness?: number | undefined;
  /** Where the levels are read; 0.25 and 0.75 by default. */
  readonly positions?: readonly [number, number] | undefined;
}

/**
 * MacroDensity's macroscopic average. The window is cut down to whole points and made even, sits
 * half a point low, and is measured along the lattice vector, not along the normal.
 * @param window - In Å.
 * @returns The average, and the number of `points` in its window.
 */
export function wholePointAverage(
  profile: Profile,
  window: number,
): Profile & { readonly points: number } {
  checkProfile(profile);
  const { values, height, vectorLength = height } = profile;
  const whole = Math.trunc(window / (vectorLength / values.length));
  checkArgument(whole > 0 && whole < Infinity, `a window of ${window} Å holds no whole point`);
  const points = whole + (whole % 2);
  return { ...withValues(profile, runningMean(values, points / 2, points)), points };
}

/**
 * pivotpy's potential step: running means over each material's period, blended at the interfaces.
 * @param period - That of the material on the left, as a fraction of the cell.
 * @example rollingOffset(planarAverage(potential, "c"), 1 / 32).step // eV
 */
export function rollingOffset(
  profile: Profile,
  period: number,
  options: RollingOffsetOptions = {},
): ProfileStep {
  checkProfile(profile);
  const {
    periodRight = period,
    interface: middle = 0.5,
    smoothness = 2,
    positions = [0.25, 0.75],
  } = options;
  checkFractions(positions, "the positions");
  checkArgument(Number.isInteger(smoothness) && smoothness > 0, `cannot make ${smoothness} passes`);
  checkArgument(
    period + periodRight <= Math.min(middle, 1 - middle),
    `periods of ${period} and ${periodRight} of the cell do not fit on both sides of an interface at ${middle}`,
  );
  let { values } = profile;
  for (let pass = 0; pass < smoothness; pass++) {
    values = blendedMean(values, period / 2 ** pass, periodRight / 2 ** pass, middle);
  }
  const [left, right] = positions.map(
    (at) => values[modulo(Math.trunc(at * values.length), values.length)],
  );
  checkKnown(right - left, "potential step");
  return {
    step: right - left,
    levels: [left, right],
    positions,
    planar: profile,
    macroscopic: withValues(profile, values),
    warnings: [],
  };
}

function blendedMean(
  values: Float64Array,
  left: number,
  right: number,
  middle: number,
): Float64Array {
  const [leftMean, rightMean] = [left, right].map((period) => {
    const points = Math.trunc(period * values.length);
    checkArgument(
      points > 0,
      `a window of ${period} of the cell holds no whole point; use a longer period or fewer passes`,
    );
    return runningMean(values, Math.floor((points - 1) / 2), points);
  });
  const corners = [0, right, middle - left, middle + right, 1 - left, 1];
  const weights = [0.5, 1, 1, 0, 0, 0.5];
  return leftMean.map((mean, k) => {
    const x = k / values.length;
    const n = corners.findLastIndex((corner) => corner <= x);
    const weight =
      weights[n] +
      ((weights[n + 1] - weights[n]) * (x - corners[n])) / (corners[n + 1] - corners[n]);
    return weight * mean + (1 - weight) * rightMean[k];
  });
}

/** The periodic mean over `points` values, of which `behind` lie before each point. */
function runningMean(values: Float64Array, behind: number, points: number): Float64Array {
  const count = values.length;
  const turns = Math.floor(points / count);
  const wholeTurns = turns > 0 ? turns * values.reduce((a, b) => a + b) : 0;
  return Float64Array.from(values, (_, k) => {
    let total = wholeTurns;
    for (let n = 0; n < points % count; n++) total += values[modulo(k - behind + n, count)];
    return total / points;
  });
}
