import { checkArgument } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import type { Potential } from "../../potentials/potential.ts";
import type { TrainingFrame } from "../frame.ts";
import {
  KINDS,
  byKind,
  inFrame,
  observeAll,
  type Kind,
  type Observation,
  type TargetOptions,
} from "./observations.ts";

export interface ErrorMeasures {
  /** The mean absolute error. */
  readonly mae: number;
  /** The root of the mean squared error. */
  readonly rmse: number;
  /** How many numbers were compared. */
  readonly count: number;
}

/** Unweighted errors; `undefined` where no frame has the quantity. */
export interface QuantityErrors {
  /** In eV/atom, one for each frame. */
  readonly energy: ErrorMeasures | undefined;
  /** In eV/Å, over all components of all frames. */
  readonly force: ErrorMeasures | undefined;
  /** In eV/Å³, six for each frame. */
  readonly stress: ErrorMeasures | undefined;
}

export interface GroupErrors extends QuantityErrors {
  readonly group: string;
}

/** Over all frames, and by class. */
export interface FitErrors extends QuantityErrors {
  readonly groups: readonly GroupErrors[];
}

export interface PotentialErrors extends FitErrors {
  /** The potential's own, each once. */
  readonly warnings: readonly string[];
}

/**
 * How far any potential is from the energies, forces and stresses of frames.
 * @example const { force, groups } = potentialErrors(potential, testFrames); // force.mae in eV/Å
 */
export function potentialErrors(
  potential: Potential,
  frames: readonly TrainingFrame[],
  options: TargetOptions & TaskOptions = {},
): PotentialErrors {
  const tally = new ErrorTally();
  const warnings = new Set<string>();
  for (const observation of observeAll(frames, options)) {
    for (const warning of tally.addFrame(potential, observation)) warnings.add(warning);
    checkpoint(options, observation.index + 1, frames.length);
  }
  return { ...tally.errors(), warnings: [...warnings] };
}

/** Σ|Δ|, ΣΔ² and their count. */
type Sums = Record<Kind, [number, number, number]>;

export class ErrorTally {
  readonly #groups = new Map<string, Sums>();

  /** @param groups - Those to list first, in this order. */
  constructor(groups: readonly string[] = []) {
    for (const group of groups) this.#sumsOf(group);
  }

  /** Compares `targets` with as many predictions, from `start` on. */
  add(
    group: string,
    kind: Kind,
    targets: ArrayLike<number>,
    predicted: ArrayLike<number>,
    start = 0,
  ): void {
    let [absolute, squared] = [0, 0];
    for (let i = 0; i < targets.length; i++) {
      const error = predicted[start + i] - targets[i];
      absolute += Math.abs(error);
      squared += error * error;
    }
    const sums = this.#sumsOf(group)[kind];
    sums[0] += absolute;
    sums[1] += squared;
    sums[2] += targets.length;
  }

  /** Returns the potential's warnings. */
  addFrame(potential: Potential, observation: Observation): readonly string[] {
    const { structure, group, energy, force, stress } = observation;
    const result = inFrame(observation, () => potential.evaluate(structure));
    const { atomCount } = structure;
    if (energy) this.add(group, "energy", [energy[0] / atomCount], [result.energy / atomCount]);
    if (force) this.add(group, "force", force, result.forces);
    if (stress) this.add(group, "stress", stress, result.stress);
    return result.warnings ?? [];
  }

  errors(): FitErrors {
    const groups = [...this.#groups].map(([group, sums]) => ({ group, ...measure([sums]) }));
    return { ...measure([...this.#groups.values()]), groups };
  }

  #sumsOf(group: string): Sums {
    const sums = this.#groups.get(group) ?? byKind<Sums[Kind]>(() => [0, 0, 0]);
    this.#groups.set(group, sums);
    return sums;
  }
}

function measure(all: readonly Sums[]): QuantityErrors {
  return byKind((kind) => {
    const [absolute, squared, count] = [0, 1, 2].map((i) =>
      all.reduce((total, sums) => total + sums[kind][i], 0),
    );
    return count > 0
      ? { mae: absolute / count, rmse: Math.sqrt(squared / count), count }
      : undefined;
  });
}

/** Milady's J = Σ factor · MAE. A factor that is not given is 1. */
export function objectiveOf(
  errors: QuantityErrors,
  factors: Partial<Record<Kind, number | undefined>> = {},
): number {
  return KINDS.reduce((sum, kind) => {
    const factor = factors[kind] ?? 1;
    checkArgument(Number.isFinite(factor) && factor >= 0, `the ${kind} factor is ${factor}`);
    return sum + factor * (errors[kind]?.mae ?? 0);
  }, 0);
}
