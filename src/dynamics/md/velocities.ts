import { checkArgument, checkChoice } from "../../core/errors.ts";
import type { Random } from "../../core/random.ts";
import { AMU_VELOCITY_SQUARED, BOLTZMANN } from "../../core/units.ts";
import { norm, vectorFrom } from "../../core/vector.ts";
import type { Structure } from "../../structure/structure.ts";
import { constraintOf, longest } from "../constraints.ts";
import { newMotions, overlap, rigidFields, without } from "../rigid.ts";
import { kineticEnergy, rescale } from "./motion.ts";
import type { Plan } from "./settings.ts";
import { stir } from "./thermostats.ts";
import type { DynamicsSettings, DynamicsSetup } from "./types.ts";

/** A rigid motion with less than this share of an atom's mean energy is rounding in a file. */
const AT_REST = 1e-4;

/** A net force above this share of the largest one, and above `ROUNDING` eV/Å, is an outer field's. */
const NET_FORCE = 1e-3;
const ROUNDING = 1e-8;

/**
 * From rest at a minimum, a chain that doubles the vibrations' energy about quadruples that of a
 * rotation, which it is slow to give back. With fewer atoms than this, that is over 2 % of all.
 */
const SMALL_CLUSTER = 100;

export interface FirstVelocities {
  readonly velocities: Float64Array;
  readonly degreesOfFreedom: number;
  /** Whether the momentum is zero and should stay so. */
  readonly isAtRest: boolean;
  readonly warnings: string[];
}

/**
 * The velocities to start with, and how many components share the kinetic energy: those that are
 * free, less each momentum that is conserved and zero. One that is conserved but not zero takes its
 * full share under a Nosé-Hoover chain, and counts.
 */
export function firstVelocities(
  structure: Structure,
  forces: Float64Array,
  plan: Plan,
  setup: DynamicsSetup,
  random: Random,
): FirstVelocities {
  const { atomCount, selectiveDynamics, lattice } = structure;
  const { masses } = plan;
  const { isDrawn, warnings } = sourceOf(structure, plan, setup);
  const thermal = BOLTZMANN * (plan.temperatures.at(0) ?? 0);
  const velocities = new Float64Array(3 * atomCount);
  if (isDrawn) stir(velocities, masses, random.fillNormal(velocities.slice()), 0, thermal);
  else velocities.set(structure.velocities ?? []);
  checkArgument(velocities.every(Number.isFinite), "the structure's velocities must be finite");
  constraintOf(selectiveDynamics, lattice.matrix)(velocities);

  const free = freeCount(structure);
  checkArgument(free > 0, "selective dynamics fixes every atom");
  const isIsolated = free === 3 * atomCount && atomCount > 1 && !hasNetForce(forces);
  const { removeRotation = false, removeDrift = isIsolated && (isDrawn || removeRotation) } = setup;
  const { translations, rotations, weights } = rigidMotions(structure, masses);
  checkArgument(
    (isIsolated || !removeDrift) && (!removeRotation || (isIsolated && rotations.length > 0)),
    "only several atoms, with none fixed and no outer force, can lose their drift, and only a cluster or a wire its rotation",
  );
  const removed = [...(removeDrift ? translations : []), ...(removeRotation ? rotations : [])];
  velocities.set(without(velocities, removed, weights));

  const conserves = isIsolated && plan.thermostat?.kind !== "langevin";
  const stays = (motions: Float64Array[]) =>
    conserves &&
    motions.reduce((sum, motion) => sum + overlap(velocities, motion, weights) ** 2, 0) <=
      (AT_REST * overlap(velocities, velocities, weights)) / atomCount;
  const isAtRest = stays(translations);
  const degreesOfFreedom = free - (isAtRest ? 3 : 0) - (stays(rotations) ? rotations.length : 0);
  const turnsUnasked = conserves && setup.removeRotation === undefined && !stays(rotations);
  if (turnsUnasked && plan.thermostat && rotations.length > 1 && atomCount < SMALL_CLUSTER)
    warnings.push(
      "a Nosé-Hoover chain can overheat a small cluster's rotation, and leave its vibrations too cold. Remove the rotation, or use the langevin thermostat",
    );
  if (isDrawn && thermal > 0) {
    const wanted = (degreesOfFreedom * thermal) / 2;
    rescale(velocities, Math.sqrt(wanted / kineticEnergy(velocities, masses)));
  }
  return { velocities, degreesOfFreedom, isAtRest, warnings };
}

