// A genetic search of weights. Every thread sets up the same problem from the frames and the options,
// and the trials of a generation go to whichever is free.

import { KINDS, groupOf } from "../learning/fit/observations.ts";
import type { FrameSums } from "../learning/fit/sums.ts";
import type { TrainingFrame } from "../learning/frame.ts";
import { chemicalProblem } from "../learning/search/channel-weights.ts";
import { classProblem } from "../learning/search/class-weights.ts";
import {
  generationsOf,
  trialCounter,
  type SearchProblem,
  type WeightSearch,
  type WeightSearchOptions,
  type WeightTrial,
} from "../learning/search/search.ts";
import { checkGenetic } from "../numeric/genetic.ts";
import type { Crew } from "./crew.ts";
import { carryOutOn } from "./fit.ts";
import type { Job } from "./job.ts";
import { sendable } from "./memory.ts";
import { plainStructure, structureFrom, type PlainStructure } from "./models.ts";

const PROBLEMS = { class: classProblem, chemical: chemicalProblem };

/** All threads together keep no more design rows than this. */
const MOST_KEPT_BYTES = 4e9;

interface Recipe {
  readonly kind: keyof typeof PROBLEMS;
  readonly frames: readonly (Omit<TrainingFrame, "structure"> & { structure: PlainStructure })[];
  readonly options: WeightSearchOptions;
  /** For each batch of the problem's plan. */
  readonly sums: readonly FrameSums[];
}

function problemFrom({ kind, frames, options, sums }: Recipe): SearchProblem<unknown> {
  const own = frames.map((frame) => ({ ...frame, structure: structureFrom(frame.structure) }));
  const problem = PROBLEMS[kind](own, options);
  problem.plan?.batches.forEach(({ observations, fold }, batch) => {
    problem.plan?.training.addSums(observations, fold, sums[batch]);
  });
  return problem;
}

export const trialsJob: Job<Recipe | SearchProblem<unknown>, Float64Array[], WeightTrial> = {
  name: "trials",
  open(setup) {
    const { trialAt } = "trialAt" in setup ? setup : problemFrom(setup);
    return (points, piece) => trialAt(points[piece]);
  },
};

function plainFrame(frame: TrainingFrame) {
  const { structure, energy, freeEnergy, forces, stress } = frame;
  return {
    structure: plainStructure(structure),
    group: groupOf(frame),
    energy,
    freeEnergy,
    forces,
    stress,
  };
}

/** With the matrices where all threads can read them. */
function sharedSums(sums: FrameSums): FrameSums {
  const shared = { ...sums };
  for (const kind of KINDS)
    if (sums[kind]) shared[kind] = { ...sums[kind], matrix: sendable(sums[kind].matrix) };
  return shared;
}

export async function searchOn<Found>(
  crew: Crew,
  kind: Recipe["kind"],
  problem: SearchProblem<Found>,
  frames: readonly TrainingFrame[],
  options: WeightSearchOptions,
): Promise<WeightSearch & Found> {
  const { plan, keptBytes } = problem;
  if (plan) await carryOutOn(crew, plan, { signal: options.signal });
  const data = Object.entries(options).filter(
    ([key, value]) => key !== "signal" && typeof value !== "function",
  );
  let recipe: Recipe | undefined;
  const recipeOf = (): Recipe => ({
    kind,
    frames: frames.map(plainFrame),
    options: Object.fromEntries(data),
    sums: plan?.training.parts.map(({ sums }) => sharedSums(sums)) ?? [],
  });
  const parts = Math.min(checkGenetic(options).population, Math.floor(MOST_KEPT_BYTES / keptBytes));
  const team = crew.open(
    trialsJob,
    (part) => (part === 0 ? problem : (recipe ??= recipeOf())),
    parts,
  );
  const count = trialCounter(options);
  const search = generationsOf(problem, options);
  for (let step = search.next(); ;) {
    if (step.done) return step.value;
    const trials = new Array<WeightTrial>(step.value.length);
    await team.spread(step.value, trials.length, (trial, piece) => {
      trials[piece] = trial;
      count();
    });
    step = search.next(trials);
  }
}
