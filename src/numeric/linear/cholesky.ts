import { layOut, sharedDenseKernel } from "../../kernels/dense.ts";
import { packedIndex, packedLength } from "./packed.ts";

/** On a unit diagonal, a pivot below this is all rounding error. */
const LEAST_PIVOT = 4 * Number.EPSILON;

/** Vectors substituted at a time. */
const CHUNK = 256;

/** A symmetric positive definite matrix A, factorised. */
export interface Cholesky {
  /** A⁻¹ b. */
  solve(b: Float64Array): Float64Array;
  /** xᵀ A⁻¹ x for each row x: the variances of predictions, if A is a precision matrix. */
  inverseForms(rows: Float64Array): Float64Array;
}

/**
 * Factorises a packed symmetric matrix, after scaling it to a unit diagonal. An unknown whose
 * diagonal entry is 0 is left out, and is 0 in every solution.
 * @param shift - Each diagonal entry is first raised by this fraction of itself.
 * @returns Nothing if the matrix is not positive definite to the precision of doubles.
 */
export function cholesky(packed: Float64Array, size: number, shift = 0): Cholesky | undefined {
  const count = Math.ceil(size / 4);
  const padded = 4 * count;
  const scales = new Float64Array(padded);
  for (let i = 0; i < size; i++) {
    const entry = packed[packedIndex(i, i)];
    if (!(entry >= 0 && entry < Infinity)) return undefined;
    scales[i] = entry > 0 ? 1 / Math.sqrt(entry) : 0;
  }

  const kernel = sharedDenseKernel();
  const [panels, matrix, copy] = layOut(
    kernel,
    8 * count * (count + 1),
    packedLength(padded),
    padded,
  );
  matrix.fill(0, packed.length).set(packed);
  copy.set(scales);
  kernel.loadScaled(matrix.byteOffset, copy.byteOffset, count, panels.byteOffset);
  if (!kernel.factorise(panels.byteOffset, count, 1 + shift, LEAST_PIVOT)) return undefined;
  const factor = panels.slice();
  return {
    solve: (b) => solve(factor, scales, b),
    inverseForms: (rows) => inverseForms(factor, scales, rows, size),
  };
}

function solve(factor: Float64Array, scales: Float64Array, b: Float64Array): Float64Array {
  const kernel = sharedDenseKernel();
  const [panels, x] = layOut(kernel, factor.length, scales.length);
  panels.set(factor);
  x.fill(0).set(b.map((value, i) => value * scales[i]));
  kernel.solve(panels.byteOffset, scales.length / 4, x.byteOffset);
  return b.map((_, i) => x[i] * scales[i]);
}

function inverseForms(
  factor: Float64Array,
  scales: Float64Array,
  rows: Float64Array,
  size: number,
): Float64Array {
  const kernel = sharedDenseKernel();
  const padded = scales.length;
  const [panels, vectors] = layOut(kernel, factor.length, CHUNK * padded);
  panels.set(factor);
  const forms = new Float64Array(rows.length / size);
  const startOf = (vector: number) => (vector - (vector % 4)) * padded + (vector % 4);
  for (let first = 0; first < forms.length; first += CHUNK) {
    const count = Math.min(CHUNK, forms.length - first);
    vectors.fill(0);
    for (let v = 0; v < count; v++) {
      const [from, to] = [(first + v) * size, startOf(v)];
      for (let k = 0; k < size; k++) vectors[to + 4 * k] = rows[from + k] * scales[k];
    }
    kernel.substitute(panels.byteOffset, padded / 4, vectors.byteOffset, Math.ceil(count / 4));
    for (let v = 0; v < count; v++) {
      let sum = 0;
      for (let k = 0, at = startOf(v); k < size; k++, at += 4) sum += vectors[at] * vectors[at];
      forms[first + v] = sum;
    }
  }
  return forms;
}
