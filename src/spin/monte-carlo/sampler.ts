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
  readonly #lattice: SpinLattice;
  readonly #overlap: (spins: Float64Array) => number;
  readonly #onSweep: () => void;
  #step = LONGEST_STEP;

  /** The spins begin at random. */
  constructor(
    lattice: SpinLattice,
    random: Random,
    overlap: (spins: Float64Array) => number,
    onSweep: () => void,
  ) {
    this.#lattice = lattice;
    this.#overlap = overlap;
    this.#onSweep = onSweep;
    lattice.kernel.seed(random.uniform() * 2 ** 32, random.uniform() * 2 ** 32);
    lattice.kernel.randomize();
  }

  /** Only here is the step tuned, to an acceptance of one half: tuning would bias a measurement. */
  equilibrate(temperature: number, sweeps: number): void {
    for (let sweep = 0; sweep < sweeps; sweep++) {
      this.#step = Math.min(LONGEST_STEP, this.#step * (0.75 + this.#sweep(temperature) / 2));
    }
  }

  measure(temperature: number, sweeps: number): Samples {
    const { kernel, spinCount } = this.#lattice;
    const [energies, orders] = [allocate(sweeps, "the samples"), allocate(sweeps, "the samples")];
    let [energy, magnetization, acceptance] = [kernel.totalEnergy(), 0, 0];
    kernel.takeEnergyChange();
    for (let sweep = 0; sweep < sweeps; sweep++) {
      acceptance += this.#sweep(temperature) / sweeps;
      energies[sweep] = energy += kernel.takeEnergyChange();
      orders[sweep] = this.#overlap(kernel.spins);
      magnetization += lengthOfSum(kernel.spins) / spinCount / sweeps;
    }
    return { temperature, energies, orders, magnetization, acceptance };
  }

  /** Returns the share of trials that were accepted. */
  #sweep(temperature: number): number {
    const { kernel, spinCount } = this.#lattice;
    const beta = 1 / (BOLTZMANN * temperature);
    const accepted = kernel.tryAll(beta, this.#step);
    kernel.reflectAll(beta);
    kernel.reflectAll(beta);
    this.#onSweep();
    return accepted / spinCount;
  }
}

function lengthOfSum(spins: Float64Array): number {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 0; i < spins.length; i += 3) {
    x += spins[i];
    y += spins[i + 1];
    z += spins[i + 2];
  }
  return Math.hypot(x, y, z);
}
