import { checkArgument, checkChoice } from "../../core/errors.ts";
import { suggest } from "../../core/suggest.ts";
import { preparedFrom, type PreparedFit } from "../fit/fit.ts";
import { checkWeights, isMilady, weightsOf, type RowWeights } from "../fit/loss.ts";
import {
  KINDS,
  byKind,
  groupBy,
  observeAll,
  type Kind,
  type Observation,
} from "../fit/observations.ts";
import { planTraining } from "../fit/prepare.ts";
import { scorerOf, type Scorer } from "../fit/scorer.ts";
import { DEFAULT_REGULARIZATION } from "../fit/training.ts";
import type { TrainingFrame } from "../frame.ts";
import {
  checkBounds,
  runSearch,
  scoringOf,
  trialOf,
  type Bounds,
  type SearchProblem,
  type Variable,
  type WeightSearch,
  type WeightSearchOptions,
} from "./search.ts";

/** For each kind of row, the range in which its weight is searched. */
export interface WeightBounds {
  readonly energy?: Bounds | undefined;
  readonly force?: Bounds | undefined;
  readonly stress?: Bounds | undefined;
}

export interface ClassWeightOptions extends WeightSearchOptions {
  /**
   * By default a factor of 10 either side of the initial weight, or 100 with Milady's losses, whose
   * weights are not squared. Ranges that do not include 0 are searched logarithmically.
   */
  readonly bounds?: WeightBounds | undefined;
  /** By class. What a class does not set comes from `bounds`. */
  readonly groupBounds?: Readonly<Record<string, WeightBounds>> | undefined;
  /** Adds λ Σ w, λ Σ w² or both to J, summed over all rows of the fit. */
  readonly penalty?: "l1" | "l2" | "elastic" | undefined;
  /** The penalty's λ. By default it is the fit's `regularization`, as in Milady, which is then searched too. */
  readonly penaltyStrength?: number | undefined;
  /** Makes the `regularization` a variable. Where a penalty does so, it may move by a factor of 100. */
  readonly regularizationBounds?: Bounds | undefined;
}

export interface ClassWeightSearch extends WeightSearch {
  /** The best weights of every class, as `fitPotential` takes them. */
  readonly groupWeights: Readonly<Record<string, RowWeights>>;
  readonly regularization: number;
}

/** The rows of one class and kind, which share a weight. */
interface RowSet {
  readonly group: string;
  readonly kind: Kind;
  readonly count: number;
}

/** Design rows up to this size are kept, since a product with them is the cheapest score. */
const KEPT_BYTES = 1e9;

/**
 * Searches genetically for the weights of each class's energies, forces and stresses that give the
 * least J = Σ factor · MAE: Milady's `optimize_weights_db`. Descriptors are not recomputed for a trial.
 * @example
 * const { fit, groupWeights } = optimizeWeights(frames, { basis: "small", factors: { energy: 10 } });
 */
export function optimizeWeights(
  frames: readonly TrainingFrame[],
  options: ClassWeightOptions = {},
): ClassWeightSearch {
  return runSearch(classProblem(frames, options), options);
}

export function classProblem(
  frames: readonly TrainingFrame[],
  options: ClassWeightOptions,
): SearchProblem<Omit<ClassWeightSearch, keyof WeightSearch>> {
  const observations = observeAll(frames, options);
  const { groups, includes, validates, folds } = scoringOf(observations, options);
  checkWeights(options, groups);
  checkClassOptions(options, groups);
  const rowSets = rowSetsOf(observations);
  const { variables, weightsAt } = spaceOf(rowSets, includes, options);

  const plan = planTraining(frames, { ...options, folds });
  const { training } = plan;
  const rowBytes =
    8 * training.design.columnCount * rowSets.reduce((sum, { count }) => sum + count, 0);
  let score: Scorer | undefined;
  let prepared: PreparedFit | undefined;
  return {
    variables,
    plan,
    keptBytes: Math.min(rowBytes, KEPT_BYTES),
    trialAt(tried) {
      score ??= scorerOf(training, { includes, keptBytes: KEPT_BYTES });
      const weights = { ...options, ...weightsAt(tried) };
      const errors = score(
        validates ? training.solveFolds(weights) : training.solve(weights).coefficients,
      );
      return trialOf(errors, options.factors, penaltyOf(rowSets, weights));
    },
    fitAt: (tried) => (prepared ??= preparedFrom(plan)).fit({ ...options, ...weightsAt(tried) }),
    foundAt: weightsAt,
  };
}

