// The first pass of the embedded-atom method.
//
// Parameters: for each ordered pair of types (centre, neighbour), a row for each interval of r. A row
// has a cubic's four coefficients, lowest first, each for the neighbour's ρ at the centre and for r·φ.

import { densities, keepNear, nearSites, slopes } from "./pairs";
import {
  RECORD,
  addLanesTo,
  firstLanes,
  loadLanes,
  parameters,
  scratch,
  secondLanes,
  typeCount,
  typeOf,
} from "./state";

const ROW: usize = 64;

export function tabulatedPairs(first: i32, last: i32, cutoff: f64, step: f64, rows: i32): void {
  if (typeCount == 1) sumTables<u8>(first, last, cutoff, step, rows);
  else sumTables<u32>(first, last, cutoff, step, rows);
}

function cubic(c0: v128, c1: v128, c2: v128, c3: v128, p: v128): v128 {
  return f64x2.add(f64x2.mul(f64x2.add(f64x2.mul(f64x2.add(f64x2.mul(c3, p), c2), p), c1), p), c0);
}

function cubicSlope(c1: v128, c2: v128, c3: v128, p: v128): v128 {
  const inner = f64x2.add(f64x2.mul(f64x2.mul(c3, p), f64x2.splat(3)), f64x2.add(c2, c2));
  return f64x2.add(f64x2.mul(inner, p), c1);
}

/** Is compiled twice: `Types` is a byte if there is one type, so that both densities are the same. */
function sumTables<Types>(first: i32, last: i32, cutoff: f64, step: f64, rows: i32): void {
  const limit = cutoff * cutoff;
  const perStep = f64x2.splat(1 / step);
  const lastRow = f64x2.splat(rows - 1);
  const one = f64x2.splat(1);
  const tables = parameters;
  const tableBytes = ROW * rows;
  const sums = densities;
  let slope = slopes;
  for (let atom = first, count = 0; atom < last; atom++) {
    const type = typeOf(RECORD * atom);
    let at = nearSites + 4 * count;
    count = keepNear(atom, limit, count);
    let sumDensity = f64x2.splat(0);
    let sumEnergy = f64x2.splat(0);
    for (let square = scratch, end = nearSites + 4 * count; at < end; at += 8, square += 16) {
      const a = <usize>load<u32>(at);
      const b = <usize>load<u32>(at, 4);
      const squared = loadLanes(square, square + 8);
      const inRange = f64x2.lt(squared, f64x2.splat(limit));
      const r = f64x2.sqrt(squared);
      const inverse = v128.and(f64x2.div(one, r), inRange);
      const x = f64x2.mul(r, perStep);
      const floor = f64x2.pmin(f64x2.floor(x), lastRow);
      const p = f64x2.pmin(f64x2.sub(x, floor), one);
      // Adding 2⁵² leaves a whole number in the low bits.
      const indices = f64x2.add(floor, f64x2.splat(4503599627370496.0));
      const intervalA = tables + ROW * i32x4.extract_lane(indices, 0);
      const intervalB = tables + ROW * i32x4.extract_lane(indices, 2);
      const typeA = sizeof<Types>() > 1 ? typeOf(a) : 0;
      const typeB = sizeof<Types>() > 1 ? typeOf(b) : 0;
      const rowA = intervalA + (sizeof<Types>() > 1 ? tableBytes * (type * typeCount + typeA) : 0);
      const rowB = intervalB + (sizeof<Types>() > 1 ? tableBytes * (type * typeCount + typeB) : 0);

      const pA = firstLanes(p, p);
      const a1 = v128.load(rowA, 16);
      const a2 = v128.load(rowA, 32);
      const a3 = v128.load(rowA, 48);
      const valuesA = cubic(v128.load(rowA), a1, a2, a3, pA);
      const slopesA = cubicSlope(a1, a2, a3, pA);
      const pB = secondLanes(p, p);
      const b1 = v128.load(rowB, 16);
      const b2 = v128.load(rowB, 32);
      const b3 = v128.load(rowB, 48);
      const valuesB = cubic(v128.load(rowB), b1, b2, b3, pB);
      const slopesB = cubicSlope(b1, b2, b3, pB);

      const scale = f64x2.mul(inverse, perStep);
      const energy = f64x2.mul(secondLanes(valuesA, valuesB), inverse);
      // φ′ = ((r·φ)′ − φ)/r
      const bent = f64x2.sub(f64x2.mul(secondLanes(slopesA, slopesB), perStep), energy);
      v128.store(slope, f64x2.mul(bent, f64x2.mul(inverse, inverse)));
      v128.store(slope, f64x2.mul(firstLanes(slopesA, slopesB), scale), 16);
      let density = v128.and(firstLanes(valuesA, valuesB), inRange);
      const shared = f64x2.mul(energy, f64x2.splat(0.5));
      sumDensity = f64x2.add(sumDensity, density);
      sumEnergy = f64x2.add(sumEnergy, shared);
      if (sizeof<Types>() > 1) {
        const backA = intervalA + tableBytes * (typeA * typeCount + type);
        const backB = intervalB + tableBytes * (typeB * typeCount + type);
        const c1 = loadLanes(backA + 16, backB + 16);
        const c2 = loadLanes(backA + 32, backB + 32);
        const c3 = loadLanes(backA + 48, backB + 48);
        density = cubic(loadLanes(backA, backB), c1, c2, c3, p);
        v128.store(slope, f64x2.mul(cubicSlope(c1, c2, c3, p), scale), 32);
      }
      slope += sizeof<Types>() > 1 ? 48 : 32;
      addLanesTo(sums + (a >> 1), firstLanes(density, shared));
      addLanesTo(sums + (b >> 1), secondLanes(density, shared));
    }
    addLanesTo(
      sums + 16 * atom,
      f64x2.add(firstLanes(sumDensity, sumEnergy), secondLanes(sumDensity, sumEnergy)),
    );
  }
}
