// Eigenproblems of dense matrices, stored row after row. Only the lower triangle is used, and the
// input is left as it was. Values ascend, and row n of the vectors belongs to value n.

import { checkArgument } from "../../core/errors.ts";
import {
  reduceHermitian,
  reduceSymmetric,
  reflectBack,
  reflectBackHermitian,
} from "./householder.ts";
import { identityRows, reorderRows } from "./rows.ts";
import { diagonalise, type Tridiagonal } from "./tridiagonal.ts";

export interface SymmetricEigen {
  readonly values: Float64Array;
  /** Orthonormal rows. */
  readonly vectors: Float64Array;
}

export interface HermitianEigen {
  readonly values: Float64Array;
  /** The parts of orthonormal rows v with A v = λ v. */
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export function symmetricEigenvalues(matrix: Float64Array, size: number): Float64Array {
  const { scale, parts } = scaled([matrix], size);
  return valuesOf(reduceSymmetric(parts[0], size), scale);
}

export function symmetricEigen(matrix: Float64Array, size: number): SymmetricEigen {
  const { scale, parts } = scaled([matrix], size);
  const solved = solve(reduceSymmetric(parts[0], size), scale);
  reflectBack(parts[0], size, solved.vectors);
  return solved;
}

export function hermitianEigenvalues(
  real: Float64Array,
  imaginary: Float64Array,
  size: number,
): Float64Array {
  const { scale, parts } = scaled([real, imaginary], size);
  return valuesOf(reduceHermitian(parts[0], parts[1], size), scale);
}

export function hermitianEigen(
  real: Float64Array,
  imaginary: Float64Array,
  size: number,
): HermitianEigen {
  const { scale, parts } = scaled([real, imaginary], size);
  const reduced = reduceHermitian(parts[0], parts[1], size);
  const { values, vectors } = solve(reduced, scale);
  return {
    values,
    real: vectors,
    imaginary: reflectBackHermitian(parts[0], parts[1], reduced.phases, vectors),
  };
}

/** Copies divided by a power of two, which is exact, so that the largest entry is of order 1. */
function scaled(parts: readonly Float64Array[], size: number) {
  let largest = 0;
  for (const part of parts) {
    checkArgument(part.length === size * size, `${part.length} numbers are not ${size}×${size}`);
    for (let i = 0; i < part.length; i++) largest = Math.max(largest, Math.abs(part[i]));
  }
  checkArgument(largest < Infinity, "the matrix holds a number that is not finite");
  const scale = largest > 0 ? 2 ** Math.floor(Math.log2(largest)) : 1;
  return { scale, parts: parts.map((part) => part.map((value) => value / scale)) };
}

function valuesOf(matrix: Tridiagonal, scale: number): Float64Array {
  diagonalise(matrix);
  return matrix.diagonal.map((value) => value * scale).sort();
}

function solve(matrix: Tridiagonal, scale: number): SymmetricEigen {
  const { diagonal } = matrix;
  const vectors = identityRows(diagonal.length);
  diagonalise(matrix, vectors);
  const order = Array.from(diagonal.keys()).sort((i, j) => diagonal[i] - diagonal[j]);
  return {
    values: diagonal.map((_, n) => diagonal[order[n]] * scale),
    vectors: reorderRows(vectors, order),
  };
}
