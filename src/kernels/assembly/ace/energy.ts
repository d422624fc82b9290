// Energies and forces of a fitted model. Two centres share each pass over its polynomial.

import { RECORD, addTo, forces, loadLanes, scratch, typeOf } from "../forces/state";
import { sumBase } from "./base";
import { add, addProduct, mul, sub } from "./lanes";
// prettier-ignore
import {
  ADJOINT, CORE_SLOPE, DISTANCE, FIELD, HARMONIC, NODE, RADIAL, SITE, X, Y, Z,
  blockOf, entryCount, groupBytes, harmonics, maxL, nodes, radialCountOf, radials,
} from "./model";

// See Polynomial in kernels/ace.ts.
let products: usize = 0;
let productCount: usize = 0;
let rows: usize = 0;
let rowCount: usize = 0;
let terms: usize = 0;
let termCount: usize = 0;
/** For each type, a coefficient for each term. */
let coefficients: usize = 0;
let constants: usize = 0;

export function setPolynomial(
  productsAt: usize,
  productTotal: usize,
  rowsAt: usize,
  rowTotal: usize,
  termsAt: usize,
  termTotal: usize,
  coefficientsAt: usize,
  constantsAt: usize,
): void {
  products = productsAt;
  productCount = productTotal;
  rows = rowsAt;
  rowCount = rowTotal;
  terms = termsAt;
  termCount = termTotal;
  coefficients = coefficientsAt;
  constants = constantsAt;
}

/** Adds the forces and energies of the centres from `first` up to `last`. */
export function addForces(first: i32, last: i32): void {
  let waiting = -1;
  for (let centre = first; centre < last; centre++) {
    const type = typeOf(RECORD * centre);
    addTo(forces + RECORD * centre + 24, load<f64>(constants + 8 * type));
    if (blockOf(type) < 0) continue;
    if (waiting >= 0) addTwo(waiting, centre);
    waiting = waiting < 0 ? centre : -1;
  }
  if (waiting >= 0) addTwo(waiting, waiting);
}

/** If the two are one, the second lane computes with what it held, and is ignored. */
function addTwo(a: i32, b: i32): void {
  const middle = sumBase(a, scratch, 0);
  const end = b == a ? middle : sumBase(b, middle, 1);
  const energies = evaluatePolynomial(coefficientsOf(a), coefficientsOf(b));
  addTo(forces + RECORD * a + 24, f64x2.extract_lane(energies, 0));
  if (b != a) addTo(forces + RECORD * b + 24, f64x2.extract_lane(energies, 1));
  for (let group = scratch; group < end; group += groupBytes) {
    if (group < middle) pullNeighbours(group, a, 0);
    else pullNeighbours(group, b, 1);
  }
}

function coefficientsOf(centre: i32): usize {
  return coefficients + 8 * termCount * typeOf(RECORD * centre);
}

/** Returns the energies, and leaves their derivatives by A in the nodes. */
function evaluatePolynomial(first: usize, second: usize): v128 {
  const base = nodes;
  const zero = f64x2.splat(0);
  const firstProduct = base + NODE * entryCount;
  const end = firstProduct + NODE * productCount;
  for (let node = base; node < firstProduct; node += NODE) v128.store(node, zero, ADJOINT);
  for (let node = firstProduct, at = products; node < end; node += NODE, at += 8) {
    v128.store(node, mul(v128.load(base + load<u32>(at)), v128.load(base + load<u32>(at, 4))));
    v128.store(node, zero, ADJOINT);
  }

  let energy = zero;
  let term = terms;
  for (let row = rows, rowsEnd = rows + 8 * rowCount; row < rowsEnd; row += 8) {
    const left = base + load<u32>(row);
    const value = v128.load(left);
    let sum = zero;
    for (const last = term + 4 * load<u32>(row, 4); term < last; term += 4) {
      const right = base + load<u32>(term);
      const coefficient = loadLanes(first, second);
      sum = addProduct(sum, coefficient, v128.load(right));
      addToAdjoint(right, coefficient, value);
      first += 8;
      second += 8;
    }
    energy = addProduct(energy, sum, value);
    v128.store(left, add(v128.load(left, ADJOINT), sum), ADJOINT);
  }

  for (let node = firstProduct, at = products; node < end; node += NODE, at += 8) {
    const adjoint = v128.load(node, ADJOINT);
    const p = base + load<u32>(at);
    const q = base + load<u32>(at, 4);
    addToAdjoint(p, adjoint, v128.load(q));
    addToAdjoint(q, adjoint, v128.load(p));
  }
  return energy;
}

