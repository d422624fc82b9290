import { checkArgument } from "../core/errors.ts";
import { cross, dot, norm, normalize, subtract, type Vector3 } from "../core/vector.ts";

/** The points r with normal · r = offset. */
export interface PlaneEquation {
  /** A unit vector. */
  readonly normal: Vector3;
  readonly offset: number;
}

/** The plane through three points. Seen from where its normal points, they run anticlockwise. */
export function planeThroughPoints(first: Vector3, second: Vector3, third: Vector3): PlaneEquation {
  const [u, v] = [subtract(second, first), subtract(third, first)];
  const across = cross(u, v);
  checkArgument(
    norm(across) > 1e-10 * norm(u) * norm(v),
    "a plane needs three finite points that are not on one line",
  );
  const normal = normalize(across);
  return { normal, offset: dot(normal, first) };
}
