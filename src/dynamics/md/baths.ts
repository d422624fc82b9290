// The thermostat and the cell's inertia, as pure functions from one state of the baths to the next.

import type { Random } from "../../core/random.ts";
import { BOLTZMANN } from "../../core/units.ts";
import { cellMass } from "./barostats.ts";
import { advanceChain, chainKineticEnergy, type ChainCoupling } from "./thermostats.ts";
import type { Baths, DynamicsSettings } from "./types.ts";

/** Baths at rest. Berendsen's barostat has no state, so only `mtk` gets strain rates. */
export function restingBaths(
  settings: DynamicsSettings,
  strains: number,
  temperature: number,
): Baths {
  const zeros = (length: number) => new Array<number>(length).fill(0);
  const links = settings.thermostat?.chainLength ?? 0;
  const hasInertia = settings.barostat?.kind === "mtk";
  return {
    chain: zeros(links),
    cellChain: zeros(hasInertia ? links : 0),
    strainRates: zeros(hasInertia ? strains : 0),
    taken: 0,
    temperature,
  };
}

function couplings({ degreesOfFreedom, thermostat, barostat }: DynamicsSettings, baths: Baths) {
  const thermal = BOLTZMANN * baths.temperature;
  const coupling = (freedoms: number, time = 0): ChainCoupling => ({ freedoms, thermal, time });
  return {
    atoms: coupling(degreesOfFreedom, thermostat?.time),
    cell: coupling(baths.strainRates.length, barostat?.time),
  };
}

/** W in eV fs². */
export function inertia({ degreesOfFreedom, barostat }: DynamicsSettings, baths: Baths): number {
  return cellMass(degreesOfFreedom, baths.temperature, barostat?.time ?? 0);
}

function cellKineticEnergy(settings: DynamicsSettings, baths: Baths): number {
  return (inertia(settings, baths) * baths.strainRates.reduce((sum, g) => sum + g * g, 0)) / 2;
}

/** The baths' part of the conserved energy, in eV. */
export function bathEnergy(settings: DynamicsSettings, baths: Baths): number {
  const { atoms, cell } = couplings(settings, baths);
  const chains = chainKineticEnergy(baths.chain, atoms) + chainKineticEnergy(baths.cellChain, cell);
  return baths.taken + chains + cellKineticEnergy(settings, baths);
}

/** Changes the baths and books the difference, so that their energy stays the same. */
function booked(settings: DynamicsSettings, baths: Baths, changes: Partial<Baths>): Baths {
  const changed = { ...baths, ...changes };
  const gain = bathEnergy(settings, changed) - bathEnergy(settings, baths);
  return { ...changed, taken: baths.taken - gain };
}

export function atTemperature(
  settings: DynamicsSettings,
  baths: Baths,
  temperature: number,
): Baths {
  return booked(settings, baths, { temperature });
}

/** Advances both Nosé-Hoover chains. `factor` is for the atoms' velocities. */
export function advanceChains(
  settings: DynamicsSettings,
  baths: Baths,
  kinetic: number,
  duration: number,
): { baths: Baths; factor: number } {
  const coupled = couplings(settings, baths);
  const atoms = advanceChain(baths.chain, kinetic, coupled.atoms, duration);
  const cell =
    baths.cellChain.length > 0
      ? advanceChain(baths.cellChain, cellKineticEnergy(settings, baths), coupled.cell, duration)
      : { chain: [], factor: 1, taken: 0 };
  const advanced = {
    chain: atoms.chain,
    cellChain: cell.chain,
    strainRates: baths.strainRates.map((rate) => rate * cell.factor),
    taken: baths.taken + atoms.taken + cell.taken,
    temperature: baths.temperature,
  };
  return { baths: advanced, factor: atoms.factor };
}

/**
 * Langevin's friction and noise on the cell, for one step.
 * @see S. E. Feller and others, J. Chem. Phys. 103, 4613 (1995)
 */
export function stirCell(settings: DynamicsSettings, baths: Baths, random: Random): Baths {
  if (settings.barostat?.kind !== "mtk") return baths;
  const memory = Math.exp(-settings.timeStep / settings.barostat.time);
  const variance = ((1 - memory ** 2) * BOLTZMANN * baths.temperature) / inertia(settings, baths);
  const stirred = (rate: number) => memory * rate + Math.sqrt(variance) * random.normal();
  return booked(settings, baths, { strainRates: baths.strainRates.map(stirred) });
}
