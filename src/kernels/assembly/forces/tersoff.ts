// J. Tersoff, Phys. Rev. B 37, 6991 (1988) and 39, 5566 (1989).

import { exponentiate, takeLogarithms } from "../shared/elementary";
import { BOND, Bond, applyBonds, bondCount, bondsEnd, findBonds } from "./bonds";
import { parameters, scratch, typeCount } from "./state";

/** The parameters for each ordered triple of types: centre, bonded, third. */
@unmanaged
class Entry {
  m: f64;
  gamma: f64;
  lambda3: f64;
  c: f64;
  d: f64;
  h: f64;
  n: f64;
  beta: f64;
  lambda2: f64;
  B: f64;
  R: f64;
  D: f64;
  lambda1: f64;
  A: f64;
}

/** The exponential in ζ stops growing at 10³⁰, where the bond order has long vanished. */
const MAX_EXPONENT: f64 = 69.0776;

function entryOf(i: i32, j: i32, k: i32): Entry {
  return changetype<Entry>(parameters + offsetof<Entry>() * ((i * typeCount + j) * typeCount + k));
}

/** What a third atom's term of ζ leaves for the forces. */
@unmanaged
class Angle {
  cosine: f64;
  /** The term's derivatives by the cosine, by the bond's length and by the third atom's distance. */
  byCosine: f64;
  byBond: f64;
  byOther: f64;
}

// After the bonds: two exponentials for each, three more doubles for each, then one double and an
// Angle for each bond with each other bond of its centre.
let logarithms: usize = 0;
let smalls: usize = 0;
let orders: usize = 0;
let growths: usize = 0;
let angles: usize = 0;

export function tersoff(first: i32, last: i32, cutoff: f64): void {
  let grows = false;
  for (let n = 0; n < typeCount ** 3; n++) grows = grows || entryOf(0, 0, n).lambda3 != 0;
  while (first < last) {
    first = findBonds(first, last, cutoff * cutoff);
    const column = <usize>(8 * ((bondCount + 1) & ~1));
    logarithms = bondsEnd + 2 * column;
    smalls = logarithms + column;
    orders = smalls + column;
    angles = growths = orders + column;
    if (grows) computeGrowths();
    sumCoordinations(grows);
    computeOrders(column);
    addBonds();
    applyBonds();
  }
}

function pairOf(bond: Bond): Entry {
  return entryOf(bond.centreType, bond.type, bond.type);
}

/** fC, for R − D < r < R + D. */
function taper(entry: Entry, r: f64): f64 {
  return 0.5 - 0.5 * Math.sin((0.5 * Math.PI * (r - entry.R)) / entry.D);
}

function taperSlope(entry: Entry, r: f64): f64 {
  return ((-0.25 * Math.PI) / entry.D) * Math.cos((0.5 * Math.PI * (r - entry.R)) / entry.D);
}

/** exp((λ₃ (r − r′))ᵐ) */
function computeGrowths(): void {
  let out = growths;
  for (let at = scratch; at < bondsEnd; at += BOND) {
    const bond = Bond.at(at);
    const row = changetype<usize>(entryOf(bond.centreType, bond.type, 0));
    for (let third = <usize>bond.first; third < bond.end; third += BOND) {
      if (third == at) continue;
      const entry = changetype<Entry>(row + offsetof<Entry>() * Bond.at(third).type);
      const x = entry.lambda3 * (bond.length - Bond.at(third).length);
      const exponent = entry.m == 3 ? x * x * x : x;
      store<f64>(out, exponent < MAX_EXPONENT ? exponent : MAX_EXPONENT);
      out += 8;
    }
  }
  store<f64>(out, 0);
  exponentiate(growths, out);
  angles = out + 8;
}

