// The thermostats' parts of a step.

import { BOLTZMANN } from "../../core/units.ts";
import type { Structure } from "../../structure/structure.ts";
import { advanceChains, atTemperature, stirCell } from "./baths.ts";
import { kineticEnergy, rescale } from "./motion.ts";
import { take, type Phase } from "./phase.ts";
import { stir } from "./thermostats.ts";
import { newVelocities } from "./velocities.ts";

function bookHeat(phase: Phase): void {
  const before = phase.kinetic;
  phase.kinetic = kineticEnergy(phase.velocities, phase.settings.masses);
  take(phase, before - phase.kinetic);
}

/** Below this share of the wanted kinetic energy, the atoms' motion is rounding or a residual force's. */
const STILL = 1e-6;

/**
 * Moves on to another temperature of a ladder.
 * @param atoms - The run's structure at any step.
 */
export function changeTemperature(phase: Phase, temperature: number, atoms: Structure): void {
  const { settings, velocities, cell, positions } = phase;
  phase.baths = atTemperature(settings, phase.baths, temperature);
  if (settings.thermostat) return;
  const wanted = (settings.degreesOfFreedom * BOLTZMANN * temperature) / 2;
  if (phase.kinetic < STILL * wanted) {
    const now = atoms.with({ lattice: cell, cartesian: positions });
    velocities.set(newVelocities(now, settings, phase.random));
    phase.constrain(velocities);
    bookHeat(phase);
  }
  rescale(velocities, wanted && Math.sqrt(wanted / phase.kinetic));
  bookHeat(phase);
}

/** Langevin's friction and noise for a whole step: the halves that end one and begin the next. */
export function langevinStep(phase: Phase): void {
  const { settings, velocities, random } = phase;
  if (settings.thermostat?.kind !== "langevin") return;
  const memory = Math.exp(-settings.timeStep / settings.thermostat.time);
  const noise = random.fillNormal((phase.noise ??= new Float64Array(velocities.length)));
  stir(velocities, settings.masses, noise, memory, BOLTZMANN * phase.baths.temperature);
  phase.constrain(velocities);
  bookHeat(phase);
  phase.baths = stirCell(settings, phase.baths, random);
}

export function chainHalfStep(phase: Phase): void {
  const { settings, kinetic } = phase;
  if (settings.thermostat?.kind !== "nose-hoover") return;
  const { baths, factor } = advanceChains(settings, phase.baths, kinetic, settings.timeStep / 2);
  phase.baths = baths;
  phase.kinetic *= factor ** 2;
  rescale(phase.velocities, factor);
}