function rowSetsOf(observations: readonly Observation[]): RowSet[] {
  return [...groupBy(observations, ({ group }) => group)].flatMap(([group, own]) =>
    KINDS.map((kind) => ({
      group,
      kind,
      count: own.reduce((sum, frame) => sum + (frame[kind]?.length ?? 0), 0),
    })).filter(({ count }) => count > 0),
  );
}

/** The last variable is the regularization. Equal bounds fix a variable. */
function spaceOf(
  rowSets: readonly RowSet[],
  includes: (group: string) => boolean,
  options: ClassWeightOptions,
) {
  const { loss = "standard", groupBounds = {}, regularization = DEFAULT_REGULARIZATION } = options;
  const around = (value: number, factor: number): Bounds => [value / factor, value * factor];
  const variable = (initial: number, [min, max]: Bounds): Variable => ({
    initial,
    min,
    max,
    logarithmic: min > 0,
  });
  const variables = rowSets.map(({ group, kind }) => {
    const initial = weightsOf(loss, options, group)[kind];
    if (!includes(group)) return variable(initial, [initial, initial]);
    const own = Object.hasOwn(groupBounds, group) ? groupBounds[group][kind] : undefined;
    // A weight of 0 leaves rows out on purpose, and bounds for all classes do not undo that.
    const common = initial > 0 ? options.bounds?.[kind] : undefined;
    const bounds = own ?? common ?? around(initial, isMilady(loss) ? 100 : 10);
    checkBounds(bounds, `the ${kind} weight of class "${group}"`);
    return variable(initial, bounds);
  });
  const isShared = options.penalty !== undefined && options.penaltyStrength === undefined;
  const bounds = options.regularizationBounds ?? around(regularization, isShared ? 100 : 1);
  checkBounds(bounds, "the regularization");
  variables.push(variable(regularization, bounds));
  checkArgument(
    variables.some(({ min, max }) => min < max),
    "the bounds fix every weight, so there is nothing to search",
  );

  const weightsAt = (point: ArrayLike<number>) => {
    const weightOf = (group: string, kind: Kind) => {
      const at = rowSets.findIndex((set) => set.group === group && set.kind === kind);
      return at < 0 ? weightsOf(loss, options, group)[kind] : point[at];
    };
    const byGroup = rowSets.map(
      ({ group }) => [group, byKind((kind) => weightOf(group, kind))] as const,
    );
    return { groupWeights: Object.fromEntries(byGroup), regularization: point[rowSets.length] };
  };
  return { variables, weightsAt };
}

function penaltyOf(
  rowSets: readonly RowSet[],
  options: ClassWeightOptions & Pick<ClassWeightSearch, "groupWeights" | "regularization">,
): number {
  const { penalty, groupWeights, penaltyStrength = options.regularization } = options;
  if (penalty === undefined) return 0;
  const sumOfPower = (power: number) =>
    rowSets.reduce(
      (sum, { group, kind, count }) => sum + count * (groupWeights[group][kind] ?? 0) ** power,
      0,
    );
  return (
    penaltyStrength *
    ((penalty === "l2" ? 0 : sumOfPower(1)) + (penalty === "l1" ? 0 : sumOfPower(2)))
  );
}

function checkClassOptions(options: ClassWeightOptions, groups: readonly string[]): void {
  const { bounds = {}, groupBounds = {}, penalty, penaltyStrength } = options;
  for (const group of Object.keys(groupBounds))
    checkArgument(
      groups.includes(group),
      `no frame is of class "${group}". ${suggest(group, groups)}`,
    );
  for (const own of [bounds, ...Object.values(groupBounds)])
    for (const kind of Object.keys(own)) checkChoice("a kind of bounds", kind, KINDS);
  if (penalty !== undefined) checkChoice("the penalty", penalty, ["l1", "l2", "elastic"]);
  if (penaltyStrength === undefined) return;
  checkArgument(penalty !== undefined, "a penalty's strength needs a penalty: l1, l2 or elastic");
  checkArgument(
    penaltyStrength >= 0 && penaltyStrength < Infinity,
    `the penalty's strength must be a number from 0 up, not ${penaltyStrength}`,
  );
}
