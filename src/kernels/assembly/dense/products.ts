import { BAND, STEP, TILE, addProduct, multiplyPanels, packedRow } from "./tile";

/**
 * Interleaves `count` vectors of `steps` entries into panels, filling the last with zeros.
 * Entry k of vector v is at `source + v * vectorPitch + k * stepPitch`.
 */
export function packPanels(
  source: usize,
  count: usize,
  steps: usize,
  vectorPitch: usize,
  stepPitch: usize,
  panels: usize,
): void {
  for (let first: usize = 0; first < count; first += 4) {
    const present = min<usize>(4, count - first);
    let from = source + first * vectorPitch;
    for (let k: usize = 0; k < steps; k++, from += stepPitch, panels += STEP) {
      store<f64>(panels, load<f64>(from));
      store<f64>(panels, present > 1 ? load<f64>(from + vectorPitch) : 0, 8);
      store<f64>(panels, present > 2 ? load<f64>(from + 2 * vectorPitch) : 0, 16);
      store<f64>(panels, present > 3 ? load<f64>(from + 3 * vectorPitch) : 0, 24);
    }
  }
}

/** Adds the dot products of all the vectors in `count` panels to a packed triangle of 4 · count rows. */
export function addGram(panels: usize, count: usize, steps: usize, matrix: usize): void {
  const pitch = steps * STEP;
  for (let band: usize = 0; band < count; band += BAND) {
    const end = min(band + BAND, count);
    for (let j: usize = 0; j < end; j++) {
      for (let i = max(band, j); i < end; i++) {
        multiplyPanels(panels + i * pitch, panels + j * pitch, steps);
        for (let row: usize = 0; row < 4; row++) {
          const to = packedRow(matrix, 4 * i + row) + 32 * j;
          const from = TILE + 32 * row;
          if (i > j) {
            v128.store(to, f64x2.add(v128.load(to), v128.load(from)));
            v128.store(to, f64x2.add(v128.load(to, 16), v128.load(from, 16)), 16);
          } else {
            for (let at: usize = 0; at <= 8 * row; at += 8)
              store<f64>(to + at, load<f64>(to + at) + load<f64>(from + at));
          }
        }
      }
    }
  }
}

/** The dot product of each vector in `4 * count` panelled rows with one plain vector. */
export function multiplyVector(
  panels: usize,
  count: usize,
  steps: usize,
  vector: usize,
  out: usize,
): void {
  // Two panels at a time give the adder four independent sums; the last may be done twice.
  for (let first: usize = 0; first < count; first += 2) {
    const second = min(first + 1, count - 1);
    let a = panels + first * steps * STEP;
    let b = panels + second * steps * STEP;
    let a0 = f64x2.splat(0), a1 = a0, b0 = a0, b1 = a0; // prettier-ignore
    for (let at = vector, end = at + 8 * steps; at < end; at += 8, a += STEP, b += STEP) {
      const factor = v128.load64_splat(at);
      a0 = addProduct(a0, factor, v128.load(a));
      a1 = addProduct(a1, factor, v128.load(a, 16));
      b0 = addProduct(b0, factor, v128.load(b));
      b1 = addProduct(b1, factor, v128.load(b, 16));
    }
    v128.store(out + 32 * first, a0);
    v128.store(out + 32 * first, a1, 16);
    v128.store(out + 32 * second, b0);
    v128.store(out + 32 * second, b1, 16);
  }
}
