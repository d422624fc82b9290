// Unit spins on copies of one cell. A spin is three doubles; they run through the sites first.

export let siteCount: i32 = 0;
export let cellCount: i32 = 0;
export let spins: usize = 0;
/** For each site the nine doubles of its K, or 0 if there are none. */
export let anisotropies: usize = 0;
/** 32-bit: where each site's links begin, and then their count in one cell. */
let starts: usize = 0;
/** 32-bit: for each link of each cell, the address of the spin at its far end. */
let ends: usize = 0;
/** For each link of one cell, J or the columns of W. */
let couplings: usize = 0;
let isHeisenberg: bool = false;

/** The result of `findField`. */
export let hx: f64 = 0;
export let hy: f64 = 0;
export let hz: f64 = 0;

export function firstFreeAddress(): usize {
  return __heap_base;
}

export function configure(
  sites: i32,
  cells: i32,
  heisenberg: bool,
  spinsAt: usize,
  couplingsAt: usize,
  anisotropiesAt: usize,
  startsAt: usize,
  endsAt: usize,
): void {
  siteCount = sites;
  cellCount = cells;
  isHeisenberg = heisenberg;
  spins = spinsAt;
  couplings = couplingsAt;
  anisotropies = anisotropiesAt;
  starts = startsAt;
  ends = endsAt;
}

/** h = Σ W e over the bonds of one spin, which add e·h to the energy. */
export function findField(cell: i32, site: i32): void {
  const first = load<i32>(starts + 4 * site);
  let link = ends + 4 * (cell * load<i32>(starts + 4 * siteCount) + first);
  const stop = link + 4 * (load<i32>(starts + 4 * site, 4) - first);
  let xy = f64x2.splat(0);
  let z: f64 = 0;
  if (isHeisenberg) {
    // Two links at a time, in sums of their own, so that no addition waits for the last.
    let at = couplings + 8 * first;
    let otherXy = f64x2.splat(0);
    let bothZ = f64x2.splat(0);
    for (; link + 4 < stop; link += 8, at += 16) {
      const a = load<usize>(link);
      const b = load<usize>(link, 4);
      xy = f64x2.add(xy, f64x2.mul(v128.load64_splat(at), v128.load(a)));
      otherXy = f64x2.add(otherXy, f64x2.mul(v128.load64_splat(at, 8), v128.load(b)));
      const zs = v128.load64_lane(b, v128.load64_zero(a, 16), 1, 16);
      bothZ = f64x2.add(bothZ, f64x2.mul(v128.load(at), zs));
    }
    xy = f64x2.add(xy, otherXy);
    z = f64x2.extract_lane(bothZ, 0) + f64x2.extract_lane(bothZ, 1);
    if (link < stop) {
      const a = load<usize>(link);
      xy = f64x2.add(xy, f64x2.mul(v128.load64_splat(at), v128.load(a)));
      z += load<f64>(at) * load<f64>(a, 16);
    }
  } else {
    for (let at = couplings + 72 * first; link < stop; link += 4, at += 72) {
      const e = load<usize>(link);
      const fromX = f64x2.mul(v128.load(at), v128.load64_splat(e));
      const fromY = f64x2.mul(v128.load(at, 24), v128.load64_splat(e, 8));
      const fromZ = f64x2.mul(v128.load(at, 48), v128.load64_splat(e, 16));
      xy = f64x2.add(xy, f64x2.add(f64x2.add(fromX, fromY), fromZ));
      z +=
        load<f64>(at, 16) * load<f64>(e) +
        load<f64>(at, 40) * load<f64>(e, 8) +
        load<f64>(at, 64) * load<f64>(e, 16);
    }
  }
  hx = f64x2.extract_lane(xy, 0);
  hy = f64x2.extract_lane(xy, 1);
  hz = z;
}

/** eᵀ K e */
export function siteEnergy(site: i32, x: f64, y: f64, z: f64): f64 {
  const k = anisotropies + 72 * site;
  const crossed = load<f64>(k, 8) * x * y + load<f64>(k, 16) * x * z + load<f64>(k, 40) * y * z;
  return load<f64>(k) * x * x + load<f64>(k, 32) * y * y + load<f64>(k, 64) * z * z + 2 * crossed;
}

export function writeFields(out: usize): void {
  for (let cell = 0; cell < cellCount; cell++) {
    for (let site = 0; site < siteCount; site++, out += 24) {
      findField(cell, site);
      store<f64>(out, hx);
      store<f64>(out, hy, 8);
      store<f64>(out, hz, 16);
    }
  }
}

export function totalEnergy(): f64 {
  let energy: f64 = 0;
  for (let cell = 0, spin = spins; cell < cellCount; cell++) {
    for (let site = 0; site < siteCount; site++, spin += 24) {
      const x = load<f64>(spin);
      const y = load<f64>(spin, 8);
      const z = load<f64>(spin, 16);
      findField(cell, site);
      energy += (x * hx + y * hy + z * hz) / 2;
      if (anisotropies) energy += siteEnergy(site, x, y, z);
    }
  }
  return energy;
}
