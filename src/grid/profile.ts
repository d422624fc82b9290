import { checkArgument } from "../core/errors.ts";
import {
  evaluateSeries,
  filterSeries,
  fourierSeries,
  type FourierSeries,
} from "../numeric/fourier-series.ts";
import { axisIndex, type Axis } from "../structure/lattice.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";

/** A periodic function of one coordinate, at equally spaced points. */
export interface Profile {
  /** In Å, from 0, along the normal of the planes. */
  readonly positions: Float64Array;
  /** In the unit of the grid. */
  readonly values: Float64Array;
  /** The period in Å: the cell's height, which is less than the vector's length if that is tilted. */
  readonly height: number;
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
  const height = grid.structure.lattice.heights[index];
  return {
    positions: totals.map((_, plane) => (plane * height) / planes),
    values: totals.map((total) => total / (grid.pointCount / planes)),
    height,
  };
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
  const { positions, values, height } = profile;
  return {
    positions,
    values: values.map((_, k) => evaluateSeries(series, k / values.length)),
    height,
  };
}

/** The macroscopic average as a function of the fractional coordinate. */
export function macroscopicSeries(
  { values, height }: Profile,
  windows: number | readonly number[],
): FourierSeries {
  const widths = typeof windows === "object" ? windows : [windows];
  checkArgument(height > 0, "a profile needs its height in Å, as planarAverage gives it");
  checkArgument(
    widths.length > 0 && widths.every((width) => Number.isFinite(width) && width > 0),
    `windows are one or more positive lengths in Å, not [${String(widths)}]`,
  );
  return filterSeries(fourierSeries(Float64Array.from(values)), (m) =>
    widths.reduce((gain: number, width: number) => gain * sinc((Math.PI * m * width) / height), 1),
  );
}

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}
