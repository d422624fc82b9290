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
  const areas = facePolygons(basis, points).map(polygonArea);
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

/** A convex polyhedron. Faces list their vertices anticlockwise as seen from outside. */
export interface Polyhedron {
  readonly vertices: Vector3[];
  readonly faces: number[][];
}

/**
 * Corners nearer than this share of the shortest lattice vector are one. Six decimals in a file
 * would otherwise give a cubic or hexagonal cell slivers of faces.
 */
const SAME_CORNER = 2e-5;

/** The same cell as a polyhedron. */
export function wignerSeitzCell(matrix: Matrix3): Polyhedron {
  const { basis } = reduceBasis(matrix);
  const points = surroundingSteps().map((step) => transform(step, basis));
  const polygons = facePolygons(basis, points);
  const corners = polygons.flat();
  const leaders = clusterLeaders(corners, SAME_CORNER * Math.min(...basis.map(norm)));
  let next = 0;
  const rings = polygons.map((polygon) => [...new Set(polygon.map(() => leaders[next++]))]);
  const faces = rings.filter((ring) => ring.length >= 3);
  // Clipping can leave a point in the middle of an edge. A true vertex is on three faces or more.
  const kept = [...new Set(faces.flat())].filter(
    (corner) => faces.filter((face) => face.includes(corner)).length >= 3,
  );
  return {
    vertices: kept.map((corner) => corners[corner]),
    faces: faces
      .map((face) => face.map((corner) => kept.indexOf(corner)).filter((vertex) => vertex >= 0))
      .filter((face) => face.length >= 3),
  };
}

/** For each point, the index of one member of its chain of points that lie within `reach`. */
function clusterLeaders(points: readonly Vector3[], reach: number): number[] {
  let leaders = [...points.keys()];
  points.forEach((point, i) => {
    for (let j = 0; j < i; j++) {
      const [mine, theirs] = [leaders[i], leaders[j]];
      if (mine === theirs || norm(subtract(point, points[j])) > reach) continue;
      leaders = leaders.map((leader) => (leader === mine ? theirs : leader));
    }
  });
  return leaders;
}

/** For each neighbour, what the others leave of the plane halfway to it. */
function facePolygons(basis: Matrix3, neighbours: readonly Vector3[]): Vector3[][] {
  const reach = basis.reduce((sum, vector) => sum + norm(vector), 0);
  return neighbours.map((point) => {
    let polygon = bisectingSquare(point, reach);
    for (const other of neighbours) if (other !== point) polygon = clip(polygon, other);
    return polygon;
  });
}

/**
 * Whether the origin's Voronoi cell, no wider than `reach`, has a face towards one of its
 * neighbours. It is quickest with the nearest first.
 */
export function hasVoronoiFace(
  point: Vector3,
  neighbours: readonly Vector3[],
  reach: number,
): boolean {
  let polygon = bisectingSquare(point, reach);
  for (const other of neighbours) {
    if (other !== point) polygon = clip(polygon, other);
    if (polygon.length === 0) return false;
  }
  return polygonArea(polygon) > NEGLIGIBLE_AREA * dot(point, point);
}

/** A square of half-width `reach` on the plane halfway to `point`, anticlockwise from there. */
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
