import { cross, dot, scale, vectorAt, vectorFrom, type Vector3 } from "./vector.ts";

/** A 3×3 matrix as three rows. */
export type Matrix3 = readonly [Vector3, Vector3, Vector3];

/** Builds a matrix from its rows by index. */
export function matrixFrom(row: (index: number) => Vector3): Matrix3 {
  return [row(0), row(1), row(2)];
}

/** Nine numbers, row after row. */
export function matrixFromFlat(flat: ArrayLike<number>): Matrix3 {
  return matrixFrom((row) => vectorAt(flat, row));
}

export function diagonal(entries: Vector3): Matrix3 {
  return matrixFrom((i) => vectorFrom((j) => (i === j ? entries[i] : 0)));
}

export function transpose(m: Matrix3): Matrix3 {
  return matrixFrom((i) => vectorFrom((j) => m[j][i]));
}

export function determinant([a, b, c]: Matrix3): number {
  return dot(a, cross(b, c));
}

export function inverse(m: Matrix3): Matrix3 {
  const factor = 1 / determinant(m);
  return transpose(matrixFrom((i) => scale(cross(m[(i + 1) % 3], m[(i + 2) % 3]), factor)));
}

/** The row vector times the matrix, v · M. */
export function transform([x, y, z]: Vector3, [a, b, c]: Matrix3): Vector3 {
  return [
    x * a[0] + y * b[0] + z * c[0],
    x * a[1] + y * b[1] + z * c[1],
    x * a[2] + y * b[2] + z * c[2],
  ];
}

export function multiply(left: Matrix3, right: Matrix3): Matrix3 {
  return matrixFrom((row) => transform(left[row], right));
}

/** v · M for each vector of a flat list. */
export function transformAll(flat: ArrayLike<number>, matrix: Matrix3): Float64Array {
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = matrix;
  const out = new Float64Array(flat.length);
  for (let i = 0; i < out.length; i += 3) {
    const x = flat[i];
    const y = flat[i + 1];
    const z = flat[i + 2];
    out[i] = x * ax + y * bx + z * cx;
    out[i + 1] = x * ay + y * by + z * cy;
    out[i + 2] = x * az + y * bz + z * cz;
  }
  return out;
}
