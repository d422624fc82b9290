import type { TaskOptions } from "../core/progress.ts";
import { weightBasins, type BasinSums } from "../kernels/weight.ts";
import { fluxProblem, type Landscape } from "./landscape.ts";
import { refineMaxima } from "./refine.ts";

/** Basins as columns, one entry for each: noise makes too many for an object apiece. */
export interface BasinTable {
  /** The flat index of the highest grid point. */
  readonly maxima: Int32Array;
  /** The maxima refined off the grid, as flat fractional positions. */
  readonly fractional: Float64Array;
  /** The reference at the highest grid point. */
  readonly peaks: Float64Array;
  /** In Å³. */
  readonly volumes: Float64Array;
  /** For each field, its integral over each basin, in its unit times Å³. */
  readonly integrals: readonly Float64Array[];
}

export interface Basins extends BasinTable {
  /** For each grid point, the basin that holds most of it, or `VACUUM`. */
  readonly labels: Int32Array;
}

/** The weight method's basins, with any number of fields integrated over them by their weights. */
export function findBasins(
  landscape: Landscape,
  fields: readonly Float64Array[],
  task: TaskOptions = {},
): Basins {
  const found = weightBasins(fluxProblem(landscape), fields, task);
  const labels = found.label(found.maxima.map((_, basin) => basin)).all();
  return { ...basinTable(landscape, found), labels: labels.slice() };
}

export function basinTable(landscape: Landscape, { maxima, sizes, sums }: BasinSums): BasinTable {
  const { lattice, reference } = landscape;
  const voxel = lattice.volume / reference.length;
  const timesVoxel = (column: Float64Array) => column.map((total) => total * voxel);
  return {
    maxima,
    fractional: refineMaxima(landscape, maxima),
    peaks: Float64Array.from(maxima, (point) => reference[point]),
    volumes: timesVoxel(sizes),
    integrals: sums.map(timesVoxel),
  };
}

/**
 * Each point's weight, from 0 to 1, in a set of basins.
 * @param factorOf - For a basin of {@link findBasins}, before any merging, with its maximum: 1 if it is in the set, 0
 * if not, or a part.
 */
export function basinWeights(
  landscape: Landscape,
  factorOf: (basin: number, maximum: number) => number,
  task: TaskOptions = {},
): Float64Array {
  const found = weightBasins(fluxProblem(landscape), [new Float64Array(0)], task);
  return found.share(Float64Array.from(found.maxima, (point, basin) => factorOf(basin, point)));
}
