// Bayesian linear regression with the evidence approximation: Bishop, Pattern Recognition and
// Machine Learning (2006), section 3.5.

import { BravaisError } from "../../core/errors.ts";
import { cholesky, type Cholesky } from "../../numeric/linear/cholesky.ts";
import { symmetricEigen } from "../../numeric/linear/eigen.ts";
import { packedIndex, unpack } from "../../numeric/linear/packed.ts";
import { addRun, dotRuns } from "../../numeric/linear/rows.ts";
import type { NormalSums } from "../fit/sums.ts";

export interface Posterior {
  readonly weights: Float64Array;
  readonly noisePrecision: number;
  readonly priorPrecision: number;
  /** γ: how many weights the data determine. */
  readonly determined: number;
  /** φᵀΣφ for each row φ: the variance of its prediction, without the noise. */
  variances(rows: Float64Array): Float64Array;
}

/** Below this share of the largest, an eigenvalue or a sum of squares is rounding error. */
const ROUNDING = 1e-14;
const TOLERANCE = 1e-10;
const MAX_ITERATIONS = 500;

/** Keeps the precisions finite where all targets are zero. */
const TINY = 1e-100;

export function maximizeEvidence(
  sums: Pick<NormalSums, "matrix" | "right" | "targetSquares" | "rowCount">,
): Posterior {
  const { matrix, right, targetSquares, rowCount } = sums;
  const size = right.length;
  const eigen = symmetricEigen(unpack(matrix, size), size);
  const values = eigen.values.map((value) => Math.max(value, 0));
  const along = values.map((_, k) => dotRuns(eigen.vectors, k * size, right, 0, size));
  const largest = values[size - 1] || 1;

  // The weights depend on the two precisions through their ratio alone.
  let [ratio, noisePrecision, determined] = [1e-6 * largest, 1, 0];
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    let [norm, explained] = [TINY, 0];
    determined = 0;
    for (let k = 0; k < size; k++) {
      const weight = along[k] / (values[k] + ratio);
      determined += values[k] / (values[k] + ratio);
      norm += weight * weight;
      explained += weight * weight * (values[k] + 2 * ratio);
    }
    const residual = Math.max(targetSquares - explained, ROUNDING * targetSquares, TINY);
    noisePrecision = Math.max(rowCount - determined, TOLERANCE) / residual;
    const wanted = determined / norm / noisePrecision;
    const before = ratio;
    ratio = Math.min(Math.max(wanted, ROUNDING * largest), largest / ROUNDING);
    // Data that are fitted exactly ask for less noise than rounding allows. The prior must not
    // shrink along with it, or the model would be sure of all that it has not seen.
    if (wanted > 0 && wanted < ratio) noisePrecision *= wanted / ratio;
    if (Math.abs(ratio - before) <= TOLERANCE * before) break;
  }

  const weights = new Float64Array(size);
  const raised = matrix.slice();
  for (let k = 0; k < size; k++) {
    addRun(along[k] / (values[k] + ratio), eigen.vectors, k * size, weights, 0, size);
    raised[packedIndex(k, k)] += ratio;
  }
  const factor = factorize(raised, size, 0);
  return {
    weights,
    noisePrecision,
    priorPrecision: ratio * noisePrecision,
    determined,
    variances: (rows) => factor.inverseForms(rows).map((form) => form / noisePrecision),
  };
}

/** With the least relative shift of the diagonal, from `shift` up, that rounding allows. */
export function factorize(matrix: Float64Array, size: number, shift: number): Cholesky {
  for (; shift < 1; shift = Math.max(10 * shift, ROUNDING)) {
    const factor = cholesky(matrix, size, shift);
    if (factor) return factor;
  }
  throw new BravaisError("incompatible", "the training frames give no finite normal matrix");
}
