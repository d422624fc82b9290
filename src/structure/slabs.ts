// How threads divide the atoms among them: into slabs with equally many.

import type { Vector3 } from "../core/vector.ts";
import { extentOf } from "./gaps.ts";

/** One of `parts` shares, from 0. */
export interface Share {
  readonly part: number;
  readonly parts: number;
}

/** A share of the atoms, and where they lie. */
export interface Slab {
  readonly axis: number;
  /** The least and the greatest reduced coordinate of its atoms, once they are wrapped. */
  readonly bounds: readonly [number, number];
  /** By atom: 0 for its own, less for those of earlier slabs and more for those of later ones. */
  readonly sides: Int32Array;
  readonly atomCount: number;
}

const LAYERS = 1024;

/**
 * The cuts go across the axis along which the atoms reach farthest, so that few pairs cross them.
 * @param reduced - Flat (3N), in a cell of these heights.
 */
export function slabOf(
  reduced: Float64Array,
  heights: Vector3,
  periodic: readonly boolean[],
  { part, parts }: Share,
): Slab {
  const count = reduced.length / 3;
  const extents = [0, 1, 2].map((axis) => extentOf(reduced, axis));
  const widths = extents.map(([from, to], axis) =>
    Math.min(to - from, periodic[axis] ? 1 : to - from),
  );
  // A half list reaches only upwards along the last axis, so that one wins a near tie.
  const lengths = widths.map((width, axis) => width * heights[axis] * (axis === 2 ? 1.5 : 1));
  const axis = Math.max(0, lengths.lastIndexOf(Math.max(...lengths)));
  const wraps = periodic[axis];
  const [lowest, density] = wraps ? [0, LAYERS] : [extents[axis][0], LAYERS / (widths[axis] || 1)];

  // A counting sort by layer gives each atom a rank.
  const sides = new Int32Array(count);
  const ranks = new Int32Array(LAYERS + 2);
  for (let atom = 0; atom < count; atom++) {
    const x = reduced[3 * atom + axis];
    sides[atom] = ((wraps ? x - Math.floor(x) : x) - lowest) * density;
    ranks[sides[atom] + 1]++;
  }
  for (let layer = 1; layer <= LAYERS; layer++) ranks[layer] += ranks[layer - 1];
  const [first, end] = [part, part + 1].map((n) => Math.floor((count * n) / parts));
  let [low, high] = [Infinity, -Infinity];
  for (let atom = 0; atom < count; atom++) {
    const rank = ranks[sides[atom]]++;
    sides[atom] = rank < first ? -1 : rank < end ? 0 : 1;
    if (sides[atom] !== 0) continue;
    const x = reduced[3 * atom + axis];
    const wrapped = wraps ? x - Math.floor(x) : x;
    if (wrapped < low) low = wrapped;
    if (wrapped > high) high = wrapped;
  }
  return { axis, bounds: [low, high], sides, atomCount: end - first };
}
