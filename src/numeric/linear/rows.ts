// Inner loops over runs of `count` numbers that begin at `i` in `x` and at `j` in `y`.

export function dotRuns(x: Float64Array, i: number, y: Float64Array, j: number, count: number) {
  const end = i + count;
  // Four sums, so that no addition waits for the one before it.
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (; i + 3 < end; i += 4, j += 4) {
    a += x[i] * y[j];
    b += x[i + 1] * y[j + 1];
    c += x[i + 2] * y[j + 2];
    d += x[i + 3] * y[j + 3];
  }
  for (; i < end; i++, j++) a += x[i] * y[j];
  return a + b + (c + d);
}

/** y += factor · x. */
// prettier-ignore
export function addRun(
  factor: number, x: Float64Array, i: number, y: Float64Array, j: number, count: number,
): void {
  const end = i + count;
  for (; i + 3 < end; i += 4, j += 4) {
    y[j] += factor * x[i];
    y[j + 1] += factor * x[i + 1];
    y[j + 2] += factor * x[i + 2];
    y[j + 3] += factor * x[i + 3];
  }
  for (; i < end; i++, j++) y[j] += factor * x[i];
}

/** Turns rows `p` and `q` of a square matrix into c·p − s·q and s·p + c·q. */
// prettier-ignore
export function rotateRows(
  matrix: Float64Array, size: number, p: number, q: number, c: number, s: number,
): void {
  for (let i = p * size, j = q * size, end = i + size; i < end; i++, j++) {
    const x = matrix[i];
    const y = matrix[j];
    matrix[i] = c * x - s * y;
    matrix[j] = s * x + c * y;
  }
}

export function identityRows(size: number): Float64Array {
  const matrix = new Float64Array(size * size);
  for (let i = 0; i < size; i++) matrix[i * size + i] = 1;
  return matrix;
}

/** The rows of a square matrix in another order. */
export function reorderRows(matrix: Float64Array, order: readonly number[]): Float64Array {
  const size = order.length;
  const result = new Float64Array(size * size);
  for (let i = 0; i < size; i++)
    for (let k = 0, from = order[i] * size; k < size; k++) result[i * size + k] = matrix[from + k];
  return result;
}
