// Which frames are fitted, and which are kept for testing.

import { checkArgument, checkChoice } from "../core/errors.ts";
import { Random } from "../core/random.ts";
import { indices } from "../core/strided.ts";
import { groupBy, groupOf } from "./fit/observations.ts";
import type { TrainingFrame } from "./frame.ts";

export interface SplitOptions {
  /** The share of each class that is kept for testing; 0.1 by default. */
  readonly testFraction?: number | undefined;
  /** Which frames of a class train: a `random` set (the default), the `first` or the `last`. */
  readonly selection?: "random" | "first" | "last" | undefined;
  /** 0 by default. */
  readonly seed?: number | undefined;
}

/** Both keep the order of the frames. */
export interface FrameSplit<Frame = TrainingFrame> {
  readonly training: Frame[];
  readonly test: Frame[];
}

/**
 * Divides each class into training and test frames. Every class keeps at least one to train on.
 * @example const { training, test } = splitFrames(frames, { testFraction: 0.2, seed: 1 });
 */
export function splitFrames<Frame extends TrainingFrame>(
  frames: readonly Frame[],
  options: SplitOptions = {},
): FrameSplit<Frame> {
  const { testFraction = 0.1, selection = "random", seed = 0 } = options;
  checkArgument(
    testFraction >= 0 && testFraction < 1,
    `the test fraction must be from 0 to below 1, not ${testFraction}`,
  );
  checkChoice("the selection", selection, ["random", "first", "last"]);
  const random = new Random(seed);
  const training = new Set<number>();
  // Rounding is carried from class to class, so that many small ones still give their share.
  let owed = 0;
  for (const own of groupBy(indices(frames.length), (n) => groupOf(frames[n])).values()) {
    owed += testFraction * own.length;
    const tested = Math.max(0, Math.min(own.length - 1, Math.round(owed)));
    owed = Math.min(owed - tested, 0.5);
    for (const n of choose(own, own.length - tested, selection, random)) training.add(n);
  }
  return {
    training: frames.filter((_, n) => training.has(n)),
    test: frames.filter((_, n) => !training.has(n)),
  };
}

export function choose<T>(
  items: readonly T[],
  count: number,
  selection: "random" | "first" | "last",
  random: Random,
): T[] {
  if (selection === "last") return items.slice(items.length - count);
  return (selection === "random" ? random.shuffled(items) : items).slice(0, count);
}

/** A frame with what a run says about it. An `IonicStep` is one. */
export interface RunStep extends TrainingFrame {
  readonly converged?: boolean | undefined;
  readonly machineLearned?: boolean | undefined;
}

export interface RunFrameOptions {
  /** The class to give the frames. */
  readonly group?: string | undefined;
  /** Usable steps to pass over at the start, such as those of equilibration; 0 by default. */
  readonly skip?: number | undefined;
  /** Takes one usable step in so many, since neighbours in a trajectory say the same; 1 by default. */
  readonly every?: number | undefined;
}

export interface RunFrames {
  readonly frames: TrainingFrame[];
  /** About the steps that were left out. */
  readonly warnings: readonly string[];
}

/**
 * The steps of a vasprun.xml, OUTCAR or vaspout.h5 that are fit to learn from: not those that a force
 * field predicted, whose electronic loop did not converge, or whose numbers overflowed.
 * @example const { frames, warnings } = framesOfRun(parseVasprun(bytes), { group: "liquid", every: 10 });
 */
export function framesOfRun(
  run: { readonly steps: readonly RunStep[] },
  options: RunFrameOptions = {},
): RunFrames {
  const { skip = 0, every = 1 } = options;
  checkArgument(
    Number.isInteger(skip) && skip >= 0,
    `skip must be a whole number from 0 up, not ${skip}`,
  );
  checkArgument(
    Number.isInteger(every) && every > 0,
    `every must be a whole number from 1 up, not ${every}`,
  );
  const byFlaw = groupBy(run.steps, flawOf);
  const frames = (byFlaw.get("") ?? [])
    .filter((_, n) => n >= skip && (n - skip) % every === 0)
    .map(({ structure, energy, freeEnergy, forces, stress, group, info }) => ({
      structure,
      energy,
      freeEnergy,
      forces,
      stress,
      group: options.group ?? group,
      info,
    }));
  byFlaw.delete("");
  const warnings = [...byFlaw].map(
    ([flaw, { length }]) => `${length} of ${run.steps.length} steps are left out: ${flaw}`,
  );
  return { frames, warnings };
}

function flawOf(step: RunStep): string {
  const { machineLearned, converged, energy = 0, freeEnergy = 0, forces = [], stress = [] } = step;
  if (machineLearned) return "a force field predicted them";
  if (converged === false) return "their electronic loop did not converge";
  const numbers = [[energy, freeEnergy], forces, stress];
  return numbers.every((list) => Array.from(list).every(Number.isFinite))
    ? ""
    : "they hold NaN or an overflow";
}
