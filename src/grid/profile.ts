import { checkArgument } from "../core/errors.ts";
import { product } from "../core/strided.ts";
import {
  evaluateSeries,
  filterSeries,
  fourierSeries,
  type FourierSeries,
} from "../numeric/fourier-series.ts";
import { axisIndex, type Axis } from "../structure/lattice.ts";
import type { Quantity } from "./quantity.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";

/** Values along a line. */
export interface Curve {
  /** In Å. */
  readonly positions: Float64Array;
  /** In the unit of the grid. */
  readonly values: Float64Array;
  /** That of the grid, from which a figure labels its axis. */
  readonly quantity?: Quantity | undefined;
}

/** A periodic curve at equally spaced points, from 0 along the normal of some lattice planes. */
export interface Profile extends Curve {
  /** The period in Å: the cell's height, which is less than the vector's length if that is tilted. */
  readonly height: number;
  /** The length of the lattice vector in Å, which MacroDensity takes for the period. */
  readonly vectorLength?: number | undefined;
}

/**
 * The mean over each lattice plane along an axis. Along c, the planes are parallel to a and b.
 * @example planarAverage(parseLocpot(bytes), "c").values // eV
 */
export function planarAverage(grid: VolumetricGrid, axis: Axis = "c"): Profile {
  checkGrid(grid);
  const index = axisIndex(axis);
  const [nx, ny, nz] = grid.shape;
  const { values } = grid;
  const planes = grid.shape[index];
  const totals = new Float64Array(planes);
  for (let row = 0; row < ny * nz; row++) {
    const start = row * nx;
    if (index === 0) {
      for (let i = 0; i < nx; i++) totals[i] += values[start + i];
    } else {
      let rowTotal = 0;
      for (let i = 0; i < nx; i++) rowTotal += values[start + i];
      totals[index === 1 ? row % ny : Math.floor(row / ny)] += rowTotal;
    }
  }
  const means = totals.map((total) => total / (grid.pointCount / planes));
  return profileOf(grid, index, means);
}

/** The lowest value in each lattice plane along an axis. */
export function planarMinimum(grid: VolumetricGrid, axis: Axis = "c"): Profile {
  return planarExtreme(grid, axisIndex(axis), -1);
}

/** The highest value in each lattice plane along an axis. */
export function planarMaximum(grid: VolumetricGrid, axis: Axis = "c"): Profile {
  return planarExtreme(grid, axisIndex(axis), 1);
}

function planarExtreme(grid: VolumetricGrid, axis: number, sign: number): Profile {
  checkGrid(grid);
  const { values, shape } = grid;
  const highest = new Float64Array(shape[axis]).fill(-Infinity);
  const run = product(shape.slice(0, axis)); // so many neighbours in memory share a plane
  for (let start = 0, plane = 0; start < values.length; start += run) {
    let top = highest[plane];
    for (let i = start; i < start + run; i++) top = Math.max(top, sign * values[i]);
    highest[plane] = top;
    if (++plane === highest.length) plane = 0;
  }
  const extremes = highest.map((value) => sign * value);
  return profileOf(grid, axis, extremes);
}

function profileOf(grid: VolumetricGrid, axis: number, values: Float64Array): Profile {
  const { heights, lengths } = grid.structure.lattice;
  const height = heights[axis];
  const positions = values.map((_, plane) => (plane * height) / values.length);
  return { positions, values, height, vectorLength: lengths[axis], quantity: grid.quantity };
}

/**
 * The running mean over a window, (1/L) ∫ p(z′) dz′ from z − L/2 to z + L/2. It is exact for any
 * L, not rounded to whole points, and keeps the cell mean.
 * @param windows - In Å along the normal: the period of one material, or one for each of two.
 * @see A. Baldereschi, S. Baroni and R. Resta, Phys. Rev. Lett. 61, 734 (1988)
 * @example macroscopicAverage(planarAverage(potential, "c"), [2.4, 3.1])
 */
export function macroscopicAverage(profile: Profile, windows: number | readonly number[]): Profile {
  const series = macroscopicSeries(profile, windows);
  const { values } = profile;
  return withValues(
    profile,
    values.map((_, k) => evaluateSeries(series, k / values.length)),
  );
}

/** The macroscopic average as a function of the fractional coordinate. */
export function macroscopicSeries(
  profile: Profile,
  windows: number | readonly number[],
): FourierSeries {
  checkProfile(profile);
  const { values, height } = profile;
  const widths = typeof windows === "object" ? windows : [windows];
  checkArgument(
    widths.length > 0 && widths.every((width) => Number.isFinite(width) && width > 0),
    `windows are one or more positive lengths in Å, not [${String(widths)}]`,
  );
  return filterSeries(fourierSeries(Float64Array.from(values)), (m) =>
    widths.reduce((gain: number, width: number) => gain * sinc((Math.PI * m * width) / height), 1),
  );
}

/** Other values at the same points. */
export function withValues(profile: Profile, values: Float64Array): Profile {
  const { positions, height, vectorLength, quantity } = profile;
  return { positions, values, height, vectorLength, quantity };
}

export function checkProfile(profile: Profile): void {
  const { height = NaN, values } = (profile as Partial<Profile> | undefined) ?? {};
  checkArgument(
    height > 0 && values !== undefined && values.length > 0,
    "a profile needs values and its height in Å, as planarAverage gives them",
  );
}

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}
