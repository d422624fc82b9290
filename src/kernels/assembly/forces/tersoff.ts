// J. Tersoff, Phys. Rev. B 37, 6991 (1988) and 39, 5566 (1989).

import { addBending, applyBonds, bondAt, cosineBetween, findBonds } from "./bonds";
import { RECORD, parameters, typeCount, typeOf } from "./state";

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

/** fC, for r < R + D. */
function taper(entry: Entry, r: f64): f64 {
  if (r <= entry.R - entry.D) return 1;
  return 0.5 - 0.5 * Math.sin((0.5 * Math.PI * (r - entry.R)) / entry.D);
}

function taperSlope(entry: Entry, r: f64): f64 {
  if (r <= entry.R - entry.D) return 0;
  return ((-0.25 * Math.PI) / entry.D) * Math.cos((0.5 * Math.PI * (r - entry.R)) / entry.D);
}

/** ζ of bond j. Each other bond is left with the derivatives of its term. */
function coordination(type: i32, j: i32, count: i32): f64 {
  const bond = bondAt(j);
  let zeta: f64 = 0;
  for (let k = 0; k < count; k++) {
    const other = bondAt(k);
    const entry = entryOf(type, bond.type, other.type);
    if (k == j || other.length >= entry.R + entry.D) {
      other.slope = other.byCosine = other.byOther = other.cosine = 0;
      continue;
    }
    let growth: f64 = 1;
    let rate: f64 = 0;
    if (entry.lambda3 != 0) {
      const x = entry.lambda3 * (bond.length - other.length);
      const exponent = entry.m == 3 ? x * x * x : x;
      growth = Math.exp(exponent < MAX_EXPONENT ? exponent : MAX_EXPONENT);
      if (exponent < MAX_EXPONENT) rate = entry.lambda3 * (entry.m == 3 ? 3 * x * x : 1);
    }
    const cosine = cosineBetween(bond, other);
    const offset = cosine - entry.h;
    const d2 = entry.d * entry.d;
    const perDenominator = 1 / (d2 + offset * offset);
    const peak = entry.gamma * entry.c * entry.c * perDenominator;
    // Not as c²/d² − c²/(d² + …), which cancels to seven digits for silicon.
    const angular = entry.gamma + (peak * offset * offset) / d2;
    const radial = taper(entry, other.length) * growth;
    const term = radial * angular;
    zeta += term;
    other.cosine = cosine;
    other.byCosine = 2 * radial * peak * offset * perDenominator;
    other.byOther = term * rate;
    other.slope = taperSlope(entry, other.length) * growth * angular - term * rate;
  }
  return zeta;
}

export function tersoff(first: i32, last: i32, cutoff: f64): void {
  for (let atom = first; atom < last; atom++) {
    const type = typeOf(RECORD * atom);
    const count = findBonds(atom, cutoff * cutoff);
    let energy: f64 = 0;
    for (let j = 0; j < count; j++) {
      const bond = bondAt(j);
      const pair = entryOf(type, bond.type, bond.type);
      const r = bond.length;
      if (r >= pair.R + pair.D) continue;
      const zeta = coordination(type, j, count);
      let order: f64 = 1;
      let orderSlope: f64 = 0;
      if (pair.beta * zeta > 0) {
        // ln(1 + u) with u = (βζ)ⁿ, arranged so that u cannot overflow.
        const logU = pair.n * Math.log(pair.beta * zeta);
        const small = Math.exp(-abs(logU));
        order = Math.exp((-0.5 * ((logU > 0 ? logU : 0) + Math.log(1 + small))) / pair.n);
        orderSlope = (-0.5 * order * (logU > 0 ? 1 : small)) / ((1 + small) * zeta);
      }
      const repulsion = 0.5 * pair.A * Math.exp(-pair.lambda1 * r);
      const attraction = 0.5 * pair.B * Math.exp(-pair.lambda2 * r);
      const weight = taper(pair, r);
      const bare = repulsion - order * attraction;
      energy += weight * bare;
      bond.along +=
        taperSlope(pair, r) * bare +
        weight * (pair.lambda2 * order * attraction - pair.lambda1 * repulsion);
      const byZeta = -weight * attraction * orderSlope;
      for (let k = 0; k < count; k++) {
        if (k == j) continue;
        const other = bondAt(k);
        bond.along += byZeta * other.byOther;
        other.along += byZeta * other.slope;
        addBending(bond, other, other.cosine, byZeta * other.byCosine);
        addBending(other, bond, other.cosine, byZeta * other.byCosine);
      }
    }
    applyBonds(atom, count, energy);
  }
}
