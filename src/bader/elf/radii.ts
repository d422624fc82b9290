// ELF radii: where one site ends and the next begins, on the line between them.

import { indices } from "../../core/strided.ts";
import { addScaled, norm, subtract, vectorAt, type Vector3 } from "../../core/vector.ts";
import type { VolumetricGrid } from "../../grid/volumetric-grid.ts";
import { periodicSpline } from "../../numeric/periodic-spline.ts";
import { minimumImageOf } from "../../structure/images.ts";
import type { Structure } from "../../structure/structure.ts";
import { VACUUM, gridPointAt } from "../landscape.ts";
import { SAME_DISTANCE } from "./geometry.ts";
import { sitePairs, type SitePair } from "./pairs.ts";

/** The owner of a point in a feature that belongs to no single site. */
export const SHARED = -2;

/** The owner of a point on the line between two sites that belongs to another. */
const THIRD_SITE = -3;

export interface Boundary extends SitePair {
  /** From the first site, in Å. */
  readonly radius: number;
  /** Whether the ELF had no extremum there, so that the midpoint stands in. */
  readonly isGuess: boolean;
}

export interface SiteRadii {
  readonly sites: Structure;
  readonly boundaries: readonly Boundary[];
  /** For each site the least over its neighbours, in Å. */
  readonly radii: readonly number[];
  /** The sites whose least radius is a guess. */
  readonly guessed: readonly number[];
}

/** Smaller differences along a line are those of a flat ELF. */
const ROUNDING = 1e-12;

const SAMPLES_PER_ANGSTROM = 20;

/** In Å. A valence ELF has a pit at each nucleus, where all the basins around it meet. */
const NUCLEAR_PIT = 0.2;

/**
 * @param labels - The feature of each grid point.
 * @param owners - For each feature, its site or `SHARED`.
 */
export function findRadii(
  elf: VolumetricGrid,
  sites: Structure,
  labels: Int32Array,
  owners: readonly number[],
): SiteRadii {
  const ownerAt = (point: number) => (labels[point] === VACUUM ? VACUUM : owners[labels[point]]);
  const elfAt = periodicSpline(elf.values, elf.shape);
  const shortest = minimumImageOf(sites);
  const boundaries = sitePairs(sites).map((pair) => {
    const start = vectorAt(sites.fractional, pair.from);
    const span = sites.lattice.toFractional(pair.vector);
    const along = (t: number): Vector3 => addScaled(start, span, t);
    const ownerOnLine = (t: number) => {
      const owner = ownerAt(gridPointAt(along(t), elf.shape));
      if (owner < 0) return owner;
      // A label does not tell which image it is of. Going by distance instead treats images and
      // copies alike, so that a supercell has the same radii.
      const way = subtract(vectorAt(sites.fractional, owner), along(t));
      const nearest = norm(shortest(sites.lattice.toCartesian(way))) + SAME_DISTANCE;
      const isEnd = (end: number, share: number) =>
        sites.species[end] === sites.species[owner] && share * pair.distance <= nearest;
      return isEnd(pair.from, t) ? pair.from : isEnd(pair.site, 1 - t) ? pair.site : THIRD_SITE;
    };
    const share = pair.areEquivalent
      ? 0.5
      : boundaryOn(pair.distance, (t) => elfAt(along(t)), ownerOnLine);
    return { ...pair, radius: (share ?? 0.5) * pair.distance, isGuess: share === undefined };
  });

  const least = sites.species.map(() => ({ radius: Infinity, isGuess: false }));
  for (const { from, site, radius, distance, isGuess } of boundaries) {
    if (radius < least[from].radius) least[from] = { radius, isGuess };
    if (distance - radius < least[site].radius)
      least[site] = { radius: distance - radius, isGuess };
  }
  const guessed = indices(least.length).filter((site) => least[site].isGuess);
  return { sites, boundaries, radii: least.map(({ radius }) => radius), guessed };
}

/** The boundary as a share of the way, if the ELF shows one. */
function boundaryOn(
  distance: number,
  valueAt: (t: number) => number,
  ownerAt: (t: number) => number,
): number | undefined {
  const steps = 2 * Math.ceil((SAMPLES_PER_ANGSTROM * distance) / 2);
  const owners = indices(steps + 1).map((n) => ownerAt(n / steps));
  const inner = indices(steps + 1).filter(
    (n) => Math.min(n, steps - n) * distance > NUCLEAR_PIT * steps,
  );
  if (inner.some((n) => owners[n] === THIRD_SITE)) return 0.5;

  // The density can be negative around a nucleus, which is no gap between the two.
  const filled = inner.filter((n) => owners[n] !== VACUUM);
  const gap = inner.filter((n) => owners[n] === VACUUM && n > filled[0] && n < Math.max(...filled));
  if (gap.length > 0) return middleOf(gap) / steps;

  const values = owners.map((_, n) => valueAt(n / steps));
  const extremum = (sign: number, candidates: readonly number[], target: number) => {
    const found = candidates.filter((n) => {
      const [before, here, after] = [-1, 0, 1].map((step) => sign * values[n + step]);
      return here >= Math.max(before, after) && here > Math.min(before, after) + ROUNDING;
    });
    if (found.length === 0) return undefined;
    const offBy = Math.min(...found.map((n) => Math.abs(n - target)));
    // Of two that are equally near, the stronger: the answer must not depend on the direction.
    const [best] = found
      .filter((n) => Math.abs(n - target) === offBy)
      .sort((m, n) => sign * (values[n] - values[m]));
    return summit((t) => sign * valueAt(t), (best - 1) / steps, (best + 1) / steps);
  };

  const shared = filled.filter((n) => owners[n] === SHARED);
  const changes = filled.slice(1).flatMap((n, before) => {
    return owners[n] === owners[filled[before]] ? [] : n - 0.5;
  });
  return (
    extremum(1, shared, steps / 2) ??
    (changes.length > 0 ? extremum(-1, inner, middleOf(changes)) : undefined)
  );
}

const middleOf = (rising: readonly number[]) => (rising[0] + rising[rising.length - 1]) / 2;

/** Narrows a bracket around a maximum to a millionth, far within the interpolation's own error. */
function summit(valueAt: (t: number) => number, low: number, high: number): number {
  for (let round = 0; round < 20; round++) {
    const [middle, nudge] = [(low + high) / 2, (high - low) / 100];
    if (valueAt(middle - nudge) > valueAt(middle + nudge)) high = middle + nudge;
    else low = middle - nudge;
  }
  return (low + high) / 2;
}
