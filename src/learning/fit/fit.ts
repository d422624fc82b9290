import { checkArgument } from "../../core/errors.ts";
import type { Potential } from "../../potentials/potential.ts";
import { acePotential, type AcePotential } from "../ace/potential.ts";
import type { TrainingFrame } from "../frame.ts";
import { ErrorTally, type FitErrors } from "./errors.ts";
import { checkWeights, weightsOf, type WeightOptions } from "./loss.ts";
import { hasTargets, observeAll, type Observation } from "./observations.ts";
import { carryOut, planTraining, type Plan, type PrepareOptions } from "./prepare.ts";
import { scanEnergyWeight, scanRegularization, type Scan, type ScanOptions } from "./scan.ts";
import { scorerOf } from "./scorer.ts";
import { solvePenalized } from "./solve.ts";
import { stressWarnings } from "./stress-check.ts";
import { DEFAULT_REGULARIZATION } from "./training.ts";

export interface FitOptions extends PrepareOptions, WeightOptions {}

export interface PotentialFit {
  readonly potential: AcePotential;
  /** On the frames that were fitted. */
  readonly errors: FitErrors;
  /** With `folds`: on each frame, from a fit to the other folds. */
  readonly validation: FitErrors | undefined;
  readonly warnings: readonly string[];
}

/** Frames reduced to normal matrices by class and fold, for fits that differ only in their weights. */
export interface PreparedFit {
  /** The classes of the frames. */
  readonly groups: readonly string[];
  fit(options?: WeightOptions): PotentialFit;
  /** The errors on each frame, from a fit to the other folds. */
  crossValidate(options?: WeightOptions): FitErrors;
  /** Cross-validates each λ; by default Milady's 21, from 10⁻¹⁰ to 10¹⁰. */
  scanRegularization(options?: ScanOptions): Scan;
  /** Cross-validates each energy weight; by default ten, from 0.1 to 100 times the error's factor now. */
  scanEnergyWeight(options?: ScanOptions): Scan;
}

const DEFAULT_FOLDS = 5;

/**
 * Fits a linear ACE potential to energies, forces and stresses by regularized least squares. Frames
 * are taken one at a time, so the memory does not grow with their number.
 * @example
 * const { potential, errors, warnings } = fitPotential(parseExtxyz(bytes), { basis: "medium" });
 */
export function fitPotential(
  frames: readonly TrainingFrame[],
  options: FitOptions = {},
): PotentialFit {
  const plan = planFit(frames, options);
  carryOut(plan, options);
  return preparedFrom(plan).fit(options);
}

export function planFit(frames: readonly TrainingFrame[], options: FitOptions): Plan {
  checkWeights(options, [...new Set(observeAll(frames, options).map(({ group }) => group))]);
  // There is no refit, so classes of equal weights need no matrices of their own.
  return planTraining(frames, options, (group) =>
    JSON.stringify(weightsOf(options.loss ?? "standard", options, group)),
  );
}

/**
 * Does the costly part of {@link fitPotential} once. There are 5 folds by default.
 * @example
 * const prepared = prepareFit(frames, { basis: "small" });
 * const { best } = prepared.scanRegularization();
 * const { potential } = prepared.fit({ regularization: best.value });
 */
export function prepareFit(
  frames: readonly TrainingFrame[],
  options: PrepareOptions = {},
): PreparedFit {
  const plan = planPreparation(frames, options);
  carryOut(plan, options);
  return preparedFrom(plan);
}

export function planPreparation(frames: readonly TrainingFrame[], options: PrepareOptions): Plan {
  for (const key of ["weights", "groupWeights", "regularization", "regularizer"])
    checkArgument(
      (options as Record<string, unknown>)[key] === undefined,
      `${key} is an option of fit(), not of prepareFit`,
    );
  const folds =
    options.folds ?? Math.min(DEFAULT_FOLDS, observeAll(frames, options).filter(hasTargets).length);
  return planTraining(frames, { ...options, folds });
}

/** For a plan that has been carried out. */
export function preparedFrom(plan: Plan): PreparedFit {
  const { training } = plan;
  const { frames, solve, crossValidate } = fitterOf(plan);
  return {
    groups: [...new Set(frames.map(({ group }) => group))],
    fit(options = {}) {
      const { potential, conclude } = solve(options);
      return conclude(() => potential);
    },
    crossValidate,
    scanRegularization: (options = {}) => scanRegularization(crossValidate, options),
    scanEnergyWeight: (options = {}) => scanEnergyWeight(training, crossValidate, options),
  };
}

/** A fit in two steps, between which the new potential can be evaluated on the frames elsewhere. */
export function fitterOf({ training, batches, warnings }: Plan) {
  const frames = batches
    .flatMap(({ observations }) => observations)
    .sort((a, b) => a.index - b.index);
  const score = scorerOf(training);
  const crossValidate = (options: WeightOptions = {}) => {
    checkArgument(training.foldCount > 1, "cross-validation needs at least 2 folds");
    return score(training.solveFolds(options));
  };
  let ofStress: readonly string[] | undefined;
  const solve = (options: WeightOptions) => {
    const equations = training.equations(options);
    const { coefficients, shift } = solvePenalized(
      equations,
      options.regularization ?? DEFAULT_REGULARIZATION,
    );
    const potential = acePotential(training.model(coefficients, options));
    const unknowns = equations.penalties.filter(Number.isFinite).length;
    const factors = [...training.factors(options)];
    const hasEnergies = factors.some(([{ sums }, { energy }]) => sums.energy && energy > 0);
    const own = [
      equations.rowCount < 2 * unknowns &&
        `${equations.rowCount} data are few for ${unknowns} coefficients, so the errors on them flatter the fit. Add frames, or use a smaller basis`,
      shift > 0 && "the frames do not determine all the coefficients. Raise the regularization",
      !hasEnergies && "no energy is fitted, so the potential's energies have an arbitrary offset",
    ].filter((warning) => warning !== false);
    const conclude = (evaluatorOf: (frame: Observation) => Potential): PotentialFit => {
      const tally = new ErrorTally();
      for (const frame of frames) tally.addFrame(evaluatorOf(frame), frame);
      return {
        potential,
        errors: tally.errors(),
        validation: training.foldCount > 1 ? crossValidate(options) : undefined,
        warnings: [...warnings, ...(ofStress ??= stressWarnings(training)), ...own],
      };
    };
    return { potential, conclude };
  };
  return { frames, solve, crossValidate };
}
