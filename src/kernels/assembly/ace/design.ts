// The rows of the design matrix: each basis function's value, forces and virial.

import {
  RECORD,
  addLanesTo,
  addTo,
  firstLanes,
  scratch,
  secondLanes,
  sumOfLanes,
  typeOf,
} from "../forces/state";
import { sumBase } from "./base";
import { add, addProduct, mul, sub } from "./lanes";
// prettier-ignore
import {
  DISTANCE, FIELD, HARMONIC, NODE, RADIAL, SITE, X, Y, Z,
  blockOf, entryCount, groupBytes, harmonics, maxL, nodes, radialCountOf, radials,
} from "./model";

/** A strip holds twelve derivatives for each entry of A, then for each function, then twelve zeros. */
const STRIP: usize = 96;
/** The addresses of those twelve rows. */
const TARGETS = memory.data(48, 16);

// See Derivatives in kernels/ace.ts.
let functionCount: usize = 0;
let counts: usize = 0;
let monomials: usize = 0;
let weights: usize = 0;
let slotEntries: usize = 0;
let slotCount: usize = 0;
/** For each type, a factor for each function. */
let factors: usize = 0;
/** For each slot, the function's derivative by the node. */
let slots: usize = 0;
/** One for a group of neighbours, then one for the centre's force and the virial. */
let strips: usize = 0;

export function setDerivatives(
  functionTotal: usize,
  countsAt: usize,
  monomialsAt: usize,
  weightsAt: usize,
  slotEntriesAt: usize,
  slotTotal: usize,
  factorsAt: usize,
  slotsAt: usize,
  stripsAt: usize,
): void {
  functionCount = functionTotal;
  counts = countsAt;
  monomials = monomialsAt;
  weights = weightsAt;
  slotEntries = slotEntriesAt;
  slotCount = slotTotal;
  factors = factorsAt;
  slots = slotsAt;
  strips = stripsAt;
}

/**
 * Writes each visible atom's functions to `values`, and adds to three rows of forces for each atom
 * and six of ∂/∂ε. A `pitch` of 0 bytes from row to row asks for the values alone.
 * @param atoms - For each site, its atom.
 */
export function addRows(
  centres: i32,
  atoms: usize,
  values: usize,
  forceRows: usize,
  virialRows: usize,
  pitch: usize,
): void {
  const own = strips + STRIP * (entryCount + functionCount + 1);
  for (let centre = 0; centre < centres; centre++) {
    const type = typeOf(RECORD * centre);
    if (blockOf(type) < 0) continue;
    const atom = load<u32>(atoms + 4 * centre);
    const end = sumBase(centre, scratch, 0);
    differentiate(factors + 8 * functionCount * type, values + 8 * functionCount * atom);
    if (pitch == 0) continue;

    const column = 8 * functionCount * blockOf(type);
    memory.fill(own, 0, STRIP * entryCount);
    for (let group = scratch; group < end; group += groupBytes) {
      fillStrip(group, strips, own);
      fillStrip(group + 16, strips + 16, own);
      for (let k: usize = 0; k < 12; k++) {
        const other = load<u32>(atoms + load<u32>(group + 8 * (k & 3), SITE) / (RECORD / 4));
        store<u32>(TARGETS + 4 * k, forceRows + (3 * other + (k >> 2)) * pitch + column);
      }
      completeStrip(strips);
      addToRows(strips);
    }
    // The last three places of the centre's strip hold zeros.
    for (let k: usize = 0; k < 12; k++) {
      const row = k < 6 ? virialRows + k * pitch : forceRows + (3 * atom + (k % 3)) * pitch;
      store<u32>(TARGETS + 4 * k, row + column);
    }
    completeStrip(own);
    addToRows(own);
  }
}

function differentiate(factorsAt: usize, values: usize): void {
  const base = nodes;
  const out = slots;
  memory.fill(out, 0, 8 * (slotCount + 4));
  let monomial = monomials;
  let weight = weights;
  for (let b: usize = 0; b < 8 * functionCount; b += 8) {
    const factor = load<f64>(factorsAt + b);
    let value: f64 = 0;
    for (const end = weight + 8 * load<u32>(counts + b); weight < end; weight += 8) {
      const p = load<f64>(base + load<u32>(monomial));
      const q = load<f64>(base + load<u32>(monomial, 4));
      const r = load<f64>(base + load<u32>(monomial, 8));
      const s = load<f64>(base + load<u32>(monomial, 12));
      const t = factor * load<f64>(weight);
      const front = t * p * q;
      const back = t * r * s;
      value += front * r * s;
      addTo(out + load<u32>(monomial, 16), q * back);
      addTo(out + load<u32>(monomial, 20), p * back);
      addTo(out + load<u32>(monomial, 24), s * front);
      addTo(out + load<u32>(monomial, 28), r * front);
      monomial += 32;
    }
    store<f64>(values + b, value);
    store<f64>(base + NODE * (entryCount + b / 8), value);
  }
}

