import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import { inverse, transform } from "../core/matrix.ts";
import { dot, norm, subtract, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import type { Lattice } from "../structure/lattice.ts";
import { KPointPath } from "./kpoint-path.ts";
import { coincide, distanceToLine } from "./path-breaks.ts";
import { parsePatches, type PathCorner } from "./path-text.ts";

/** How many points a path gets. Give one of the two. */
export interface SamplingOptions {
  /** Both ends included: one count for all segments (20 by default), or one for each. */
  readonly pointsPerSegment?: number | readonly number[] | undefined;
  /** For an even density, the longest step in 1/Å. */
  readonly spacing?: number | undefined;
}

export interface BandPathOptions extends SamplingOptions {
  /** Of the corners: `fractional` by default, or `cartesian` in 1/Å with the factor 2π. */
  readonly coordinates?: "fractional" | "cartesian" | undefined;
}

/** The most points that are generated for one path or mesh. */
const MAX_KPOINTS = 10_000_000;

export function checkKPointCount(count: number): void {
  if (count <= MAX_KPOINTS) return;
  throw new BravaisError(
    "too-large",
    `${count} k-points are more than the limit of ${MAX_KPOINTS}`,
  );
}

export function checkVector(what: string, vector: ArrayLike<number> | undefined): void {
  checkArgument(
    vector?.length === 3 && Array.from(vector).every(Number.isFinite),
    `${what} must be three finite numbers`,
  );
}

/**
 * Straight lines through corners. As in VASP's line mode, each segment has both its ends, so a
 * corner between two segments is listed twice.
 * @param patches - Unbroken runs of corners, between which the path jumps. Or the same as text:
 * rows of `k1 k2 k3 label`, with a blank line between runs.
 * @example bandPath(lattice, "0 0 0 G \n 1/2 0 0 M \n 1/3 1/3 0 K", { spacing: 0.02 })
 */
export function bandPath(
  lattice: Lattice,
  patches: string | readonly (readonly PathCorner[])[],
  options: BandPathOptions = {},
): KPointPath {
  const { coordinates = "fractional" } = options;
  checkChoice("the option coordinates", coordinates, ["fractional", "cartesian"]);
  const runs = typeof patches === "string" ? parsePatches(patches) : patches;
  checkArgument(
    runs.length > 0 && runs.every((run) => run.length >= 2),
    "a path needs a list of patches, each a list of two corners or more",
  );
  const { reciprocalMatrix } = lattice;
  const place = ({ point }: PathCorner) => {
    checkVector("a corner's point", point);
    return coordinates === "cartesian" ? transform(point, inverse(reciprocalMatrix)) : point;
  };
  const segments = runs.flatMap((run) =>
    run.slice(1).map((end, n) => ({
      from: place(run[n]),
      to: place(end),
      names: [run[n].label ?? "", end.label ?? ""],
    })),
  );
  const lengths = segments.map(({ from, to }) =>
    norm(transform(subtract(to, from), reciprocalMatrix)),
  );
  const counts = segmentCounts(lengths, options);
  const starts = [0];
  for (const count of counts) starts.push(starts[starts.length - 1] + count);
  checkKPointCount(starts[counts.length]);

  const points = new Float64Array(3 * starts[counts.length]);
  segments.forEach(({ from, to }, n) => {
    for (let step = 0; step < counts[n]; step++) {
      const share = step / (counts[n] - 1);
      const point = vectorFrom((axis) => (1 - share) * from[axis] + share * to[axis]);
      points.set(point, 3 * (starts[n] + step));
    }
  });
  return new KPointPath({
    lattice,
    points,
    mode: "line",
    pointsPerSegment: new Set(counts).size === 1 ? counts[0] : undefined,
    labels: segments.flatMap(({ names }, n) => [
      { index: starts[n], label: names[0] },
      { index: starts[n + 1] - 1, label: names[1] },
    ]),
    breaks: starts.slice(1, -1).filter((k) => !coincide(points, k - 1, k)),
  });
}

function segmentCounts(lengths: readonly number[], options: SamplingOptions): readonly number[] {
  const { pointsPerSegment = 20, spacing } = options;
  if (spacing !== undefined) {
    checkArgument(
      options.pointsPerSegment === undefined,
      "give spacing or pointsPerSegment, not both",
    );
    checkArgument(spacing > 0, "spacing must be a positive length in 1/Å");
    // Rounding must not add a point to a segment that the spacing divides exactly.
    return lengths.map((length) => Math.max(1, Math.ceil(length / spacing - 1e-9)) + 1);
  }
  const counts =
    typeof pointsPerSegment === "number" ? lengths.map(() => pointsPerSegment) : pointsPerSegment;
  checkArgument(
    counts.length === lengths.length && counts.every((n) => Number.isInteger(n) && n >= 2),
    `pointsPerSegment must be a whole number from 2, or one for each of the ${lengths.length} segments`,
  );
  return counts;
}

export interface AlongLineOptions {
  /** How far from the line a point may be, in 1/Å; 0.001 by default. */
  readonly tolerance?: number | undefined;
}

/**
 * The indices of the k-points on the line between two points, in order along it, for `select`.
 * Points count where they are listed: images under symmetry or translation are not sought.
 * @param from - In fractions of the reciprocal vectors, as is `to`.
 */
export function pointsAlongLine(
  kpoints: KPointPath,
  from: Vector3,
  to: Vector3,
  { tolerance = 1e-3 }: AlongLineOptions = {},
): number[] {
  for (const end of [from, to]) checkVector("each end of the line", end);
  checkArgument(tolerance > 0, "tolerance must be a positive length in 1/Å");
  const { cartesian, lattice, weights } = kpoints;
  const [start, end] = [from, to].map((point) => transform(point, lattice.reciprocalMatrix));
  const progress = (k: number) => dot(vectorAt(cartesian, k), subtract(end, start));
  return Array.from(weights.keys())
    .filter((k) => distanceToLine(vectorAt(cartesian, k), start, end) <= tolerance)
    .sort((i, j) => progress(i) - progress(j));
}

/**
 * The k-points for the bands of a hybrid functional: a weighted mesh, as from IBZKPT, and then the
 * path at weight zero.
 */
export function hybridPath(mesh: KPointPath, path: KPointPath): KPointPath {
  checkArgument(
    mesh.count > 0 && mesh.weights.every((weight) => weight > 0),
    "every point of the mesh needs a weight; does it hold a path already?",
  );
  const joined = mesh
    .with({ labels: [] })
    .concat(path.with({ weights: path.weights.map(() => 0) }));
  return joined.with({
    mode: "explicit",
    pointsPerSegment: undefined,
    breaks: [...joined.breaks, ...mesh.weights.keys(), ...(path.count > 0 ? [mesh.count] : [])],
  });
}
