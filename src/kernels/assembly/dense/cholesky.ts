// The factor L is kept as panels of four rows, each only as long as its part of the triangle. The
// places of the diagonal hold its reciprocals.

import { BAND, STEP, TILE, multiplyPanels, packedRow } from "./tile";

function panelOf(factor: usize, index: usize): usize {
  return factor + 64 * index * (index + 1);
}

/** Lays out D A D as panels, where A is a packed triangle of 4 · count rows and D holds `scales`. */
export function loadScaled(matrix: usize, scales: usize, count: usize, factor: usize): void {
  for (let row: usize = 0; row < 4 * count; row++) {
    const from = packedRow(matrix, row);
    const to = panelOf(factor, row >> 2) + 8 * (row & 3);
    const scale = load<f64>(scales + 8 * row);
    for (let at: usize = 0; at < 8 * row; at += 8)
      store<f64>(to + 4 * at, load<f64>(from + at) * scale * load<f64>(scales + at));
  }
}

/**
 * Factorises in place, taking every diagonal entry as `diagonal`.
 * @returns Whether every pivot was above `leastPivot`.
 */
export function factorise(factor: usize, count: usize, diagonal: f64, leastPivot: f64): bool {
  for (let band: usize = 0; band < count; band += BAND) {
    const end = min(band + BAND, count);
    for (let j: usize = 0; j < end; j++) {
      const pivots = panelOf(factor, j);
      if (j >= band && !factoriseCorner(pivots, j, diagonal, leastPivot)) return false;
      for (let i = max(band, j + 1); i < end; i++) eliminate(panelOf(factor, i), pivots, j);
    }
  }
  return true;
}

/** Replaces each vector x in `count` panels by L⁻¹x. L has `size` panels. */
export function substitute(factor: usize, size: usize, panels: usize, count: usize): void {
  for (let band: usize = 0; band < count; band += BAND) {
    for (let j: usize = 0; j < size; j++) {
      for (let i = band; i < min(band + BAND, count); i++)
        eliminate(panels + i * 4 * size * STEP, panelOf(factor, j), j);
    }
  }
}

/** Replaces a plain vector b by (L Lᵀ)⁻¹ b. */
export function solve(factor: usize, size: usize, vector: usize): void {
  for (let row: usize = 0; row < 4 * size; row++) {
    const from = panelOf(factor, row >> 2) + 8 * (row & 3);
    let rest = load<f64>(vector + 8 * row);
    for (let at: usize = 0; at < 8 * row; at += 8)
      rest -= load<f64>(from + 4 * at) * load<f64>(vector + at);
    store<f64>(vector + 8 * row, rest * load<f64>(from + STEP * row));
  }
  for (let row = 4 * size; row-- > 0;) {
    const from = panelOf(factor, row >> 2) + 8 * (row & 3);
    const value = load<f64>(vector + 8 * row) * load<f64>(from + STEP * row);
    store<f64>(vector + 8 * row, value);
    for (let at: usize = 0; at < 8 * row; at += 8)
      store<f64>(vector + at, load<f64>(vector + at) - value * load<f64>(from + 4 * at));
  }
}

/** Finishes steps 4j to 4j + 3 of a panel, given its earlier ones and panel j of the factor. */
function eliminate(panel: usize, pivots: usize, j: usize): void {
  multiplyPanels(pivots, panel, 4 * j);
  const block = panel + 4 * j * STEP;
  const corner = pivots + 4 * j * STEP;
  for (let c: usize = 0; c < 4; c++) {
    const at = block + c * STEP;
    let upper = f64x2.sub(v128.load(at), v128.load(TILE + c * STEP));
    let lower = f64x2.sub(v128.load(at, 16), v128.load(TILE + c * STEP, 16));
    for (let k: usize = 0; k < c; k++) {
      const entry = v128.load64_splat(corner + k * STEP + 8 * c);
      upper = f64x2.sub(upper, f64x2.mul(entry, v128.load(block + k * STEP)));
      lower = f64x2.sub(lower, f64x2.mul(entry, v128.load(block + k * STEP, 16)));
    }
    const reciprocal = v128.load64_splat(corner + c * STEP + 8 * c);
    v128.store(at, f64x2.mul(upper, reciprocal));
    v128.store(at, f64x2.mul(lower, reciprocal), 16);
  }
}

function factoriseCorner(panel: usize, j: usize, diagonal: f64, leastPivot: f64): bool {
  multiplyPanels(panel, panel, 4 * j);
  const corner = panel + 4 * j * STEP;
  for (let c: usize = 0; c < 4; c++) {
    const column = corner + c * STEP;
    for (let r = c; r < 4; r++) {
      let rest =
        (r == c ? diagonal : load<f64>(column + 8 * r)) - load<f64>(TILE + c * STEP + 8 * r);
      for (let at = corner; at < column; at += STEP)
        rest -= load<f64>(at + 8 * r) * load<f64>(at + 8 * c);
      if (r == c && !(rest > leastPivot)) return false;
      store<f64>(column + 8 * r, r == c ? 1 / Math.sqrt(rest) : rest * load<f64>(column + 8 * c));
    }
  }
  return true;
}