function addToAdjoint(node: usize, a: v128, b: v128): void {
  v128.store(node, addProduct(v128.load(node, ADJOINT), a, b), ADJOINT);
}

/** The chain rule from ∂E/∂A to the four neighbours of a group, summing over n first. */
function pullNeighbours(group: usize, centre: i32, lane: usize): void {
  const zero = f64x2.splat(0);
  let x0 = zero, y0 = zero, z0 = zero, x1 = zero, y1 = zero, z1 = zero; // prettier-ignore
  let along0 = v128.load(group, CORE_SLOPE);
  let along1 = v128.load(group, CORE_SLOPE + 16);
  let adjoint = nodes + NODE + ADJOINT + 8 * lane;
  let harmonic = group + harmonics;
  const first = group + radials;
  for (let l = 0; l <= maxL; l++) {
    const end = first + RADIAL * radialCountOf(l);
    for (let m = -l; m <= l; m++, harmonic += HARMONIC) {
      let value0 = zero, value1 = zero, slope0 = zero, slope1 = zero; // prettier-ignore
      for (let at = first; at < end; at += RADIAL, adjoint += NODE) {
        const weight = v128.load64_splat(adjoint);
        value0 = addProduct(value0, weight, v128.load(at));
        value1 = addProduct(value1, weight, v128.load(at, 16));
        slope0 = addProduct(slope0, weight, v128.load(at, FIELD));
        slope1 = addProduct(slope1, weight, v128.load(at, FIELD + 16));
      }
      along0 = addProduct(along0, slope0, v128.load(harmonic));
      along1 = addProduct(along1, slope1, v128.load(harmonic, 16));
      x0 = addProduct(x0, value0, v128.load(harmonic, FIELD));
      x1 = addProduct(x1, value1, v128.load(harmonic, FIELD + 16));
      y0 = addProduct(y0, value0, v128.load(harmonic, 2 * FIELD));
      y1 = addProduct(y1, value1, v128.load(harmonic, 2 * FIELD + 16));
      z0 = addProduct(z0, value0, v128.load(harmonic, 3 * FIELD));
      z1 = addProduct(z1, value1, v128.load(harmonic, 3 * FIELD + 16));
    }
  }
  applyGradient(group, centre, along0, x0, y0, z0);
  applyGradient(group + 16, centre, along1, x1, y1, z1);
}

/** For two neighbours, ∂E/∂d = along·u + (g − u (u·g))/r. */
function applyGradient(pair: usize, centre: i32, along: v128, x: v128, y: v128, z: v128): void {
  const inverse = f64x2.div(f64x2.splat(1), v128.load(pair, DISTANCE));
  const ux = v128.load(pair, X);
  const uy = v128.load(pair, Y);
  const uz = v128.load(pair, Z);
  along = sub(along, mul(inverse, addProduct(addProduct(mul(ux, x), uy, y), uz, z)));
  applyComponent(pair, centre, 0, addProduct(mul(inverse, x), along, ux));
  applyComponent(pair, centre, 8, addProduct(mul(inverse, y), along, uy));
  applyComponent(pair, centre, 16, addProduct(mul(inverse, z), along, uz));
}

function applyComponent(pair: usize, centre: i32, axis: usize, gradient: v128): void {
  const first = f64x2.extract_lane(gradient, 0);
  const second = f64x2.extract_lane(gradient, 1);
  addTo(forces + load<u32>(pair, SITE) + axis, -first);
  addTo(forces + load<u32>(pair, SITE + 8) + axis, -second);
  addTo(forces + RECORD * centre + axis, first + second);
}
