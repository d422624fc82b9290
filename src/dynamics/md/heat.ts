// The thermostats' parts of a step.

import { BOLTZMANN } from "../../core/units.ts";
import { advanceChains, atTemperature, stirCell } from "./baths.ts";
import { kineticEnergy, rescale } from "./motion.ts";
import { take, type Phase } from "./phase.ts";
import { stir } from "./thermostats.ts";

function bookHeat(phase: Phase): void {
  const before = phase.kinetic;
  phase.kinetic = kineticEnergy(phase.velocities, phase.settings.masses);
  take(phase, before - phase.kinetic);
}

/** Moves on to another temperature of a ladder. */
export function changeTemperature(phase: Phase, temperature: number): void {
  const { settings, kinetic } = phase;
  phase.baths = atTemperature(settings, phase.baths, temperature);
  if (settings.thermostat || kinetic === 0) return;
  const wanted = (settings.degreesOfFreedom * BOLTZMANN * temperature) / 2;
  rescale(phase.velocities, Math.sqrt(wanted / kinetic));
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