/** Writes −∂A/∂d of two neighbours, and adds ∂A/∂ε and the force on the centre to `own`. */
function fillStrip(pair: usize, strip: usize, own: usize): void {
  const ux = v128.load(pair, X);
  const uy = v128.load(pair, Y);
  const uz = v128.load(pair, Z);
  const r = v128.load(pair, DISTANCE);
  const inverse = f64x2.div(f64x2.splat(1), r);
  const dx = mul(r, ux), dy = mul(r, uy), dz = mul(r, uz); // prettier-ignore
  let harmonic = pair + harmonics;
  for (let l = 0; l <= maxL; l++) {
    const end = pair + radials + RADIAL * radialCountOf(l);
    for (let m = -l; m <= l; m++, harmonic += HARMONIC) {
      const gx = mul(inverse, v128.load(harmonic, FIELD));
      const gy = mul(inverse, v128.load(harmonic, 2 * FIELD));
      const gz = mul(inverse, v128.load(harmonic, 3 * FIELD));
      const outward = addProduct(addProduct(mul(ux, gx), uy, gy), uz, gz);
      for (let at = pair + radials; at < end; at += RADIAL) {
        const value = v128.load(at);
        const along = sub(mul(v128.load(at, FIELD), v128.load(harmonic)), mul(value, outward));
        const x = addProduct(mul(value, gx), along, ux);
        const y = addProduct(mul(value, gy), along, uy);
        const z = addProduct(mul(value, gz), along, uz);
        strip += STRIP;
        own += STRIP;
        v128.store(strip, f64x2.neg(x));
        v128.store(strip, f64x2.neg(y), FIELD);
        v128.store(strip, f64x2.neg(z), 2 * FIELD);
        addSums(own, mul(x, dx), mul(y, dy));
        addSums(own + 16, mul(z, dz), mul(y, dz));
        addSums(own + 32, mul(x, dz), mul(x, dy));
        addSums(own + 48, x, y);
        addTo(own + 64, sumOfLanes(z));
      }
    }
  }
}

/** Adds the sums of the lanes of two vectors to two doubles. */
function addSums(at: usize, a: v128, b: v128): void {
  addLanesTo(at, add(firstLanes(a, b), secondLanes(a, b)));
}

/** The chain rule: each function's derivatives, from those of its slots' nodes. */
function completeStrip(strip: usize): void {
  let out = strip + STRIP * entryCount;
  let slot = slots;
  let entry = slotEntries;
  for (let b: usize = 0; b < 8 * functionCount; b += 8, out += STRIP) {
    let s0 = f64x2.splat(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0; // prettier-ignore
    for (const end = slot + 8 * load<u32>(counts + b, 4); slot < end; slot += 8, entry += 4) {
      const weight = v128.load64_splat(slot);
      const at = strip + load<u32>(entry);
      s0 = addProduct(s0, weight, v128.load(at));
      s1 = addProduct(s1, weight, v128.load(at, 16));
      s2 = addProduct(s2, weight, v128.load(at, 32));
      s3 = addProduct(s3, weight, v128.load(at, 48));
      s4 = addProduct(s4, weight, v128.load(at, 64));
      s5 = addProduct(s5, weight, v128.load(at, 80));
    }
    v128.store(out, s0);
    v128.store(out, s1, 16);
    v128.store(out, s2, 32);
    v128.store(out, s3, 48);
    v128.store(out, s4, 64);
    v128.store(out, s5, 80);
  }
}

/** Two functions at a time. After an odd count, the strip's zeros go to the next column. */
function addToRows(strip: usize): void {
  let from = strip + STRIP * entryCount;
  for (let column: usize = 0; column < 8 * functionCount; column += 16, from += 2 * STRIP) {
    addSquare(TARGETS, column, from);
    addSquare(TARGETS + 8, column, from + 16);
    addSquare(TARGETS + 16, column, from + 32);
    addSquare(TARGETS + 24, column, from + 48);
    addSquare(TARGETS + 32, column, from + 64);
    addSquare(TARGETS + 40, column, from + 80);
  }
}

function addSquare(targets: usize, column: usize, from: usize): void {
  const first = v128.load(from);
  const second = v128.load(from, STRIP);
  addLanesTo(load<u32>(targets) + column, firstLanes(first, second));
  addLanesTo(load<u32>(targets, 4) + column, secondLanes(first, second));
}
