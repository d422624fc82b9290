// The atomic base of one centre, A_{nlm} = Σ_j w(j) R_n(r_j) Y_lm(u_j).

import { RECORD, addTo, forces, listOf, positions, sumOfLanes, typeOf } from "../forces/state";
import { coreOf, enterCore } from "./core";
import { add, addProduct, mul, sub } from "./lanes";
// prettier-ignore
import {
  CORE_SLOPE, DISTANCE, FIELD, HARMONIC, NODE, RADIAL, SEEN, SEEN_SLOPE, SITE, WEIGHTS, X, Y, Z,
  blockOf, channelCount, channelWeights, cutoff, groupBytes, harmonics, maxL, nodes, radialCount,
  radialCountOf, radials, recurrence,
} from "./model";

/** The Chebyshev variable is 1 at this fraction of the cutoff, and −1 at the cutoff. */
const INNER = 0.3;

/**
 * Fills groups of neighbours from `first` on, and one lane of the nodes of A.
 * @returns The end of the groups.
 */
export function sumBase(centre: i32, first: usize, lane: usize): usize {
  const end = findNeighbours(centre, first);
  for (let group = first; group < end; group += groupBytes) {
    for (let pair = group; pair < group + FIELD; pair += 16) {
      fillRadials(pair);
      fillHarmonics(pair);
    }
  }
  const pitch = groupBytes;
  let node = nodes + NODE + 8 * lane;
  let harmonic = harmonics;
  for (let l = 0; l <= maxL; l++) {
    const count = radialCountOf(l);
    for (let m = -l; m <= l; m++, harmonic += HARMONIC, node += NODE * count) {
      // Four at a time. Sums beyond the count land on nodes that are written later.
      for (let q: usize = 0; q < count; q += 4) {
        let a = f64x2.splat(0), b = a, c = a, d = a; // prettier-ignore
        let radial = first + radials + RADIAL * q;
        for (let at = first + harmonic; at < end; at += pitch, radial += pitch) {
          const low = v128.load(at);
          const high = v128.load(at, 16);
          a = add(a, addProduct(mul(low, v128.load(radial)), high, v128.load(radial, 16)));
          b = add(b, addProduct(mul(low, v128.load(radial, 64)), high, v128.load(radial, 80)));
          c = add(c, addProduct(mul(low, v128.load(radial, 128)), high, v128.load(radial, 144)));
          d = add(d, addProduct(mul(low, v128.load(radial, 192)), high, v128.load(radial, 208)));
        }
        const to = node + NODE * q;
        store<f64>(to, sumOfLanes(a));
        store<f64>(to, sumOfLanes(b), NODE);
        store<f64>(to, sumOfLanes(c), 2 * NODE);
        store<f64>(to, sumOfLanes(d), 3 * NODE);
      }
    }
  }
  return end;
}

/** Also adds the core's energy to the centre's. */
function findNeighbours(centre: i32, first: usize): usize {
  const own = RECORD * centre;
  const type = typeOf(own);
  const origin = positions + own;
  let count: usize = 0;
  for (let at = listOf(centre), end = listOf(centre + 1); at < end; at += 4) {
    const site = RECORD * load<u32>(at);
    const x = load<f64>(positions + site) - load<f64>(origin);
    const y = load<f64>(positions + site, 8) - load<f64>(origin, 8);
    const z = load<f64>(positions + site, 16) - load<f64>(origin, 16);
    const squared = x * x + y * y + z * z;
    if (squared >= cutoff * cutoff) continue;
    const other = typeOf(site);
    if (blockOf(other) < 0) continue;
    const r = sqrt(squared);
    const lane = laneOf(first, count++);
    describe(lane, site, other, x, y, z, r);
    const core = coreOf(type, other);
    if (r < core.radius) addTo(forces + own + 24, enterCore(core, r, lane));
  }
  // At the cutoff, every radial function vanishes with its slope.
  while (count & 3) describe(laneOf(first, count++), own, type, 0, 0, cutoff, cutoff);
  return laneOf(first, count);
}

function laneOf(first: usize, index: usize): usize {
  return first + (index >> 2) * groupBytes + 8 * (index & 3);
}

