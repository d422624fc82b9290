import { BravaisError } from "../../core/errors.ts";
import { rotateRows } from "./rows.ts";

/** A real symmetric tridiagonal matrix. `beside[i]` joins rows i and i + 1. */
export interface Tridiagonal {
  readonly diagonal: Float64Array;
  readonly beside: Float64Array;
}

/** Two or three sweeps an eigenvalue are usual. */
const MOST_SWEEPS = 60;

/**
 * Leaves the eigenvalues on the diagonal, unsorted, and applies every rotation to the rows of
 * `vectors`. Entries should be of order 1, so that their squares neither overflow nor vanish.
 * @see QR steps with Wilkinson's shift: G. Golub and C. Van Loan, Matrix Computations, §8.3
 */
export function diagonalise(matrix: Tridiagonal, vectors?: Float64Array): void {
  const { diagonal, beside } = matrix;
  let norm = 0;
  for (let i = 0; i < diagonal.length; i++)
    norm = Math.max(norm, Math.abs(diagonal[i]) + Math.abs(beside[i]));
  const negligible = 0.5 * Number.EPSILON * norm;

  for (let last = diagonal.length - 1, sweeps = 0; last > 0;) {
    let first = last;
    while (first > 0 && Math.abs(beside[first - 1]) > negligible) first--;
    if (first > 0) beside[first - 1] = 0;
    if (first === last) {
      last--;
      sweeps = 0;
    } else if (sweeps++ < MOST_SWEEPS) sweep(matrix, first, last, vectors);
    else throw new BravaisError("unstable", "the eigenvalues did not converge");
  }
}

function sweep(matrix: Tridiagonal, first: number, last: number, vectors?: Float64Array): void {
  const { diagonal, beside } = matrix;
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const square = beside[last - 1] ** 2;
  const root = Math.sqrt(half * half + square);
  const shift = diagonal[last] - square / (half < 0 ? half - root : half + root);

  let x = diagonal[first] - shift;
  let bulge = beside[first];
  for (let k = first; k < last; k++) {
    const length = Math.sqrt(x * x + bulge * bulge);
    const c = length > 0 ? x / length : 1;
    const s = length > 0 ? -bulge / length : 0;
    if (k > first) beside[k - 1] = length;
    const gap = diagonal[k] - diagonal[k + 1];
    const moved = s * (s * gap + 2 * c * beside[k]);
    diagonal[k] -= moved;
    diagonal[k + 1] += moved;
    x = beside[k] = c * s * gap + (c * c - s * s) * beside[k];
    if (k + 1 < last) {
      bulge = -s * beside[k + 1];
      beside[k + 1] *= c;
    }
    if (vectors) rotateRows(vectors, diagonal.length, k, k + 1, c, s);
  }
}
