import { transform, type Matrix3 } from "../core/matrix.ts";
import { addScaled, cross, dot, norm, scale, subtract, type Vector3 } from "../core/vector.ts";
import { reduceBasis, surroundingSteps } from "./reduce.ts";

/** One face of a Wigner-Seitz cell. */
export interface Facet {
  /** The lattice point behind the face, in whole steps of the given basis. */
  readonly step: Vector3;
  /** The distance to that point. */
  readonly distance: number;
  readonly area: number;
}

/** Faces below this share of the smallest large one are edges or corners blurred by rounding. */
const NEGLIGIBLE_AREA = 1e-6;

/** The 6 to 14 faces of the set of points nearer to the origin than to any other lattice point. */
export function wignerSeitzFacets(matrix: Matrix3): Facet[] {
  const { basis, coefficients } = reduceBasis(matrix);
  const steps = surroundingSteps();
  const points = steps.map((step) => transform(step, basis));
  const reach = basis.reduce((sum, vector) => sum + norm(vector), 0);
  const areas = points.map((point) => {
    let polygon = bisectingSquare(point, reach);
    for (const other of points) if (other !== point) polygon = clip(polygon, other);
    return polygonArea(polygon);
  });
  const smallestFace = Math.min(...basis.map((v, i) => norm(cross(v, basis[(i + 1) % 3]))));
  return steps
    .map((step, n) => ({
      step: transform(step, coefficients),
      distance: norm(points[n]),
      // Opposite faces are equal. Taking one figure for both keeps that so through rounding.
      area: areas[Math.min(n, steps.length - 1 - n)],
    }))
    .filter(({ area }) => area > NEGLIGIBLE_AREA * smallestFace);
}

/** A square of half-width `reach` on the plane halfway to `point`. */
function bisectingSquare(point: Vector3, reach: number): Vector3[] {
  const helper: Vector3 = Math.abs(point[0]) < 0.5 * norm(point) ? [1, 0, 0] : [0, 1, 0];
  const stretched = (v: Vector3) => scale(v, reach / norm(v));
  const u = stretched(cross(point, helper));
  const v = stretched(cross(point, u));
  const corners = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ];
  return corners.map(([m, n]) => addScaled(addScaled(scale(point, 0.5), u, m), v, n));
}

/** The part of a convex polygon that is nearer to the origin than to `point` (Sutherland-Hodgman). */
function clip(polygon: readonly Vector3[], point: Vector3): Vector3[] {
  const excess = polygon.map((corner) => dot(corner, point) - dot(point, point) / 2);
  return polygon.flatMap((corner, i) => {
    const next = (i + 1) % polygon.length;
    const kept = excess[i] <= 0 ? [corner] : [];
    if (excess[i] <= 0 === excess[next] <= 0) return kept;
    const share = excess[i] / (excess[i] - excess[next]);
    return [...kept, addScaled(corner, subtract(polygon[next], corner), share)];
  });
}

function polygonArea(polygon: readonly Vector3[]): number {
  let area = 0;
  for (let i = 2; i < polygon.length; i++) {
    area += norm(cross(subtract(polygon[i - 1], polygon[0]), subtract(polygon[i], polygon[0]))) / 2;
  }
  return area;
}
