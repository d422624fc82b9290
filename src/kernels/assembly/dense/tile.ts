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
  let s00 = f64x2.splat(0), s10 = s00, s20 = s00, s30 = s00; // prettier-ignore
  let s02 = s00, s12 = s00, s22 = s00, s32 = s00; // prettier-ignore
  for (const end = a + steps * STEP; a < end; a += STEP, b += STEP) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let entry = v128.load64_splat(a);
    s00 = addProduct(s00, entry, left);
    s02 = addProduct(s02, entry, right);
    entry = v128.load64_splat(a, 8);
    s10 = addProduct(s10, entry, left);
    s12 = addProduct(s12, entry, right);
    entry = v128.load64_splat(a, 16);
    s20 = addProduct(s20, entry, left);
    s22 = addProduct(s22, entry, right);
    entry = v128.load64_splat(a, 24);
    s30 = addProduct(s30, entry, left);
    s32 = addProduct(s32, entry, right);
  }
  storeRow(TILE, s00, s02);
  storeRow(TILE + 32, s10, s12);
  storeRow(TILE + 64, s20, s22);
  storeRow(TILE + 96, s30, s32);
}

function storeRow(at: usize, left: v128, right: v128): void {
  v128.store(at, left);
  v128.store(at, right, 16);
}

/** The address of a row of a packed lower triangle. */
export function packedRow(matrix: usize, row: usize): usize {
  return matrix + 4 * row * (row + 1);
}
