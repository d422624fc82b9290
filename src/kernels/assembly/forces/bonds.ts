// What the potentials with angular terms share: one atom's bonds, from a full list.

import { RECORD, addTo, forces, listOf, positions, scratch } from "./state";

/** A bond's record in the scratch space. */
@unmanaged
export class Bond {
  /** The unit vector from the centre to the neighbour. */
  x: f64;
  y: f64;
  z: f64;
  length: f64;
  inverse: f64;
  /** The gradient of the energy so far: `along` times the unit vector, plus (gx, gy, gz). */
  gx: f64;
  gy: f64;
  gz: f64;
  along: f64;
  /** A factor of the angular terms, and its derivative by this bond's length. */
  weight: f64;
  slope: f64;
  /** Derivatives by the cosine and by the other bond's length, and that cosine. */
  byCosine: f64;
  byOther: f64;
  cosine: f64;
  site: u32;
  type: i32;
}

const BOND: usize = 128;

export function bondAt(index: i32): Bond {
  return changetype<Bond>(scratch + BOND * index);
}

/** Fills in an atom's bonds up to a squared length, and returns their number. */
export function findBonds(atom: i32, limit: f64): i32 {
  const sites = positions;
  const xy = v128.load(sites + RECORD * atom);
  const z = load<f64>(sites + RECORD * atom, 16);
  const end = listOf(atom + 1);
  let count = 0;
  for (let at = listOf(atom); at < end; at += 4) {
    const site = RECORD * load<u32>(at);
    const dxy = f64x2.sub(v128.load(sites + site), xy);
    const dz = load<f64>(sites + site, 16) - z;
    const products = f64x2.mul(dxy, dxy);
    const squared = f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1) + dz * dz;
    const bond = bondAt(count);
    v128.store(changetype<usize>(bond), dxy);
    bond.z = dz;
    bond.length = squared;
    bond.site = site;
    count += <i32>(squared < limit);
  }
  for (let j = 0; j < count; j++) {
    const bond = bondAt(j);
    bond.length = sqrt(bond.length);
    const inverse = (bond.inverse = 1 / bond.length);
    bond.x *= inverse;
    bond.y *= inverse;
    bond.z *= inverse;
    bond.gx = bond.gy = bond.gz = bond.along = 0;
    bond.type = load<i32>(sites + bond.site, 24);
  }
  return count;
}

export function cosineBetween(a: Bond, b: Bond): f64 {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

/** Adds `factor` times the gradient of the cosine between two bonds to the first one's gradient. */
export function addBending(bond: Bond, other: Bond, cosine: f64, factor: f64): void {
  const scaled = factor * bond.inverse;
  bond.gx += scaled * other.x;
  bond.gy += scaled * other.y;
  bond.gz += scaled * other.z;
  bond.along -= scaled * cosine;
}

/** Turns the bonds' gradients into forces, and gives the centre its energy. */
export function applyBonds(atom: i32, count: i32, energy: f64): void {
  let x: f64 = 0;
  let y: f64 = 0;
  let z: f64 = 0;
  for (let j = 0; j < count; j++) {
    const bond = bondAt(j);
    const gx = bond.gx + bond.along * bond.x;
    const gy = bond.gy + bond.along * bond.y;
    const gz = bond.gz + bond.along * bond.z;
    const force = forces + bond.site;
    addTo(force, -gx);
    addTo(force + 8, -gy);
    addTo(force + 16, -gz);
    x += gx;
    y += gy;
    z += gz;
  }
  const force = forces + RECORD * atom;
  addTo(force, x);
  addTo(force + 8, y);
  addTo(force + 16, z);
  addTo(force + 24, energy);
}

/** By squaring, if the exponent is small and whole, as most published ones are. */
export function power(base: f64, exponent: f64): f64 {
  if (exponent != floor(exponent) || exponent < 0 || exponent > 32) return Math.pow(base, exponent);
  let result: f64 = 1;
  for (let bits = <i32>exponent; bits; bits >>= 1, base *= base) if (bits & 1) result *= base;
  return result;
}
