import { dot, subtract, type Vector3 } from "../core/vector.ts";

/** An edge longer than this many times a point's shortest one spans a hole in the mesh. */
const MAX_ASPECT = 6;

/**
 * The pairs of neighbours among distinct points on a line, a plane or in space: those with no other
 * point in or on the sphere that has them at its poles. On a regular mesh these are its lines.
 * @see K. R. Gabriel and R. R. Sokal, Syst. Zool. 18, 259 (1969)
 */
export function meshEdges(points: readonly Vector3[]): [number, number][] {
  const squared = new Float64Array(points.length);
  return points.flatMap((point, i) => {
    let shortest = Infinity;
    for (let j = 0; j < points.length; j++) {
      const other = points[j];
      squared[j] =
        j === i
          ? Infinity
          : (other[0] - point[0]) ** 2 + (other[1] - point[1]) ** 2 + (other[2] - point[2]) ** 2;
      if (squared[j] < shortest) shortest = squared[j];
    }
    const near: number[] = [];
    for (let j = 0; j < points.length; j++)
      if (j !== i && squared[j] <= MAX_ASPECT ** 2 * shortest) near.push(j);
    near.sort((a, b) => squared[a] - squared[b]);
    const steps = near.map((j) => subtract(points[j], point));
    // Coordinates that were rounded leave a rectangle's corners a little off that sphere.
    const isHidden = (step: Vector3, n: number) =>
      steps.some((other, m) => m < n && dot(other, step) >= 0.999 * dot(other, other));
    return near.flatMap((j, n): [number, number][] =>
      j > i && !isHidden(steps[n], n) ? [[i, j]] : [],
    );
  });
}
