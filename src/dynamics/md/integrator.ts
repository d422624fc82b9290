import type { Matrix3 } from "../../core/matrix.ts";
import { Random } from "../../core/random.ts";
import { AMU_VELOCITY_SQUARED } from "../../core/units.ts";
import type { Geometry } from "../../potentials/calculator.ts";
import type { Evaluation } from "../../potentials/potential.ts";
import { checkEvaluation, withWarnings } from "../checks.ts";
import { constraintOf } from "../constraints.ts";
import { largestEntry } from "../strains.ts";
import { strainsOf } from "./barostats.ts";
import { DynamicsError } from "./error.ts";
import { completeFrame } from "./frame.ts";
import { chainHalfStep, changeTemperature, langevinStep } from "./heat.ts";
import { drift, firstFaster, kick, kineticEnergy } from "./motion.ts";
import type { Phase } from "./phase.ts";
import { closeBarostat, driftAndStrain, openBarostat } from "./piston.ts";
import { endsRung, temperatureAt } from "./settings.ts";
import type { DynamicsFrame, Listing } from "./types.ts";
import { watched } from "./watch.ts";

/** A cell that is strained by more than this in one step has run away. */
const MAX_STRAIN = 0.05;

/**
 * Steps on from a frame in buffers of its own. A step is `begin`, the forces at the geometry that it
 * returns, and `finish`: velocity Verlet, inside half steps of the barostat, inside the thermostat's.
 * @see M. E. Tuckerman and others, J. Phys. A 39, 5629 (2006)
 */
export class Integrator {
  step: number;
  readonly #phase: Phase;
  /** With less kinetic energy than this in all, no atom can be too fast. */
  readonly #calmKinetic: number;
  #strain: Matrix3 | undefined;
  #peakKinetic: number;
  #warnings: readonly string[];
  #lastFrame: DynamicsFrame;

  constructor(frame: DynamicsFrame) {
    const { structure, settings, carried } = frame;
    this.step = frame.step;
    this.#phase = {
      settings,
      strains: strainsOf(carried.firstCell, structure.periodic, settings.barostat),
      constrain: constraintOf(structure.selectiveDynamics, carried.firstCell),
      random: Random.fromState(carried.random),
      positions: structure.cartesian.slice(),
      velocities: structure.velocities?.slice() ?? new Float64Array(3 * structure.atomCount),
      cell: structure.lattice.matrix,
      evaluation: frame,
      kinetic: frame.kineticEnergy,
      baths: carried.baths,
    };
    const lightest = settings.masses.reduce((a, b) => Math.min(a, b));
    const speed = settings.maxDisplacement / settings.timeStep;
    this.#calmKinetic = (AMU_VELOCITY_SQUARED * lightest * speed ** 2) / 2;
    this.#peakKinetic = carried.watch.peakKinetic;
    this.#warnings = frame.warnings;
    this.#lastFrame = frame;
  }

  /** The geometry's positions are overwritten by the next step. */
  begin(): Geometry {
    const phase = this.#phase;
    if (endsRung(phase.settings, this.step++))
      changeTemperature(
        phase,
        temperatureAt(phase.settings, this.step) ?? 0,
        this.#lastFrame.structure,
      );
    langevinStep(phase);
    chainHalfStep(phase);
    const strain = (this.#strain = openBarostat(phase));
    if (strain && !(largestEntry(strain) <= MAX_STRAIN))
      throw this.blowUp("the cell is running away");
    if (!(this.#kick() < this.#calmKinetic)) this.#checkSpeeds();
    if (strain) driftAndStrain(phase, strain);
    else drift(phase.positions, phase.velocities, phase.settings.timeStep);
    return { positions: phase.positions, cell: phase.cell };
  }

  /** The evaluation's arrays must stay as they are until the next `begin` has returned. */
  finish(evaluation: Evaluation): void {
    const phase = this.#phase;
    const { masses, barostat } = phase.settings;
    checkEvaluation(evaluation, masses.length, barostat !== undefined);
    if (!Number.isFinite(evaluation.energy)) {
      const reason = evaluation.warnings?.at(-1);
      throw this.blowUp(`the energy is ${evaluation.energy}${reason ? ` (${reason})` : ""}`);
    }
    phase.evaluation = evaluation;
    this.#warnings = withWarnings(this.#warnings, evaluation.warnings);
    phase.kinetic = this.#kick();
    if (this.#strain) closeBarostat(phase, this.#strain);
    if (barostat || this.#lastFrame.structure.selectiveDynamics)
      phase.kinetic = kineticEnergy(phase.velocities, masses);
    chainHalfStep(phase);
    this.#peakKinetic = Math.max(this.#peakKinetic, phase.kinetic);
  }

  /** A copy of the present state, whose evaluation must hold the stress. */
  frame(listing?: Listing): DynamicsFrame {
    const { structure, carried } = this.#lastFrame;
    const { settings, cell, positions, velocities, evaluation, kinetic, baths, random } =
      this.#phase;
    checkEvaluation(evaluation, structure.atomCount, true);
    this.#checkSpeeds();
    const frame = completeFrame({
      step: this.step,
      structure: structure.with({ lattice: cell, cartesian: positions, velocities }),
      energy: evaluation.energy,
      forces: new Float64Array(evaluation.forces),
      stress: new Float64Array(evaluation.stress),
      kineticEnergy: kinetic,
      settings,
      warnings: this.#warnings,
      carried: {
        firstCell: carried.firstCell,
        baths,
        watch: { ...carried.watch, peakKinetic: this.#peakKinetic },
        random: random.state,
        listing,
      },
    });
    if (!Number.isFinite(frame.conservedEnergy)) throw this.blowUp("the baths are running away");
    this.#lastFrame = watched(frame);
    this.#warnings = this.#lastFrame.warnings;
    return this.#lastFrame;
  }

  blowUp(cause: string): DynamicsError {
    return new DynamicsError(cause, this.step, this.#lastFrame);
  }

  /** Returns the kinetic energy as it is before the constraints. */
  #kick(): number {
    const { velocities, evaluation, settings, constrain } = this.#phase;
    const kinetic = kick(velocities, evaluation.forces, settings.masses, settings.timeStep / 2);
    constrain(velocities);
    return kinetic;
  }

  #checkSpeeds(): void {
    const { velocities, settings } = this.#phase;
    const atom = firstFaster(velocities, settings.maxDisplacement / settings.timeStep);
    if (atom < 0) return;
    const distance = settings.timeStep * Math.hypot(...velocities.subarray(3 * atom, 3 * atom + 3));
    const name = `atom ${atom + 1} (${this.#lastFrame.structure.species[atom]})`;
    throw this.blowUp(
      Number.isFinite(distance)
        ? `${name} moves ${distance.toPrecision(3)} Å in one step`
        : `the velocity of ${name} is not finite`,
    );
  }
}
