// What a fit and a convergence scan have in common.

import { BravaisError, checkArgument } from "../core/errors.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { searchSymmetry } from "../structure/symmetry/search.ts";
import { buildSpinBasis } from "./basis.ts";
import { checkConfigurations, observedTorques, type SpinConfiguration } from "./configuration.ts";
import { designer } from "./design.ts";
import type { SpinBasis } from "./model.ts";
import { checkSystem, type SpinRegression, type SpinSystem } from "./system.ts";

/** The loss is (1 − w) times the energies' mean square error, w times the torques', and λ ‖j‖². */
export interface SpinLossOptions extends TaskOptions {
  /** w, from 0 (energies alone) to 1 (torques alone). By default that of the system's `regression`, or 1. */
  readonly torqueWeight?: number | undefined;
  /** λ, or `"gcv"` to choose it by generalised cross-validation. By default the system's, or 0. */
  readonly ridge?: number | "gcv" | undefined;
}

/** The singular values of more would take hours. */
const MAX_FUNCTIONS = 3000;

/** In Å: about how far a relaxation leaves atoms from their symmetric places. */
const RELAXATION_NOISE = 0.01;

export function prepareTraining(
  terms: SpinSystem | SpinBasis,
  configurations: readonly SpinConfiguration[],
  options: SpinLossOptions,
) {
  const isBasis = (value: SpinSystem | SpinBasis): value is SpinBasis =>
    "functions" in Object(value);
  if (!isBasis(terms)) checkSystem(terms);
  checkConfigurations(configurations, terms.structure.atomCount);
  const stored: SpinRegression = (isBasis(terms) ? undefined : terms.regression) ?? {};
  const { torqueWeight = stored.torqueWeight ?? 1, ridge = stored.ridge ?? 0 } = options;
  checkArgument(
    Number.isFinite(torqueWeight) && torqueWeight >= 0 && torqueWeight <= 1,
    `the torque weight must be from 0 to 1, not ${torqueWeight}`,
  );
  checkArgument(
    ridge === "gcv" || (Number.isFinite(ridge) && ridge >= 0),
    `the ridge must be 0 or more, or "gcv", not ${ridge}`,
  );

  const warnings: string[] = [];
  const isMixed = options.torqueWeight === undefined && torqueWeight > 0 && torqueWeight < 1;
  if (isMixed || (options.ridge === undefined && ridge !== 0)) {
    warnings.push(
      "the weight and lambda of [regression] apply here to mean square errors; older Magesty applied them to sums, and gave another fit",
    );
  }
  const isFree = configurations.filter((item) => item.fields.every((field) => field === 0));
  if (
    torqueWeight > 0 &&
    configurations.every((item) => observedTorques(item).every((torque) => torque === 0))
  ) {
    throw new BravaisError(
      "missing-data",
      "all the torques are zero; fit the energies alone, with a torque weight of 0",
    );
  }
  const lacking = isFree.filter(({ moments }) => !isCollinear(moments)).length;
  if (torqueWeight > 0 && lacking > 0) {
    warnings.push(
      `${lacking} of the configurations are non-collinear but have no fields, and were fitted as having no torques`,
    );
  }

  const basis = isBasis(terms) ? terms : buildSpinBasis(terms, { signal: options.signal });
  if (basis.functions.length === 0) {
    throw new BravaisError("missing-data", "the basis is empty; raise the cutoffs, lsum or lmax");
  }
  const hidden = hiddenSymmetry(basis);
  if (basis.functions.length > MAX_FUNCTIONS) {
    const message = `a fit takes at most ${MAX_FUNCTIONS} functions, not ${basis.functions.length}`;
    throw new BravaisError("too-large", `${message}; ${hidden ?? "lower the cutoffs or lsum"}`);
  }
  if (hidden) warnings.push(hidden);
  let done = 0;
  const designOf = designer(basis, configurations, () => {
    checkpoint(options, ++done, configurations.length);
  });
  return { basis, torqueWeight, ridge, designOf, warnings };
}

/** Says so if a structure narrowly misses a higher symmetry, which multiplies the coefficients. */
function hiddenSymmetry({ structure, tolerance }: SpinBasis): string | undefined {
  if (tolerance >= RELAXATION_NOISE) return undefined;
  const [own, loose] = [tolerance, RELAXATION_NOISE].map((limit) => {
    const { operations, translations } = searchSymmetry(structure, limit);
    return operations.length * translations.length;
  });
  if (loose <= own) return undefined;
  return `the tolerance finds ${own} symmetry operations, but ${RELAXATION_NOISE} Å would find ${loose}; raise it, unless the distortion is meant`;
}

/** Whether the moments lie along one line, to within the three decimals of an OSZICAR. */
function isCollinear(moments: Float64Array): boolean {
  const longest = moments.reduce(
    (best, m, at) => (Math.abs(m) > Math.abs(moments[best]) ? at : best),
    0,
  );
  const line = moments.subarray(longest - (longest % 3));
  const across = observedTorques({ moments, fields: moments.map((_, at) => line[at % 3]) });
  return across.every((value) => Math.abs(value) <= 0.01 * Math.abs(moments[longest]));
}
