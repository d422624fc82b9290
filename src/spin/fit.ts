import { BravaisError, checkArgument } from "../core/errors.ts";
import { indices } from "../core/strided.ts";
import { sum } from "../numeric/sum.ts";
import type { SpinConfiguration } from "./configuration.ts";
import { innerProduct } from "./coupling.ts";
import { energiesOf, errorsOf, joinDesigns, observedEnergies, type Design } from "./design.ts";
import type { SpinBasis, SpinModel } from "./model.ts";
import { regress, type Regression } from "./regression.ts";
import type { SpinSystem } from "./system.ts";
import { prepareTraining, type SpinLossOptions } from "./training.ts";

export interface SpinFitOptions extends SpinLossOptions {
  /** Also leaves out each of this many parts in turn: configuration n is in part n mod `folds`. */
  readonly folds?: number | undefined;
}

/** Root mean square errors, unweighted. */
export interface SpinErrors {
  /** In eV for the whole supercell. */
  readonly energyRmse: number;
  /** In eV for one component, over all atoms. */
  readonly torqueRmse: number;
}

/** A fitted model, with its errors on the training set. */
export interface SpinFit extends SpinErrors {
  readonly model: SpinModel;
  readonly torqueWeight: number;
  /** The λ that was used. */
  readonly ridge: number;
  /** How many combinations of the coefficients the data determine. The others are set to 0. */
  readonly rank: number;
  /** Of observed on predicted energies. After a fit to torques alone it is near 1 if the fields agree with them. */
  readonly energySlope: number;
  /** The score of generalised cross-validation, in eV²; NaN if no data are left over. */
  readonly gcv: number;
  /** 1 less that score over the score of a model with no terms. */
  readonly gcvR2: number;
  /** The errors on the configurations left out, if `folds` was given. */
  readonly crossValidation: SpinErrors | undefined;
  readonly warnings: readonly string[];
}

/** Good data give slopes within 15 % of 1; a wrong convention gives 2, ½ or −1. */
const SLOPE_LIMIT = 1.35;

/** Beyond this, the seven decimals of an EMBSET's moments decide some coefficient. */
const WEAKEST = 1e-6;

/**
 * Fits a spin-cluster expansion to energies and torques.
 * @param terms - A system, whose basis is then built, or a basis.
 * @example fitSpinModel(parseSpinSystem(toml), parseEmbset(bytes), { torqueWeight: 1 }).energyRmse
 */
export function fitSpinModel(
  terms: SpinSystem | SpinBasis,
  configurations: readonly SpinConfiguration[],
  options: SpinFitOptions = {},
): SpinFit {
  const { basis, torqueWeight, ridge, designOf, warnings } = prepareTraining(
    terms,
    configurations,
    options,
  );
  const { folds } = options;
  const all = indices(configurations.length);
  checkArgument(
    folds === undefined || (Number.isInteger(folds) && folds >= 2 && folds <= all.length),
    `folds must be a whole number from 2 to the ${all.length} configurations, not ${String(folds)}`,
  );
  const parts = indices(folds ?? 1).map((part) =>
    designOf(all.filter((n) => n % (folds ?? 1) === part)),
  );
  const design = joinDesigns(parts);
  const fit = regress(design, torqueWeight, ridge);
  checkDetermined(fit);
  const { referenceEnergy, coefficients, rank, gcv, gcvR2 } = fit;

  const crossValidation =
    folds === undefined
      ? undefined
      : crossValidate(parts, (rest) => {
          options.signal?.throwIfAborted();
          return regress(rest, torqueWeight, ridge);
        });
  const fromTorques = torqueWeight === 1 && fit.ridge === 0 ? fit : regress(design, 1, 0);
  return {
    model: { basis, referenceEnergy, coefficients },
    ...errorsOf(design, referenceEnergy, coefficients),
    torqueWeight,
    ridge: fit.ridge,
    rank,
    energySlope: slopeOf(design, coefficients).slope,
    gcv,
    gcvR2,
    crossValidation,
    warnings: [...warnings, ...rankWarnings(fit), ...agreementWarnings(design, fromTorques)],
  };
}

export function checkDetermined({ rank }: Regression): void {
  if (rank > 0) return;
  throw new BravaisError(
    "missing-data",
    "the data determine no coefficient; add configurations with other directions",
  );
}

export function rankWarnings({ rank, coefficients, ridge, weakest, gcv }: Regression): string[] {
  const remedy = "add configurations, fit the torques too, or lower the cutoffs";
  if (rank < coefficients.length) {
    return [
      `the data determine only ${rank} of the ${coefficients.length} coefficients, so single ones and the pair tensors are unreliable; ${remedy}`,
    ];
  }
  if (ridge === 0 && weakest < WEAKEST)
    return [`the data barely determine some coefficients; ${remedy}`];
  return Number.isNaN(gcv)
    ? ["there are no more data than coefficients, so the errors say nothing"]
    : [];
}

function crossValidate(parts: readonly Design[], fit: (design: Design) => Regression): SpinErrors {
  let [energy, torque, count] = [0, 0, 0];
  for (const part of parts) {
    const { referenceEnergy, coefficients } = fit(
      joinDesigns(parts.filter((other) => other !== part)),
    );
    const { energyRmse, torqueRmse } = errorsOf(part, referenceEnergy, coefficients);
    energy += part.energies.length * energyRmse ** 2;
    torque += part.energies.length * torqueRmse ** 2;
    count += part.energies.length;
  }
  return { energyRmse: Math.sqrt(energy / count), torqueRmse: Math.sqrt(torque / count) };
}

/** Of observed on predicted energies, with its standard error. */
function slopeOf(design: Design, coefficients: Float64Array) {
  const [x, y] = [energiesOf(design, coefficients), observedEnergies(design)].map((values) => {
    const mean = sum(values) / values.length;
    return values.map((value) => value - mean);
  });
  const slope = innerProduct(x, y) / innerProduct(x, x);
  const scatter = sum(y.map((value, n) => (value - slope * x[n]) ** 2));
  return { slope, error: Math.sqrt(scatter / (x.length - 2) / innerProduct(x, x)) };
}

/** The torques are the energy's derivatives, so a fit to them alone must give the energies too. */
function agreementWarnings(design: Design, { coefficients, rank }: Regression): string[] {
  const { slope, error } = slopeOf(design, coefficients);
  const isOff = (slope > SLOPE_LIMIT || slope < 1 / SLOPE_LIMIT) && Math.abs(slope - 1) > 2 * error;
  if (!isOff || rank < coefficients.length) return [];
  const isNear = (value: number) => slope / value > 0.8 && slope / value < 1.25;
  const scale = [2, 0.5, -1].find(isNear);
  const cause =
    scale === undefined
      ? "Check that the runs converged, and that the basis is large enough"
      : `The fields may need to be multiplied by ${scale}`;
  return [
    `fields and energies disagree: the energies vary ${slope.toPrecision(3)} times as much as the torques imply. ${cause}`,
  ];
}
