// One atom's bonds, sorted by the kind of neighbour, with their radial symmetry functions.

import { exponentiate } from "../shared/elementary";
import { cutoff, radialCount, radialInputs, radials } from "./basis";
import { BOND, Bond, bondsEnd } from "./bonds";
import { writeFades } from "./fade";
import { addTo, scratch, typeCount } from "./state";

const GAUSSIANS: usize = 48;

/** It is followed by the bond's Gaussians. */
@unmanaged
export class Arm {
  fade: f64;
  otherLane: f64;
  /** d(ln fade)/d(r²/R²) */
  logSlope: f64;
  otherSlope: f64;
  bond: Bond;
  /** The neighbour's type, counted from the centre's. */
  kind: i32;

  @inline static at(address: usize): Arm {
    return changetype<Arm>(address);
  }
}

export let armBytes: usize = 0;

const KIND_STARTS = memory.data(4 * 4, 4);

/** Where the arms of a kind begin, and those of the kind before it end. */
export function armsOf(kind: i32): usize {
  return load<u32>(KIND_STARTS + 4 * kind);
}

/** Makes an arm of each bond, and adds to the radial inputs. */
export function describeArms(): void {
  armBytes = GAUSSIANS + 16 * ((radialCount + 1) >> 1);
  let out = bondsEnd;
  for (let kind = 0; kind < typeCount; kind++) {
    store<u32>(KIND_STARTS + 4 * kind, out);
    for (let at = scratch; at < bondsEnd; at += BOND) {
      const bond = Bond.at(at);
      if ((bond.type - bond.centreType + typeCount) % typeCount != kind) continue;
      Arm.at(out).bond = bond;
      Arm.at(out).kind = kind;
      describeArm(out);
      out += armBytes;
    }
  }
  store<u32>(KIND_STARTS + 4 * typeCount, out);
}

function describeArm(at: usize): void {
  const arm = Arm.at(at);
  const length = arm.bond.length;
  writeFades(f64x2.splat((length * length) / (cutoff * cutoff)), at);
  const values = at + GAUSSIANS;
  store<f64>(at + armBytes - 8, 0); // the last lane after an odd count
  for (let n = 0; n < radialCount; n++) {
    const offset = length - load<f64>(radials + 16 * n, 8);
    store<f64>(values + 8 * n, -load<f64>(radials + 16 * n) * offset * offset);
  }
  exponentiate(values, at + armBytes);
  const sums = radialInputs(arm.kind);
  for (let n = 0; n < radialCount; n++) addTo(sums + 8 * n, arm.fade * load<f64>(values + 8 * n));
}

/** Adds the radial functions' part of the gradient to the bonds. */
export function pullArms(): void {
  for (let at = armsOf(0); at < armsOf(typeCount); at += armBytes) {
    const arm = Arm.at(at);
    const length = arm.bond.length;
    const ofFade = (length * arm.logSlope) / (cutoff * cutoff);
    const gradient = radialInputs(arm.kind);
    let sum = 0.0;
    for (let n = 0; n < radialCount; n++) {
      const ofGaussian = -load<f64>(radials + 16 * n) * (length - load<f64>(radials + 16 * n, 8));
      sum +=
        load<f64>(gradient + 8 * n) * load<f64>(at + GAUSSIANS + 8 * n) * (ofFade + ofGaussian);
    }
    arm.bond.along += 2 * arm.fade * sum;
  }
}
