// The barostats' parts of a step.

import { determinant, multiply, type Matrix3 } from "../../core/matrix.ts";
import { GIGAPASCAL } from "../../core/units.ts";
import { IDENTITY, addMatrix, contract, fromVoigt, scaleMatrix, strainFrom } from "../strains.ts";
import { berendsenStrain, cellForce, exponential, velocityDrag } from "./barostats.ts";
import { inertia } from "./baths.ts";
import { deform, drift, kineticTensor } from "./motion.ts";
import { take, type Phase } from "./phase.ts";

/** The derivative of E + P₀V by the strain, V (σ + P₀), in eV. */
function enthalpySlope({ settings, evaluation, cell }: Phase): Matrix3 {
  const target = (settings.barostat?.pressureGPa ?? 0) * GIGAPASCAL;
  const stress = addMatrix(fromVoigt(evaluation.stress), IDENTITY, target);
  return scaleMatrix(stress, Math.abs(determinant(cell)));
}

function pushCell(phase: Phase): void {
  const { settings, baths, strains } = phase;
  const motion = kineticTensor(phase.velocities, settings.masses);
  const force = cellForce(motion, enthalpySlope(phase), settings.degreesOfFreedom);
  const factor = settings.timeStep / (2 * inertia(settings, baths));
  const strainRates = baths.strainRates.map((g, k) => g + factor * contract(strains[k], force));
  phase.baths = { ...baths, strainRates };
}

function dragVelocities({ settings, baths, strains, velocities }: Phase): void {
  const rate = strainFrom(strains, baths.strainRates);
  deform(velocities, velocityDrag(rate, settings.degreesOfFreedom, settings.timeStep / 2));
}

/** Half of the work of an imposed strain; the halves before and after it make the trapezoid rule. */
function bookWork(phase: Phase, strain: Matrix3): void {
  take(phase, -contract(strain, enthalpySlope(phase)) / 2);
}

/** The first half step of the barostat, if there is one. It returns the whole step's strain. */
export function openBarostat(phase: Phase): Matrix3 | undefined {
  const { barostat, timeStep, masses } = phase.settings;
  if (!barostat) return undefined;
  if (barostat.kind === "mtk") {
    pushCell(phase);
    dragVelocities(phase);
    return scaleMatrix(strainFrom(phase.strains, phase.baths.strainRates), timeStep);
  }
  const push = addMatrix(kineticTensor(phase.velocities, masses), enthalpySlope(phase), -1);
  const excess = scaleMatrix(push, 1 / Math.abs(determinant(phase.cell)));
  const strain = berendsenStrain(phase.strains, excess, barostat, timeStep);
  bookWork(phase, strain);
  return strain;
}

/** Moves the atoms for a step, between the two halves of the strain. */
export function driftAndStrain(phase: Phase, strain: Matrix3): void {
  const half = exponential(scaleMatrix(strain, 0.5));
  deform(phase.positions, half);
  drift(phase.positions, phase.velocities, phase.settings.timeStep);
  deform(phase.positions, half);
  phase.cell = multiply(multiply(phase.cell, half), half);
}

export function closeBarostat(phase: Phase, strain: Matrix3): void {
  if (phase.settings.barostat?.kind === "mtk") {
    dragVelocities(phase);
    pushCell(phase);
  } else bookWork(phase, strain);
}
