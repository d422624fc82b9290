/** Three numbers: a point, a direction or a row of a {@link Matrix3}. */
export type Vector3 = readonly [number, number, number];

/** Builds a vector from its components by index. */
export function vectorFrom(component: (axis: number) => number): Vector3 {
  return [component(0), component(1), component(2)];
}

/** Item `index` of a flat list of vectors. */
export function vectorAt(flat: ArrayLike<number>, index: number): Vector3 {
  return [flat[3 * index], flat[3 * index + 1], flat[3 * index + 2]];
}

export function subtract(u: Vector3, v: Vector3): Vector3 {
  return [u[0] - v[0], u[1] - v[1], u[2] - v[2]];
}

export function scale(v: Vector3, factor: number): Vector3 {
  return [v[0] * factor, v[1] * factor, v[2] * factor];
}

/** u + factor · v */
export function addScaled(u: Vector3, v: Vector3, factor: number): Vector3 {
  return [u[0] + factor * v[0], u[1] + factor * v[1], u[2] + factor * v[2]];
}

export function dot(u: Vector3, v: Vector3): number {
  return u[0] * v[0] + u[1] * v[1] + u[2] * v[2];
}

export function cross(u: Vector3, v: Vector3): Vector3 {
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

export function norm(v: Vector3): number {
  return Math.sqrt(dot(v, v));
}

export function normalize(v: Vector3): Vector3 {
  return scale(v, 1 / norm(v));
}
