// F. H. Stillinger and T. A. Weber, Phys. Rev. B 31, 5262 (1985).

import { exponentiate } from "../shared/elementary";
import { BOND, Bond, applyBonds, bondsEnd, findBonds } from "./bonds";
import { parameters, scratch, typeCount } from "./state";

/** The parameters for each ordered triple of types: centre, bonded, third. */
@unmanaged
class Entry {
  epsilon: f64;
  sigma: f64;
  a: f64;
  lambda: f64;
  gamma: f64;
  cosTheta0: f64;
  A: f64;
  B: f64;
  p: f64;
  q: f64;
}

function entryOf(i: i32, j: i32, k: i32): Entry {
  return changetype<Entry>(parameters + offsetof<Entry>() * ((i * typeCount + j) * typeCount + k));
}

export function stillingerWeber(first: i32, last: i32, cutoff: f64): void {
  while (first < last) {
    first = findBonds(first, last, cutoff * cutoff);
    computeExponentials();
    addPairs();
    addAngles();
    applyBonds();
  }
}

/** After the bonds come two doubles for each: e^(σ/(r − aσ)) and h. A bond keeps 1/(r − aσ). */
function computeExponentials(): void {
  let out = bondsEnd;
  for (let at = scratch; at < bondsEnd; at += BOND, out += 16) {
    const bond = Bond.at(at);
    const pair = entryOf(bond.centreType, bond.type, bond.type);
    const gap = bond.length - pair.a * pair.sigma;
    bond.kept = gap < 0 ? 1 / gap : 0;
    store<f64>(out, gap < 0 ? pair.sigma * bond.kept : -Infinity);
    store<f64>(out, gap < 0 ? pair.gamma * pair.sigma * bond.kept : -Infinity, 8);
  }
  exponentiate(bondsEnd, out);
}

/** Leaves each bond with h in `kept`, and h′/h in the place of its first exponential. */
function addPairs(): void {
  for (let at = scratch, values = bondsEnd; at < bondsEnd; at += BOND, values += 16) {
    const bond = Bond.at(at);
    const pair = entryOf(bond.centreType, bond.type, bond.type);
    const x = pair.sigma * bond.inverse;
    const repulsion = pair.B * (pair.p == 4 ? x * x * (x * x) : Math.pow(x, pair.p));
    const attraction = pair.q == 0 ? 1 : Math.pow(x, pair.q);
    // Half, since the neighbour meets this pair too.
    const scale = 0.5 * pair.A * pair.epsilon * load<f64>(values);
    const decay = -pair.sigma * bond.kept * bond.kept;
    bond.energy = scale * (repulsion - attraction);
    bond.along =
      scale * (pair.q * attraction - pair.p * repulsion) * bond.inverse + bond.energy * decay;
    bond.kept = load<f64>(values, 8);
    store<f64>(values, pair.gamma * decay);
  }
}

function addAngles(): void {
  for (let at = scratch, end = bondsEnd, decays = end; at < end; at += BOND, decays += 16) {
    const bond = Bond.at(at);
    const row = changetype<usize>(entryOf(bond.centreType, bond.type, 0));
    // Sums over the bonds before this one, of the energy and of the terms of the gradient.
    let energy: f64 = 0;
    let sumXY = f64x2.splat(0);
    let sumZ: f64 = 0;
    let sumCosine: f64 = 0;
    for (let before = at, otherDecay = decays; before > bond.first;) {
      const other = Bond.at((before -= BOND));
      const cosine = bond.cosineTo(other);
      const weight = bond.kept * other.kept;
      const triple = changetype<Entry>(row + offsetof<Entry>() * other.type);
      const offset = cosine - triple.cosTheta0;
      let pull = triple.lambda * triple.epsilon * weight * offset;
      let term = pull * offset;
      if (bond.type == other.type) pull += pull;
      else {
        // The mean of both orders, which a file may round differently.
        const mirror = entryOf(bond.centreType, other.type, bond.type);
        const mirrorOffset = cosine - mirror.cosTheta0;
        const mirrorPull = mirror.lambda * mirror.epsilon * weight * mirrorOffset;
        pull += mirrorPull;
        term = 0.5 * (term + mirrorPull * mirrorOffset);
      }
      energy += term;
      sumXY = f64x2.add(sumXY, f64x2.mul(f64x2.splat(pull), other.xy));
      sumZ += pull * other.z;
      sumCosine += pull * cosine;
      other.bend(bond, cosine, pull, term * load<f64>((otherDecay -= 16)));
    }
    bond.energy += energy;
    bond.gxy = f64x2.mul(sumXY, f64x2.splat(bond.inverse));
    bond.gz = sumZ * bond.inverse;
    bond.along += energy * load<f64>(decays) - sumCosine * bond.inverse;
  }
}
