// The on-grid method: each point leads to the neighbour towards which the reference rises fastest.

import {
  INVERSE_LENGTHS,
  ROWS,
  STAY,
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
  wrap,
} from "./state";

/** Until it is known, a point's label is this less the point that it leads to. */
const LEADS_TO = -2;

export let maximumCount = 0;

/** The directions of four points. */
const CHOSEN = memory.data(32, 16);

/** For four points of the middle row from `i` on. The first direction wins a tie. */
function chooseDirections(i: i32): void {
  const rows = padded + 8 * i;
  const stride = pitch;
  const front = v128.load(rows + 4 * stride, 8);
  const back = v128.load(rows + 4 * stride, 24);
  let frontSlope = f64x2.splat(0);
  let backSlope = frontSlope;
  let frontBest = i64x2.splat(STAY);
  let backBest = frontBest;
  let lengths = INVERSE_LENGTHS;
  for (let along = 0; along < 3; along++) {
    let direction = i64x2.splat(16 * along);
    for (let at = rows + 8 * along, n = 0; n < 9; n++, at += stride, lengths += 8) {
      const perLength = v128.load64_splat(lengths);
      const first = f64x2.mul(f64x2.sub(v128.load(at), front), perLength);
      const second = f64x2.mul(f64x2.sub(v128.load(at, 16), back), perLength);
      frontBest = v128.bitselect(direction, frontBest, f64x2.gt(first, frontSlope));
      backBest = v128.bitselect(direction, backBest, f64x2.gt(second, backSlope));
      frontSlope = f64x2.pmax(frontSlope, first);
      backSlope = f64x2.pmax(backSlope, second);
      direction = i64x2.add(direction, i64x2.splat(1));
    }
  }
  v128.store(CHOSEN, frontBest);
  v128.store(CHOSEN, backBest, 16);
}

/** Finds each point's direction, and numbers and lists the maxima. */
export function steepestPlane(k: i32, vacuum: f64): void {
  for (let j = 0; j < ny; j++) {
    findRows(j, k);
    padRows<f64>(reference);
    for (let i = 0, point = nx * (j + ny * k); i < nx; i++, point++) {
      if ((i & 3) == 0) chooseDirections(i);
      const direction = load<i32>(8 * (i & 3), CHOSEN);
      let label = LEADS_TO - load<i32>(4 * (direction & 15), ROWS);
      label -= wrap(i + (direction >> 4) - 1, nx);
      if (load<f64>(reference + 8 * point) <= vacuum) label = VACUUM;
      else if (direction == STAY) {
        label = maximumCount++;
        store<i32>(pending + 4 * label, point);
      }
      store<i32>(labels + 4 * point, label);
      store<u8>(directions + point, label >= VACUUM ? direction | TRACED : direction);
    }
  }
}

/** Gives each point, and all on its way, the label of the maximum that it leads to. */
export function followPlane(k: i32): void {
  const base = labels;
  for (let start = nx * ny * k, end = start + nx * ny; start < end; start++) {
    let label = load<i32>(base + 4 * start);
    while (label < VACUUM) label = load<i32>(base + 4 * (LEADS_TO - label));
    for (let point = start; ;) {
      const old = load<i32>(base + 4 * point);
      if (old >= VACUUM) break;
      store<i32>(base + 4 * point, label);
      point = LEADS_TO - old;
    }
  }
}
