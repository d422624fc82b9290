import { indices } from "../core/strided.ts";
import { evaluateSeries } from "../numeric/fourier-series.ts";
import { spread } from "../numeric/sum.ts";
import { axisIndex, wrapCoordinate, type Axis } from "../structure/lattice.ts";
import { AXIS_NAMES, checkFractions, checkKnown, checkPotential, toleranceOf } from "./plateau.ts";
import { macroscopicAverage, macroscopicSeries, planarAverage, type Profile } from "./profile.ts";
import { findRepeat, requireRepeat, type RepeatLength } from "./repeat-length.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

export interface PotentialStepOptions {
  /** c by default. */
  readonly axis?: Axis | undefined;
  /** In Å: one period, or one for each material. By default they are found from the profile. */
  readonly windows?: number | readonly number[] | undefined;
  /** How much the average may vary over one window about a position, in eV; 0.05 by default. */
  readonly tolerance?: number | undefined;
}

/** Two levels of a smoothed profile. */
export interface ProfileStep {
  /** The second level minus the first, in eV. */
  readonly step: number;
  readonly levels: readonly [number, number];
  /** Fractional. */
  readonly positions: readonly [number, number];
  readonly planar: Profile;
  readonly macroscopic: Profile;
  readonly warnings: readonly string[];
}

export interface PotentialStep extends ProfileStep {
  readonly axis: "a" | "b" | "c";
  /** In Å, as given or found. */
  readonly windows: readonly number[];
  /** At each position in eV/Å. With a field, the step depends on where it is read. */
  readonly slopes: readonly [number, number];
  /** The highest minus the lowest average over one window about each position, in eV. */
  readonly variations: readonly [number, number];
}

/** The macroscopic average about one position. */
export interface Level {
  readonly level: number;
  readonly slope: number;
  readonly variation: number;
  readonly warnings: readonly string[];
}

/**
 * The step in the macroscopic average of a potential from one material to another.
 * @param positions - The fractional coordinate of the middle of each material.
 * @example potentialStep(parseLocpot(bytes), [0.25, 0.75]).step // eV
 */
export function potentialStep(
  potential: VolumetricGrid,
  positions: readonly [number, number],
  options: PotentialStepOptions = {},
): PotentialStep {
  checkPotential(potential, "a potential step");
  checkFractions(positions, "the positions");
  const axis = axisIndex(options.axis ?? "c");
  const planar = planarAverage(potential, axis);
  const repeats = options.windows === undefined ? repeatsAt(planar, positions) : [];
  const windows = [options.windows ?? repeats.map(({ length }) => length)].flat();
  const [first, second] = positions.map((at) => levelAt(planar, windows, at, toleranceOf(options)));
  const spacing = spacingDoubt(planar, positions, windows, AXIS_NAMES[axis]);
  return {
    step: second.level - first.level,
    levels: [first.level, second.level],
    positions,
    axis: AXIS_NAMES[axis],
    windows,
    slopes: [first.slope, second.slope],
    variations: [first.variation, second.variation],
    warnings: [potential, ...repeats, first, second, spacing].flatMap(({ warnings }) => warnings),
    planar,
    macroscopic: macroscopicAverage(planar, windows),
  };
}

export function levelAt(
  planar: Profile,
  windows: readonly number[],
  position: number,
  tolerance: number,
): Level {
  const series = macroscopicSeries(planar, windows);
  const width = Math.max(...windows);
  const half = 16;
  const levels = indices(2 * half + 1).map((n) =>
    evaluateSeries(series, position + (width * (n - half)) / (2 * half * planar.height)),
  );
  const variation = spread(levels);
  checkKnown(variation, "macroscopic average");
  const doubt =
    `no plateau at ${position.toFixed(3)}: the average varies by ${variation.toFixed(3)} eV there. ` +
    "The window is not the period, the layer is thin or polar, or an interface is near";
  return {
    level: levels[half],
    slope: (levels[2 * half] - levels[0]) / width,
    variation,
    warnings: variation > tolerance ? [doubt] : [],
  };
}

/** In Å, the shorter way round. */
function distanceBetween({ height }: Profile, positions: readonly [number, number]): number {
  const apart = wrapCoordinate(positions[1] - positions[0]);
  return height * Math.min(apart, 1 - apart);
}

/** Along an axis that lies in the interface the average is flat, and the step a tidy zero. */
function spacingDoubt(
  planar: Profile,
  positions: readonly [number, number],
  windows: readonly number[],
  axis: string,
): { warnings: string[] } {
  const distance = distanceBetween(planar, positions);
  const doubt =
    `the positions are ${distance.toFixed(2)} Å apart, less than the window, so they cannot lie ` +
    `in two materials. Does ${axis} cross the interface?`;
  return { warnings: distance < Math.max(...windows) ? [doubt] : [] };
}

/** The repeat about each position, unless the profile is flat there as in vacuum. */
function repeatsAt(planar: Profile, positions: readonly [number, number]): RepeatLength[] {
  const halfway = distanceBetween(planar, positions) / 2;
  const repeats = positions.flatMap((position) => {
    // The thinner of two unequal layers ends before halfway.
    const [wide, narrow] = [halfway, halfway / 2].map((reach) =>
      findRepeat(planar, position, reach),
    );
    const isClean = (repeat?: RepeatLength) => repeat?.warnings.length === 0;
    return (!isClean(wide) && isClean(narrow) ? narrow : wide) ?? [];
  });
  requireRepeat(repeats.at(0));
  return repeats;
}
