// The period of a crystal along an axis, from its profile alone.

import { BravaisError, checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { spread } from "../numeric/sum.ts";
import type { Axis } from "../structure/lattice.ts";
import { modulo } from "../numeric/whole-numbers.ts";
import { MIN_VACUUM_WIDTH, checkFractions, checkKnown, vacuumGap } from "./plateau.ts";
import { splineThrough } from "./profile-tools.ts";
import { planarAverage, withValues, type Profile } from "./profile.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

export interface RepeatLengthOptions {
  /** c by default. */
  readonly axis?: Axis | undefined;
  /**
   * The fractional coordinates between which the material lies, such as `[0.8, 1.2]` through the
   * cell's face. By default a slab's outermost atoms, or without vacuum the whole cell.
   */
  readonly range?: readonly [number, number] | undefined;
}

export interface RepeatLength {
  /** In Å along the normal of the planes: the window for a macroscopic average. */
  readonly length: number;
  /** How the profile differs from itself one repeat on: 0 if not at all, about 1 if unrelated. */
  readonly mismatch: number;
  readonly warnings: readonly string[];
}

/** The repeats that are tried, in Å. */
const [SHORTEST, LONGEST, SCAN_STEP] = [0.5, 30, 0.04];

/** The points at which a profile is compared with itself. */
const SAMPLES = 200;

/** Above this mismatch the layers differ too much to stand for a bulk crystal. */
const DOUBTFUL_MISMATCH = 0.1;

/**
 * The shortest shift that maps the middle of a material's planar average onto itself, up to a
 * uniform slope. The material must be at least two repeats thick.
 * @example macroscopicAverage(planarAverage(slab), repeatLength(slab).length)
 */
export function repeatLength(
  grid: VolumetricGrid,
  options: RepeatLengthOptions = {},
): RepeatLength {
  const { axis = "c", range } = options;
  const profile = planarAverage(grid, axis);
  const { height } = profile;
  if (range) {
    checkFractions(range, "the range", 2);
    const [from, to] = range;
    checkArgument(to > from, `the range must rise; write ${from} to ${to + 1} to cross the face`);
    return requireRepeat(findRepeat(profile, (from + to) / 2, (height * (to - from)) / 2));
  }
  const gap = grid.structure.atomCount > 0 ? vacuumGap(grid.structure, axis) : undefined;
  return requireRepeat(
    gap && gap.width >= MIN_VACUUM_WIDTH
      ? findRepeat(profile, gap.middle + 0.5, (height - gap.width) / 2)
      : findRepeat(profile, 0.5, height),
  );
}

export function requireRepeat(repeat: RepeatLength | undefined): RepeatLength {
  if (repeat) return repeat;
  const message = "the profile does not repeat: the material is too thin, or flat. Give the window";
  throw new BravaisError("missing-data", message);
}

/**
 * @param middle - Fractional.
 * @param reach - Half the material's thickness in Å. The inner half of it is compared, or two
 * repeats if they are longer, so that the surfaces take no part.
 */
export function findRepeat(
  profile: Profile,
  middle: number,
  reach: number,
): RepeatLength | undefined {
  const amplitude = spread(Array.from(profile.values));
  checkKnown(amplitude, "repeat length");
  const mismatchIn = (curve: Profile) => {
    const spline = splineThrough(curve);
    const valueAt = (offset: number) => spline(middle * profile.height + offset);
    return (length: number) =>
      mismatch(valueAt, length, Math.max(length, reach / 2), 1e-4 * amplitude);
  };
  const mismatchOf = mismatchIn(profile);

  // A little beyond the reach, so that a repeat of just that length is a minimum of the scan.
  const count = Math.ceil((Math.min(1.05 * reach, LONGEST) - SHORTEST) / SCAN_STEP) + 2;
  const lengths = indices(Math.max(count, 0)).map((n) => SHORTEST + n * SCAN_STEP);
  const scan = lengths.map(mismatchOf);
  const candidates = lengths
    .filter((_, n) => scan[n] < 0.5 && scan[n] < scan[n - 1] && scan[n] <= scan[n + 1])
    .map((length) => minimise(mismatchOf, length - SCAN_STEP, length + SCAN_STEP))
    .map((length) => ({ length, mismatch: mismatchOf(length) }));
  // Every multiple of the repeat fits about as well as the repeat itself.
  const best = Math.min(...candidates.map((candidate) => candidate.mismatch));
  const found = candidates.find((candidate) => candidate.mismatch <= 2 * best + 0.005);
  if (!found) return undefined;
  // What the surfaces add varies slowly, and pulls at the curvature less than at the values.
  const bent = mismatchIn(secondDifference(profile, found.length / 10));
  const length = minimise(bent, found.length - SCAN_STEP, found.length + SCAN_STEP);
  const doubt =
    `the repeat length of ${length.toFixed(3)} Å is doubtful: one repeat differs from the ` +
    `next by ${(100 * found.mismatch).toFixed(0)} %`;
  return { ...found, length, warnings: found.mismatch > DOUBTFUL_MISMATCH ? [doubt] : [] };
}

/** p(z + δ) − 2p(z) + p(z − δ), with δ the whole number of points nearest to `distance` Å. */
function secondDifference(profile: Profile, distance: number): Profile {
  const { values, height } = profile;
  const points = Math.max(1, Math.round((distance * values.length) / height));
  const at = (k: number) => values[modulo(k, values.length)];
  return withValues(
    profile,
    values.map((value, k) => at(k + points) - 2 * value + at(k - points)),
  );
}

/** The scatter of p(z + L) − p(z) within ±`span`, over that of p without its slope. */
function mismatch(
  valueAt: (offset: number) => number,
  length: number,
  span: number,
  noise: number,
): number {
  const starts = indices(SAMPLES).map((n) => -span + ((2 * span - length) * (n + 0.5)) / SAMPLES);
  const values = starts.map(valueAt);
  const rises = starts.map((z, n) => valueAt(z + length) - values[n]);
  const slope = mean(rises) / length;
  const scatter = deviation(values.map((value, n) => value - slope * starts[n]));
  return scatter > noise ? deviation(rises) / (Math.SQRT2 * scatter) : 1;
}

function mean(values: readonly number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

function deviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
}

/** By ternary search, to 10⁻⁷ of the interval. */
function minimise(cost: (x: number) => number, low: number, high: number): number {
  for (let round = 0; round < 40; round++) {
    const third = (high - low) / 3;
    if (cost(low + third) < cost(high - third)) high -= third;
    else low += third;
  }
  return (low + high) / 2;
}
