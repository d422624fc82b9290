// A near-grid path: it stays on the grid, and carries what rounding has cost it as a correction.

import {
  METRIC,
  STAY,
  TRACED,
  directions,
  labels,
  nx,
  ny,
  nz,
  reference,
  rims,
  wrap,
} from "./state";

/** Far longer than a path across any grid that fits in memory and is not a mere line. */
const PATH_CAPACITY = 1 << 14;
const PATH = memory.data(4 * PATH_CAPACITY, 16);

/** In noise a step can overshoot and run downhill, but paths there end before they are this long. */
const FEWEST_POINTS = 6;

/** A gradient below this is none. */
const FLAT: f64 = 1e-30;

/** The central difference, but 0 on a ridge, where it would make the path zigzag. */
function slope(address: usize, level: f64, index: i32, size: i32, stride: i32): f64 {
  const across = stride * (size - 1);
  const before = load<f64>(address + select(across, -stride, index == 0));
  const after = load<f64>(address + select(-across, stride, index == size - 1));
  return before < level && after < level ? 0 : (after - before) * 0.5;
}

function metricTimes(row: usize, a: f64, b: f64, c: f64): f64 {
  return load<f64>(row) * a + load<f64>(row, 8) * b + load<f64>(row, 16) * c;
}

/**
 * For a number between −1.5 and 1.5. Halves go away from zero, so that opposite directions are
 * treated alike.
 */
function round(x: f64): i32 {
  return <i32>(x >= 0.5) - <i32>(x <= -0.5);
}

function isOnPath(point: i32, end: usize): bool {
  while (end > PATH) if (load<i32>((end -= 4)) == point) return true;
  return false;
}

/** The label of the maximum at which the path from (i, j, k) ends. */
export function trace(i: i32, j: i32, k: i32): i32 {
  let point = i + nx * (j + ny * k);
  let highest = -Infinity;
  let errorA = 0.0;
  let errorB = 0.0;
  let errorC = 0.0;
  for (let end = PATH; end < PATH + 4 * PATH_CAPACITY;) {
    const direction = (<i32>load<u8>(directions + point)) & ~TRACED;
    if (direction == STAY) break;
    store<i32>(end, point);
    end += 4;
    const address = reference + 8 * point;
    const level = load<f64>(address);
    if (level > highest) {
      highest = level;
      // Above all of a basin's rim, the path could leave it only by running downhill.
      const label = load<i32>(labels + 4 * point);
      if (label >= 0 && level > load<f64>(rims + 8 * label) && end > PATH + 4 * FEWEST_POINTS)
        break;
    }
    const a = inline.always(slope(address, level, i, nx, 8));
    const b = inline.always(slope(address, level, j, ny, 8 * nx));
    const c = inline.always(slope(address, level, k, nz, 8 * nx * ny));
    let alongA = inline.always(metricTimes(METRIC, a, b, c));
    let alongB = inline.always(metricTimes(METRIC + 24, a, b, c));
    let alongC = inline.always(metricTimes(METRIC + 48, a, b, c));
    const largest = f64x2.extract_lane(
      f64x2.pmax(
        f64x2.pmax(f64x2.splat(abs(alongA)), f64x2.splat(abs(alongB))),
        f64x2.splat(abs(alongC)),
      ),
      0,
    );

    if (largest >= FLAT) {
      alongA /= largest;
      alongB /= largest;
      alongC /= largest;
      const stepA = inline.always(round(alongA));
      const stepB = inline.always(round(alongB));
      const stepC = inline.always(round(alongC));
      errorA += alongA - stepA;
      errorB += alongB - stepB;
      errorC += alongC - stepC;
      const extraA = inline.always(round(errorA));
      const extraB = inline.always(round(errorB));
      const extraC = inline.always(round(errorC));
      const nextI = inline.always(wrap(i + stepA + extraA, nx));
      const nextJ = inline.always(wrap(j + stepB + extraB, ny));
      const nextK = inline.always(wrap(k + stepC + extraC, nz));
      const next = nextI + nx * (nextJ + ny * nextK);
      // A point higher than all before it cannot be one of them, which spares most searches.
      if (load<f64>(reference + 8 * next) > highest || !isOnPath(next, end)) {
        errorA -= extraA;
        errorB -= extraB;
        errorC -= extraC;
        i = nextI;
        j = nextJ;
        k = nextK;
        point = next;
        continue;
      }
    }
    errorA = errorB = errorC = 0;
    i = wrap(i + (direction >> 4) - 1, nx);
    j = wrap(j + (direction & 15) / 3 - 1, ny);
    k = wrap(k + ((direction & 15) % 3) - 1, nz);
    point = i + nx * (j + ny * k);
  }
  return load<i32>(labels + 4 * point);
}
