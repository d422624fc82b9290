// Divides space by planes at the ELF radii. Such polyhedra can leave holes, so a point goes to the
// site whose polyhedron it is deepest in or least outside of: the one with the least
// D = max over its planes of n·(x − site) − radius. D changes no faster than x, so halving a box of
// points soon leaves it with one candidate or with few planes.

import { matrixFrom, transform } from "../../core/matrix.ts";
import { addScaled, dot, norm, scale, vectorFrom, type Vector3 } from "../../core/vector.ts";
import type { GridShape } from "../../grid/volumetric-grid.ts";
import { SAME_DISTANCE, imageSearch, nearestImages } from "./geometry.ts";
import type { SiteRadii } from "./radii.ts";

interface Plane {
  readonly normal: Vector3;
  /** The normal times a point on the plane. */
  readonly offset: number;
}

/** One image of a site, with its planes in the cell's frame. */
interface Candidate {
  readonly site: number;
  readonly planes: readonly Plane[];
}

/** Receives a stretch of points with the sites that share it equally, one entry for each image. */
export type StretchVisitor = (start: number, end: number, sites: readonly number[]) => void;

/** In Å: a site this much farther from a point than the nearest one does not hold it. */
const FARTHEST_RIVAL = 3;

/** Boxes up to this radius, in Å, look for their candidates. */
const SEARCH_BOX = 2;

/** So few points are quicker to test than to halve. */
const SMALL_BOX = 64;

export function divideByPlanes(
  { sites, boundaries }: SiteRadii,
  shape: GridShape,
  visit: StretchVisitor,
): void {
  const polyhedra = sites.species.map((): Plane[] => []);
  for (const { from, site, vector, distance, radius } of boundaries) {
    polyhedra[from].push({ normal: scale(vector, 1 / distance), offset: radius });
    polyhedra[site].push({ normal: scale(vector, -1 / distance), offset: distance - radius });
  }
  const voxel = matrixFrom((axis) => scale(sites.lattice.matrix[axis], 1 / shape[axis]));
  const search = imageSearch(sites);
  const candidatesAround = (centre: Vector3, radius: number): Candidate[] => {
    const [{ distance }] = nearestImages(search, centre, 1, 0);
    return search(centre, distance + 2 * radius + FARTHEST_RIVAL).map(({ site, vector }) => {
      const position = addScaled(centre, vector, 1);
      const planes = polyhedra[site].map(({ normal, offset }) => {
        return { normal, offset: offset + dot(normal, position) };
      });
      return { site, planes };
    });
  };

  const divide = (low: Vector3, counts: Vector3, inherited: readonly Candidate[] | undefined) => {
    const half = vectorFrom((axis) => (counts[axis] - 1) / 2);
    const centre = transform(addScaled(low, half, 1), voxel);
    const radius = Math.max(
      ...[1, -1].flatMap((b) =>
        [1, -1].map((c) => norm(transform([half[0], b * half[1], c * half[2]], voxel))),
      ),
    );
    const known = inherited ?? (radius > SEARCH_BOX ? undefined : candidatesAround(centre, radius));
    const candidates = known && contenders(known, centre, radius);
    if (candidates && (candidates.length === 1 || counts[0] * counts[1] * counts[2] <= SMALL_BOX)) {
      fill(low, counts, candidates);
      return;
    }
    const lengths = half.map((steps, axis) => steps * norm(voxel[axis]));
    const longest = lengths.indexOf(Math.max(...lengths));
    const cut = vectorFrom((axis) => (axis === longest ? counts[axis] >> 1 : 0));
    const first = vectorFrom((axis) => cut[axis] || counts[axis]);
    divide(low, first, candidates);
    divide(addScaled(low, cut, 1), addScaled(counts, cut, -1), candidates);
  };

  const fill = (low: Vector3, counts: Vector3, candidates: readonly Candidate[]) => {
    const alone = candidates.map(({ site }) => [site]);
    const excesses = new Float64Array(candidates.length);
    for (let k = low[2]; k < low[2] + counts[2]; k++) {
      for (let j = low[1]; j < low[1] + counts[1]; j++) {
        const row = shape[0] * (j + shape[1] * k);
        if (candidates.length === 1) {
          visit(row + low[0], row + low[0] + counts[0], alone[0]);
          continue;
        }
        for (let i = low[0]; i < low[0] + counts[0]; i++) {
          const point = transform([i, j, k], voxel);
          let best = 0;
          for (let n = 0; n < candidates.length; n++) {
            excesses[n] = excessOf(candidates[n].planes, point);
            if (excesses[n] < excesses[best]) best = n;
          }
          let winners = alone[best];
          for (let n = 0; n < candidates.length; n++) {
            if (n !== best && excesses[n] <= excesses[best] + SAME_DISTANCE)
              winners = [...winners, candidates[n].site];
          }
          visit(row + i, row + i + 1, winners);
        }
      }
    }
  };
  divide([0, 0, 0], shape, undefined);
}

function excessOf(planes: readonly Plane[], point: Vector3): number {
  let excess = -Infinity;
  for (const { normal, offset } of planes) excess = Math.max(excess, dot(normal, point) - offset);
  return excess;
}

/** The candidates that can win within a ball, each with the planes that can decide its D there. */
function contenders(
  candidates: readonly Candidate[],
  centre: Vector3,
  radius: number,
): Candidate[] {
  const excesses = candidates.map(({ planes }) => excessOf(planes, centre));
  const limit = Math.min(...excesses) + 2 * radius + SAME_DISTANCE;
  return candidates.flatMap(({ site, planes }, n) => {
    if (excesses[n] > limit) return [];
    const floor = excesses[n] - 2 * radius;
    return { site, planes: planes.filter((p) => dot(p.normal, centre) - p.offset >= floor) };
  });
}
