import { BravaisError, checkArgument, checkChoice } from "../../core/errors.ts";
import { suggest } from "../../core/suggest.ts";
import { KILOBAR } from "../../core/units.ts";
import type { ReferenceEnergies } from "./constants.ts";
import { deviationsOf } from "./deviations.ts";
import { KINDS, byKind, type Kind, type Observation } from "./observations.ts";

/**
 * What is minimised, with w a weight and Δ an error in an energy, force component or stress component.
 *
 * - `standard`: Σ (w Δ)², with energies per atom. The weights are 100, 1 and 10 by default.
 * - `vasp`: Σ (w Δ/s)², with s the standard deviations within subsets of equal element counts
 *   (ML_IWEIGHT = 3); `vasp-pooled` takes them over all frames (ML_IWEIGHT = 2).
 * - `milady-1`: Σ w Δ², with the energies of whole cells. `milady-2` divides each kind by its number
 *   of rows. `milady-3` has energies per atom, and averages within each frame and then over frames.
 *
 * For all but the first, the weights are 1 by default.
 */
export type Loss = "standard" | "vasp" | "vasp-pooled" | "milady-1" | "milady-2" | "milady-3";

const LOSSES = ["standard", "vasp", "vasp-pooled", "milady-1", "milady-2", "milady-3"];

/** The weight of each kind of row; see {@link Loss}. 0 leaves the rows out. */
export interface RowWeights {
  readonly energy?: number | undefined;
  readonly force?: number | undefined;
  readonly stress?: number | undefined;
}

/** What a refit can change. */
export interface WeightOptions {
  readonly weights?: RowWeights | undefined;
  /** By class. What a class does not set comes from `weights`. */
  readonly groupWeights?: Readonly<Record<string, RowWeights>> | undefined;
  /** λ in the penalty λ Σ (γ c)² on the coefficients; 10⁻⁶ by default. */
  readonly regularization?: number | undefined;
  /**
   * `smooth` has γ = degree² × the function's root mean square in the force rows. `ridge` has γ = 1,
   * and is the default with Milady's losses.
   */
  readonly regularizer?: "smooth" | "ridge" | undefined;
}

/** One frame, or frames that do not differ, must not get an infinite weight. */
const LEAST_DEVIATIONS = { energy: 1e-3, force: 1e-2, stress: 0.1 * KILOBAR };

export const isMilady = (loss: Loss) => loss.startsWith("milady");

export function scalingOf(loss: Loss) {
  checkChoice("the loss", loss, LOSSES);
  return {
    totalEnergies: loss === "milady-1" || loss === "milady-2",
    meanForces: loss === "milady-3",
  };
}

export function defaultWeights(loss: Loss): Record<Kind, number> {
  return loss === "standard" ? { energy: 100, force: 1, stress: 10 } : byKind(() => 1);
}

export function checkWeights(options: WeightOptions, groups: readonly string[]): void {
  const { weights = {}, groupWeights = {}, regularization = 0, regularizer = "ridge" } = options;
  const check = (value: number, what: string) => {
    checkArgument(
      Number.isFinite(value) && value >= 0,
      `${what} must be a number from 0 up, not ${value}`,
    );
  };
  // Either would otherwise be ignored without a word.
  const isMisspelt = "regularisation" in options || "regulariser" in options;
  checkArgument(!isMisspelt, "the options are spelt regularization and regularizer");
  check(regularization, "the regularization");
  checkChoice("the regularizer", regularizer, ["smooth", "ridge"]);
  for (const own of [weights, ...Object.values(groupWeights)]) {
    checkArgument(typeof own === "object", "weights must be such as { energy: 100, force: 1 }");
    for (const kind of Object.keys(own)) checkChoice("a kind of weight", kind, KINDS);
    for (const kind of KINDS) check(own[kind] ?? 0, `the ${kind} weight`);
  }
  for (const group of Object.keys(groupWeights)) {
    if (groups.includes(group)) continue;
    throw new BravaisError(
      "missing-data",
      `no frame is of class "${group}". ${suggest(group, groups)}`,
    );
  }
}

export function weightsOf(loss: Loss, options: WeightOptions, group: string): Record<Kind, number> {
  const { weights, groupWeights = {} } = options;
  const own = Object.hasOwn(groupWeights, group) ? groupWeights[group] : undefined;
  return byKind((kind) => own?.[kind] ?? weights?.[kind] ?? defaultWeights(loss)[kind]);
}

/** What the loss divides the sum of squares of each kind by. */
export function divisorsOf(
  loss: Loss,
  observations: readonly Observation[],
  referenceEnergies: ReferenceEnergies | undefined,
): Record<Kind, number> {
  if (loss === "standard" || loss === "milady-1") return byKind(() => 1);
  if (!isMilady(loss)) {
    const deviations = deviationsOf(observations, { referenceEnergies, subsets: loss === "vasp" });
    return byKind((kind) => Math.max(deviations[kind] ?? 0, LEAST_DEVIATIONS[kind]) ** 2);
  }
  return byKind((kind) => {
    const counts = observations.map((frame) => frame[kind]?.length ?? 0);
    const most = kind === "force" && loss === "milady-3" ? 1 : Infinity;
    return counts.reduce((sum, count) => sum + Math.min(count, most), 0) || 1;
  });
}