/** Each bond keeps its ζ. */
function sumCoordinations(grows: bool): void {
  let growth = growths;
  let out = angles;
  for (let at = scratch; at < bondsEnd; at += BOND) {
    const bond = Bond.at(at);
    const row = changetype<usize>(entryOf(bond.centreType, bond.type, 0));
    let zeta: f64 = 0;
    for (let third = <usize>bond.first; third < bond.end; third += BOND) {
      if (third == at) continue;
      const other = Bond.at(third);
      const entry = changetype<Entry>(row + offsetof<Entry>() * other.type);
      let radial: f64 = 1;
      let rate: f64 = 0;
      if (grows) {
        const x = entry.lambda3 * (bond.length - other.length);
        radial = load<f64>(growth);
        growth += 8;
        if ((entry.m == 3 ? x * x * x : x) < MAX_EXPONENT)
          rate = entry.lambda3 * (entry.m == 3 ? 3 * x * x : 1);
      }
      let radialSlope: f64 = 0;
      if (other.length >= entry.R + entry.D) radial = 0;
      else if (other.length > entry.R - entry.D) {
        radialSlope = radial * taperSlope(entry, other.length);
        radial *= taper(entry, other.length);
      }
      const cosine = bond.cosineTo(other);
      const offset = cosine - entry.h;
      const d2 = entry.d * entry.d;
      // Not as c²/d² − c²/(d² + …), which cancels to a few digits for silicon.
      const inverse = 1 / (d2 * (d2 + offset * offset));
      const lever = entry.gamma * entry.c * entry.c * offset * inverse;
      const angular = entry.gamma + lever * offset;
      const term = radial * angular;
      zeta += term;
      const angle = changetype<Angle>(out);
      angle.cosine = cosine;
      angle.byCosine = 2 * radial * lever * (d2 * d2 * inverse);
      angle.byBond = term * rate;
      angle.byOther = radialSlope * angular - term * rate;
      out += offsetof<Angle>();
    }
    bond.kept = zeta;
  }
}

/**
 * b = exp(−ln(1 + u)/2n) with u = (βζ)ⁿ. So that nothing overflows, `logarithms` gets ln u, and
 * `smalls` the lesser of u and 1/u. The bonds' two exponentials are worked out too.
 */
function computeOrders(column: usize): void {
  const count = bondCount;
  for (let j = 0; j < count; j++) {
    const bond = Bond.at(scratch + BOND * j);
    const pair = pairOf(bond);
    store<f64>(bondsEnd + 16 * j, -pair.lambda1 * bond.length);
    store<f64>(bondsEnd + 16 * j, -pair.lambda2 * bond.length, 8);
    store<f64>(logarithms + 8 * j, pair.beta * bond.kept);
  }
  exponentiate(bondsEnd, bondsEnd + 16 * count);
  takeLogarithms(logarithms, logarithms + column);
  for (let j = 0; j < count; j++) {
    const logU = pairOf(Bond.at(scratch + BOND * j)).n * load<f64>(logarithms + 8 * j);
    store<f64>(logarithms + 8 * j, logU);
    store<f64>(smalls + 8 * j, -abs(logU));
  }
  exponentiate(smalls, smalls + column);
  for (let j = 0; j < count; j++) store<f64>(orders + 8 * j, 1 + load<f64>(smalls + 8 * j));
  takeLogarithms(orders, orders + column);
  for (let j = 0; j < count; j++) {
    const logU = load<f64>(logarithms + 8 * j);
    const logSum = 0.5 * (logU + abs(logU)) + load<f64>(orders + 8 * j);
    store<f64>(orders + 8 * j, (-0.5 * logSum) / pairOf(Bond.at(scratch + BOND * j)).n);
  }
  exponentiate(orders, orders + column);
}

function addBonds(): void {
  let angle = angles;
  for (let j = 0; j < bondCount; j++) {
    const at = scratch + BOND * j;
    const bond = Bond.at(at);
    const pair = pairOf(bond);
    const r = bond.length;
    let order: f64 = 1;
    let orderSlope: f64 = 0;
    if (pair.beta * bond.kept > 0) {
      const small = load<f64>(smalls + 8 * j);
      const share = load<f64>(logarithms + 8 * j) > 0 ? 1 : small;
      order = load<f64>(orders + 8 * j);
      orderSlope = (-0.5 * order * share) / ((1 + small) * bond.kept);
    }
    let weight: f64 = 1;
    let weightSlope: f64 = 0;
    if (r >= pair.R + pair.D) weight = 0;
    else if (r > pair.R - pair.D) {
      weight = taper(pair, r);
      weightSlope = taperSlope(pair, r);
    }
    const repulsion = 0.5 * pair.A * load<f64>(bondsEnd + 16 * j);
    const attraction = 0.5 * pair.B * load<f64>(bondsEnd + 16 * j, 8);
    const bare = repulsion - order * attraction;
    const byZeta = -weight * attraction * orderSlope;
    bond.energy = weight * bare;
    bond.along +=
      weightSlope * bare + weight * (pair.lambda2 * order * attraction - pair.lambda1 * repulsion);
    for (let third = <usize>bond.first; third < bond.end; third += BOND) {
      if (third == at) continue;
      const term = changetype<Angle>(angle);
      const byCosine = byZeta * term.byCosine;
      bond.bend(Bond.at(third), term.cosine, byCosine, byZeta * term.byBond);
      Bond.at(third).bend(bond, term.cosine, byCosine, byZeta * term.byOther);
      angle += offsetof<Angle>();
    }
  }
}
