// The connected parts of {value ≥ f} as f falls, by union-find. Each hill knows in which cell it
// hangs on its root, so a pass that closes a loop tells the lattice vector that the loop spans.

import { cross, dot, norm, type Vector3 } from "../../core/vector.ts";
import { cellsAlongA, unpackCell, type Watershed } from "./watershed.ts";

/** A connected part, from the level at which it forms down to that of its parent. */
export interface Branch {
  readonly index: number;
  readonly level: number;
  /** The peak or the pass at which it forms. */
  readonly point: number;
  /** None for a peak, two where parts join, and one where the dimensionality rises. */
  readonly children: readonly Branch[];
  parent: Branch | undefined;
  /** Independent lattice vectors along which it runs on for ever; their count is its dimensionality. */
  readonly periods: readonly Vector3[];
  /** Of a finite part's hills, foot to foot along a, in grid steps. */
  readonly width: number;
}

export interface Sweep extends Watershed {
  /** First one for each hill, and every child before its parent. */
  readonly branches: readonly Branch[];
  /** For each hill, the cell of its peak in one connected copy of the whole. */
  readonly placements: Int32Array;
}

export const isFinitePart = (branch: Branch) => branch.periods.length === 0;

export function sweepDown(watershed: Watershed): Sweep {
  const { values, peaks, passes, shape } = watershed;
  const { least, most } = reachAlongA(watershed);
  const branches: Branch[] = [];
  const grow = (root: number, point: number, children: Branch[], periods: readonly Vector3[]) => {
    const [index, level, width] = [branches.length, values[point], most[root] - least[root]];
    const branch = { index, level, point, children, parent: undefined, periods, width };
    for (const child of children) child.parent = branch;
    branches.push(branch);
    return branch;
  };
  const current: Branch[] = peaks.map((peak, hill) => grow(hill, peak, [], []));

  const parents = Int32Array.from(peaks.keys());
  const placements = new Int32Array(peaks.length);
  const sizes = new Int32Array(peaks.length).fill(1);
  // Union by size keeps the recursion shallow.
  const rootOf = (hill: number): number => {
    const parent = parents[hill];
    if (parent === hill) return hill;
    parents[hill] = rootOf(parent);
    placements[hill] += placements[parent];
    return parents[hill];
  };

  for (const { from, to, cell, point } of passes) {
    const [a, b] = [rootOf(from), rootOf(to)];
    const loop = placements[from] + cell - placements[to];
    const { periods } = current[a];
    if (a === b) {
      const more = loop === 0 ? periods : withPeriod(periods, unpackCell(loop));
      if (more !== periods) current[a] = grow(a, point, [current[a]], more);
      continue;
    }
    const [root, other, placement] = sizes[a] >= sizes[b] ? [a, b, loop] : [b, a, -loop];
    parents[other] = root;
    placements[other] = placement;
    sizes[root] += sizes[other];
    const shift = shape[0] * cellsAlongA(placement);
    least[root] = Math.min(least[root], least[other] + shift);
    most[root] = Math.max(most[root], most[other] + shift);
    const joined = current[b].periods.reduce(withPeriod, periods);
    current[root] = grow(root, point, [current[a], current[b]], joined);
  }
  for (const hill of peaks.keys()) rootOf(hill);
  return { ...watershed, branches, placements };
}

/** The part that holds a point, at the point's own level. */
export function branchAt({ branches, hills, values }: Sweep, point: number): Branch {
  let branch = branches[hills[point]];
  while (branch.parent && branch.parent.level >= values[point]) branch = branch.parent;
  return branch;
}

/** The same list, unless the vector raises its rank. Whole numbers make this exact. */
function withPeriod(periods: readonly Vector3[], vector: Vector3): readonly Vector3[] {
  const [u, v] = periods;
  const isNew =
    periods.length === 0 ||
    (periods.length === 1 && norm(cross(u, vector)) !== 0) ||
    (periods.length === 2 && dot(cross(u, v), vector) !== 0);
  return isNew ? [...periods, vector] : periods;
}

function reachAlongA({ shape: [nx], peaks, hills, cells }: Watershed) {
  const least = new Float64Array(peaks.length).fill(Infinity);
  const most = new Float64Array(peaks.length).fill(-Infinity);
  for (let point = 0; point < hills.length; point++) {
    const hill = hills[point];
    const at = (point % nx) - nx * cellsAlongA(cells[point]);
    if (at < least[hill]) least[hill] = at;
    if (at > most[hill]) most[hill] = at;
  }
  return { least, most };
}