function describe(lane: usize, site: usize, type: i32, x: f64, y: f64, z: f64, r: f64): void {
  const inverse = 1 / r;
  store<f64>(lane, x * inverse, X);
  store<f64>(lane, y * inverse, Y);
  store<f64>(lane, z * inverse, Z);
  store<f64>(lane, r, DISTANCE);
  store<f64>(lane, r, SEEN);
  store<f64>(lane, 1, SEEN_SLOPE);
  store<f64>(lane, 0, CORE_SLOPE);
  store<u32>(lane, site, SITE);
  const weights = channelWeights + 8 * type * channelCount;
  for (let k = 0; k < channelCount; k++)
    store<f64>(lane + FIELD * k, load<f64>(weights + 8 * k), WEIGHTS);
}

/** R_n = T_{n−1}(x) (1 − r²/r_c²)². The envelope passes through Chebyshev's recurrence unchanged. */
function fillRadials(pair: usize): void {
  const one = f64x2.splat(1);
  const ratio = f64x2.div(v128.load(pair, SEEN), f64x2.splat(cutoff));
  const ratioSlope = f64x2.div(v128.load(pair, SEEN_SLOPE), f64x2.splat(cutoff));
  const scale = f64x2.splat(-2 / (1 - INNER));
  const x = addProduct(one, scale, sub(ratio, f64x2.splat(INNER)));
  const xSlope = mul(scale, ratioSlope);
  const root = sub(one, mul(ratio, ratio));
  let value = mul(root, root);
  let slope = mul(mul(f64x2.splat(-4), root), mul(ratio, ratioSlope));
  // T₋₁ = T₁ starts the recurrence.
  let before = mul(x, value);
  let slopeBefore = addProduct(mul(x, slope), xSlope, value);
  const twiceX = add(x, x);
  const twiceSlope = add(xSlope, xSlope);
  const weightsEnd = pair + FIELD * channelCount;
  let to = pair + radials;
  for (let n = radialCount; n > 0; n--) {
    for (let at = pair; at < weightsEnd; at += FIELD, to += RADIAL) {
      v128.store(to, mul(v128.load(at, WEIGHTS), value));
      v128.store(to, mul(v128.load(at, WEIGHTS), slope), FIELD);
    }
    const next = sub(mul(twiceX, value), before);
    const nextSlope = addProduct(sub(mul(twiceSlope, value), slopeBefore), twiceX, slope);
    before = value;
    slopeBefore = slope;
    value = next;
    slope = nextSlope;
  }
}

/**
 * Y_l,±m = P_lm(z) times the real or imaginary part of (x + iy)ᵐ. With the table's pair (a, b),
 * P_mm = a and P_lm = a z P_{l−1,m} − b P_{l−2,m}.
 */
function fillHarmonics(pair: usize): void {
  const zero = f64x2.splat(0);
  const z = v128.load(pair, Z);
  let re = f64x2.splat(1), im = zero, reSlope = zero, imSlope = zero; // prettier-ignore
  let table = recurrence;
  for (let m = 0; m <= maxL; m++) {
    let polar = v128.load64_splat(table);
    let slope = zero, before = zero, slopeBefore = zero; // prettier-ignore
    let cosine = pair + harmonics + HARMONIC * (m * m + 2 * m);
    for (let l = m; ; cosine += HARMONIC * 2 * ++l) {
      // For m = 0 the two places are one, and the cosine, written last, is what stays.
      const sine = cosine - HARMONIC * 2 * m;
      const byRe = mul(polar, reSlope);
      const byIm = mul(polar, imSlope);
      v128.store(sine, mul(polar, im));
      v128.store(sine, byIm, FIELD);
      v128.store(sine, byRe, 2 * FIELD);
      v128.store(sine, mul(slope, im), 3 * FIELD);
      v128.store(cosine, mul(polar, re));
      v128.store(cosine, byRe, FIELD);
      v128.store(cosine, f64x2.neg(byIm), 2 * FIELD);
      v128.store(cosine, mul(slope, re), 3 * FIELD);
      table += 16;
      if (l == maxL) break;
      const a = v128.load64_splat(table);
      const b = v128.load64_splat(table, 8);
      const next = sub(mul(mul(a, z), polar), mul(b, before));
      const nextSlope = sub(mul(a, addProduct(polar, z, slope)), mul(b, slopeBefore));
      before = polar;
      slopeBefore = slope;
      polar = next;
      slope = nextSlope;
    }
    reSlope = mul(f64x2.splat(m + 1), re);
    imSlope = mul(f64x2.splat(m + 1), im);
    const nextRe = sub(mul(re, v128.load(pair, X)), mul(im, v128.load(pair, Y)));
    im = addProduct(mul(re, v128.load(pair, Y)), im, v128.load(pair, X));
    re = nextRe;
  }
}
