// The first pass for potentials of two terms c·exp(b (x − x₀)), where x is r or ln r: Morse, n-m
// Lennard-Jones, Gupta and Sutton-Chen. The second term is either part of φ or the density.

import { exponentiate, takeLogarithms } from "../shared/elementary";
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

// The doubles for each ordered pair of types.
const FIRST_FACTOR = 0;
const FIRST_RATE = 8;
const SECOND_FACTOR = 16;
const SECOND_RATE = 24;
const ORIGIN = 32;
const SQUARED_CUTOFF = 40;
const SHIFT = 48;
const TAPER_START = 56;
/** π over the taper's width. */
const TAPER_RATE = 64;
/** The part of φ that is the centre's energy. */
const SHARE = 72;
const ENTRY = 80;

/** Taylor's coefficients of sin θ/θ and cos θ, twice each and highest first, for |θ| ≤ π/2. */
const SERIES = memory.data(12 * 32, 16);
for (let n = 0, term: f64 = 1; n < 24; n++) {
  v128.store(SERIES + 32 * (11 - (n >> 1)) + 16 * (~n & 1), f64x2.splat(n & 2 ? -term : term));
  term /= n + 1;
}

export function analyticPairs(
  first: i32,
  last: i32,
  cutoff: f64,
  powers: bool,
  embeds: bool,
): void {
  const limit = cutoff * cutoff;
  for (let atom = first, count = 0; atom < last; atom++) {
    const before = count;
    count = keepNear(atom, limit, count);
    const row = parameters + ENTRY * typeCount * typeOf(RECORD * atom);
    const bytes = <usize>(8 * (count - before));
    computeExponentials(nearSites + 4 * before, bytes, row, powers);
    sumTerms(atom, before, bytes, row, powers, embeds);
  }
}

/** After the squared distances, the scratch space gets r, then x, then the two exponentials in turn. */
function computeExponentials(sites: usize, bytes: usize, row: usize, powers: bool): void {
  const distances = scratch + bytes;
  const xs = distances + bytes;
  const terms = xs + bytes;
  for (let at: usize = 0; at < bytes; at += 16) {
    const r = f64x2.sqrt(v128.load(scratch + at));
    v128.store(distances + at, r);
    v128.store(xs + at, r);
  }
  if (powers) takeLogarithms(xs, terms);
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = row + ENTRY * typeOf(load<u32>(sites + (at >> 1)));
    const b = row + ENTRY * typeOf(load<u32>(sites + (at >> 1), 4));
    const x = f64x2.sub(v128.load(xs + at), loadLanes(a + ORIGIN, b + ORIGIN));
    v128.store(terms + 2 * at, f64x2.mul(x, loadLanes(a + FIRST_RATE, b + FIRST_RATE)));
    v128.store(terms + 2 * at, f64x2.mul(x, loadLanes(a + SECOND_RATE, b + SECOND_RATE)), 16);
  }
  exponentiate(terms, terms + 2 * bytes);
}

function sumTerms(
  atom: i32,
  pair: i32,
  bytes: usize,
  row: usize,
  powers: bool,
  embeds: bool,
): void {
  const zero = f64x2.splat(0);
  const half = f64x2.splat(0.5);
  const sites = nearSites + 4 * pair;
  const out = slopes + 16 * pair;
  const terms = scratch + 3 * bytes;
  let sumDensity = zero;
  let sumEnergy = zero;
  for (let at: usize = 0; at < bytes; at += 16) {
    const siteA = <usize>load<u32>(sites + (at >> 1));
    const siteB = <usize>load<u32>(sites + (at >> 1), 4);
    const a = row + ENTRY * typeOf(siteA);
    const b = row + ENTRY * typeOf(siteB);
    const inRange = f64x2.lt(
      v128.load(scratch + at),
      loadLanes(a + SQUARED_CUTOFF, b + SQUARED_CUTOFF),
    );
    const r = v128.load(scratch + bytes + at);
    const inverse = f64x2.div(f64x2.splat(1), r);
    let energy = f64x2.mul(
      v128.load(terms + 2 * at),
      loadLanes(a + FIRST_FACTOR, b + FIRST_FACTOR),
    );
    let density = f64x2.mul(
      v128.load(terms + 2 * at, 16),
      loadLanes(a + SECOND_FACTOR, b + SECOND_FACTOR),
    );
    let energySlope = f64x2.mul(energy, loadLanes(a + FIRST_RATE, b + FIRST_RATE));
    let densitySlope = f64x2.mul(density, loadLanes(a + SECOND_RATE, b + SECOND_RATE));
    if (powers) {
      energySlope = f64x2.mul(energySlope, inverse);
      densitySlope = f64x2.mul(densitySlope, inverse);
    }
    if (!embeds) {
      energy = f64x2.sub(f64x2.add(energy, density), loadLanes(a + SHIFT, b + SHIFT));
      energySlope = f64x2.add(energySlope, densitySlope);
    }
    const depth = f64x2.sub(r, loadLanes(a + TAPER_START, b + TAPER_START));
    const tapers = v128.and(f64x2.gt(depth, zero), inRange);
    if (v128.any_true(tapers)) {
      // t = ½ (1 + cos φ) = cos² θ, with θ = φ/2, which keeps t from rounding to below 0.
      const rate = v128.and(loadLanes(a + TAPER_RATE, b + TAPER_RATE), tapers);
      const angle = f64x2.mul(f64x2.mul(depth, rate), half);
      const squared = f64x2.mul(angle, angle);
      let sine = zero;
      let cosine = zero;
      for (let term = SERIES; term < SERIES + 12 * 32; term += 32) {
        sine = f64x2.add(f64x2.mul(sine, squared), v128.load(term));
        cosine = f64x2.add(f64x2.mul(cosine, squared), v128.load(term, 16));
      }
      const taper = f64x2.mul(cosine, cosine);
      const fall = f64x2.mul(f64x2.mul(sine, angle), f64x2.mul(cosine, rate));
      energySlope = f64x2.sub(f64x2.mul(energySlope, taper), f64x2.mul(energy, fall));
      densitySlope = f64x2.sub(f64x2.mul(densitySlope, taper), f64x2.mul(density, fall));
      energy = f64x2.mul(energy, taper);
      density = f64x2.mul(density, taper);
    }
    energy = v128.and(energy, inRange);
    density = v128.and(density, inRange);
    v128.store(out + 2 * at, v128.and(f64x2.mul(energySlope, inverse), inRange));
    v128.store(out + 2 * at, v128.and(f64x2.mul(densitySlope, inverse), inRange), 16);
    const own = f64x2.mul(energy, loadLanes(a + SHARE, b + SHARE));
    const theirs = f64x2.sub(energy, own);
    sumDensity = f64x2.add(sumDensity, density);
    sumEnergy = f64x2.add(sumEnergy, own);
    addLanesTo(densities + (siteA >> 1), firstLanes(density, theirs));
    addLanesTo(densities + (siteB >> 1), secondLanes(density, theirs));
  }
  addLanesTo(
    densities + 16 * atom,
    f64x2.add(firstLanes(sumDensity, sumEnergy), secondLanes(sumDensity, sumEnergy)),
  );
}
