import { determinant } from "../../core/matrix.ts";
import { withWarnings } from "../checks.ts";
import type { DynamicsFrame } from "./types.ts";
import { driftShare } from "./velocities.ts";

/** Of the kinetic energy. An error this large in the conserved energy is the time step's. */
const ENERGY_DRIFT = 0.1;

/** In eV an atom, the kinetic energy at under 1 K. A run at rest is not judged by less. */
const NEGLIGIBLE = 1e-4;

/** A solid or a liquid whose volume has grown by this factor is neither any more. */
const BOILED = 4;

/** Of one atom's mean energy, in the motion of a centre of mass that should rest. */
const MOVING = 0.1;

/** Under Langevin's noise the conserved energy wanders, so it is judged over so many steps. */
const NOISY_SPAN = 1000;

/** The frame with warnings about what has gone wrong since the start, short of a blow-up. */
export function watched(frame: DynamicsFrame): DynamicsFrame {
  const { step, settings, structure, conservedEnergy, kineticEnergy, volume, carried } = frame;
  const { conserved, peakKinetic, isAtRest } = carried.watch;
  const negligible = NEGLIGIBLE * structure.atomCount;
  const found: string[] = [];
  const change = conservedEnergy - conserved;
  if (Math.abs(change) > Math.max(ENERGY_DRIFT * peakKinetic, negligible)) {
    found.push(
      `by step ${step} the conserved energy had changed by ${change.toPrecision(2)} eV, over a tenth of the kinetic energy. The time step is too long, or the potential is not smooth`,
    );
  }
  if (volume > BOILED * Math.abs(determinant(carried.firstCell)))
    found.push(`by step ${step} the volume had grown over ${BOILED} times. Has the matter boiled?`);
  const moves = (v: Float64Array) => driftShare(v, settings.masses) * structure.atomCount > MOVING;
  const isWarm = kineticEnergy > Math.max(peakKinetic / 10, negligible);
  if (isAtRest && isWarm && structure.velocities && moves(structure.velocities)) {
    found.push(
      `by step ${step} the potential had moved the centre of mass, which the temperature takes to rest. Set removeDrift to false`,
    );
  }
  const warnings = withWarnings(frame.warnings, found);
  if (settings.thermostat?.kind !== "langevin" || step % NOISY_SPAN !== 0)
    return { ...frame, warnings };
  const watch = { ...carried.watch, conserved: conservedEnergy };
  return { ...frame, warnings, carried: { ...carried, watch } };
}
