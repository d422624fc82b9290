import { checkArgument, checkChoice } from "../../core/errors.ts";
import { checkpoint, type TaskOptions } from "../../core/progress.ts";
import { objectiveOf, type FitErrors } from "./errors.ts";
import {
  defaultWeights,
  isMilady,
  weightsOf,
  type RowWeights,
  type WeightOptions,
} from "./loss.ts";
import { KINDS, byKind } from "./observations.ts";
import type { Training } from "./training.ts";

/** Progress is counted in values. */
export interface ScanOptions extends WeightOptions, TaskOptions {
  /** The values to try. */
  readonly values?: readonly number[] | undefined;
  /**
   * The best value has the least Σ factor · MAE, in the units of {@link FitErrors}; a factor that is
   * left out is 1. Without any, each MAE is divided by its least in the scan.
   */
  readonly factors?: RowWeights | undefined;
}

export interface ScanPoint {
  readonly value: number;
  /** The weights with that value, to give to `fit`. */
  readonly options: WeightOptions;
  /** On the validation folds. */
  readonly errors: FitErrors;
}

export interface Scan {
  readonly points: readonly ScanPoint[];
  readonly best: ScanPoint;
}

type Validate = (options: WeightOptions) => FitErrors;

/** Milady's grid: 21 values from 10⁻¹⁰ to 10¹⁰. */
const regularizations = () => Array.from({ length: 21 }, (_, i) => Number(`1e${i - 10}`));

const ENERGY_RATIOS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100];

export function scanRegularization(validate: Validate, options: ScanOptions): Scan {
  checkArgument(
    options.regularization === undefined,
    "a scan takes values, not one regularization",
  );
  const values = options.values ?? regularizations();
  return scan(values, options, validate, (regularization) => ({ regularization }));
}

/** Classes with an energy weight of their own keep its ratio to the common one. */
export function scanEnergyWeight(
  training: Training,
  validate: Validate,
  options: ScanOptions,
): Scan {
  const { loss } = training;
  const common = options.weights?.energy ?? defaultWeights(loss).energy;
  checkArgument(common > 0, `an energy weight of ${common} cannot be scaled`);
  const ratios = ENERGY_RATIOS.map((ratio) => (isMilady(loss) ? ratio ** 2 : ratio));
  const values = options.values ?? ratios.map((ratio) => Number((ratio * common).toPrecision(12)));
  return scan(values, options, validate, (energy) => {
    const scaled = Object.entries(options.groupWeights ?? {}).map(
      ([group, own]) =>
        [
          group,
          { ...own, energy: (weightsOf(loss, options, group).energy * energy) / common },
        ] as const,
    );
    const weights = { ...options.weights, energy };
    return { weights, groupWeights: Object.fromEntries(scaled) };
  });
}

function scan(
  values: readonly number[],
  options: ScanOptions,
  validate: Validate,
  changesAt: (value: number) => WeightOptions,
): Scan {
  checkArgument(values.length > 0, "a scan needs at least one value");
  for (const kind of Object.keys(options.factors ?? {})) checkChoice("a factor", kind, KINDS);
  const { weights, groupWeights, regularization, regularizer } = options;
  const points = Array.from(values, (value, done) => {
    checkpoint(options, done, values.length);
    const changes = changesAt(value);
    const own = { weights, groupWeights, regularization, regularizer, ...changes };
    return { value, options: own, errors: validate({ ...options, ...changes }) };
  });
  checkpoint(options, values.length, values.length);
  const factors =
    options.factors ??
    byKind((kind) => 1 / (Math.min(...points.map(({ errors }) => errors[kind]?.mae ?? 1)) || 1));
  const scores = points.map(({ errors }) => objectiveOf(errors, factors));
  return { points, best: points[scores.indexOf(Math.min(...scores))] };
}
