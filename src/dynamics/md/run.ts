import { BravaisError } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { calculatorFor, type Calculator, type Geometry } from "../../potentials/calculator.ts";
import type { Evaluation, Potential } from "../../potentials/potential.ts";
import type { Structure } from "../../structure/structure.ts";
import { checkCount, checkMovable, checkNoOthers, checkNotNegative } from "../checks.ts";
import { checkFrame } from "./frame.ts";
import { Integrator } from "./integrator.ts";
import { endsRung } from "./settings.ts";
import { startDynamics } from "./step.ts";
import type { DynamicsFrame, DynamicsOptions, Listing, ResumeDynamicsOptions } from "./types.ts";

const DEFAULT_INTERVAL = 10;

/** However few frames are asked for, one is kept this often, for a blow-up to fall back on. */
const SAFETY_INTERVAL = 100;

/** Energies that differ by more than this share are not from the same potential. */
const SAME_ENERGY = 1e-9;

const geometryOf = ({ cartesian, lattice }: Structure): Geometry => ({
  positions: cartesian,
  cell: lattice.matrix,
});

const anchorOf = ({ anchor }: Calculator) =>
  anchor && { positions: anchor.positions.slice(), cell: anchor.cell };

/**
 * Molecular dynamics, as an iterator over its frames from step 0. The steps are made as the frames
 * are asked for, and none is kept, so a run of any length fits in memory.
 * @throws {@link DynamicsError}, with the last good frame, if the run blows up.
 * @example
 * const options = { ensemble: "nvt", temperature: 300, timeStep: 2, steps: 1000, seed: 1 };
 * for (const frame of runDynamics(copper, potential, options)) console.log(frame.temperature);
 */
export function runDynamics(
  structure: Structure,
  potential: Potential,
  options: DynamicsOptions,
): Generator<DynamicsFrame, void> {
  return framesOf(stepsOfRun(structure, potential, options));
}

/** Yields the frames that are due, and nothing after each step, for its driver to pause at. */
export type DynamicsSteps = Generator<DynamicsFrame | undefined, void>;

function* framesOf(steps: DynamicsSteps): Generator<DynamicsFrame, void> {
  for (const frame of steps) if (frame) yield frame;
}

export function stepsOfRun(
  structure: Structure,
  potential: Potential,
  options: DynamicsOptions,
): DynamicsSteps {
  const { steps, interval = DEFAULT_INTERVAL, skin } = options;
  checkMovable(structure);
  checkCount("steps", steps, 0);
  checkCount("interval", interval, 1);
  checkNotNegative("skin", skin ?? 0);
  const calculator = calculatorFor(potential, structure, { skin });
  const evaluation = calculator.compute(geometryOf(structure), { stress: true });
  const start = startDynamics(structure, evaluation, options);
  const listing = { interval, lastStep: plannedSteps(start), skin, anchor: anchorOf(calculator) };
  const first = { ...start, carried: { ...start.carried, listing } };
  return (function* () {
    checkpoint(options, 0, listing.lastStep);
    yield first;
    yield* stepsAfter(first, calculator, listing, options);
  })();
}

/**
 * The frames that follow one, or a checkpoint, bit for bit as its own run would have made them. A
 * ladder that is run past its end stays at its last temperature.
 * @example resumeDynamics(parseCheckpoint(bytes), potential, { steps: 5000 })
 */
export function resumeDynamics(
  frame: DynamicsFrame,
  potential: Potential,
  options: ResumeDynamicsOptions = {},
): Generator<DynamicsFrame, void> {
  return framesOf(stepsOfResumedRun(frame, potential, options));
}

export function stepsOfResumedRun(
  frame: DynamicsFrame,
  potential: Potential,
  options: ResumeDynamicsOptions,
): DynamicsSteps {
  checkFrame(frame);
  checkNoOthers(options, ["steps", "interval", "onProgress", "signal"]);
  const { listing: before } = frame.carried;
  const {
    steps = Math.max(0, (before?.lastStep ?? plannedSteps(frame)) - frame.step),
    interval = before?.interval ?? DEFAULT_INTERVAL,
  } = options;
  checkCount("steps", steps, 0);
  checkCount("interval", interval, 1);
  const calculator = calculatorFor(potential, frame.structure, { skin: before?.skin });
  if (before?.anchor) calculator.compute(before.anchor);
  const { energy } = calculator.compute(geometryOf(frame.structure));
  if (!(Math.abs(energy - frame.energy) <= SAME_ENERGY * (1 + Math.abs(frame.energy)))) {
    throw new BravaisError(
      "incompatible",
      `this potential gives ${energy} eV where the run had ${frame.energy} eV. To change the potential, start a new run from the frame's structure`,
    );
  }
  const listing = { interval, lastStep: frame.step + steps, skin: before?.skin };
  return stepsAfter(frame, calculator, listing, options);
}

function plannedSteps({ settings }: DynamicsFrame): number {
  return settings.steps * Math.max(1, settings.temperatures.length);
}

function* stepsAfter(
  first: DynamicsFrame,
  calculator: Calculator,
  listing: Listing,
  task: TaskOptions,
): DynamicsSteps {
  const { settings } = first;
  const { interval, lastStep } = listing;
  const integrator = new Integrator(first);
  for (let step = first.step + 1; step <= lastStep; step++) {
    const isDue = step % interval === 0 || step === lastStep || endsRung(settings, step);
    const isKept = isDue || step % SAFETY_INTERVAL === 0;
    const geometry = integrator.begin();
    let evaluation: Evaluation;
    try {
      evaluation = calculator.compute(geometry, { stress: isKept || !!settings.barostat });
    } catch (error) {
      // A potential that took these atoms at the start refuses only where they have gone.
      throw error instanceof BravaisError ? integrator.blowUp(error.message) : error;
    }
    integrator.finish(evaluation);
    const frame = isKept
      ? integrator.frame({ ...listing, anchor: anchorOf(calculator) })
      : undefined;
    if (isDue) yield frame;
    checkpoint(task, step - first.step, lastStep - first.step);
    yield;
  }
}
