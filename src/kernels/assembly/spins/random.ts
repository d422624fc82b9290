import { cellCount, siteCount, spins } from "./lattice";

let state: u64 = 0;

/** The result of `drawDirection`. */
export let ux: f64 = 0;
export let uy: f64 = 0;
export let uz: f64 = 0;

export function seed(high: u32, low: u32): void {
  state = (u64(high) << 32) | u64(low);
}

/** SplitMix64: G. L. Steele, D. Lea and C. H. Flood, OOPSLA 2014, 453. */
function nextBits(): u64 {
  /* eslint-disable no-loss-of-precision -- these are 64-bit integers */
  let bits = (state += 0x9e3779b97f4a7c15);
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  /* eslint-enable no-loss-of-precision */
  return bits ^ (bits >> 31);
}

/** From 0 up to, not including, 1. */
export function uniform(): f64 {
  return f64(i64(inline.always(nextBits()) >> 11)) * (1.0 / 9007199254740992.0);
}

/** Uniform on the sphere: G. Marsaglia, Ann. Math. Stat. 43, 645 (1972). */
export function drawDirection(): void {
  let u: f64;
  let v: f64;
  let square: f64;
  do {
    const bits = inline.always(nextBits());
    u = (f64(i32(bits)) + 0.5) * (1.0 / 2147483648.0);
    v = (f64(i32(bits >> 32)) + 0.5) * (1.0 / 2147483648.0);
    square = u * u + v * v;
  } while (square >= 1);
  const factor = 2 * sqrt(1 - square);
  ux = factor * u;
  uy = factor * v;
  uz = 1 - 2 * square;
}

export function randomize(): void {
  for (let n = 0, spin = spins; n < cellCount * siteCount; n++, spin += 24) {
    drawDirection();
    store<f64>(spin, ux);
    store<f64>(spin, uy, 8);
    store<f64>(spin, uz, 16);
  }
}
