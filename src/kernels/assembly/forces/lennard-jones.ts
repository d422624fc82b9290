// The 12-6 potential over a half list, two pairs at a time.
// Parameters for each ordered pair of types: 4εσ¹², 4εσ⁶, the squared cutoff, the energy's shift.

import {
  RECORD,
  addLanesTo,
  farSite,
  firstLanes,
  forces,
  listOf,
  loadLanes,
  parameters,
  positions,
  secondLanes,
  typeCount,
} from "./state";

export function lennardJones(first: i32, last: i32): void {
  if (typeCount == 1) addPairs<u8>(first, last);
  else addPairs<u32>(first, last);
}

/** Is compiled twice: `Types` is a byte if there is one type, whose parameters stay in registers. */
function addPairs<Types>(first: i32, last: i32): void {
  const sites = positions;
  const out = forces;
  const far = farSite;
  const half = f64x2.splat(0.5);
  let repulsion = v128.load64_splat(parameters);
  let attraction = v128.load64_splat(parameters, 8);
  let limit = v128.load64_splat(parameters, 16);
  let shift = v128.load64_splat(parameters, 24);
  for (let atom = first; atom < last; atom++) {
    const site = RECORD * atom;
    const xy = v128.load(sites + site);
    const z = v128.load64_splat(sites + site, 16);
    const row = parameters + 32 * typeCount * load<i32>(sites + site, 24);
    let sumXY = f64x2.splat(0);
    let sumZ = f64x2.splat(0);
    let sumEnergy = f64x2.splat(0);
    const end = listOf(atom + 1);
    for (let at = listOf(atom); at < end; at += 8) {
      const a = RECORD * load<u32>(at);
      const b = select(RECORD * load<u32>(at, 4), far, at + 4 < end);
      if (sizeof<Types>() > 1) {
        const pairA = row + 32 * load<i32>(sites + a, 24);
        const pairB = row + 32 * load<i32>(sites + b, 24);
        repulsion = loadLanes(pairA, pairB);
        attraction = loadLanes(pairA + 8, pairB + 8);
        limit = loadLanes(pairA + 16, pairB + 16);
        shift = loadLanes(pairA + 24, pairB + 24);
      }
      const xyA = f64x2.sub(v128.load(sites + a), xy);
      const xyB = f64x2.sub(v128.load(sites + b), xy);
      const dz = f64x2.sub(firstLanes(v128.load(sites + a, 16), v128.load(sites + b, 16)), z);
      const squaresA = f64x2.mul(xyA, xyA);
      const squaresB = f64x2.mul(xyB, xyB);
      const squared = f64x2.add(
        f64x2.add(firstLanes(squaresA, squaresB), secondLanes(squaresA, squaresB)),
        f64x2.mul(dz, dz),
      );
      const inRange = f64x2.lt(squared, limit);
      const inverse2 = v128.and(f64x2.div(f64x2.splat(1), squared), inRange);
      const inverse6 = f64x2.mul(f64x2.mul(inverse2, inverse2), inverse2);
      const repelled = f64x2.mul(f64x2.mul(repulsion, inverse6), inverse6);
      const unshifted = f64x2.sub(repelled, f64x2.mul(attraction, inverse6));
      // −φ′/r = 6 (2 A/r¹² − B/r⁶)/r²
      const push = f64x2.mul(f64x2.add(repelled, unshifted), f64x2.mul(inverse2, f64x2.splat(6)));
      const energy = f64x2.mul(f64x2.sub(unshifted, v128.and(shift, inRange)), half);
      const forceA = f64x2.mul(xyA, firstLanes(push, push));
      const forceB = f64x2.mul(xyB, secondLanes(push, push));
      const forceZ = f64x2.mul(dz, push);
      sumXY = f64x2.sub(sumXY, f64x2.add(forceA, forceB));
      sumZ = f64x2.sub(sumZ, forceZ);
      sumEnergy = f64x2.add(sumEnergy, energy);
      addLanesTo(out + a, forceA);
      addLanesTo(out + a + 16, firstLanes(forceZ, energy));
      addLanesTo(out + b, forceB);
      addLanesTo(out + b + 16, secondLanes(forceZ, energy));
    }
    addLanesTo(out + site, sumXY);
    addLanesTo(
      out + site + 16,
      f64x2.add(firstLanes(sumZ, sumEnergy), secondLanes(sumZ, sumEnergy)),
    );
  }
}
