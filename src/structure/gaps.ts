import { BravaisError } from "../core/errors.ts";
import { wrapCoordinate } from "./lattice.ts";
import type { Structure } from "./structure.ts";

/** An interval without atoms along a lattice vector. */
export interface Gap {
  readonly axis: 0 | 1 | 2;
  /** Fractional, from 0 up to 1. */
  readonly middle: number;
  /** In Å, along the normal of the planes. */
  readonly width: number;
}

/** The widest interval between planes of atoms, which may run through the cell's face. */
export function widestGap({ fractional, atomCount, lattice }: Structure, axis: 0 | 1 | 2): Gap {
  if (atomCount === 0)
    throw new BravaisError("missing-data", "the vacuum cannot be found without atoms");
  const planes = Float64Array.from({ length: atomCount }, (_, n) =>
    wrapCoordinate(fractional[3 * n + axis]),
  ).sort();
  let [start, size] = [0, 0];
  planes.forEach((plane, n) => {
    const gap = (n + 1 < atomCount ? planes[n + 1] : planes[0] + 1) - plane;
    if (gap > size) [start, size] = [plane, gap];
  });
  return { axis, middle: wrapCoordinate(start + size / 2), width: size * lattice.heights[axis] };
}

/** The lowest and the highest coordinate along an axis, in a flat list of vectors. */
export function extentOf(flat: Float64Array, axis: number): [number, number] {
  let [lowest, highest] = [Infinity, -Infinity];
  for (let i = axis; i < flat.length; i += 3) {
    lowest = Math.min(lowest, flat[i]);
    highest = Math.max(highest, flat[i]);
  }
  return [lowest, highest];
}
