import { BravaisError } from "../../core/errors.ts";
import { norm, subtract, vectorAt, type Vector3 } from "../../core/vector.ts";
import type { KPointPath } from "../../electronic/kpoint-path.ts";
import { distanceToLine, pathStart } from "../../electronic/path-breaks.ts";
import type { KPointLabel } from "../../electronic/path-labels.ts";
import type { Kpoints, KpointsLines, KpointsList } from "./kpoints.ts";
import { fractionalPoints, segmentsOf } from "./to-path.ts";

/** Fractional coordinates printed with four decimals agree to this. */
const SAME_POINT = 2e-4;

/**
 * A run's k-points with the labels of its KPOINTS file. The two are compared by coordinates, point
 * by point, and a file of another run is refused with the code `incompatible`. A file in line mode
 * also fits the same lines with other counts, or after the weighted mesh of a hybrid run. A file
 * that asks for a mesh has no labels, and changes nothing.
 * @example labelPath(run.kpoints, parseKpoints(readFileSync("KPOINTS"))).ticks
 */
export function labelPath(path: KPointPath, kpoints: Kpoints): KPointPath {
  if (kpoints.mode !== "line" && kpoints.mode !== "explicit") return path;
  return kpoints.mode === "line" ? labelLines(path, kpoints) : labelList(path, kpoints);
}

function mismatch(detail: string): BravaisError {
  return new BravaisError("incompatible", `the KPOINTS file is not that of this run: ${detail}`);
}

/** Output files do not keep the POSCAR's scale, but the farthest k-point tells it. */
function fittedScale(path: KPointPath, start: number, printed: Float64Array): number {
  const farthest = (flat: Float64Array) =>
    flat.reduce((most, _, i) => (i % 3 ? most : Math.max(most, norm(vectorAt(flat, i / 3)))), 0);
  const scale = (2 * Math.PI * farthest(printed)) / farthest(path.cartesian.subarray(3 * start));
  return scale > 0 && Number.isFinite(scale) ? scale : 1;
}

function labelList(path: KPointPath, kpoints: KpointsList): KPointPath {
  // The mesh of a hybrid run may have been dropped already.
  const skipped = kpoints.weights.length - path.count;
  if (skipped !== 0 && skipped !== pathStart(kpoints.weights)) {
    throw mismatch(`it lists ${kpoints.weights.length} points, not ${path.count}`);
  }
  const points = kpoints.points.subarray(3 * skipped);
  const listed = fractionalPoints(
    { ...kpoints, points },
    path.lattice,
    fittedScale(path, 0, points),
  );
  const wrong = listed.findIndex((value, i) => !(Math.abs(value - path.points[i]) <= SAME_POINT));
  if (wrong >= 0) throw mismatch(`k-point ${Math.floor(wrong / 3) + skipped + 1} differs`);
  const labels = kpoints.labels.map(({ index, label }) => ({ index: index - skipped, label }));
  return path.with({ labels: labels.filter(({ index }) => index >= 0) });
}

function labelLines(path: KPointPath, kpoints: KpointsLines): KPointPath {
  const start = pathStart(path.weights);
  const segments = segmentsOf(kpoints, path.lattice, fittedScale(path, start, kpoints.points));
  const offBy = (k: number, point: Vector3) => norm(subtract(vectorAt(path.points, k), point));
  const isRegular = path.count - start === segments.length * kpoints.pointsPerSegment;
  const labels: KPointLabel[] = [];
  const breaks = Array.from({ length: start }, (_, k) => k + 1);
  let last = start - 1;
  segments.forEach(([from, to], n) => {
    const continues = n > 0 && offBy(last, from.point) <= SAME_POINT;
    // A list may hold a corner once, for both its segments.
    const first = continues && !(offBy(last + 1, from.point) <= SAME_POINT) ? last : last + 1;
    const isOnLine = (k: number) =>
      distanceToLine(vectorAt(path.points, k), from.point, to.point) <= SAME_POINT;
    const nears = (k: number) => isOnLine(k) && offBy(k, to.point) < offBy(k - 1, to.point);
    // A segment of no length, as on the border between two kinds of zone, never gets nearer.
    const isIdle = isRegular && offBy(first, to.point) <= SAME_POINT;
    last = isIdle ? first + kpoints.pointsPerSegment - 1 : first;
    while (!isIdle && nears(last + 1)) last++;
    if (!(offBy(first, from.point) <= SAME_POINT && offBy(last, to.point) <= SAME_POINT)) {
      throw mismatch(`the run does not follow its segment ${n + 1}`);
    }
    if (n > 0 && !continues) breaks.push(first);
    if (from.label) labels.push({ index: first, label: from.label });
    if (to.label) labels.push({ index: last, label: to.label });
  });
  if (last !== path.count - 1) throw mismatch("the run goes on after its last segment");
  return path.with({ labels, breaks });
}
