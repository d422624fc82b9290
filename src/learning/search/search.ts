// What the searches for the weights of classes and of chemical channels share.

import { checkArgument, checkChoice } from "../../core/errors.ts";
import { checkpoint } from "../../core/progress.ts";
import { suggest } from "../../core/suggest.ts";
import {
  checkGenetic,
  evolve,
  type Gene,
  type Generation,
  type GeneticOptions,
  type GeneticResult,
} from "../../numeric/genetic.ts";
import { objectiveOf, type QuantityErrors } from "../fit/errors.ts";
import type { FitOptions, PotentialFit } from "../fit/fit.ts";
import { carryOut, type Plan } from "../fit/prepare.ts";
import type { RowWeights } from "../fit/loss.ts";
import { KINDS, byKind, groupBy, hasTargets, type Observation } from "../fit/observations.ts";

/** The least and the greatest value. Equal ones fix it. */
export type Bounds = readonly [min: number, max: number];

/** Progress is counted in trials. The `target` is 10⁻⁴ by default, and there are 5 `folds`. */
export interface WeightSearchOptions extends FitOptions, GeneticOptions {
  /**
   * In J = Σ factor · MAE, with errors in eV/atom, eV/Å and eV/Å³. Each is 1 by default, which leaves
   * nearly all of J to the forces.
   */
  readonly factors?: RowWeights | undefined;
  /** By default each frame is scored by a fit to the other folds. Milady scores the `training` rows. */
  readonly score?: "validation" | "training" | undefined;
  /** Classes that are fitted but do not count in J, and whose weights are not searched. */
  readonly excludedGroups?: readonly string[] | undefined;
}

/** One fit of a search. An error is `undefined` if no scored frame has the quantity. */
export interface WeightTrial {
  /** J, with any penalty. */
  readonly objective: number;
  /** The MAE in eV/atom. */
  readonly energy: number | undefined;
  /** The MAE in eV/Å. */
  readonly force: number | undefined;
  /** The MAE in eV/Å³. */
  readonly stress: number | undefined;
}

export interface WeightSearch {
  /** With the best weights, on all the frames. */
  readonly fit: PotentialFit;
  /** With the weights that were given. */
  readonly initialFit: PotentialFit;
  readonly initial: WeightTrial;
  /** It was picked for its score, which flatters it: judge the potential on other frames. */
  readonly best: WeightTrial;
  /** In the order of the calls. */
  readonly trials: readonly WeightTrial[];
  readonly history: readonly Generation[];
  readonly stoppedBy: GeneticResult["stoppedBy"];
  /** With those of the fit. */
  readonly warnings: readonly string[];
}

/** A gene, and its value before the search, which may lie outside the bounds. */
export interface Variable extends Gene {
  readonly initial: number;
}

const DEFAULT_FOLDS = 5;
const DEFAULT_TARGET = 1e-4;

/** An error that grows by this factor was traded for the others. */
const SACRIFICED = 1.2;

/** Checks the options before any costly work, and gives the folds and which classes are scored. */
export function scoringOf(observations: readonly Observation[], options: WeightSearchOptions) {
  const { score = "validation", excludedGroups = [], factors = {} } = options;
  checkGenetic(options);
  checkChoice("the score", score, ["validation", "training"]);
  const frames = observations.filter(hasTargets);
  const groups = [...groupBy(frames, ({ group }) => group).keys()];
  for (const group of excludedGroups)
    checkArgument(
      groups.includes(group),
      `no frame is of class "${group}". ${suggest(group, groups)}`,
    );
  const includes = (group: string) => !excludedGroups.includes(group);

  for (const kind of Object.keys(factors)) checkChoice("a factor", kind, KINDS);
  const unitErrors = byKind((kind) =>
    frames.some((frame) => frame[kind] && includes(frame.group))
      ? { mae: 1, rmse: 1, count: 1 }
      : undefined,
  );
  checkArgument(
    objectiveOf(unitErrors, factors) > 0,
    "the factors and excluded classes leave nothing to score",
  );

  const validates = score === "validation";
  const { folds = validates ? Math.min(DEFAULT_FOLDS, frames.length) : 1 } = options;
  checkArgument(
    !validates || folds > 1,
    'validation needs at least 2 folds; or score the "training" rows',
  );
  return { groups, includes, validates, folds };
}

