// How a plane in space is laid on the page.

import { checkArgument, checkChoice } from "../core/errors.ts";
import {
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  vectorFrom,
  type Vector3,
} from "../core/vector.ts";

/** A point or a direction in a drawing. */
export type Vector2 = readonly [number, number];

/** The Cartesian axis that a plane is turned to face; `auto` for the one that it nearly faces. */
export type PlaneNormal = "x" | "y" | "z" | "auto";

/** A parallelogram in space and in its drawing. Lengths are in Å. */
export interface Plane {
  /** Its first corner, which is drawn at (0, 0). */
  readonly origin: Vector3;
  /** Its edges, u and v. */
  readonly edges: readonly [Vector3, Vector3];
  /** u and v in the drawing. */
  readonly vectors: readonly [Vector2, Vector2];
}

/** The cosine above which a normal counts as along an axis, as in py4vasp. */
const NEARLY_PARALLEL = 0.95;

/** Draws u to the right, or else turns the plane's normal onto an axis and drops that coordinate. */
export function drawnVectors([u, v]: Plane["edges"], normal?: PlaneNormal): Plane["vectors"] {
  if (normal === undefined) {
    const length = norm(u);
    return [
      [length, 0],
      [dot(u, v) / length, norm(cross(u, v)) / length],
    ];
  }
  checkChoice("the normal", normal, ["x", "y", "z", "auto"]);
  const n = normalize(cross(u, v));
  const axis =
    normal === "auto"
      ? n.findIndex((part) => Math.abs(part) > NEARLY_PARALLEL)
      : "xyz".indexOf(normal);
  checkArgument(
    axis >= 0,
    "no Cartesian axis is close to the normal of this plane; name x, y or z",
  );
  const target = vectorFrom((i) => (i !== axis ? 0 : n[axis] < 0 ? -1 : 1));
  // On vectors in the plane, the smallest rotation acts as the mirror between the two planes.
  const bisector = addScaled(n, target, 1);
  const turned = (edge: Vector3): Vector2 => {
    const image = addScaled(edge, bisector, -dot(edge, target) / (1 + Math.abs(n[axis])));
    const [x, y] = image.filter((_, i) => i !== axis);
    return [x, y];
  };
  return [turned(u), turned(v)];
}

/** The place in the drawing of α u + β v. */
export function inDrawing([u, v]: Plane["vectors"], alpha: number, beta: number): Vector2 {
  return [alpha * u[0] + beta * v[0], alpha * u[1] + beta * v[1]];
}

/** The rows u, v and the unit vector towards whoever looks at the drawing. */
export function planeBasis({ edges: [u, v], vectors: [p, q] }: Plane): [Vector3, Vector3, Vector3] {
  return [u, v, normalize(p[0] * q[1] > p[1] * q[0] ? cross(u, v) : cross(v, u))];
}
