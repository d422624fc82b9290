import { BravaisError } from "../../core/errors.ts";
import { cholesky, type Cholesky } from "../../numeric/linear/cholesky.ts";
import { packedIndex } from "../../numeric/linear/packed.ts";
import type { Design } from "../ace/design.ts";
import { splitCompositions } from "./constants.ts";
import { byKind } from "./observations.ts";
import type { FrameSums } from "./sums.ts";

/** Weighted normal equations, with no penalty yet. */
export interface Equations {
  /** Packed. */
  readonly matrix: Float64Array;
  readonly right: Float64Array;
  /** For each column, γ: 0 for a constant, and Infinity where the coefficient is to stay 0. */
  readonly penalties: Float64Array;
}

export interface Solution {
  /** One for each column; the constants are relative to the baseline. */
  readonly coefficients: Float64Array;
  /** Of the matrix with its penalty. */
  readonly factor: Cholesky;
  /** By what fraction the diagonal had to be raised; 0 if the equations were well posed. */
  readonly shift: number;
}

/** Functions are of order 1 or more. A column below this is rounding, where symmetry gives 0. */
const NEGLIGIBLE = 1e-7;

/** Relative to the constants' own entries: small, yet far above rounding. */
const CONSTANT_RIDGE = 1e-6;

const SHIFTS = [0, 1e-14, 1e-12, 1e-10, 1e-8];

/**
 * See {@link Equations.penalties}.
 * @param fixed - For each species, whether its constant is given.
 */
export function penaltiesOf(
  { functions, functionColumns, columnCount }: Design,
  parts: readonly FrameSums[],
  regularizer: "smooth" | "ridge",
  fixed: readonly boolean[],
): Float64Array {
  const sizes = byKind((kind) => {
    const squares = new Float64Array(columnCount);
    let rowCount = 0;
    for (const { [kind]: sums } of parts) {
      if (sums === undefined) continue;
      for (let k = 0; k < columnCount; k++) squares[k] += sums.columnSquares[k];
      rowCount += sums.rowCount;
    }
    return squares.map((sum) => Math.sqrt(sum / Math.max(rowCount, 1)));
  });
  return sizes.force.map((force, k) => {
    if (k >= functionColumns) return fixed[k - functionColumns] ? Infinity : 0;
    // Perfect crystals have no forces to measure a function by.
    const size = force > NEGLIGIBLE ? force : Math.max(sizes.energy[k], sizes.stress[k]);
    if (size <= NEGLIGIBLE) return Infinity;
    return regularizer === "ridge" ? 1 : functions[k % functions.length].degree ** 2 * size;
  });
}

/** Adds λγ² to the diagonal of the equations, in place, and solves them. */
export function solvePenalized({ matrix, right, penalties }: Equations, lambda: number): Solution {
  penalties.forEach((penalty, k) => {
    const at = packedIndex(k, k);
    if (penalty === Infinity) matrix[at] = 0;
    else matrix[at] += lambda * penalty ** 2;
  });
  pinConstants(matrix, penalties);
  for (const shift of SHIFTS) {
    const factor = cholesky(matrix, right.length, shift);
    const coefficients = factor?.solve(right);
    if (factor && coefficients?.every(Number.isFinite)) return { coefficients, factor, shift };
  }
  throw new BravaisError(
    "incompatible",
    "the fit overflows; a weight or a target is far too large",
  );
}

/** A ridge on just those combinations of the constants that no composition probes, so it biases no fit. */
function pinConstants(matrix: Float64Array, penalties: Float64Array): void {
  const free = [...penalties.keys()].filter(
    (k) => penalties[k] === 0 && matrix[packedIndex(k, k)] > 0,
  );
  const places = free.flatMap((row, i) => free.slice(0, i + 1).map((k) => packedIndex(row, k)));
  const block = Float64Array.from(places, (at) => matrix[at]);
  const ridge = CONSTANT_RIDGE * Math.max(0, ...block);
  const { projector } = splitCompositions(block, free.length);
  places.forEach((at, i) => (matrix[at] += ridge * projector[i]));
}
