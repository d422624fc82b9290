import { BravaisError } from "../core/errors.ts";
import { diagonal, matrixFrom, type Matrix3 } from "../core/matrix.ts";
import { addScaled, dot, scale, vectorFrom, type Vector3 } from "../core/vector.ts";
import type { AxisFlags, Structure } from "../structure/structure.ts";
import { orthonormal } from "./constraints.ts";

export const IDENTITY: Matrix3 = /* @__PURE__ */ diagonal([1, 1, 1]);
const ZERO: Matrix3 = /* @__PURE__ */ diagonal([0, 0, 0]);

/** m + factor · other */
export function addMatrix(m: Matrix3, other: Matrix3, factor: number): Matrix3 {
  return [
    addScaled(m[0], other[0], factor),
    addScaled(m[1], other[1], factor),
    addScaled(m[2], other[2], factor),
  ];
}

export function scaleMatrix(m: Matrix3, factor: number): Matrix3 {
  return [scale(m[0], factor), scale(m[1], factor), scale(m[2], factor)];
}

/** Σ aᵢⱼ bᵢⱼ */
export function contract(a: Matrix3, b: Matrix3): number {
  return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]);
}

export function trace(m: Matrix3): number {
  return m[0][0] + m[1][1] + m[2][2];
}

export function largestEntry(m: Matrix3): number {
  return Math.max(...m.map(([x, y, z]) => Math.max(Math.abs(x), Math.abs(y), Math.abs(z))));
}

/** The tensor with the components xx yy zz yz xz xy. */
export function fromVoigt(v: ArrayLike<number>): Matrix3 {
  return [
    [v[0], v[5], v[4]],
    [v[5], v[1], v[3]],
    [v[4], v[3], v[2]],
  ];
}

/** Σ weightsₖ basisₖ */
export function strainFrom(basis: readonly Matrix3[], weights: ArrayLike<number>): Matrix3 {
  return basis.reduce((sum, b, k) => addMatrix(sum, b, weights[k]), ZERO);
}

/** The part of a tensor that the strains of an orthonormal basis feel. */
export function partAlong(basis: readonly Matrix3[], tensor: Matrix3): Matrix3 {
  return strainFrom(
    basis,
    basis.map((b) => contract(b, tensor)),
  );
}

/**
 * The symmetric strains within the space of the periodic lattice vectors, orthonormal under
 * {@link contract}. The first changes the size alone, and the others the shape alone. A slab has
 * three and a wire one, and none of them touches the vacuum.
 */
export function periodicStrains(cell: Matrix3, periodic: AxisFlags): Matrix3[] {
  const axes = periodic.every(Boolean)
    ? IDENTITY
    : orthonormal(cell.filter((_, axis) => periodic[axis]));
  if (axes.length === 0) {
    const message = "the structure is periodic along no axis, so it has no cell to vary";
    throw new BravaisError("incompatible", message);
  }
  const pair = (u: Vector3, v: Vector3) =>
    matrixFrom((i) => vectorFrom((j) => u[i] * v[j] + v[i] * u[j]));
  const stretches = axes.map((u) => pair(u, u));
  const stretch = (weight: (axis: number) => number) =>
    strainFrom(
      stretches,
      axes.map((_, axis) => weight(axis)),
    );
  const strains = [stretch(() => 1)];
  for (let k = 1; k < axes.length; k++) {
    strains.push(stretch((axis) => (axis < k ? 1 : axis === k ? -k : 0)));
    strains.push(...axes.slice(0, k).map((u) => pair(u, axes[k])));
  }
  return strains.map((strain) => scaleMatrix(strain, 1 / Math.sqrt(contract(strain, strain))));
}

/** What to say of a pressure on a structure with an open axis. */
export function vacuumWarnings({ periodic }: Structure, pressure: number): string[] {
  return pressure === 0 || periodic.every(Boolean)
    ? []
    : ["the pressure acts on the whole cell, vacuum included, so its effect depends on the vacuum"];
}
