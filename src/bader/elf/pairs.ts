// The pairs of sites that need a plane between them.

import { addScaled, subtract, vectorAt, type Vector3 } from "../../core/vector.ts";
import { neighbourList } from "../../structure/neighbours.ts";
import type { Structure } from "../../structure/structure.ts";
import { hasVoronoiFace } from "../../structure/wigner-seitz.ts";
import { coveringRadius, type SiteImage } from "./geometry.ts";

export interface SitePair extends SiteImage {
  /** The site from which the image is seen. */
  readonly from: number;
  /** Whether the two are of one kind and have the same surroundings. */
  readonly areEquivalent: boolean;
}

/** In Å. Farther sites count only if their Voronoi cells touch, as across a vacuum. */
const NEAR = 4.5;

/** In Å; the usual tolerance of a symmetry search. */
const SAME_SURROUNDINGS = 0.01;

/** Each pair once. They close every site's polyhedron. */
export function sitePairs(sites: Structure): SitePair[] {
  const { species, cartesian, lattice } = sites;
  const cutoff = Math.max(NEAR, 2 * coveringRadius(sites));
  const { starts, neighbours, shifts, distances } = neighbourList(sites, cutoff);
  const kinds: { symbol: string; near: readonly number[] }[] = [];
  const kindOf = species.map((symbol, site) => {
    const near = Array.from(distances.subarray(starts[site], starts[site + 1]).toSorted());
    const isLike = (other: readonly number[]) =>
      near.every((d, n) => d > NEAR || !(Math.abs(d - other[n]) > SAME_SURROUNDINGS));
    const kind = kinds.findIndex((other) => other.symbol === symbol && isLike(other.near));
    return kind >= 0 ? kind : kinds.push({ symbol, near }) - 1;
  });

  return species.flatMap((_, from) => {
    const around: (SiteImage & { shift: Vector3 })[] = [];
    for (let pair = starts[from]; pair < starts[from + 1]; pair++) {
      const [site, shift] = [neighbours[pair], vectorAt(shifts, pair)];
      const within = subtract(vectorAt(cartesian, site), vectorAt(cartesian, from));
      const vector = addScaled(within, lattice.toCartesian(shift), 1);
      around.push({ site, shift, vector, distance: distances[pair] });
    }
    const vectors = around.sort((p, q) => p.distance - q.distance).map(({ vector }) => vector);
    return around
      .filter(({ site, shift: [i, j, k] }) => (site - from || i || j || k) > 0)
      .filter(({ vector, distance }) => distance < NEAR || hasVoronoiFace(vector, vectors, cutoff))
      .map(({ site, vector, distance }) => {
        return { from, site, vector, distance, areEquivalent: kindOf[from] === kindOf[site] };
      });
  });
}
