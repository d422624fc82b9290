// The cutoff function of a network, f = cos²(πr/2R). Its root is a power series in u = r²/R², so it
// needs neither a square root nor a cosine.

/** The series is exact to 2e-17 for u up to 1. */
const TERMS = 12;

const SERIES = memory.data(8 * TERMS, 16);
for (let k = 0, term = 1.0; k < TERMS; k++) {
  store<f64>(SERIES + 8 * k, term);
  term *= -(Math.PI * Math.PI) / (4 * (2 * k + 1) * (2 * k + 2));
}

/** Writes f for two values of u, and after them d(ln f)/du for both. */
export function writeFades(u: v128, out: usize): void {
  let root = v128.load64_splat(SERIES + 8 * (TERMS - 1));
  let slope = f64x2.splat(0);
  for (let k = TERMS - 2; k >= 0; k--) {
    slope = f64x2.add(f64x2.mul(slope, u), root);
    root = f64x2.add(f64x2.mul(root, u), v128.load64_splat(SERIES + 8 * k));
  }
  // Rounding can make the root zero just inside the cutoff.
  root = f64x2.pmax(root, f64x2.splat(1e-30));
  v128.store(out, f64x2.mul(root, root));
  v128.store(out, f64x2.div(f64x2.add(slope, slope), root), 16);
}
