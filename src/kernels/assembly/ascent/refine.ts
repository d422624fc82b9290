// Edge refinement, which turns on-grid labels into near-grid ones. A point beside another basin gets
// the label of its own path, and if that is a change, so do its neighbours. Paths run to a maximum or
// above its basin's rim, so no point needs a second one.

import {
  ROWS,
  TRACED,
  VACUUM,
  directions,
  findRows,
  labels,
  nx,
  ny,
  padRows,
  padded,
  pending,
  pitch,
  reference,
  rims,
  wrap,
} from "./state";
import { trace } from "./trace";

/** A bit for each of four points of the middle row, from `i` on, that has a neighbour of another label. */
function edgeBits(i: i32): i32 {
  let at = padded + 4 * i;
  const own = v128.load(at + 4 * pitch, 4);
  let differences = i32x4.splat(0);
  for (let n = 0; n < 9; n++, at += pitch) {
    const sides = v128.or(v128.xor(own, v128.load(at)), v128.xor(own, v128.load(at, 8)));
    differences = v128.or(differences, v128.or(sides, v128.xor(own, v128.load(at, 4))));
  }
  return i32x4.bitmask(i32x4.ne(differences, i32x4.splat(0)));
}

/** Puts a point at `end` unless it has had its turn, and returns the new end. */
function enlist(point: i32, end: usize): usize {
  const direction = load<u8>(directions + point);
  if (direction & TRACED) return end;
  store<u8>(directions + point, direction | TRACED);
  store<i32>(end, point);
  return end + 4;
}

function retrace(point: i32, end: usize): usize {
  const row = point / nx;
  const k = row / ny;
  const i = point - row * nx;
  const label = trace(i, row - k * ny, k);
  // A path may stray into the vacuum and end there, but the reference alone decides what is vacuum.
  if (label == VACUUM || label == load<i32>(labels + 4 * point)) return end;
  store<i32>(labels + 4 * point, label);
  findRows(row - k * ny, k);
  for (let n = 0; n < 9; n++) {
    for (let step = -1; step <= 1; step++)
      end = enlist(load<i32>(4 * n, ROWS) + wrap(i + step, nx), end);
  }
  return end;
}

export function rimPlane(k: i32): void {
  for (let j = 0; j < ny; j++) {
    findRows(j, k);
    padRows<i32>(labels);
    for (let i = 0; i < nx; i += 4) {
      for (let bits = edgeBits(i); bits != 0 && i + ctz(bits) < nx; bits &= bits - 1) {
        const point = i + ctz(bits) + nx * (j + ny * k);
        const label = load<i32>(labels + 4 * point);
        if (label == VACUUM) continue;
        const rim = rims + 8 * label;
        store<f64>(rim, max(load<f64>(rim), load<f64>(reference + 8 * point)));
      }
    }
  }
}

export function refinePlane(k: i32): void {
  for (let j = 0; j < ny; j++) {
    findRows(j, k);
    padRows<i32>(labels);
    let end = pending;
    for (let i = 0; i < nx; i += 4) {
      for (let bits = edgeBits(i); bits != 0 && i + ctz(bits) < nx; bits &= bits - 1)
        end = enlist(i + ctz(bits) + nx * (j + ny * k), end);
    }
    while (end > pending) end = retrace(load<i32>(end - 4), end - 4);
  }
}
