// Everything here multiplies panels. A panel holds four vectors interleaved, so that step k is the
// 32 bytes of their k-th entries and a product reads both its factors in order.

export const STEP: usize = 32;

/** The latest product: 4×4 doubles, row after row. */
export const TILE = memory.data(128, 16);

/** So many panels of one factor stay in the second-level cache while the other's go by. */
export const BAND: usize = 8;

/** sum + a·b */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** TILE[i][j] = Σ_k a[k][i] · b[k][j], with the 16 sums in eight registers. */
export function multiplyPanels(a: usize, b: usize, steps: usize): void {
  // Each register holds two entries of a diagonal, which needs two swaps a step and no broadcasts.
  let s00 = f64x2.splat(0), s01 = s00, s02 = s00, s03 = s00; // prettier-ignore
  let s20 = s00, s21 = s00, s22 = s00, s23 = s00; // prettier-ignore
  for (const end = a + steps * STEP; a < end; a += STEP, b += STEP) {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let column = v128.load(b);
    s00 = addProduct(s00, upper, column);
    s20 = addProduct(s20, lower, column);
    column = v128.load(b, 16);
    s02 = addProduct(s02, upper, column);
    s22 = addProduct(s22, lower, column);
    column = swap(column);
    s03 = addProduct(s03, upper, column);
    s23 = addProduct(s23, lower, column);
    column = swap(v128.load(b));
    s01 = addProduct(s01, upper, column);
    s21 = addProduct(s21, lower, column);
  }
  storeSquare(TILE, s00, s01);
  storeSquare(TILE + 16, s02, s03);
  storeSquare(TILE + 64, s20, s21);
  storeSquare(TILE + 80, s22, s23);
}

function swap(pair: v128): v128 {
  return v128.shuffle<f64>(pair, pair, 1, 0);
}

function storeSquare(at: usize, diagonal: v128, antidiagonal: v128): void {
  v128.store(at, v128.shuffle<f64>(diagonal, antidiagonal, 0, 2));
  v128.store(at, v128.shuffle<f64>(antidiagonal, diagonal, 1, 3), 32);
}

/** The address of a row of a packed lower triangle. */
export function packedRow(matrix: usize, row: usize): usize {
  return matrix + 4 * row * (row + 1);
}
