// N. Metropolis et al., J. Chem. Phys. 21, 1087 (1953), with the over-relaxation of
// M. Creutz, Phys. Rev. D 36, 515 (1987), which shortens correlations near the transition.

import { allocate } from "../../core/allocate.ts";
import type { Random } from "../../core/random.ts";
import { BOLTZMANN } from "../../core/units.ts";
import type { SpinLattice } from "./lattice.ts";

/** What was measured after each sweep at one temperature. */
export interface Samples {
  /** In K. */
  readonly temperature: number;
  /** Of the whole lattice, in eV. */
  readonly energies: Float64Array;
  /** The square of the order parameter. */
  readonly orders: Float64Array;
  /** The mean of |Σ e|/N. */
  readonly magnetization: number;
  readonly acceptance: number;
}

/** A trial with a step this long points almost anywhere. */
const LONGEST_STEP = 4;

export class Sampler {
  readonly lattice: SpinLattice;
  readonly #random: Random;
  readonly #overlap: (spins: Float64Array) => number;
  readonly #onSweep: () => void;
  readonly #spins: Float64Array;
  readonly #field = new Float64Array(3);
  #step = LONGEST_STEP;
  #energy = 0;

  /** The spins begin at random. */
  constructor(
    lattice: SpinLattice,
    random: Random,
    overlap: (spins: Float64Array) => number,
    onSweep: () => void,
  ) {
    this.lattice = lattice;
    this.#random = random;
    this.#overlap = overlap;
    this.#onSweep = onSweep;
    this.#spins = new Float64Array(3 * lattice.spinCount);
    for (let at = 0; at < this.#spins.length; at += 3) drawDirection(random, this.#spins, at);
  }

  /** Only here is the step tuned, to an acceptance of one half: tuning would bias a measurement. */
  equilibrate(temperature: number, sweeps: number): void {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.#step = Math.min(LONGEST_STEP, this.#step * (0.75 + this.#sweep(temperature) / 2));
    }
  }

  measure(temperature: number, sweeps: number): Samples {
    const spins = this.#spins;
    const [energies, orders] = [allocate(sweeps, "the samples"), allocate(sweeps, "the samples")];
    let [magnetization, acceptance] = [0, 0];
    this.#energy = this.lattice.energy(spins);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      acceptance += this.#sweep(temperature) / sweeps;
      energies[sweep] = this.#energy;
      orders[sweep] = this.#overlap(spins);
      magnetization += lengthOfSum(spins) / this.lattice.spinCount / sweeps;
    }
    return { temperature, energies, orders, magnetization, acceptance };
  }

  /** Returns the share of trials that were accepted. */
  #sweep(temperature: number): number {
    const thermal = BOLTZMANN * temperature;
    const accepted = this.#tryAll(thermal);
    this.#reflectAll(thermal);
    this.#reflectAll(thermal);
    this.#onSweep();
    return accepted / this.lattice.spinCount;
  }

  /** A trial adds a vector of random direction, so its chance depends only on the angle turned. */
  #tryAll(thermal: number): number {
    const { lattice } = this;
    const [spins, h, step] = [this.#spins, this.#field, this.#step];
    let accepted = 0;
    for (let cell = 0, i = 0; i < spins.length; cell++) {
      for (let site = 0; site < lattice.siteCount; site++, i += 3) {
        drawDirection(this.#random, h, 0);
        let x = spins[i] + step * h[0];
        let y = spins[i + 1] + step * h[1];
        let z = spins[i + 2] + step * h[2];
        const factor = 1 / Math.sqrt(x * x + y * y + z * z);
        x *= factor;
        y *= factor;
        z *= factor;
        lattice.field(spins, cell, site, h);
        const change =
          (x - spins[i]) * h[0] + (y - spins[i + 1]) * h[1] + (z - spins[i + 2]) * h[2];
        if (this.#move(site, i, x, y, z, change, thermal)) accepted++;
      }
    }
    return accepted;
  }

  /** Half a turn about its field leaves the energy of a spin's bonds as it is. */
  #reflectAll(thermal: number): void {
    const { lattice } = this;
    const [spins, h] = [this.#spins, this.#field];
    for (let cell = 0, i = 0; i < spins.length; cell++) {
      for (let site = 0; site < lattice.siteCount; site++, i += 3) {
        lattice.field(spins, cell, site, h);
        const square = h[0] * h[0] + h[1] * h[1] + h[2] * h[2];
        if (square === 0) continue;
        const along = (2 * (spins[i] * h[0] + spins[i + 1] * h[1] + spins[i + 2] * h[2])) / square;
        this.#move(
          site,
          i,
          along * h[0] - spins[i],
          along * h[1] - spins[i + 1],
          along * h[2] - spins[i + 2],
          0,
          thermal,
        );
      }
    }
  }

  /** Gives the spin at `i` a new direction, with Metropolis's chance. `change` is that of its bonds. */
  #move(site: number, i: number, x: number, y: number, z: number, change: number, thermal: number) {
    const { lattice } = this;
    const spins = this.#spins;
    if (lattice.anisotropies) {
      change +=
        lattice.siteEnergy(site, x, y, z) -
        lattice.siteEnergy(site, spins[i], spins[i + 1], spins[i + 2]);
    }
    if (!(change <= 0 || this.#random.uniform() < Math.exp(-change / thermal))) return false;
    spins[i] = x;
    spins[i + 1] = y;
    spins[i + 2] = z;
    this.#energy += change;
    return true;
  }
}

/** Uniform on the sphere: G. Marsaglia, Ann. Math. Stat. 43, 645 (1972). */
function drawDirection(random: Random, out: Float64Array, at: number): void {
  for (;;) {
    const u = 2 * random.uniform() - 1;
    const v = 2 * random.uniform() - 1;
    const square = u * u + v * v;
    if (square >= 1) continue;
    const factor = 2 * Math.sqrt(1 - square);
    out[at] = factor * u;
    out[at + 1] = factor * v;
    out[at + 2] = 1 - 2 * square;
    return;
  }
}

function lengthOfSum(spins: Float64Array): number {
  let [x, y, z] = [0, 0, 0];
  for (let i = 0; i < spins.length; i += 3) {
    x += spins[i];
    y += spins[i + 1];
    z += spins[i + 2];
  }
  return Math.hypot(x, y, z);
}
