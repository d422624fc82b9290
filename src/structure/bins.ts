// Sites sorted into the bins of a neighbour search.

import { product } from "../core/strided.ts";
import { vectorFrom } from "../core/vector.ts";
import type { Bins } from "../kernels/neighbours.ts";
import { extentOf } from "./gaps.ts";

/** A row of bins along x is searched as one run, so thin bins there cost nothing and trim the run. */
const REACH = [2, 1, 1];

/** Keeps a bin's coordinate a 32-bit integer. Beyond it bins just get wider. */
const MAX_BINS = 2 ** 30;

/**
 * Bins share buckets, by their coordinates modulo the buckets' shape, so that empty space costs
 * nothing. Sites that share a bucket but not a bin fail the test of distance.
 * @param positions - Flat, in Å: the atoms, then their images.
 * @returns `order` has the index in `positions` of each sorted site.
 */
export function binSites(
  positions: Float64Array,
  atomCount: number,
  range: number,
): { bins: Bins; order: Int32Array } {
  const count = positions.length / 3;
  const extents = [0, 1, 2].map((axis) => (count > 0 ? extentOf(positions, axis) : [0, 0]));
  const sizes = extents.map(([lowest, highest]) => highest - lowest);
  const widths = sizes.map((size, axis) =>
    Math.max((range * (1 + 1e-6)) / REACH[axis], size / MAX_BINS),
  );
  // With empty bins at the end, for the search to wrap around into.
  const shape = sizes.map((size, axis) => Math.floor(size / widths[axis]) + 1 + REACH[axis]);
  while (product(shape) > 4 * count + 64) {
    const longest = shape.indexOf(Math.max(...shape));
    shape[longest] = Math.ceil(shape[longest] / 2);
  }

  const buckets = new Int32Array(count).fill(1, atomCount);
  for (const axis of [2, 1, 0]) {
    const [lowest, density, size] = [extents[axis][0], 1 / widths[axis], shape[axis] | 0];
    for (let site = 0; site < count; site++) {
      const bin = ((positions[3 * site + axis] - lowest) * density) | 0;
      buckets[site] = buckets[site] * size + (bin < size ? bin : bin % size);
    }
  }
  const bucketStarts = new Int32Array(2 * product(shape) + 1);
  for (let site = 0; site < count; site++) bucketStarts[buckets[site]]++;
  for (let b = 1; b < bucketStarts.length; b++) bucketStarts[b] += bucketStarts[b - 1];

  const order = new Int32Array(count);
  const coordinates = new Float32Array(3 * count);
  const [[x0], [y0], [z0]] = extents;
  for (let site = count - 1; site >= 0; site--) {
    const slot = --bucketStarts[buckets[site]];
    order[slot] = site;
    coordinates[slot] = positions[3 * site] - x0;
    coordinates[count + slot] = positions[3 * site + 1] - y0;
    coordinates[2 * count + slot] = positions[3 * site + 2] - z0;
  }
  return {
    order,
    bins: {
      atomCount,
      shape: vectorFrom((axis) => shape[axis]),
      reach: REACH[0],
      bucketStarts,
      coordinates,
      // Rounding two sites to floats moves their distance by at most 2√3 · 2⁻²⁴ of the size.
      range: range * (1 + 1e-6) + 3e-7 * Math.max(...sizes),
    },
  };
}
