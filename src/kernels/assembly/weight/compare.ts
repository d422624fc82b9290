// The first pass: for each point, which neighbours are above it and how many are below. Of two equal
// points, the one with the lower index is above.

import {
  DONE,
  OFFSETS,
  WRAPS,
  aboveBits,
  neighbours,
  nx,
  ny,
  reference,
  rowOf,
  states,
  stepOf,
  vacuum,
  wrap,
} from "./state";

/** For each neighbour, the index at which its row begins. */
const ROWS = memory.data(14 * 4, 16);

function comparePoint(row: i32, i: i32): void {
  const point = row + i;
  const level = load<f64>(reference + 8 * point);
  let bits: u32 = 0;
  let below: u32 = 0;
  for (let n = 0; n < neighbours; n++) {
    const other = load<i32>(4 * n, ROWS) + wrap(i + stepOf(n, 0), nx);
    if (other == point) continue; // a grid one point thick
    if (other - point != load<i32>(4 * n, OFFSETS)) bits |= WRAPS;
    const there = load<f64>(reference + 8 * other);
    if (other < point ? there >= level : there > level) bits |= 1 << n;
    else if (there > vacuum) below++;
  }
  store<u16>(aboveBits + 2 * point, bits);
  store<u32>(states + 4 * point, level > vacuum ? below : DONE);
}

/** Eight 64-bit masks as 16-bit ones. */
function narrow(a: v128, b: v128, c: v128, d: v128): v128 {
  return i16x8.narrow_i32x4_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

/** Whether each of the eight values from an address on is in the vacuum. */
function inVacuum(at: usize): v128 {
  const limit = f64x2.splat(vacuum);
  return narrow(
    f64x2.le(v128.load(at), limit),
    f64x2.le(v128.load(at, 16), limit),
    f64x2.le(v128.load(at, 32), limit),
    f64x2.le(v128.load(at, 48), limit),
  );
}

/** For each neighbour of a point in the middle of the row, the change in address. */
const SHIFTS = memory.data(14 * 4, 16);

/** The same for eight points, none of whose neighbours lie beyond the ends of a row. */
function compareEight(point: i32, marks: u32): void {
  const here = reference + 8 * point;
  const a = v128.load(here);
  const b = v128.load(here, 16);
  const c = v128.load(here, 32);
  const d = v128.load(here, 48);
  const hasVacuum = vacuum > -Infinity;
  let bits = i16x8.splat(<i16>marks);
  let bit = i16x8.splat(1);
  let below = i16x8.splat(<i16>neighbours);
  for (let entry = SHIFTS, end = SHIFTS + 4 * neighbours; entry < end; entry += 4) {
    const shift = load<i32>(entry);
    const there = here + shift;
    const e = v128.load(there);
    const f = v128.load(there, 16);
    const g = v128.load(there, 32);
    const h = v128.load(there, 48);
    const isAbove =
      shift < 0
        ? narrow(f64x2.ge(e, a), f64x2.ge(f, b), f64x2.ge(g, c), f64x2.ge(h, d))
        : narrow(f64x2.gt(e, a), f64x2.gt(f, b), f64x2.gt(g, c), f64x2.gt(h, d));
    bits = v128.or(bits, v128.and(isAbove, bit));
    bit = i16x8.add(bit, bit);
    // A true lane is −1, so adding it counts down.
    below = i16x8.add(below, hasVacuum ? v128.or(isAbove, inVacuum(there)) : isAbove);
  }
  if (hasVacuum) below = v128.bitselect(i16x8.splat(<i16>DONE), below, inVacuum(here));
  v128.store(aboveBits + 2 * point, bits);
  v128.store(states + 4 * point, i32x4.extend_low_i16x8_u(below));
  v128.store(states + 4 * point, i32x4.extend_high_i16x8_u(below), 16);
}

export function comparePlane(k: i32): void {
  for (let j = 0; j < ny; j++) {
    const row = nx * (j + ny * k);
    let margin = 0;
    let marks: u32 = 0;
    for (let n = 0; n < neighbours; n++) {
      const forwards = stepOf(n, 0);
      const step = 2 * forwards > nx ? forwards - nx : forwards;
      store<i32>(4 * n, rowOf(n, j, k), ROWS);
      const offset = load<i32>(4 * n, ROWS) + step - row;
      store<i32>(4 * n, 8 * offset, SHIFTS);
      if (offset != load<i32>(4 * n, OFFSETS)) marks = WRAPS;
      margin = max(margin, offset == 0 ? nx : abs(step));
    }
    const last = nx - margin - 8;
    for (let i = 0; i < nx; i++) {
      if (i != margin || last < margin) comparePoint(row, i);
      else {
        for (; i < last; i += 8) compareEight(row + i, marks);
        compareEight(row + last, marks);
        i = last + 7;
      }
    }
  }
}
