// F. H. Stillinger and T. A. Weber, Phys. Rev. B 31, 5262 (1985).

import { addBending, applyBonds, bondAt, cosineBetween, findBonds, power } from "./bonds";
import { RECORD, parameters, typeCount, typeOf } from "./state";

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
  for (let atom = first; atom < last; atom++) {
    const type = typeOf(RECORD * atom);
    const count = findBonds(atom, cutoff * cutoff);
    let energy: f64 = 0;
    for (let j = 0; j < count; j++) {
      const bond = bondAt(j);
      const pair = entryOf(type, bond.type, bond.type);
      const gap = bond.length - pair.a * pair.sigma;
      bond.weight = bond.slope = 0;
      if (!(gap < 0)) continue;
      const perGap = 1 / gap;
      const exponent = pair.sigma * perGap;
      const repulsion = pair.B * power(pair.sigma * bond.inverse, pair.p);
      const attraction = power(pair.sigma * bond.inverse, pair.q);
      // Half, since the neighbour meets this pair too.
      const scale = 0.5 * pair.A * pair.epsilon * Math.exp(exponent);
      const pairEnergy = scale * (repulsion - attraction);
      energy += pairEnergy;
      bond.along =
        scale * (pair.q * attraction - pair.p * repulsion) * bond.inverse -
        pairEnergy * exponent * perGap;
      bond.weight = Math.exp(pair.gamma * exponent);
      bond.slope = -pair.gamma * exponent * perGap;
    }
    for (let j = 1; j < count; j++) {
      const bond = bondAt(j);
      for (let k = 0; k < j; k++) {
        const other = bondAt(k);
        const cosine = cosineBetween(bond, other);
        const weight = bond.weight * other.weight;
        const triple = entryOf(type, bond.type, other.type);
        const offset = cosine - triple.cosTheta0;
        let pull = triple.lambda * triple.epsilon * weight * offset;
        let tripleEnergy = pull * offset;
        if (bond.type != other.type) {
          // The mean of both orders, which a file may round differently.
          const mirror = entryOf(type, other.type, bond.type);
          const mirrorOffset = cosine - mirror.cosTheta0;
          const mirrorPull = mirror.lambda * mirror.epsilon * weight * mirrorOffset;
          pull = 0.5 * (pull + mirrorPull);
          tripleEnergy = 0.5 * (tripleEnergy + mirrorPull * mirrorOffset);
        }
        energy += tripleEnergy;
        bond.along += tripleEnergy * bond.slope;
        other.along += tripleEnergy * other.slope;
        addBending(bond, other, cosine, 2 * pull);
        addBending(other, bond, cosine, 2 * pull);
      }
    }
    applyBonds(atom, count, energy);
  }
}
