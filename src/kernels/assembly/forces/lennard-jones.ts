// The 12-6 potential over a half list, two pairs at a time.
//
// With u = 12/r², half a pair's energy is a u⁶ − b u³, and −φ′/r is (2 a u⁶ − b u³) u. Parameters
// for each ordered pair of types: a, b, the squared cutoff, and half the energy's shift.

import { lanesOf } from "../shared/elementary";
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
  scratch,
  secondLanes,
  typeCount,
} from "./state";

/** Two pairs in the scratch space. */
@unmanaged
class Pairs {
  xyA: v128;
  xyB: v128;
  z: v128;
  /** 0 beyond the cutoff. */
  u: v128;
  a: u32;
  b: u32;
}

const PAIRS: usize = 80;

export function lennardJones(first: i32, last: i32): void {
  if (typeCount == 1) addPairs<u8>(first, last);
  else addPairs<u32>(first, last);
}

/**
 * Is compiled twice: `Types` is a byte if there is one type, whose parameters stay in registers. The
 * divisions have a loop of their own, so that nothing waits for them.
 */
function addPairs<Types>(first: i32, last: i32): void {
  const sites = positions;
  const out = forces;
  const far = farSite;
  for (let atom = first; atom < last; atom++) {
    const site = RECORD * atom;
    const xy = v128.load(sites + site);
    const z = v128.load64_splat(sites + site, 16);
    const row = parameters + 32 * typeCount * load<i32>(sites + site, 24);
    const twelve = lanesOf(12);
    let limit = v128.load64_splat(row, 16);
    let kept = scratch;
    for (let at = listOf(atom), end = listOf(atom + 1); at < end; at += 8, kept += PAIRS) {
      const a = RECORD * load<u32>(at);
      const b = select(RECORD * load<u32>(at, 4), far, at + 4 < end);
      if (sizeof<Types>() > 1)
        limit = loadLanes(
          row + 16 + 32 * load<i32>(sites + a, 24),
          row + 16 + 32 * load<i32>(sites + b, 24),
        );
      const xyA = f64x2.sub(v128.load(sites + a), xy);
      const xyB = f64x2.sub(v128.load(sites + b), xy);
      const dz = f64x2.sub(firstLanes(v128.load(sites + a, 16), v128.load(sites + b, 16)), z);
      const squaresA = f64x2.mul(xyA, xyA);
      const squaresB = f64x2.mul(xyB, xyB);
      const squared = f64x2.add(
        f64x2.add(firstLanes(squaresA, squaresB), secondLanes(squaresA, squaresB)),
        f64x2.mul(dz, dz),
      );
      const pairs = changetype<Pairs>(kept);
      pairs.xyA = xyA;
      pairs.xyB = xyB;
      pairs.z = dz;
      pairs.u = v128.and(f64x2.div(twelve, squared), f64x2.lt(squared, limit));
      pairs.a = a;
      pairs.b = b;
    }

    let repulsion = v128.load64_splat(row);
    let attraction = v128.load64_splat(row, 8);
    let shift = v128.load64_splat(row, 24);
    let sumXY = f64x2.splat(0);
    let sumZ = f64x2.splat(0);
    let sumEnergy = f64x2.splat(0);
    for (let at = scratch; at < kept; at += PAIRS) {
      const pairs = changetype<Pairs>(at);
      const a = <usize>pairs.a;
      const b = <usize>pairs.b;
      if (sizeof<Types>() > 1) {
        const pairA = row + 32 * load<i32>(sites + a, 24);
        const pairB = row + 32 * load<i32>(sites + b, 24);
        repulsion = loadLanes(pairA, pairB);
        attraction = loadLanes(pairA + 8, pairB + 8);
        shift = loadLanes(pairA + 24, pairB + 24);
      }
      const u = pairs.u;
      const u3 = f64x2.mul(f64x2.mul(u, u), u);
      const repelled = f64x2.mul(repulsion, u3);
      const net = f64x2.sub(repelled, attraction);
      const push = f64x2.mul(f64x2.add(repelled, net), f64x2.mul(u3, u));
      const energy = f64x2.sub(f64x2.mul(net, u3), v128.and(shift, f64x2.ne(u, f64x2.splat(0))));
      const forceA = f64x2.mul(pairs.xyA, firstLanes(push, push));
      const forceB = f64x2.mul(pairs.xyB, secondLanes(push, push));
      const forceZ = f64x2.mul(pairs.z, push);
      sumXY = f64x2.sub(sumXY, f64x2.add(forceA, forceB));
      sumZ = f64x2.sub(sumZ, forceZ);
      sumEnergy = f64x2.add(sumEnergy, energy);
      v128.store(out + a, f64x2.add(v128.load(out + a), forceA));
      v128.store(out + a, f64x2.add(v128.load(out + a, 16), firstLanes(forceZ, energy)), 16);
      v128.store(out + b, f64x2.add(v128.load(out + b), forceB));
      v128.store(out + b, f64x2.add(v128.load(out + b, 16), secondLanes(forceZ, energy)), 16);
    }
    addLanesTo(out + site, sumXY);
    addLanesTo(
      out + site + 16,
      f64x2.add(firstLanes(sumZ, sumEnergy), secondLanes(sumZ, sumEnergy)),
    );
  }
}
