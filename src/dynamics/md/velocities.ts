import { checkArgument, checkChoice } from "../../core/errors.ts";
import type { Random } from "../../core/random.ts";
import { BOLTZMANN } from "../../core/units.ts";
import { cross, norm, vectorAt, vectorFrom, type Vector3 } from "../../core/vector.ts";
import type { Structure } from "../../structure/structure.ts";
import { constraintOf, longest } from "../constraints.ts";
import { IDENTITY } from "../strains.ts";
import { drift, kineticEnergy, rescale } from "./motion.ts";
import type { Plan } from "./settings.ts";
import { stir } from "./thermostats.ts";
import type { DynamicsSetup } from "./types.ts";

/** A rigid motion with less than this share of an atom's mean energy is rounding in a file. */
const AT_REST = 1e-4;

/** A net force above this share of the largest one, and above `ROUNDING` eV/Å, is an outer field's. */
const NET_FORCE = 1e-3;
const ROUNDING = 1e-8;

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

  const free = selectiveDynamics?.flat().filter(Boolean).length ?? 3 * atomCount;
  checkArgument(free > 0, "selective dynamics fixes every atom");
  const isIsolated = free === 3 * atomCount && atomCount > 1 && !hasNetForce(forces);
  const { removeRotation = false, removeDrift = isIsolated && (isDrawn || removeRotation) } = setup;
  const { translations, rotations } = rigidMotions(structure, masses);
  checkArgument(
    (isIsolated || !removeDrift) && (!removeRotation || (isIsolated && rotations.length > 0)),
    "only several atoms, with none fixed and no outer force, can lose their drift, and only a cluster or a wire its rotation",
  );
  for (const motion of [...(removeDrift ? translations : []), ...(removeRotation ? rotations : [])])
    drift(velocities, motion, -overlap(velocities, motion, masses));

  const conserves = isIsolated && plan.thermostat?.kind !== "langevin";
  const stays = (motions: Float64Array[]) =>
    conserves &&
    motions.reduce((sum, motion) => sum + overlap(velocities, motion, masses) ** 2, 0) <=
      (AT_REST * overlap(velocities, velocities, masses)) / atomCount;
  const isAtRest = stays(translations);
  const degreesOfFreedom = free - (isAtRest ? 3 : 0) - (stays(rotations) ? rotations.length : 0);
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

/** Σ m u · v */
function overlap(u: Float64Array, v: Float64Array, masses: Float64Array): number {
  let sum = 0;
  for (let atom = 0, i = 0; atom < masses.length; atom++, i += 3)
    sum += masses[atom] * (u[i] * v[i] + u[i + 1] * v[i + 1] + u[i + 2] * v[i + 2]);
  return sum;
}

/** The motions that cost no energy, orthonormal under {@link overlap}. A line has two rotations. */
function rigidMotions(
  { atomCount, cartesian, periodic, lattice }: Structure,
  masses: Float64Array,
) {
  const motions: Float64Array[] = [];
  const add = (velocityAt: (position: Vector3) => Vector3) => {
    const motion = new Float64Array(3 * atomCount);
    for (let atom = 0; atom < atomCount; atom++)
      motion.set(velocityAt(vectorAt(cartesian, atom)), 3 * atom);
    const before = overlap(motion, motion, masses);
    for (const other of motions) drift(motion, other, -overlap(motion, other, masses));
    const after = overlap(motion, motion, masses);
    if (after <= 1e-12 * before) return;
    rescale(motion, 1 / Math.sqrt(after));
    motions.push(motion);
  };
  for (const direction of IDENTITY) add(() => direction);
  const repeats = lattice.matrix.filter((_, axis) => periodic[axis]);
  const axes = repeats.length === 0 ? IDENTITY : repeats.length === 1 ? repeats : [];
  for (const axis of axes) add((position) => cross(axis, position));
  return { translations: motions.slice(0, 3), rotations: motions.slice(3) };
}

/** The share of the kinetic energy that is the centre of mass's. */
export function driftShare(velocities: Float64Array, masses: Float64Array): number {
  let [x, y, z, total] = [0, 0, 0, 0];
  for (let atom = 0, i = 0; atom < masses.length; atom++, i += 3) {
    x += masses[atom] * velocities[i];
    y += masses[atom] * velocities[i + 1];
    z += masses[atom] * velocities[i + 2];
    total += masses[atom];
  }
  return (x * x + y * y + z * z) / (total * overlap(velocities, velocities, masses));
}
