// A fit by frames. Each thread sums the normal matrices of a fixed run of them, and the sums are
// added in the order of the threads.

import { checkpoint, type TaskOptions } from "../core/progress.ts";
import type { AceBasis } from "../learning/ace/basis.ts";
import { Design } from "../learning/ace/design.ts";
import type { AceModel } from "../learning/ace/model.ts";
import { acePotential, type AcePotential } from "../learning/ace/potential.ts";
import {
  fitterOf,
  planFit,
  planPreparation,
  preparedFrom,
  type FitOptions,
  type PotentialFit,
  type PreparedFit,
} from "../learning/fit/fit.ts";
import { KINDS, inFrame, type Observation } from "../learning/fit/observations.ts";
import type { Plan, PrepareOptions } from "../learning/fit/prepare.ts";
import {
  addingFrames,
  emptySums,
  mergeSums,
  type FrameSums,
  type RowRules,
} from "../learning/fit/sums.ts";
import type { TrainingFrame } from "../learning/frame.ts";
import type { Evaluation } from "../potentials/potential.ts";
import type { Crew } from "./crew.ts";
import { rangeOf, type Job } from "./job.ts";
import { sharedArray } from "./memory.ts";
import { plainStructure, structureFrom, type PlainStructure } from "./models.ts";

type PlainObservation = Omit<Observation, "structure"> & { readonly structure: PlainStructure };

const plainObservation = (frame: Observation) => ({
  ...frame,
  structure: plainStructure(frame.structure),
});
const observationFrom = (frame: PlainObservation) => ({
  ...frame,
  structure: structureFrom(frame.structure),
});

interface SumsSetup {
  readonly basis: AceBasis;
  readonly rules: RowRules;
  /** For each batch, this thread's frames. */
  readonly runs: readonly (readonly PlainObservation[])[];
  /** The frames that all threads have done, if they share memory. */
  readonly done: Int32Array;
  /** These two only on the calling thread. */
  readonly design?: Design;
  readonly report?: () => void;
}

export const sumsJob: Job<SumsSetup, undefined, FrameSums[]> = {
  name: "sums",
  open({ basis, rules, runs, done, design = new Design(basis), report }, place) {
    return async () => {
      const all = [];
      for (const run of runs) {
        const sums = emptySums(design);
        for (
          const adding = addingFrames(sums, design, run.map(observationFrom), rules);
          !adding.next().done;
        ) {
          Atomics.add(done, 0, 1);
          report?.();
          await place.pause();
        }
        all.push(sums);
      }
      for (const sums of all)
        for (const kind of KINDS) if (sums[kind]) place.giveAway(sums[kind].matrix);
      return all;
    };
  },
};

/** A frame costs about as much as it has rows, and as many more as it has atoms. */
const costOf = (frame: Observation) =>
  KINDS.reduce((rows, kind) => rows + (frame[kind]?.length ?? 0), frame.structure.atomCount);

/** For each thread and batch, the frames: consecutive ones, so that few matrices are held twice. */
function dealFrames({ batches }: Plan, threads: number): Observation[][][] {
  const total = batches
    .flatMap(({ observations }) => observations)
    .reduce((sum, frame) => sum + costOf(frame), 0);
  const runs = Array.from({ length: threads }, () => batches.map((): Observation[] => []));
  let before = 0;
  batches.forEach(({ observations }, batch) => {
    for (const frame of observations) {
      runs[Math.floor((threads * (before + costOf(frame) / 2)) / total)][batch].push(frame);
      before += costOf(frame);
    }
  });
  return runs.filter((own) => own.some(({ length }) => length > 0));
}

export async function carryOutOn(crew: Crew, plan: Plan, task: TaskOptions): Promise<void> {
  const { training, batches } = plan;
  const { design, rules } = training;
  const runs = dealFrames(plan, crew.threads);
  const total = runs.flat(2).length;
  const done = sharedArray(Int32Array, 1);
  const report = () => {
    checkpoint(task, Atomics.load(done, 0), total);
  };
  report();
  const setupOf = (part: number) => ({
    ...{ basis: design.basis, rules, done },
    runs: runs[part].map((run) => run.map(plainObservation)),
    ...(part === 0 && { design, report }),
  });
  const sums = await crew.open(sumsJob, setupOf, runs.length).call(() => undefined);
  batches.forEach(({ observations, fold }, batch) => {
    const [whole, ...more] = sums
      .map((own) => own[batch])
      .filter((_, part) => runs[part][batch].length > 0);
    for (const other of more) mergeSums(whole, other);
    training.addSums(observations, fold, whole);
  });
  checkpoint(task, total, total);
}

export const predictionsJob: Job<
  readonly PlainObservation[],
  { model: AceModel; pieces: number },
  Evaluation[]
> = {
  name: "predictions",
  open(frames) {
    let potential: AcePotential | undefined;
    return ({ model, pieces }, piece) => {
      const own = (potential ??= acePotential(model));
      return frames
        .slice(...rangeOf(frames.length, piece, pieces))
        .map(observationFrom)
        .map((frame) => inFrame(frame, () => own.evaluate(frame.structure)));
    };
  },
};

const PIECES_A_THREAD = 16;

export async function fitOn(
  crew: Crew,
  frames: readonly TrainingFrame[],
  options: FitOptions,
): Promise<PotentialFit> {
  const plan = planFit(frames, options);
  await carryOutOn(crew, plan, options);
  const { frames: fitted, solve } = fitterOf(plan);
  const plain = fitted.map(plainObservation);
  const pieces = Math.min(fitted.length, PIECES_A_THREAD * crew.threads);
  const team = crew.open(predictionsJob, () => plain, pieces);
  const { potential, conclude } = solve(options);
  const predicted: Evaluation[] = [];
  await team.spread({ model: potential.model, pieces }, pieces, (found, piece) => {
    const [first] = rangeOf(fitted.length, piece, pieces);
    found.forEach((evaluation, n) => (predicted[fitted[first + n].index] = evaluation));
  });
  return conclude(({ index }) => ({ evaluate: () => predicted[index] }));
}

export async function prepareOn(
  crew: Crew,
  frames: readonly TrainingFrame[],
  options: PrepareOptions,
): Promise<PreparedFit> {
  const plan = planPreparation(frames, options);
  await carryOutOn(crew, plan, options);
  return preparedFrom(plan);
}
