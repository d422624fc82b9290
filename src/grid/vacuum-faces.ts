// The step that a dipole correction leaves in the vacuum, and the level on each side of it.

import { indices } from "../core/strided.ts";
import { spread } from "../numeric/sum.ts";

/** A slab's two faces. The top one looks along the axis, and the bottom one against it. */
export interface Faces<T> {
  readonly top: T;
  readonly bottom: T;
}

/** From and to, in Å from the middle of the vacuum. */
export type Stretch = readonly [number, number];

/** The averaged potential in a gap between atoms. */
export interface Vacuum {
  /** In eV, at so many Å from the middle. */
  readonly levelAt: (offset: number) => number;
  /** In Å. */
  readonly width: number;
  /** Of the grid's planes, in Å. */
  readonly spacing: number;
}

/** Within this many Å of a surface's atoms the electrostatic potential is still rising. */
export const SURFACE_REACH = 4;

/** The flat part must be at least this wide, in Å, to count as a plateau. */
export const MIN_PLATEAU_WIDTH = 1;

/** A step that crowds a face's stretch may push it this near to the atoms, in Å. */
const NEAREST = 2;

/** A smaller step in the vacuum, in eV, is noise. */
const MIN_STEP = 1e-3;

/** The levels over a stretch, with both its ends, at least as dense as the grid. */
export function levelsOver({ levelAt, spacing }: Vacuum, [from, to]: Stretch): number[] {
  const steps = 2 * Math.ceil((to - from) / (2 * spacing));
  return indices(steps + 1).map((n) => levelAt(from + ((to - from) * n) / steps));
}

/** Where each face's level is read, if the vacuum holds a step. */
export function findFaces(vacuum: Vacuum, tolerance: number): Faces<Stretch> | undefined {
  const reach = vacuum.width / 2 - NEAREST;
  if (reach <= MIN_PLATEAU_WIDTH) return undefined;
  const levels = levelsOver(vacuum, [-reach, reach]);
  const rises = levels.slice(1).map((level, n) => level - levels[n]);
  const steepness = rises.map(Math.abs);
  // The surfaces' own tails may be steeper than the step, but have no room on their inner side.
  const step = indices(rises.length)
    .filter((n) => steepness[n] > steepness[n - 1] && steepness[n] >= steepness[n + 1])
    .sort((m, n) => steepness[n] - steepness[m])
    .map((n) => slopeAbout(rises, n).map((end) => reach * ((2 * end) / rises.length - 1)))
    .find((ends) => ends.every((end) => Math.abs(end) <= reach - MIN_PLATEAU_WIDTH));
  if (!step) return undefined;

  const [before, after] = step;
  const beside: Faces<Stretch> = {
    top: [before - MIN_PLATEAU_WIDTH, before],
    bottom: [after, after + MIN_PLATEAU_WIDTH],
  };
  const clear = vacuum.width / 2 - SURFACE_REACH;
  const faces: Faces<Stretch> = {
    top: [Math.min(-clear, beside.top[0]), before],
    bottom: [after, Math.max(clear, beside.bottom[1])],
  };
  const variationOver = ({ top, bottom }: Faces<Stretch>) =>
    Math.max(spread(levelsOver(vacuum, top)), spread(levelsOver(vacuum, bottom)));
  const middleOf = ([from, to]: Stretch) => vacuum.levelAt((from + to) / 2);
  const heightOver = ({ top, bottom }: Faces<Stretch>) =>
    Math.abs(middleOf(top) - middleOf(bottom));
  const variation = variationOver(faces);
  const isBetweenPlateaus =
    variation <= tolerance && heightOver(faces) > Math.max(2 * variation, MIN_STEP);
  // As with LVTOT's tails or an applied field.
  const standsOut = heightOver(beside) > Math.max(4 * variationOver(beside), 2 * tolerance);
  return isBetweenPlateaus || standsOut ? faces : undefined;
}

/** The first and last sample of the slope about a peak: out to a twentieth of it, or to its foot. */
function slopeAbout(rises: readonly number[], peak: number): [number, number] {
  const share = (n: number) => rises[n] / rises[peak];
  const continues = (n: number, inner: number) =>
    share(n) > 0.5 || (share(n) > 0.05 && share(n) < share(inner));
  let [first, last] = [peak, peak + 1];
  while (first > 0 && continues(first - 1, first)) first--;
  while (last < rises.length && continues(last, last - 1)) last++;
  return [first, last];
}

export function mapFaces<T, U>(
  faces: Faces<T> | undefined,
  change: (face: T) => U,
): Faces<U> | undefined {
  return faces && { top: change(faces.top), bottom: change(faces.bottom) };
}
