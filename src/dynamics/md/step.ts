import { Random } from "../../core/random.ts";
import type { Evaluation, Potential } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkEvaluation, checkMovable, notFinite, withWarnings } from "../checks.ts";
import { vacuumWarnings } from "../strains.ts";
import { barostatWarnings, strainsOf } from "./barostats.ts";
import { restingBaths } from "./baths.ts";
import { checkFrame, completeFrame } from "./frame.ts";
import { Integrator } from "./integrator.ts";
import { kineticEnergy } from "./motion.ts";
import { planOf } from "./settings.ts";
import type { DynamicsFrame, DynamicsSetup } from "./types.ts";
import { firstVelocities } from "./velocities.ts";

/**
 * The first frame of a run, for {@link stepDynamics} or {@link beginDynamicsStep} to go on from.
 * @param evaluation - Of this structure.
 * @example
 * const setup = { ensemble: "nvt", temperature: 300, timeStep: 2 };
 * const frame = startDynamics(structure, potential.evaluate(structure), setup);
 */
export function startDynamics(
  structure: Structure,
  evaluation: Evaluation,
  setup: DynamicsSetup,
): DynamicsFrame {
  checkMovable(structure);
  const plan = planOf(structure, setup);
  const { barostat, masses } = plan;
  const firstCell = structure.lattice.matrix;
  const strains = strainsOf(firstCell, structure.periodic, barostat);
  checkEvaluation(evaluation, structure.atomCount, true);
  const forces = new Float64Array(evaluation.forces);
  if (!(Number.isFinite(evaluation.energy) && forces.every(Number.isFinite))) throw notFinite();

  const random = new Random(setup.seed ?? 0);
  const first = firstVelocities(structure, forces, plan, setup, random);
  const { velocities, degreesOfFreedom, isAtRest } = first;
  const settings = { ...plan, degreesOfFreedom };
  const kinetic = kineticEnergy(velocities, masses);
  const warnings = [
    ...first.warnings,
    ...barostatWarnings(barostat, plan.timeStep),
    ...vacuumWarnings(structure, barostat?.pressureGPa ?? 0),
  ];
  const frame = completeFrame({
    step: 0,
    structure: structure.with({ cartesian: structure.cartesian, velocities }),
    energy: evaluation.energy,
    forces,
    stress: new Float64Array(evaluation.stress),
    kineticEnergy: kinetic,
    settings,
    warnings: withWarnings(warnings, evaluation.warnings),
    carried: {
      firstCell,
      baths: restingBaths(settings, strains.length, plan.temperatures.at(0) ?? 0),
      watch: { conserved: 0, peakKinetic: kinetic, isAtRest },
      random: random.state,
    },
  });
  const watch = { ...frame.carried.watch, conserved: frame.conservedEnergy };
  return { ...frame, carried: { ...frame.carried, watch } };
}

/** A step that waits for its forces. */
export interface PendingStep {
  /** Where the atoms and the cell have moved. It has no velocities. */
  readonly structure: Structure;
  /** The next frame, from the evaluation of `structure`. It may be called again with another. */
  finish(evaluation: Evaluation): DynamicsFrame;
}

/**
 * The half of a step that comes before the forces, so that they can come from anywhere, and later.
 * It is a pure function: the frame stays as it is, and gives the same step again.
 * @throws {@link DynamicsError} if the run blows up.
 * @example
 * const step = beginDynamicsStep(frame);
 * frame = step.finish(await evaluateElsewhere(step.structure));
 */
export function beginDynamicsStep(frame: DynamicsFrame): PendingStep {
  checkFrame(frame);
  const { cell, positions } = new Integrator(frame).begin();
  return {
    structure: frame.structure.with({ lattice: cell, cartesian: positions, velocities: undefined }),
    finish: (evaluation) => {
      // Repeating the first half costs little, and leaves no state here to be used up.
      const integrator = new Integrator(frame);
      integrator.begin();
      integrator.finish(evaluation);
      return integrator.frame();
    },
  };
}

/**
 * The frame one time step later, as a pure function. For many steps {@link runDynamics} is several
 * times faster, since it keeps its neighbour list.
 * @throws {@link DynamicsError} if the run blows up.
 */
export function stepDynamics(frame: DynamicsFrame, potential: Potential): DynamicsFrame {
  const step = beginDynamicsStep(frame);
  return step.finish(potential.evaluate(step.structure));
}
