import { checkArgument } from "../../core/errors.ts";
import { resolveBasis, speciesIn } from "../ace/basis.ts";
import type { ChannelOptions } from "../ace/channels.ts";
import { fitPotential } from "../fit/fit.ts";
import { checkWeights, weightsOf } from "../fit/loss.ts";
import { hasTargets, observeAll } from "../fit/observations.ts";
import { carryOut, planTraining } from "../fit/prepare.ts";
import { scorerOf } from "../fit/scorer.ts";
import type { TrainingFrame } from "../frame.ts";
import {
  checkBounds,
  runSearch,
  scoringOf,
  trialOf,
  type Bounds,
  type SearchProblem,
  type WeightSearch,
  type WeightSearchOptions,
} from "./search.ts";

/** The search starts from `channels`; by default from a second channel with automatic weights. */
export interface ChemicalWeightOptions extends WeightSearchOptions {
  /** Of every element's weight; 0.2 to 1.5 by default. */
  readonly bounds?: Bounds | undefined;
}

export interface ChemicalWeightSearch extends WeightSearch {
  /** With the best weight of each visible element, as `fitPotential` takes them. */
  readonly channels: ChannelOptions & {
    readonly second: Readonly<Record<string, number>>;
    readonly third?: Readonly<Record<string, number>> | undefined;
  };
}

/**
 * Searches genetically for the weights of the elements in the second and third chemical channel that
 * give the least J = Σ factor · MAE: Milady's `optimize_weights_chem`. Each trial costs a whole fit.
 * @example
 * const { fit, channels } = optimizeChemicalWeights(frames, { population: 10, generations: 5 });
 */
export function optimizeChemicalWeights(
  frames: readonly TrainingFrame[],
  options: ChemicalWeightOptions = {},
): ChemicalWeightSearch {
  return runSearch(chemicalProblem(frames, options), options);
}

export function chemicalProblem(
  frames: readonly TrainingFrame[],
  options: ChemicalWeightOptions,
): SearchProblem<Pick<ChemicalWeightSearch, "channels">> {
  const { bounds = [0.2, 1.5], loss = "standard", signal } = options;
  const observations = observeAll(frames, options).filter(hasTargets);
  const { groups, includes, validates, folds } = scoringOf(observations, options);
  checkWeights(options, groups);
  checkBounds(bounds, "the chemical weights", -Infinity);

  const given = { ...options.channels, second: options.channels?.second ?? "automatic" };
  const species = speciesIn(observations.map(({ structure }) => structure));
  const basis = resolveBasis(species, { ...options, channels: given });
  const visible = species.filter((symbol) => !basis.invisible.includes(symbol));
  checkArgument(visible.length > 1, "chemical weights need at least two visible elements");
  const [min, max] = bounds;
  const variables = basis.channels
    .slice(1)
    .flatMap((row) =>
      visible.map((symbol) => ({ min, max, initial: row[species.indexOf(symbol)] })),
    );

  const channelsAt = (point: ArrayLike<number>) => {
    const weights = (channel: number) =>
      Object.fromEntries(visible.map((symbol, k) => [symbol, point[channel * visible.length + k]]));
    return { ...given, second: weights(0), third: given.third && weights(1) };
  };
  const optionsAt = (point: ArrayLike<number>) => ({
    ...options,
    folds,
    channels: channelsAt(point),
    onProgress: undefined,
  });
  const poolOf = (group: string) => JSON.stringify(weightsOf(loss, options, group));
  return {
    variables,
    keptBytes: 0,
    trialAt(tried) {
      const plan = planTraining(frames, optionsAt(tried), poolOf);
      carryOut(plan, { signal });
      const { training } = plan;
      const coefficients = validates
        ? training.solveFolds(options)
        : training.solve(options).coefficients;
      return trialOf(scorerOf(training, { includes })(coefficients), options.factors);
    },
    fitAt: (tried) => fitPotential(frames, optionsAt(tried)),
    foundAt: (point) => ({ channels: channelsAt(point) }),
  };
}
