// The first pass: for each point, which neighbours are above it and how many are below.

import {
  DONE,
  OFFSETS,
  WAITING,
  WRAPS,
  aboveBits,
  neighbours,
  nx,
  ny,
  reference,
  rowOf,
  states,
  stepOf,
} from "./state";

/** The low halves of two pairs of 64-bit masks. */
function narrow(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(first, second, 0, 2, 4, 6);
}

/**
 * Compares `count` points from `point` on with as many from `other` on, and notes the outcome in
 * their states. Of two equal points, the one with the lower index is above.
 */
function compareRun(point: i32, other: i32, count: i32, neighbour: i32, vacuum: v128): void {
  if (point == other) return; // a grid one point thick
  const wraps = other - point != load<i32>(OFFSETS + 4 * neighbour);
  const ifAbove = i32x4.splat(16 << neighbour);
  const marks = i32x4.splat(wraps ? WRAPS << 4 : 0);
  let here = reference + 8 * point;
  let there = reference + 8 * other;
  let state = states + 4 * point;
  for (; count > 0; count -= 4, here += 32, there += 32, state += 16) {
    const first = v128.load(there);
    const second = v128.load(there, 16);
    const isAbove =
      other < point
        ? narrow(f64x2.ge(first, v128.load(here)), f64x2.ge(second, v128.load(here, 16)))
        : narrow(f64x2.gt(first, v128.load(here)), f64x2.gt(second, v128.load(here, 16)));
    const isBelow = v128.andnot(narrow(f64x2.gt(first, vacuum), f64x2.gt(second, vacuum)), isAbove);
    const old = v128.load(state);
    // A true lane is −1, so subtracting it counts.
    let updated = i32x4.sub(v128.or(v128.or(old, marks), v128.and(isAbove, ifAbove)), isBelow);
    if (count < 4)
      updated = v128.bitselect(updated, old, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count)));
    v128.store(state, updated);
  }
}

/** Points whose reference is at most `vacuum` take no part. */
export function comparePlane(k: i32, vacuum: f64): void {
  for (let j = 0; j < ny; j++) {
    const row = nx * (j + ny * k);
    for (let neighbour = 0; neighbour < neighbours; neighbour++) {
      const otherRow = rowOf(neighbour, j, k);
      const step = stepOf(neighbour, 0);
      compareRun(row, otherRow + step, nx - step, neighbour, f64x2.splat(vacuum));
      compareRun(row + nx - step, otherRow, step, neighbour, f64x2.splat(vacuum));
    }
    for (let point = row; point < row + nx; point++) {
      const state = load<u32>(states + 4 * point);
      store<u16>(aboveBits + 2 * point, state >> 4);
      store<u32>(
        states + 4 * point,
        load<f64>(reference + 8 * point) > vacuum ? state & WAITING : DONE,
      );
    }
  }
}
