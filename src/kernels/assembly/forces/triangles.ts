// Angular symmetry functions: 4 ((1 + λ cos θ)/2)^ζ e^(−η (a² + b² + c²)) f(a) f(b) f(c), summed over
// the triangles of a centre and two neighbours. Two triangles share each vector. Their few distinct
// exponentials and powers are kept from the way forward for the way back.

import { exponentiate } from "../shared/elementary";
import { Arm, armBytes, armsOf } from "./arms";
import {
  angularCount,
  angularInputs,
  angulars,
  cutoff,
  decayCount,
  etas,
  exponents,
  powerCount,
  wholeAt,
} from "./basis";
import { writeFades } from "./fade";
import { loadLanes, sumOfLanes, typeCount } from "./state";

const TRIANGLE: usize = 24;

@unmanaged
class Triangle {
  cosine: f64;
  /** c², of the side between the neighbours. */
  farSquare: f64;
  first: Arm;
  second: Arm;
}

const SLOT: usize = 48;

/** One angular function. */
@unmanaged
class Slot {
  /** The sum so far, or on the way back ∂E/∂sum. */
  value: v128;
  eta: v128;
  /** Offsets into the factors of two triangles. */
  decay: u32;
  power: u32;
}

/** The factors of two triangles are f(c) and its slope, the decays, and each power and its slope. */
const DECAYS: usize = 32;

/** For each two kinds of neighbour: where their triangles begin and end, and their factors. */
const BLOCKS = memory.data(9 * 12, 4);

let slots: usize = 0;
let factorBytes: usize = 0;

/** Finds the triangles of the arms, and writes the angular inputs. */
export function describeTriangles(): void {
  const powers = DECAYS + 16 * decayCount;
  factorBytes = powers + 32 * powerCount;
  slots = armsOf(typeCount);
  for (let n = 0; n < angularCount; n++) {
    const slot = changetype<Slot>(slots + SLOT * n);
    const decay = wholeAt(angulars + 16 * n);
    slot.eta = v128.load64_splat(etas + 8 * decay);
    slot.decay = DECAYS + 16 * decay;
    slot.power = powers + 32 * wholeAt(angulars + 16 * n + 8);
  }
  let free = slots + SLOT * angularCount;
  for (let first = 0; first < typeCount; first++) {
    for (let second = 0; second <= first; second++) {
      const end = findTriangles(first, second, free);
      const factors = (end + TRIANGLE + 15) & ~15;
      const block = BLOCKS + 12 * (3 * first + second);
      store<u32>(block, free);
      store<u32>(block, end, 4);
      store<u32>(block, factors, 8);
      free = sumTriangles(free, end, factors, angularInputs(first, second));
    }
  }
}

/** Returns their end. One more, which counts for nothing, follows to fill the last lane. */
function findTriangles(firstKind: i32, secondKind: i32, out: usize): usize {
  const limit = cutoff * cutoff;
  for (let j = armsOf(firstKind); j < armsOf(firstKind + 1); j += armBytes) {
    const a = Arm.at(j).bond;
    for (let k = armsOf(secondKind), end = min(j, armsOf(secondKind + 1)); k < end; k += armBytes) {
      const b = Arm.at(k).bond;
      const cosine = a.cosineTo(b);
      const square = a.length * a.length + b.length * (b.length - 2 * a.length * cosine);
      const triangle = changetype<Triangle>(out);
      triangle.cosine = cosine;
      triangle.farSquare = square;
      triangle.first = Arm.at(j);
      triangle.second = Arm.at(k);
      out += TRIANGLE * <usize>(square < limit);
    }
  }
  const filler = changetype<Triangle>(out);
  filler.cosine = 0;
  filler.farSquare = limit;
  filler.first = filler.second = Arm.at(armsOf(0));
  return out;
}

function sumOfSquares(triangle: Triangle): f64 {
  const a = triangle.first.bond.length;
  const b = triangle.second.bond.length;
  return a * a + b * b + triangle.farSquare;
}