export function checkBounds(bounds: Bounds, what: string, least = 0): void {
  const [min, max] = Array.from(bounds);
  checkArgument(
    min >= least && min <= max && Number.isFinite(max - min),
    `the bounds of ${what} must be [min, max] with ${least === 0 ? "0 ≤ " : ""}min ≤ max, not ${String(bounds)}`,
  );
}

export function trialOf(
  errors: QuantityErrors,
  factors: RowWeights | undefined,
  penalty = 0,
): WeightTrial {
  return {
    objective: objectiveOf(errors, factors) + penalty,
    ...byKind((kind) => errors[kind]?.mae),
  };
}

export interface SearchProblem<Found> {
  readonly variables: readonly Variable[];
  /** To be carried out before the first trial. */
  readonly plan?: Plan;
  /** The memory that the trials keep beside the plan's matrices. */
  readonly keptBytes: number;
  readonly trialAt: (point: ArrayLike<number>) => WeightTrial;
  readonly fitAt: (point: ArrayLike<number>) => PotentialFit;
  readonly foundAt: (point: ArrayLike<number>) => Found;
}

export function runSearch<Found>(
  problem: SearchProblem<Found>,
  options: WeightSearchOptions,
): WeightSearch & Found {
  if (problem.plan) carryOut(problem.plan, { signal: options.signal });
  const count = trialCounter(options);
  const search = generationsOf(problem, options);
  for (let step = search.next(); ;) {
    if (step.done) return step.value;
    step = search.next(
      step.value.map((point) => {
        const trial = problem.trialAt(point);
        count();
        return trial;
      }),
    );
  }
}

/** Reports that no trial is done, and one more at each call. */
export function trialCounter(options: WeightSearchOptions): () => void {
  const { population, generations } = checkGenetic(options);
  let done = 0;
  const count = () => {
    checkpoint(options, done++, population * (generations + 1));
  };
  count();
  return count;
}

/**
 * Yields each generation's points and takes their trials. The values before the search, moved
 * within the bounds, are among the first.
 */
export function* generationsOf<Found>(
  { variables, trialAt, fitAt, foundAt }: SearchProblem<Found>,
  options: WeightSearchOptions,
): Generator<Float64Array[], WeightSearch & Found, readonly WeightTrial[]> {
  const start = variables.map(({ initial }) => initial);
  const initial = trialAt(start);
  const trials: WeightTrial[] = [];
  const evolution = evolve(variables, {
    ...options,
    target: options.target ?? DEFAULT_TARGET,
    guesses: [variables.map(({ min, max, initial }) => Math.max(min, Math.min(max, initial)))],
  });
  let step = evolution.next();
  while (!step.done) {
    const latest = yield step.value;
    for (const trial of latest) trials.push(trial);
    step = evolution.next(latest.map(({ objective }) => objective));
  }
  const { point, history, stoppedBy } = step.value;
  const best = trialAt(point);
  const fit = fitAt(point);
  const warnings = [...fit.warnings, ...tradeWarnings(initial, best)];
  return {
    fit,
    initialFit: fitAt(start),
    initial,
    best,
    trials,
    history,
    stoppedBy,
    warnings,
    ...foundAt(point),
  };
}

function tradeWarnings(initial: WeightTrial, best: WeightTrial): string[] {
  if (best.objective > initial.objective)
    return [
      "the initial weights, which lie outside the bounds, score better than any that were found",
    ];
  return KINDS.flatMap((kind) => {
    const growth = (best[kind] ?? NaN) / (initial[kind] ?? NaN);
    return growth > SACRIFICED
      ? `the search made the ${kind} error ${growth.toFixed(1)} times as large. Raise the ${kind} factor if it matters`
      : [];
  });
}
