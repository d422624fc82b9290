// Real transforms along rows. Two rows u and v go through one complex transform as z = u + iv, which
// works for odd lengths too: U(k) = (Z(k) + Z*(−k))/2 and V(k) = (Z(k) − Z*(−k))/2i.
// The scratch space holds three batches.

import { BATCH, transformBatch } from "./columns";
import { COMPLEX, add, mul, realParts, sub, swap } from "./complex";

/** From 2·`pairs` real rows to their terms 0 … ⌊length/2⌋, times `scale`. */
export function forwardRows(
  length: i32,
  roots: usize,
  real: usize,
  spectrum: usize,
  pairs: i32,
  scale: f64,
  scratch: usize,
): void {
  const terms = length / 2 + 1;
  const realPitch: usize = 8 * length;
  const pitch = terms * COMPLEX;
  const half = f64x2.splat(scale / 2);
  const conjugateHalf = f64x2(scale / 2, -scale / 2);
  for (let first = 0; first < pairs; first += BATCH) {
    const width = min(BATCH, pairs - first) * COMPLEX;
    for (let column = scratch; column < scratch + width; column += COMPLEX) {
      for (let z = column, end = real + realPitch; real < end; real += 8, z += width) {
        v128.store(z, realParts(v128.load64_zero(real), v128.load64_zero(real + realPitch)));
      }
      real += realPitch;
    }
    transformBatch(length, roots, scratch, width, width, scratch + length * width);
    for (let column = scratch; column < scratch + width; column += COMPLEX) {
      let opposite = column;
      let next = column + length * width;
      for (let z = column, end = spectrum + pitch; spectrum < end; spectrum += COMPLEX, z += width) {
        const plus = mul(half, v128.load(z));
        const minus = mul(conjugateHalf, v128.load(opposite));
        v128.store(spectrum, add(plus, minus));
        v128.store(spectrum + pitch, mul(f64x2(1, -1), swap(sub(plus, minus))));
        opposite = next -= width;
      }
      spectrum += pitch;
    }
  }
}

/** The way back. Terms that are their own opposites count with their real parts alone. */
export function inverseRows(
  length: i32,
  roots: usize,
  real: usize,
  spectrum: usize,
  pairs: i32,
  scratch: usize,
): void {
  const terms = length / 2 + 1;
  const realPitch: usize = 8 * length;
  const pitch = terms * COMPLEX;
  for (let first = 0; first < pairs; first += BATCH) {
    const width = min(BATCH, pairs - first) * COMPLEX;
    for (let column = scratch; column < scratch + width; column += COMPLEX) {
      v128.store(column, realParts(v128.load(spectrum), v128.load(spectrum + pitch)));
      let z = column + width;
      let opposite = column + (length - 1) * width;
      let term = spectrum + COMPLEX;
      for (; z < opposite; z += width, opposite -= width, term += COMPLEX) {
        const u = v128.load(term);
        const iv = mul(f64x2(-1, 1), swap(v128.load(term + pitch)));
        v128.store(z, add(u, iv));
        v128.store(opposite, mul(f64x2(1, -1), sub(u, iv)));
      }
      if (z == opposite) v128.store(z, realParts(v128.load(term), v128.load(term + pitch)));
      spectrum += 2 * pitch;
    }
    transformBatch(length, roots, scratch, width, width, scratch + length * width);
    for (let column = scratch; column < scratch + width; column += COMPLEX) {
      for (let z = column, end = real + realPitch; real < end; real += 8, z += width) {
        store<u64>(real, load<u64>(z));
        store<u64>(real + realPitch, load<u64>(z, 8));
      }
      real += realPitch;
    }
  }
}
