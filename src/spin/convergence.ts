import { checkArgument } from "../core/errors.ts";
import { Random } from "../core/random.ts";
import { indices } from "../core/strided.ts";
import { linearCombination } from "../numeric/sum.ts";
import type { SpinConfiguration } from "./configuration.ts";
import { innerProduct } from "./coupling.ts";
import { errorsOf, joinDesigns, type Design } from "./design.ts";
import { checkDetermined, rankWarnings } from "./fit.ts";
import type { SpinBasis, SpinModel } from "./model.ts";
import { regress } from "./regression.ts";
import type { SpinSystem } from "./system.ts";
import { prepareTraining, type SpinLossOptions } from "./training.ts";

export interface SpinConvergenceOptions extends SpinLossOptions {
  /** Puts the configurations in a random order first. */
  readonly shuffle?: boolean | undefined;
  /** Of that order; 42 by default. */
  readonly seed?: number | undefined;
}

/** The fit to the first configurations. If they determine nothing, `rank` is 0 and the rest NaN. */
export interface SpinConvergencePoint {
  /** The count of configurations. */
  readonly size: number;
  readonly rank: number;
  /** j₀ and j, in eV. */
  readonly referenceEnergy: number;
  readonly coefficients: Float64Array;
  /** ‖j − j_full‖, in eV. */
  readonly coefficientError: number;
  /** That over ‖j_full‖. */
  readonly relativeError: number;
  /** Over all the configurations, in eV for the supercell. */
  readonly energyRmse: number;
}

export interface SpinConvergence {
  /** Fitted to all the configurations. */
  readonly model: SpinModel;
  /** By rising size. */
  readonly points: readonly SpinConvergencePoint[];
  readonly warnings: readonly string[];
}

/**
 * Fits the first n configurations for several n, to show whether there are enough.
 * @param sizes - Those below 1 or above the count of configurations are dropped.
 * @example scanSpinConvergence(system, configurations, [10, 20, 40], { shuffle: true }).points
 */
export function scanSpinConvergence(
  terms: SpinSystem | SpinBasis,
  configurations: readonly SpinConfiguration[],
  sizes: readonly number[],
  options: SpinConvergenceOptions = {},
): SpinConvergence {
  const { basis, torqueWeight, ridge, designOf, warnings } = prepareTraining(
    terms,
    configurations,
    options,
  );
  const { length } = configurations;
  checkArgument(sizes.every(Number.isInteger), "the sizes of training sets must be whole numbers");
  const kept = [...new Set(sizes)].filter((n) => n >= 1 && n <= length).sort((a, b) => a - b);
  checkArgument(kept.length > 0, `no size is from 1 to the ${length} configurations`);
  const order = options.shuffle
    ? new Random(options.seed ?? 42).shuffled(indices(length))
    : indices(length);

  let design: Design = designOf([]);
  const fitFirst = (size: number) => {
    design = joinDesigns([design, designOf(order.slice(design.energies.length, size))]);
    return regress(design, torqueWeight, ridge);
  };
  const fits = kept.map(fitFirst);
  const full = kept.includes(length) ? fits[fits.length - 1] : fitFirst(length);
  checkDetermined(full);

  const normOf = (values: Float64Array) => Math.sqrt(innerProduct(values, values));
  const points = fits.map(({ rank, ...fit }, n) => {
    const referenceEnergy = rank > 0 ? fit.referenceEnergy : NaN;
    const coefficients = rank > 0 ? fit.coefficients : fit.coefficients.map(() => NaN);
    const coefficientError = normOf(linearCombination(1, coefficients, -1, full.coefficients));
    return {
      size: kept[n],
      rank,
      referenceEnergy,
      coefficients,
      coefficientError,
      relativeError: coefficientError / normOf(full.coefficients),
      energyRmse: errorsOf(design, referenceEnergy, coefficients).energyRmse,
    };
  });
  const loose = points.findLast(({ rank }) => rank < full.rank);
  if (loose)
    warnings.push(`with ${loose.size} configurations or fewer, some coefficients are undetermined`);
  return {
    model: { basis, referenceEnergy: full.referenceEnergy, coefficients: full.coefficients },
    points,
    warnings: [...warnings, ...rankWarnings(full)],
  };
}
