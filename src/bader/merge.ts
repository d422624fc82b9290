import { norm, subtract, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import { minimumImageOf } from "../structure/images.ts";
import type { Basins, BasinTable } from "./basins.ts";
import {
  gridCoordinates,
  steepestNeighbourSearch,
  VACUUM,
  wrapIndex,
  type Landscape,
} from "./landscape.ts";
import { PairTable } from "./pair-table.ts";
import { findSaddles } from "./saddles.ts";

export interface MergeOptions {
  /** In Å. With 0, only plateaus and maxima that have a higher point beside them are merged. */
  readonly persistence: number;
  /** For each basin, the atom that it belongs to, or −1. Those of different atoms stay apart. */
  readonly nuclei?: ArrayLike<number> | undefined;
}

export interface MergedBasins extends Basins {
  /** For each basin before merging, the one that it is now part of. */
  readonly mergedInto: Int32Array;
}

/**
 * Joins each basin to a higher neighbour if its persistence, the dip between the two relative to the
 * mean height of the way over the saddle, times that way's length, is at most the threshold. The
 * result has the highest peak first.
 */
export function mergeBasins(
  landscape: Landscape,
  basins: Basins,
  options: MergeOptions,
): MergedBasins {
  const survivors = findSurvivors(landscape, basins, options);
  const kept = survivors
    .filter((survivor, basin) => survivor === basin)
    .sort((a, b) => basins.peaks[b] - basins.peaks[a] || basins.maxima[a] - basins.maxima[b]);
  const ranks = new Int32Array(survivors.length);
  kept.forEach((basin, rank) => (ranks[basin] = rank));
  const mergedInto = survivors.map((survivor) => ranks[survivor]);
  const added = (column: Float64Array) => sumByGroup(column, mergedInto, kept.length);
  return {
    maxima: kept.map((basin) => basins.maxima[basin]),
    fractional: new Float64Array(3 * kept.length).map(
      (_, n) => basins.fractional[3 * kept[Math.floor(n / 3)] + (n % 3)],
    ),
    peaks: Float64Array.from(kept, (basin) => basins.peaks[basin]),
    volumes: added(basins.volumes),
    integrals: basins.integrals.map(added),
    labels: relabel(basins.labels, mergedInto),
    mergedInto,
  };
}

/** Adds up the entries of each group. */
export function sumByGroup(column: Float64Array, groups: Int32Array, count: number): Float64Array {
  const totals = new Float64Array(count);
  for (let n = 0; n < column.length; n++) totals[groups[n]] += column[n];
  return totals;
}

/** Replaces each label by that of its group, and leaves the vacuum. */
export function relabel(labels: Int32Array, groups: ArrayLike<number>): Int32Array {
  const out = new Int32Array(labels.length);
  for (let point = 0; point < out.length; point++)
    out[point] = labels[point] === VACUUM ? VACUUM : groups[labels[point]];
  return out;
}

/** For each basin, the highest of those that it is merged with. */
function findSurvivors(landscape: Landscape, basins: Basins, options: MergeOptions): Int32Array {
  const { maxima, peaks } = basins;
  const { first, second, points } = findSaddles(landscape, basins.labels);
  const levels = Float64Array.from(points, (point) => landscape.reference[point]);
  const nuclei = Int32Array.from(maxima, (_, basin) => options.nuclei?.[basin] ?? -1);
  const isShallow = shallowTest(landscape, basins, options.persistence);
  const parents = maxima.map((_, basin) => basin);
  const rootOf = (basin: number) => {
    while (parents[basin] !== basin) basin = parents[basin] = parents[parents[basin]];
    return basin;
  };
  const areApart = (a: number, b: number) =>
    nuclei[a] >= 0 && nuclei[b] >= 0 && nuclei[a] !== nuclei[b];
  const join = (low: number, high: number) => {
    parents[low] = high;
    nuclei[high] = Math.max(nuclei[high], nuclei[low]);
  };

  // The weight method looks at 6 to 14 neighbours only. A maximum that is none among all 26 may lie
  // on a saddle, level with both sides, so the steepest way up decides where it belongs.
  const steepestFrom = steepestNeighbourSearch(landscape);
  maxima.forEach((point, basin) => {
    const above = basins.labels[steepestFrom(point)];
    if (above === VACUUM || above === basin) return;
    if (!areApart(basin, rootOf(above))) join(basin, rootOf(above));
  });

  // The highest saddles first. A merger changes the peaks that others face, hence further rounds.
  let open = [...levels.keys()].sort((a, b) => levels[b] - levels[a]);
  for (let merged = true; merged;) {
    merged = false;
    const met = new PairTable();
    open = open.filter((saddle) => {
      const [a, b] = [rootOf(first[saddle]), rootOf(second[saddle])];
      // Only the highest saddle between two basins counts.
      const known = met.first.length;
      if (a === b || met.indexOf(a, b) < known) return false;
      if (areApart(a, b)) return false;
      const aIsHigher = peaks[a] > peaks[b] || (peaks[a] === peaks[b] && maxima[a] < maxima[b]);
      const [high, low] = aIsHigher ? [a, b] : [b, a];
      if (!isShallow(high, low, points[saddle])) return true;
      join(low, high);
      merged = true;
      return false;
    });
  }
  return parents.map((_, basin) => rootOf(basin));
}

/** The score is that of BaderKit. Peaks refined into adjacent voxels are one whatever it says. */
function shallowTest(
  { lattice, shape, reference }: Landscape,
  { fractional, peaks }: BasinTable,
  persistence: number,
): (high: number, low: number, saddle: number) => boolean {
  const shortest = minimumImageOf({ lattice, periodic: [true, true, true] });
  const distance = (basin: number, to: Vector3) =>
    norm(shortest(lattice.toCartesian(subtract(vectorAt(fractional, basin), to))));
  const voxelOf = (basin: number, axis: number) =>
    Math.round(fractional[3 * basin + axis] * shape[axis]);

  return (high, low, saddle) => {
    const level = reference[saddle];
    const dip = peaks[low] - level;
    if (dip === 0) return true;
    if (persistence === 0) return false;
    if (shape.every((n, axis) => wrapIndex(voxelOf(high, axis) - voxelOf(low, axis) + 1, n) <= 2))
      return true;
    const steps = gridCoordinates(saddle, shape);
    const pass = vectorFrom((axis) => steps[axis] / shape[axis]);
    const [up, down] = [distance(high, pass), distance(low, pass)];
    const area = (up * (peaks[high] + level) + down * (peaks[low] + level)) / 2;
    return dip * (up + down) ** 2 <= persistence * Math.abs(area);
  };
}
