import { addScaled, cross, dot, norm, subtract, vectorAt, type Vector3 } from "../core/vector.ts";

/** Fractional coordinates typed with four decimals make equal steps differ by about this much. */
const SAME_STEP = 3e-4;

/** Two points nearer than this are one point, printed twice. */
const SAME_POINT = 1e-6;

interface Path {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  readonly mode: string;
  readonly pointsPerSegment: number | undefined;
  readonly labels: readonly { readonly index: number }[];
}

const isMesh = (mode: string) => mode !== "explicit" && mode !== "line";

/** The step that leads to point k. */
function stepTo(points: Float64Array, k: number): Vector3 {
  return subtract(vectorAt(points, k), vectorAt(points, k - 1));
}

/** Whether the steps to points k and k + 1 are the same. Beyond the ends they are not. */
function continuesStraight(points: Float64Array, k: number): boolean {
  return norm(subtract(stepTo(points, k), stepTo(points, k + 1))) < SAME_STEP;
}

/** Whether points i and j are one point, printed twice. */
export function coincide(points: Float64Array, i: number, j: number): boolean {
  return norm(subtract(vectorAt(points, i), vectorAt(points, j))) <= SAME_POINT;
}

/** How far a point is from the straight piece between two others. */
export function distanceToLine(point: Vector3, from: Vector3, to: Vector3): number {
  const direction = subtract(to, from);
  const share = dot(subtract(point, from), direction) / dot(direction, direction) || 0;
  return norm(subtract(point, addScaled(from, direction, Math.min(Math.max(share, 0), 1))));
}

/** The index of the first point of a hybrid run's path, after its weighted mesh; otherwise 0. */
export function pathStart(weights: Float64Array): number {
  const start = weights.findLastIndex((weight) => weight !== 0) + 1;
  return start < weights.length ? start : 0;
}

/** The points to which a path jumps. */
export function findBreaks({ points, weights, mode, pointsPerSegment, labels }: Path): number[] {
  const indices = Array.from({ length: weights.length - 1 }, (_, k) => k + 1);
  const moves = (k: number) => norm(stepTo(points, k)) > SAME_POINT;
  if (pointsPerSegment !== undefined) {
    return indices.filter((k) => k % pointsPerSegment === 0 && moves(k));
  }
  if (isMesh(mode)) return [];

  // A list does not mark its jumps. Take for one a lone step between two straight stretches, or
  // between two named points among unnamed ones.
  const isStraight = (k: number) =>
    continuesStraight(points, k - 1) || continuesStraight(points, k);
  const isLone = (k: number) => !isStraight(k) && isStraight(k - 1) && isStraight(k + 1);
  const named = new Set(labels.map(({ index }) => index));
  const isUnnamed = (k: number) => k in weights && !named.has(k);
  const joinsNames = (k: number) =>
    isUnnamed(k - 2) && named.has(k - 1) && named.has(k) && isUnnamed(k + 1);
  const isJump = (k: number) => moves(k) && (isLone(k) || joinsNames(k));
  const meshEnd = pathStart(weights);
  return indices.filter((k) => k <= meshEnd || isJump(k));
}

/** Whether the direction changes at point k by more than rounding explains. */
function turnsAt(points: Float64Array, k: number): boolean {
  const [before, after] = [stepTo(points, k), stepTo(points, k + 1)];
  const sideways = norm(cross(before, after)) / Math.max(norm(before), norm(after));
  return dot(before, after) < 0 || (sideways > SAME_STEP && !continuesStraight(points, k));
}

/**
 * The points at which a straight stretch begins or ends, and the named ones. A mesh has none, nor
 * has the mesh at the head of a hybrid run, whose points each stand between two jumps.
 */
export function findSegmentEnds(path: Path, breaks: readonly number[]): number[] {
  const { points, weights, mode, pointsPerSegment, labels } = path;
  if (pointsPerSegment === undefined && isMesh(mode)) return [];
  const jumps = new Set([0, ...breaks, weights.length]);
  const named = new Set(labels.map(({ index }) => index));
  const starts = (k: number) =>
    jumps.has(k) ||
    (pointsPerSegment === undefined ? coincide(points, k - 1, k) : k % pointsPerSegment === 0);
  const turns = (k: number) => pointsPerSegment === undefined && turnsAt(points, k);
  return Array.from(weights.keys())
    .filter((k) => !(jumps.has(k) && jumps.has(k + 1)))
    .filter((k) => named.has(k) || starts(k) || starts(k + 1) || turns(k));
}

/** The points in each segment, if the list is made of straight segments with equal counts. */
export function inferPointsPerSegment(points: Float64Array): number | undefined {
  const count = points.length / 3;
  let perSegment = 2;
  while (continuesStraight(points, perSegment - 1)) perSegment++;
  if (perSegment < 3 || count % perSegment !== 0) return undefined;
  for (let k = 1; k < count; k++) {
    const isInner = k % perSegment !== 0 && k % perSegment !== perSegment - 1;
    if (isInner && !continuesStraight(points, k)) return undefined;
  }
  // The rows of a full mesh pass so far, but none of them begins where the last one ended.
  const joins = (k: number) => norm(stepTo(points, k * perSegment)) <= SAME_POINT;
  const segments = Array.from({ length: count / perSegment - 1 }, (_, n) => n + 1);
  return segments.length === 0 || segments.some(joins) ? perSegment : undefined;
}
