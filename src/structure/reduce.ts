import { matrixFrom, type Matrix3 } from "../core/matrix.ts";
import { addScaled, dot, vectorFrom, type Vector3 } from "../core/vector.ts";

/** A basis of the same lattice with the shortest vectors. */
export interface ReducedBasis {
  readonly basis: Matrix3;
  /** Integers: basis = coefficients · original. */
  readonly coefficients: Matrix3;
}

/** A vector is replaced only by one clearly shorter, so that rounding cannot make the loop cycle. */
const CLEARLY_SHORTER = 1 - 1e-12;

/**
 * Minkowski reduction. In three dimensions a basis is reduced once no vector gets shorter by
 * adding −1, 0 or 1 of each of the others; larger multiples only speed the way there.
 * @see P. Q. Nguyen and D. Stehlé, ACM Trans. Algorithms 5, 46 (2009)
 */
export function reduceBasis(original: Matrix3): ReducedBasis {
  const basis = [...original];
  const coefficients = [...matrixFrom((i) => vectorFrom((j) => (i === j ? 1 : 0)))];
  for (let improved = true; improved;) {
    improved = false;
    for (let i = 0; i < 3; i++) {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      const nearest = (n: number) => -Math.round(dot(basis[i], basis[n]) / dot(basis[n], basis[n]));
      const moves = [
        [nearest(j), 0],
        [0, nearest(k)],
        [1, 1],
        [1, -1],
        [-1, 1],
        [-1, -1],
      ];
      for (const [m, n] of moves) {
        const moved = (rows: Vector3[]) => addScaled(addScaled(rows[i], rows[j], m), rows[k], n);
        const candidate = moved(basis);
        if (!(dot(candidate, candidate) < CLEARLY_SHORTER * dot(basis[i], basis[i]))) continue;
        basis[i] = candidate;
        coefficients[i] = moved(coefficients);
        improved = true;
      }
    }
  }
  return { basis: matrixFrom((i) => basis[i]), coefficients: matrixFrom((i) => coefficients[i]) };
}

/** The 26 steps to the cells around one. In a reduced basis, all Voronoi neighbours are among them. */
export function surroundingSteps(): Vector3[] {
  const steps = Array.from({ length: 27 }, (_, n) =>
    vectorFrom((axis) => (Math.floor(n / 3 ** axis) % 3) - 1),
  );
  return steps.filter((step) => step.some((component) => component !== 0));
}

/** The matrix of whole numbers that a change of basis is, but for rounding. */
export function roundMatrix(matrix: Matrix3): Matrix3 {
  return matrixFrom((i) => vectorFrom((j) => Math.round(matrix[i][j]) + 0)); // no −0
}
