import { norm, subtract, vectorAt } from "../core/vector.ts";
import type { KPointPath, KPointPathData } from "./kpoint-path.ts";
import { coincide, distanceToLine } from "./path-breaks.ts";
import { SAME_DISTANCE } from "./path-labels.ts";

/** The fields of the path through some of a path's points. */
export function selectPoints(path: KPointPath, indices: readonly number[]): KPointPathData {
  const { lattice, points, weights, mode, pointsPerSegment } = path;
  const isJump = mode !== "line" && formOneLine(path, indices) ? () => false : jumpTest(path);
  const names = new Map(path.labels.map(({ index, label }) => [index, label]));
  // A corner is listed twice, and its name may be on the copy that is left out.
  const nameOf = (k: number) =>
    names.get([k, k - 1, k + 1].find((n) => names.has(n) && coincide(points, n, k)) ?? k) ?? "";
  return {
    lattice,
    points: indices.flatMap((k) => vectorAt(points, k)),
    weights: indices.map((k) => weights[k]),
    mode: mode === "line" ? mode : "explicit",
    pointsPerSegment: areWholeSegments(indices, pointsPerSegment) ? pointsPerSegment : undefined,
    labels: indices.map((k, index) => ({ index, label: nameOf(k) })),
    breaks: [...indices.keys()].filter((n) => n > 0 && isJump(indices[n - 1], indices[n])),
  };
}

/** In 1/Å: twice what `pointsAlongLine` allows by default, as the ends may be off too. */
const ON_THE_LINE = 2e-3;

/** Whether points picked from all over a list run straight from the first to the last. */
function formOneLine({ cartesian }: KPointPath, indices: readonly number[]): boolean {
  if (indices.length < 3) return false;
  const picked = indices.map((k) => vectorAt(cartesian, k));
  const [first, last] = [picked[0], picked[picked.length - 1]];
  const progress = picked.map((point) => norm(subtract(point, first)));
  return picked.every(
    (point, n) =>
      distanceToLine(point, first, last) <= ON_THE_LINE &&
      (n === 0 || progress[n] >= progress[n - 1]),
  );
}

/** Tells whether going straight from one point of the path to another is a jump. */
function jumpTest({ points, distances, breaks, ticks }: KPointPath) {
  const jumps = new Set(breaks);
  let stretch = 0;
  const stretches = distances.map((_, k) => (jumps.has(k) ? ++stretch : stretch));
  // Even on a tick and odd between two, so that a segment with its ends spans three places.
  let passed = 0;
  const places = distances.map((distance) => {
    while (passed < ticks.length && ticks[passed].distance < distance - SAME_DISTANCE) passed++;
    const isOnTick = passed < ticks.length && ticks[passed].distance <= distance + SAME_DISTANCE;
    return isOnTick ? 2 * passed : 2 * passed - 1;
  });
  return (from: number, to: number): boolean => {
    if (Math.abs(to - from) === 1) return stretches[from] !== stretches[to];
    if (coincide(points, from, to)) return false;
    return stretches[from] !== stretches[to] || Math.abs(places[to] - places[from]) > 1;
  };
}

/** Whether the indices run through whole segments, each forwards or backwards. */
function areWholeSegments(indices: readonly number[], perSegment: number | undefined): boolean {
  if (perSegment === undefined || indices.length % perSegment !== 0) return false;
  return indices.every((k, n) => {
    const first = indices[n - (n % perSegment)];
    const direction = first % perSegment === 0 ? 1 : -1;
    const isEnd = direction === 1 || (first + 1) % perSegment === 0;
    return isEnd && k === first + direction * (n % perSegment);
  });
}