function lanes(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** The decays take the factor 4 and the three fades with them. */
function writeFactors(at: usize, out: usize): void {
  const one = changetype<Triangle>(at);
  const two = changetype<Triangle>(at + TRIANGLE);
  writeFades(f64x2.div(lanes(one.farSquare, two.farSquare), f64x2.splat(cutoff * cutoff)), out);
  const squares = lanes(-sumOfSquares(one), -sumOfSquares(two));
  const decays = out + DECAYS;
  const powers = decays + 16 * decayCount;
  for (let n = 0; n < decayCount; n++)
    v128.store(decays + 16 * n, f64x2.mul(squares, v128.load64_splat(etas + 8 * n)));
  exponentiate(decays, powers);
  const near = lanes(4 * one.first.fade * one.second.fade, 4 * two.first.fade * two.second.fade);
  const fade = f64x2.mul(near, v128.load(out));
  for (let to = decays; to < powers; to += 16) v128.store(to, f64x2.mul(v128.load(to), fade));

  const cosine = loadLanes(at, at + TRIANGLE);
  const half = f64x2.splat(0.5);
  const unit = f64x2.splat(1);
  for (let n = 0; n < powerCount; n++) {
    const zeta = exponents + 16 * n;
    const step = f64x2.mul(half, v128.load64_splat(zeta + 8));
    const base = f64x2.add(half, f64x2.mul(step, cosine));
    let lower = unit;
    for (let bits = wholeAt(zeta) - 1, square = base; bits != 0; bits >>= 1) {
      if (bits & 1) lower = f64x2.mul(lower, square);
      square = f64x2.mul(square, square);
    }
    v128.store(powers + 32 * n, f64x2.mul(lower, base));
    v128.store(powers + 32 * n, f64x2.mul(lower, f64x2.mul(step, v128.load64_splat(zeta))), 16);
  }
}

/** Returns the end of the factors. */
function sumTriangles(start: usize, end: usize, factors: usize, sums: usize): usize {
  const first = slots;
  const last = slots + SLOT * angularCount;
  for (let to = first; to < last; to += SLOT) changetype<Slot>(to).value = f64x2.splat(0);
  for (let at = start; at < end; at += 2 * TRIANGLE, factors += factorBytes) {
    writeFactors(at, factors);
    for (let to = first; to < last; to += SLOT) {
      const slot = changetype<Slot>(to);
      const term = f64x2.mul(v128.load(factors + slot.decay), v128.load(factors + slot.power));
      slot.value = f64x2.add(slot.value, term);
    }
  }
  for (let to = first; to < last; to += SLOT, sums += 8)
    store<f64>(sums, sumOfLanes(changetype<Slot>(to).value));
  return factors;
}

/** Adds the angular functions' part of the gradient to the bonds. */
export function pullTriangles(): void {
  for (let first = 0; first < typeCount; first++) {
    for (let second = 0; second <= first; second++) {
      const gradient = angularInputs(first, second);
      for (let n = 0; n < angularCount; n++)
        changetype<Slot>(slots + SLOT * n).value = v128.load64_splat(gradient + 8 * n);
      const block = BLOCKS + 12 * (3 * first + second);
      pullBlock(load<u32>(block), load<u32>(block, 4), load<u32>(block, 8));
    }
  }
}

function pullBlock(start: usize, end: usize, factors: usize): void {
  const first = slots;
  const last = slots + SLOT * angularCount;
  for (let at = start; at < end; at += 2 * TRIANGLE, factors += factorBytes) {
    let sum = f64x2.splat(0);
    let byEta = sum;
    let byCosine = sum;
    for (let from = first; from < last; from += SLOT) {
      const slot = changetype<Slot>(from);
      const weight = f64x2.mul(slot.value, v128.load(factors + slot.decay));
      const term = f64x2.mul(weight, v128.load(factors + slot.power));
      sum = f64x2.add(sum, term);
      byEta = f64x2.add(byEta, f64x2.mul(term, slot.eta));
      byCosine = f64x2.add(byCosine, f64x2.mul(weight, v128.load(factors + slot.power, 16)));
    }
    pullTriangle(
      changetype<Triangle>(at),
      f64x2.extract_lane(sum, 0),
      f64x2.extract_lane(byEta, 0),
      f64x2.extract_lane(byCosine, 0),
      load<f64>(factors, 16),
    );
    if (at + TRIANGLE == end) return;
    pullTriangle(
      changetype<Triangle>(at + TRIANGLE),
      f64x2.extract_lane(sum, 1),
      f64x2.extract_lane(byEta, 1),
      f64x2.extract_lane(byCosine, 1),
      load<f64>(factors, 24),
    );
  }
}

/** The chain rule through c² = a² + b² − 2ab cos θ. */
function pullTriangle(
  triangle: Triangle,
  sum: f64,
  byEta: f64,
  byCosine: f64,
  logSlope: f64,
): void {
  const a = triangle.first.bond;
  const b = triangle.second.bond;
  const cosine = triangle.cosine;
  const scaled = sum / (cutoff * cutoff);
  // Derivatives by the squares of the sides.
  const byA = scaled * triangle.first.logSlope - byEta;
  const byB = scaled * triangle.second.logSlope - byEta;
  const byC = scaled * logSlope - byEta;
  const bend = byCosine - 2 * a.length * b.length * byC;
  a.bend(b, cosine, bend, 2 * (a.length * (byA + byC) - b.length * cosine * byC));
  b.bend(a, cosine, bend, 2 * (b.length * (byB + byC) - a.length * cosine * byC));
}
