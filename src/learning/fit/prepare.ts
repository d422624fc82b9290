import { BravaisError, checkArgument } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { Random } from "../../core/random.ts";
import { packedLength } from "../../numeric/linear/packed.ts";
import { affordableBasis, speciesIn, type BasisOptions } from "../ace/basis.ts";
import { Design } from "../ace/design.ts";
import type { TrainingFrame } from "../frame.ts";
import { baselineOf, givenEnergies, type ReferenceEnergies } from "./constants.ts";
import type { Loss } from "./loss.ts";
import {
  KINDS,
  groupBy,
  hasTargets,
  observeAll,
  type Observation,
  type TargetOptions,
} from "./observations.ts";
import { Training } from "./training.ts";

/** What the normal matrices depend on. Progress is counted in frames. */
export interface PrepareOptions extends BasisOptions, TargetOptions, TaskOptions {
  /** `standard` by default. */
  readonly loss?: Loss | undefined;
  /** By element, the energy in eV of an isolated atom. Those that are not given are fitted. */
  readonly referenceEnergies?: ReferenceEnergies | undefined;
  /** Into how many parts the frames are dealt for cross-validation; 1 for none. */
  readonly folds?: number | undefined;
  /** For the dealing; 0 by default. */
  readonly seed?: number | undefined;
}

/** Frames that go into one set of matrices. */
export interface Batch {
  readonly observations: readonly Observation[];
  readonly fold: number;
}

/** A training set that is still empty, the frames to add to it, and what is doubtful about them. */
export interface Plan {
  readonly training: Training;
  readonly batches: readonly Batch[];
  readonly warnings: readonly string[];
}

const MAX_BYTES = 8e9;

/** @param poolOf - Classes with the same key share their matrices, and must be weighted alike. */
export function planTraining(
  frames: readonly TrainingFrame[],
  options: PrepareOptions = {},
  poolOf = (group: string) => group,
): Plan {
  const { folds = 1, seed = 0, referenceEnergies } = options;
  const observations = observeAll(frames, options).filter(hasTargets);
  checkArgument(
    Number.isInteger(folds) && folds >= 1 && folds <= observations.length,
    `folds must be a whole number from 1 to the number of frames, ${observations.length}, not ${folds}`,
  );
  const species = speciesIn(observations.map(({ structure }) => structure));
  const { basis, warnings: ofBasis } = affordableBasis(species, options);
  const design = new Design(basis);
  const baseline = baselineOf(species, givenEnergies(species, referenceEnergies), observations);
  const training = new Training(design, { ...options, baseline: baseline.energies });

  const foldOf = dealFolds(observations, folds, seed);
  const pools = groupBy(observations, (frame) => `${foldOf[frame.index]} ${poolOf(frame.group)}`);
  const batches = [...pools.values()].map((own) => ({
    observations: own,
    fold: foldOf[own[0].index],
  }));
  checkMemory(batches, design.columnCount);

  const empty = frames.length - observations.length;
  const warnings = [...ofBasis, ...frameWarnings(frames, empty, options)];
  if (!baseline.determined && observations.some(({ energy }) => energy)) {
    warnings.push(
      `the compositions of the frames do not tell the energies of ${species.join(", ")} apart, so ` +
        "energies at other compositions are arbitrary. Add such frames, or give referenceEnergies",
    );
  }
  return { training, batches, warnings };
}

/** Adds a plan's frames to its training set. */
export function carryOut({ training, batches }: Plan, task: TaskOptions = {}): void {
  const total = batches.reduce((sum, { observations }) => sum + observations.length, 0);
  let done = 0;
  checkpoint(task, done, total);
  for (const { observations, fold } of batches) {
    training.add(observations, fold, () => {
      checkpoint(task, ++done, total);
    });
  }
}

/** By the frame's index. Each class is shuffled and dealt out in turn, so all folds get their share. */
export function dealFolds(
  observations: readonly Observation[],
  folds: number,
  seed: number,
): number[] {
  const random = new Random(seed);
  const foldOf: number[] = [];
  let dealt = 0;
  for (const own of groupBy(observations, ({ group }) => group).values()) {
    const lots = own.map(({ index }) => ({ index, lot: random.uniform() }));
    for (const { index } of lots.sort((a, b) => a.lot - b.lot)) foldOf[index] = dealt++ % folds;
  }
  return foldOf;
}

function checkMemory(batches: readonly Batch[], columns: number): void {
  const count = batches.flatMap(({ observations }) =>
    KINDS.filter((kind) => observations.some((frame) => frame[kind])),
  ).length;
  const bytes = 8 * count * packedLength(columns);
  if (bytes <= MAX_BYTES) return;
  throw new BravaisError(
    "too-large",
    `${count} normal matrices of ${columns} columns need ${(bytes / 1e9).toFixed(0)} GB. ` +
      "Use fewer folds or classes, or a smaller basis",
  );
}

function frameWarnings(
  frames: readonly TrainingFrame[],
  empty: number,
  options: TargetOptions,
): string[] {
  const count = (test: (frame: TrainingFrame) => boolean) => frames.filter(test).length;
  const [wanted, other] =
    options.energy === "extrapolated"
      ? (["energy", "freeEnergy"] as const)
      : (["freeEnergy", "energy"] as const);
  const smeared = count(
    ({ energy, freeEnergy }) => Math.abs((energy ?? NaN) - (freeEnergy ?? NaN)) > 0,
  );
  const lacking = count((frame) => frame[wanted] === undefined && frame[other] !== undefined);
  const predicted = count((frame) => "machineLearned" in frame && frame.machineLearned === true);
  const of = `of ${frames.length} frames`;
  return [
    empty > 0 && `${empty} ${of} have no energy, forces or stress, and are left out`,
    smeared > 0 &&
      lacking > 0 &&
      `${lacking} ${of} have no ${wanted}, so their ${other} is fitted beside the others' ${wanted}`,
    predicted > 0 && `${predicted} ${of} were predicted by a force field, and not calculated`,
  ].filter((warning) => warning !== false);
}
