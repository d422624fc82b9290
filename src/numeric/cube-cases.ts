// How a surface cuts a cube, worked out from its faces. Two cubes that share a face cut it alike, so
// the surface has no holes.
//
// Corner n is at (n & 1, n >> 1 & 1, n >> 2). Edge 3n + d runs from corner n along axis d.

/** The corners of face 2d + side, at right angles to axis d, anticlockwise as seen from outside. */
export const FACES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
] as const;

function edgeBetween(corner: number, other: number): number {
  return 3 * (corner & other) + ((corner ^ other) >> 1);
}

/**
 * Whether a face has only two opposite corners inside, and the saddle of its bilinear interpolant too.
 * @param excess - For each corner, positive inside.
 * @see G. M. Nielson and B. Hamann, "The asymptotic decider", Proc. Visualization '91, 83
 */
export function isBridged(excess: Float64Array, face: number): boolean {
  const corners = FACES[face];
  const p = excess[corners[0]];
  const q = excess[corners[1]];
  const r = excess[corners[2]];
  const s = excess[corners[3]];
  if (p > 0 !== r > 0 || q > 0 !== s > 0 || p > 0 === q > 0) return false;
  return p > 0 ? p * r > q * s : q * s > p * r;
}

/** A stretch of a face's rim that is inside: the edge on which it starts, its corners, its last edge. */
export interface Arc {
  readonly entry: number;
  readonly corners: readonly number[];
  readonly exit: number;
}

export function arcsOf(excess: Float64Array, face: number): Arc[] {
  const at = (n: number) => FACES[face][n % 4];
  return [1, 2, 3, 4].flatMap((first) => {
    if (excess[at(first - 1)] > 0 || !(excess[at(first)] > 0)) return [];
    const corners: number[] = [];
    let n = first;
    while (excess[at(n)] > 0) corners.push(at(n++));
    return {
      entry: edgeBetween(at(first - 1), at(first)),
      corners,
      exit: edgeBetween(at(n - 1), at(n)),
    };
  });
}

/** One piece of surface in a cube. */
export interface Loop {
  /** The edges that it cuts, anticlockwise as seen from outside the solid. */
  readonly edges: readonly number[];
  /** Whether triangles may fan out from the first. If not, they need a vertex in the middle. */
  readonly fans: boolean;
}

export function loopsOf(excess: Float64Array): Loop[] {
  const next = new Map<number, number>();
  FACES.forEach((_, face) => {
    const arcs = arcsOf(excess, face);
    const bridged = isBridged(excess, face);
    arcs.forEach(({ entry }, n) => next.set(entry, arcs[bridged ? 1 - n : n].exit));
  });
  const loops: Loop[] = [];
  for (const start of next.keys()) {
    const edges: number[] = [];
    for (
      let edge = start, following;
      (following = next.get(edge)) !== undefined;
      edge = following
    ) {
      edges.push(edge);
      next.delete(edge);
    }
    // A diagonal that lies in a face could be drawn by the neighbouring cube as well.
    const turns = edges.map((_, n) => [...edges.slice(n), ...edges.slice(0, n)]);
    const fan = turns.find(([apex, ...rest]) =>
      rest.slice(1, -1).every((edge) => !shareFace(apex, edge)),
    );
    loops.push({ edges: fan ?? edges, fans: fan !== undefined });
  }
  return loops;
}

function shareFace(edge: number, other: number): boolean {
  const differing = Math.floor(edge / 3) ^ Math.floor(other / 3);
  return [0, 1, 2].some(
    (axis) => axis !== edge % 3 && axis !== other % 3 && !((differing >> axis) & 1),
  );
}
