// `beta` is 1/kT.

import {
  anisotropies,
  cellCount,
  findField,
  hx,
  hy,
  hz,
  siteCount,
  siteEnergy,
  spins,
} from "./lattice";
import { drawDirection, uniform, ux, uy, uz } from "./random";

let energyChange: f64 = 0;

/** What the moves since the last call have added to the energy. */
export function takeEnergyChange(): f64 {
  const change = energyChange;
  energyChange = 0;
  return change;
}

/** With the chance e⁻ˣ. Two bounds on that spare most of the exponentials. */
function accepts(x: f64): bool {
  if (x <= 0) return true;
  const chance = inline.always(uniform());
  if (chance < 1 - x) return true;
  return chance * (1 + x * (1 + x * (0.5 + x * (1.0 / 6)))) < 1 && chance < Math.exp(-x);
}

/** Gives a spin a new direction, with Metropolis's chance. `change` is that of its bonds. */
function move(site: i32, spin: usize, x: f64, y: f64, z: f64, change: f64, beta: f64): bool {
  if (anisotropies) {
    change +=
      siteEnergy(site, x, y, z) -
      siteEnergy(site, load<f64>(spin), load<f64>(spin, 8), load<f64>(spin, 16));
  }
  if (!inline.always(accepts(beta * change))) return false;
  store<f64>(spin, x);
  store<f64>(spin, y, 8);
  store<f64>(spin, z, 16);
  energyChange += change;
  return true;
}

/**
 * Adds to each spin in turn a vector of random direction, so that the chance of a trial depends
 * only on the angle turned. Returns how many were accepted.
 */
export function tryAll(beta: f64, step: f64): i32 {
  let accepted = 0;
  for (let cell = 0, spin = spins; cell < cellCount; cell++) {
    for (let site = 0; site < siteCount; site++, spin += 24) {
      const oldX = load<f64>(spin);
      const oldY = load<f64>(spin, 8);
      const oldZ = load<f64>(spin, 16);
      inline.always(drawDirection());
      let x = oldX + step * ux;
      let y = oldY + step * uy;
      let z = oldZ + step * uz;
      const factor = 1 / sqrt(x * x + y * y + z * z);
      x *= factor;
      y *= factor;
      z *= factor;
      inline.always(findField(cell, site));
      const change = (x - oldX) * hx + (y - oldY) * hy + (z - oldZ) * hz;
      if (inline.always(move(site, spin, x, y, z, change, beta))) accepted++;
    }
  }
  return accepted;
}

/** Half a turn about its field leaves the energy of a spin's bonds as it is. */
export function reflectAll(beta: f64): void {
  for (let cell = 0, spin = spins; cell < cellCount; cell++) {
    for (let site = 0; site < siteCount; site++, spin += 24) {
      inline.always(findField(cell, site));
      const square = hx * hx + hy * hy + hz * hz;
      if (square == 0) continue;
      const x = load<f64>(spin);
      const y = load<f64>(spin, 8);
      const z = load<f64>(spin, 16);
      const along = (2 * (x * hx + y * hy + z * hz)) / square;
      inline.always(move(site, spin, along * hx - x, along * hy - y, along * hz - z, 0, beta));
    }
  }
}
