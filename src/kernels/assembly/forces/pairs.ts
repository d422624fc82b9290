// What the potentials with radial terms share: E = Σ φ(r) + Σ F(ρ), over a half list.
//
// A first pass keeps the pairs in range, has a model work out their terms, and sums the densities.
// The caller then embeds each atom, and a second pass turns the slopes that were kept into forces.

import {
  RECORD,
  addLanesTo,
  farSite,
  firstLanes,
  forces,
  listOf,
  positions,
  scratch,
  secondLanes,
  subtractLanesFrom,
} from "./state";

/** By site, two doubles: ρ and the energy of pairs; after embedding, F′(ρ) is in the place of ρ. */
export let densities: usize = 0;
/** The sites in range of each atom, padded to an even count, and by atom where they end. */
export let nearSites: usize = 0;
export let nearEnds: usize = 0;
/** For each two pairs in range: φ′/r, then ρ′/r at the centre, then ρ′/r at the neighbour. */
export let slopes: usize = 0;

export function setPairs(densitiesAt: usize, sitesAt: usize, endsAt: usize, slopesAt: usize): void {
  densities = densitiesAt;
  nearSites = sitesAt;
  nearEnds = endsAt;
  slopes = slopesAt;
}

/**
 * Appends an atom's sites in range to the `count` so far, and returns the new count. Their squared
 * distances go to the scratch space; that of the padding is `limit`.
 */
export function keepNear(atom: i32, limit: f64, count: i32): i32 {
  const sites = positions;
  const xy = v128.load(sites + RECORD * atom);
  const z = load<f64>(sites + RECORD * atom, 16);
  const out = nearSites + 4 * count;
  const squares = scratch;
  const end = listOf(atom + 1);
  let kept = 0;
  for (let at = listOf(atom); at < end; at += 4) {
    const site = RECORD * load<u32>(at);
    const dxy = f64x2.sub(v128.load(sites + site), xy);
    const dz = load<f64>(sites + site, 16) - z;
    const products = f64x2.mul(dxy, dxy);
    const squared = f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1) + dz * dz;
    store<u32>(out + 4 * kept, site);
    store<f64>(squares + 8 * kept, squared);
    kept += <i32>(squared < limit);
  }
  store<u32>(out + 4 * kept, farSite);
  store<f64>(squares + 8 * kept, limit);
  count += (kept + 1) & ~1;
  store<i32>(nearEnds + 4 * atom, count);
  return count;
}

/** The second pass, over the same atoms as the first. */
export function pairForces(first: i32, last: i32, symmetric: bool): void {
  if (symmetric) addForces<u8>(first, last);
  else addForces<u32>(first, last);
}

/** Is compiled twice: `Slopes` is a byte if both ρ′ are the same, and the second was not kept. */
function addForces<Slopes>(first: i32, last: i32): void {
  const sites = positions;
  const out = forces;
  const embedded = densities;
  let at = nearSites;
  let slope = slopes;
  for (let atom = first; atom < last; atom++) {
    const site = RECORD * atom;
    const xy = v128.load(sites + site);
    const z = v128.load64_splat(sites + site, 16);
    const own = v128.load64_splat(embedded + (site >> 1));
    let sumXY = f64x2.splat(0);
    let sumZ = f64x2.splat(0);
    for (const end = nearSites + 4 * load<i32>(nearEnds + 4 * atom); at < end; at += 8) {
      const a = <usize>load<u32>(at);
      const b = <usize>load<u32>(at, 4);
      const others = firstLanes(v128.load(embedded + (a >> 1)), v128.load(embedded + (b >> 1)));
      const embedding =
        sizeof<Slopes>() > 1
          ? f64x2.add(f64x2.mul(own, v128.load(slope, 16)), f64x2.mul(others, v128.load(slope, 32)))
          : f64x2.mul(f64x2.add(own, others), v128.load(slope, 16));
      const pull = f64x2.add(v128.load(slope), embedding);
      slope += sizeof<Slopes>() > 1 ? 48 : 32;
      const forceA = f64x2.mul(f64x2.sub(v128.load(sites + a), xy), firstLanes(pull, pull));
      const forceB = f64x2.mul(f64x2.sub(v128.load(sites + b), xy), secondLanes(pull, pull));
      const dz = f64x2.sub(firstLanes(v128.load(sites + a, 16), v128.load(sites + b, 16)), z);
      const forceZ = f64x2.mul(dz, pull);
      sumXY = f64x2.add(sumXY, f64x2.add(forceA, forceB));
      sumZ = f64x2.add(sumZ, forceZ);
      subtractLanesFrom(out + a, forceA);
      store<f64>(out + a, load<f64>(out + a, 16) - f64x2.extract_lane(forceZ, 0), 16);
      subtractLanesFrom(out + b, forceB);
      store<f64>(out + b, load<f64>(out + b, 16) - f64x2.extract_lane(forceZ, 1), 16);
    }
    addLanesTo(out + site, sumXY);
    const forceZ = f64x2.extract_lane(sumZ, 0) + f64x2.extract_lane(sumZ, 1);
    store<f64>(out + site, load<f64>(out + site, 16) + forceZ, 16);
  }
}
