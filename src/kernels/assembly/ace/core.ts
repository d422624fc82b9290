// Polynomials are wild where they were not fitted. Below a pair's core radius, the distance that
// they see therefore levels off, and a screened nuclear repulsion takes over. Both changes start
// with zero first and second derivatives.

import { typeCount } from "../forces/state";
import { CORE_SLOPE, SEEN, SEEN_SLOPE, cutoff } from "./model";

/** For each ordered pair of types. */
@unmanaged
export class Core {
  radius: f64;
  /** Z₁Z₂e²/4πε₀, in eV·Å. */
  charges: f64;
  /** The inverse of the screening length. */
  screening: f64;
  /** The shortest distance below the radius since the caller last set this. */
  closest: f64;
}

/** As fractions of the radius: how far the seen distance can fall, and where the repulsion is whole. */
const GIVE = 0.1;
const ONSET = 0.5;

let cores: usize = 0;

export function setCores(at: usize): void {
  cores = at;
}

export function coreOf(centre: i32, neighbour: i32): Core {
  return changetype<Core>(cores + offsetof<Core>() * (centre * typeCount + neighbour));
}

/** Corrects a neighbour's fields, and returns the centre's half of the repulsion. */
export function enterCore(core: Core, r: f64, lane: usize): f64 {
  core.closest = min(core.closest, r);
  const depth = core.radius - r;
  // Near the cutoff the radial functions are tiny, and would grow manyfold within a short way.
  const give = min(GIVE * core.radius, (cutoff - core.radius) / 4 + 1e-3);
  const sunk = depth / give;
  const damping = 1 / sqrt(1 + sunk * sunk);
  store<f64>(lane, core.radius - depth * damping, SEEN);
  store<f64>(lane, damping * damping * damping, SEEN_SLOPE);

  // J. F. Ziegler, J. P. Biersack and U. Littmark, The Stopping and Range of Ions in Solids (1985).
  const x = r * core.screening;
  const a = 0.18175 * Math.exp(-3.1998 * x);
  const b = 0.50986 * Math.exp(-0.94229 * x);
  const c = 0.28022 * Math.exp(-0.4029 * x);
  const d = 0.02817 * Math.exp(-0.20162 * x);
  const coulomb = (0.5 * core.charges) / r;
  const energy = coulomb * (a + b + c + d);
  const decay = (3.1998 * a + 0.94229 * b + 0.4029 * c + 0.20162 * d) * core.screening;
  const slope = -energy / r - coulomb * decay;

  const width = ONSET * core.radius;
  const t = min(depth / width, 1);
  const step = t * t * t * (10 - 15 * t + 6 * t * t);
  const stepSlope = (-30 * t * t * (1 - t) * (1 - t)) / width;
  store<f64>(lane, slope * step + energy * stepSlope, CORE_SLOPE);
  return energy * step;
}
