import { addScaled, dot, norm, normalize, subtract, type Vector3 } from "../core/vector.ts";
import { meshEdges } from "../numeric/mesh-edges.ts";

/** Up to this ratio of its steps, a mesh needs no squeezing. */
const EVEN_ASPECT = 3;

/** Offsets below this share of the shortest step are rounding. */
const ROUNDING = 0.05;

/**
 * The pairs of neighbours among distinct k-points. A mesh with very unequal steps, as of a long
 * cell, is first squeezed even, or its long steps would be taken for holes.
 */
export function kpointEdges(points: readonly Vector3[]): [number, number][] {
  const offsets = points.map((point) => subtract(point, points[0]));
  const steps = offsets.slice(1).sort((p, q) => norm(p) - norm(q));
  const shortest = norm(steps[0]);
  const isPoint = (offset: Vector3) =>
    offsets.some((other) => norm(subtract(other, offset)) < ROUNDING * shortest);
  const axes = [normalize(steps[0])];
  let squeezed = offsets;
  for (const step of steps) {
    const across = axes.reduce((rest, axis) => addScaled(rest, axis, -dot(rest, axis)), step);
    if (norm(across) < shortest / 2) continue;
    const [axis, aspect] = [normalize(across), norm(across) / shortest];
    // The lines of a path, unlike the rows of a mesh, do not run side by side.
    const isRow = [1, -1].some((side) => isPoint(addScaled(step, steps[0], side)));
    if (isRow && aspect > EVEN_ASPECT)
      squeezed = squeezed.map((p) => addScaled(p, axis, (1 / aspect - 1) * dot(p, axis)));
    axes.push(axis);
  }
  return meshEdges(squeezed);
}
