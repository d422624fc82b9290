import { checkArgument } from "../../core/errors.ts";
import { addRun, dotRuns, identityRows, reorderRows, rotateRows } from "./rows.ts";

/** Rows folded into the triangle at a time: with a few hundred columns they stay in the cache. */
const CHUNK = 128;

/** Jacobi's method converges quadratically, in some ten sweeps. */
const MOST_SWEEPS = 60;

export interface LeastSquaresOptions {
  /** λ in |A x − b|² + λ |x|²; 0 by default. */
  readonly ridge?: number | undefined;
  /** Singular values below this fraction of the largest count as 0; by default ε · max(rows, columns). */
  readonly tolerance?: number | undefined;
}

export interface LeastSquares {
  /** The shortest of the best solutions. */
  readonly solution: Float64Array;
  readonly rank: number;
  /** Of A, without the ridge: one a column, descending. */
  readonly singularValues: Float64Array;
  /** The right singular vectors, in rows. Those from `rank` on span what the data leave open. */
  readonly vectors: Float64Array;
}

/**
 * Minimises |A x − b|² + λ |x|² without squaring the condition number: Householder QR, then the
 * singular values of R. A is `rows`, row after row, each of `columns` numbers, and b is `targets`.
 */
export function leastSquares(
  rows: Float64Array,
  columns: number,
  targets: Float64Array,
  { ridge = 0, tolerance }: LeastSquaresOptions = {},
): LeastSquares {
  checkArgument(rows.length === columns * targets.length, "each row needs one target");
  checkArgument(ridge >= 0 && ridge < Infinity, `the ridge must be 0 or more, not ${ridge}`);
  const triangle = triangulate(rows, columns, targets);
  checkArgument(triangle.every(Number.isFinite), "the equations hold a number that is not finite");

  // The columns of R are turned until they are orthogonal: R V = U Σ.
  const turned = triangle.subarray(0, columns * columns);
  const vectors = orthogonalise(turned, columns);
  const squares = Float64Array.from({ length: columns }, (_, k) =>
    dotRuns(turned, k * columns, turned, k * columns, columns),
  );
  const order = Array.from(squares.keys()).sort((i, j) => squares[j] - squares[i]);
  const singularValues = Float64Array.from(order, (k) => Math.sqrt(squares[k]));
  const least =
    singularValues[0] * (tolerance ?? Number.EPSILON * Math.max(columns, targets.length));
  const rank = singularValues.filter((value) => value > least).length;

  const solution = new Float64Array(columns);
  for (const k of order.slice(0, rank)) {
    const overlap = dotRuns(turned, k * columns, triangle, columns * columns, columns);
    addRun(overlap / (squares[k] + ridge), vectors, k * columns, solution, 0, columns);
  }
  return { solution, rank, singularValues, vectors: reorderRows(vectors, order) };
}

/** R and then Qᵀb, column after column. */
function triangulate(rows: Float64Array, columns: number, targets: Float64Array): Float64Array {
  const triangle = new Float64Array((columns + 1) * columns);
  const chunk = new Float64Array((columns + 1) * CHUNK);
  for (let first = 0; first < targets.length; first += CHUNK) {
    const count = Math.min(CHUNK, targets.length - first);
    for (let i = 0; i < count; i++)
      for (let k = 0; k < columns; k++) chunk[k * CHUNK + i] = rows[(first + i) * columns + k];
    chunk.set(targets.subarray(first, first + count), columns * CHUNK);
    absorb(triangle, columns, chunk, count);
  }
  return triangle;
}

/** Reflects each column of the chunk onto the triangle's diagonal. */
function absorb(triangle: Float64Array, columns: number, chunk: Float64Array, count: number): void {
  for (let k = 0; k < columns; k++) {
    const square = dotRuns(chunk, k * CHUNK, chunk, k * CHUNK, count);
    if (square < 1e-290) continue; // Its reciprocal would overflow.
    const pivot = triangle[k * columns + k];
    const length = (pivot < 0 ? -1 : 1) * Math.sqrt(pivot * pivot + square);
    const head = pivot + length;
    triangle[k * columns + k] = -length;
    for (let j = k + 1; j <= columns; j++) {
      const at = j * columns + k;
      const overlap = head * triangle[at] + dotRuns(chunk, k * CHUNK, chunk, j * CHUNK, count);
      const factor = -overlap / (head * length);
      triangle[at] += factor * head;
      addRun(factor, chunk, k * CHUNK, chunk, j * CHUNK, count);
    }
  }
}

/**
 * Rotates pairs of rows until all are orthogonal, and returns the product of the rotations.
 * @see M. R. Hestenes, J. Soc. Ind. Appl. Math. 6, 51 (1958)
 */
function orthogonalise(matrix: Float64Array, size: number): Float64Array {
  const vectors = identityRows(size);
  const dot = (p: number, q: number) => dotRuns(matrix, p * size, matrix, q * size, size);
  const noise = Number.EPSILON ** 4 * dotRuns(matrix, 0, matrix, 0, size * size);
  for (let sweep = 0, turning = true; turning && sweep < MOST_SWEEPS; sweep++) {
    turning = false;
    const squares = Float64Array.from({ length: size }, (_, p) => dot(p, p));
    for (let p = 0; p < size; p++)
      for (let q = p + 1; q < size; q++) {
        if (squares[p] <= noise || squares[q] <= noise) continue;
        const overlap = dot(p, q);
        const limit = Number.EPSILON * Math.sqrt(size * squares[p]) * Math.sqrt(squares[q]);
        if (Math.abs(overlap) <= limit) continue;
        turning = true;
        const cotangent = (squares[q] - squares[p]) / (2 * overlap);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.hypot(1, cotangent));
        const c = 1 / Math.hypot(1, tangent);
        rotateRows(matrix, size, p, q, c, c * tangent);
        rotateRows(vectors, size, p, q, c, c * tangent);
        squares[p] -= tangent * overlap;
        squares[q] += tangent * overlap;
      }
  }
  return vectors;
}
