// What the potentials with angular terms share: the bonds of a full list, a block of atoms at a time,
// so that the exponentials of many bonds are worked out together.

import { RECORD, addLanesTo, forces, listOf, positions, scratch, subtractLanesFrom } from "./state";

/** A block ends with the first atom that brings it to this many bonds. */
const BLOCK = 64;

export const BOND: usize = 112;

/** The gradient of the energy by the bond is `along` times its direction, plus (`gxy`, `gz`). */
@unmanaged
export class Bond {
  /** x and y of the unit vector from the centre to the neighbour. */
  xy: v128;
  gxy: v128;
  z: f64;
  gz: f64;
  length: f64;
  inverse: f64;
  along: f64;
  /** Goes to the centre. */
  energy: f64;
  /** The kernel's own. */
  kept: f64;
  site: u32;
  centre: u32;
  /** Where the bonds of the same centre begin and end. */
  first: u32;
  end: u32;
  type: i32;
  centreType: i32;

  @inline static at(address: usize): Bond {
    return changetype<Bond>(address);
  }

  @inline cosineTo(other: Bond): f64 {
    const products = f64x2.mul(this.xy, other.xy);
    return f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1) + this.z * other.z;
  }

  /** Adds `factor` times the gradient of the cosine to another bond, and `stretch` along this one. */
  @inline bend(other: Bond, cosine: f64, factor: f64, stretch: f64): void {
    const scaled = factor * this.inverse;
    this.gxy = f64x2.add(this.gxy, f64x2.mul(f64x2.splat(scaled), other.xy));
    this.gz += scaled * other.z;
    this.along += stretch - scaled * cosine;
  }
}

/** The block's bonds lie from `scratch` up to here. After them is room for the kernel. */
export let bondsEnd: usize = 0;
export let bondCount = 0;

/** Fills in the bonds up to a squared length of the next block, and returns the atom after it. */
export function findBonds(atom: i32, last: i32, limit: f64): i32 {
  const sites = positions;
  let out = scratch;
  for (; atom < last && out < scratch + BLOCK * BOND; atom++) {
    const centre = RECORD * atom;
    const xy = v128.load(sites + centre);
    const z = load<f64>(sites + centre, 16);
    const first = out;
    for (let at = listOf(atom), end = listOf(atom + 1); at < end; at += 4) {
      const site = RECORD * load<u32>(at);
      const dxy = f64x2.sub(v128.load(sites + site), xy);
      const dz = load<f64>(sites + site, 16) - z;
      const products = f64x2.mul(dxy, dxy);
      const squared = f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1) + dz * dz;
      Bond.at(out).site = site;
      Bond.at(out).length = squared;
      out += BOND * <usize>(squared < limit);
    }
    for (let at = first; at < out; at += BOND) {
      const bond = Bond.at(at);
      const site = sites + bond.site;
      const length = sqrt(bond.length);
      const inverse = 1 / length;
      bond.length = length;
      bond.inverse = inverse;
      bond.xy = f64x2.mul(f64x2.sub(v128.load(site), xy), f64x2.splat(inverse));
      bond.z = (load<f64>(site, 16) - z) * inverse;
      bond.gxy = f64x2.splat(0);
      bond.gz = bond.along = bond.energy = 0;
      bond.centre = centre;
      bond.first = first;
      bond.end = out;
      bond.type = load<i32>(site, 24);
      bond.centreType = load<i32>(sites + centre, 24);
    }
  }
  bondsEnd = out;
  bondCount = <i32>((out - scratch) / BOND);
  return atom;
}

/** Turns the block's gradients into forces. */
export function applyBonds(): void {
  const out = forces;
  for (let at = scratch, end = bondsEnd; at < end; at += BOND) {
    const bond = Bond.at(at);
    const xy = f64x2.add(bond.gxy, f64x2.mul(f64x2.splat(bond.along), bond.xy));
    const z = bond.gz + bond.along * bond.z;
    subtractLanesFrom(out + bond.site, xy);
    subtractLanesFrom(out + bond.site + 16, f64x2.replace_lane(f64x2.splat(0), 0, z));
    addLanesTo(out + bond.centre, xy);
    addLanesTo(out + bond.centre + 16, f64x2.replace_lane(f64x2.splat(z), 1, bond.energy));
  }
}