function sourceOf(structure: Structure, plan: Plan, setup: DynamicsSetup) {
  const moves = (velocities: Float64Array | undefined) => velocities?.some((v) => v !== 0) ?? false;
  const hasTemperature = plan.temperatures.length > 0;
  const source =
    setup.velocities ?? (moves(structure.velocities) || !hasTemperature ? "given" : "maxwell");
  checkChoice("the option velocities", source, ["maxwell", "given"]);
  const isDrawn = source === "maxwell";
  checkArgument(
    isDrawn ? hasTemperature : structure.velocities !== undefined,
    isDrawn
      ? "drawing velocities needs a temperature"
      : "the structure has no velocities in Å/fs. Give a temperature at which to draw them, or 0 to start at rest",
  );
  const warnings: string[] = [];
  if (setup.velocities) return { isDrawn, warnings };
  if (!isDrawn && hasTemperature && !plan.thermostat)
    warnings.push("the run starts from the structure's velocities, not from the temperature given");
  if (isDrawn && moves(structure.restart?.directVelocities))
    warnings.push(
      "the structure's Direct velocities depend on a time step, so new ones were drawn",
    );
  return { isDrawn, warnings };
}

function hasNetForce(forces: Float64Array): boolean {
  const net = vectorFrom((axis) =>
    forces.reduce((sum, f, i) => (i % 3 === axis ? sum + f : sum), 0),
  );
  return norm(net) > NET_FORCE * longest(forces) + ROUNDING;
}

/** Orthonormal under the `weights`, which are the masses once for each component. */
function rigidMotions(structure: Structure, masses: Float64Array) {
  const weights = new Float64Array(3 * masses.length).map((_, i) => masses[Math.floor(i / 3)]);
  const { shifts, turns } = rigidFields(structure);
  const translations = newMotions(shifts, weights);
  return { translations, rotations: newMotions(turns, weights, translations), weights };
}

/** Maxwell's velocities at any one temperature, without the motions that the run does not count. */
export function newVelocities(
  structure: Structure,
  { masses, degreesOfFreedom }: DynamicsSettings,
  random: Random,
): Float64Array {
  const velocities = new Float64Array(3 * masses.length);
  stir(velocities, masses, random.fillNormal(velocities.slice()), 0, 1);
  const { translations, rotations, weights } = rigidMotions(structure, masses);
  const uncounted = freeCount(structure) - degreesOfFreedom;
  return without(velocities, [...translations, ...rotations].slice(0, uncounted), weights);
}

const freeCount = ({ selectiveDynamics, atomCount }: Structure) =>
  selectiveDynamics?.flat().filter(Boolean).length ?? 3 * atomCount;

/** The share of the kinetic energy that is the centre of mass's. */
export function driftShare(velocities: Float64Array, masses: Float64Array): number {
  let [x, y, z, total] = [0, 0, 0, 0];
  for (let atom = 0, i = 0; atom < masses.length; atom++, i += 3) {
    x += masses[atom] * velocities[i];
    y += masses[atom] * velocities[i + 1];
    z += masses[atom] * velocities[i + 2];
    total += masses[atom];
  }
  return (
    (AMU_VELOCITY_SQUARED * (x * x + y * y + z * z)) /
    (2 * total * kineticEnergy(velocities, masses))
  );
}
