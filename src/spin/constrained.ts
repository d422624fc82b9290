import { checkArgument, checkChoice } from "../core/errors.ts";
import { transformAll } from "../core/matrix.ts";
import { Random } from "../core/random.ts";
import { spinFrame } from "../core/spin-frame.ts";
import type { Vector3 } from "../core/vector.ts";
import type { SpinConfiguration } from "./configuration.ts";

/** The last finished ionic step of a constrained-moment run. Vectors are in the frame of SAXIS. */
export interface ConstrainedMoments {
  /** E0, for σ → 0, in eV. Like `freeEnergy`, it includes the penalty. */
  readonly energy: number;
  /** F, in eV. */
  readonly freeEnergy: number;
  /** MW_int, on which the penalty acts: weighted to fade at the sphere's edge. Flat (3N), in μB. */
  readonly smoothedMoments: Float64Array;
  /** M_int, the plain integral over the sphere. Flat (3N), in μB. */
  readonly sphereMoments: Float64Array;
  /** λ·MW_perp: flat (3N), in eV/μB, and zero for an atom that is not constrained. */
  readonly fields: Float64Array;
  /** E_p, in eV. A large one means that LAMBDA was too small. */
  readonly penaltyEnergy: number | undefined;
  /** LAMBDA. */
  readonly lambda: number | undefined;
  readonly warnings: readonly string[];
}

export interface SpinConfigurationOptions {
  /** `f` for the free energy (the default), or `e0` for σ → 0. */
  readonly energyKind?: "f" | "e0" | undefined;
  /** `smoothed` for MW_int (the default), or `sphere` for M_int. */
  readonly momentKind?: "smoothed" | "sphere" | undefined;
  /** The run's SAXIS; z by default. */
  readonly saxis?: Vector3 | undefined;
  /** Multiplies the fields; 1 by default. */
  readonly fieldScale?: number | undefined;
  /** The name that an EMBSET gives for the entry. */
  readonly source?: string | undefined;
}

/**
 * An entry for an EMBSET, with moments and fields turned to Cartesian axes.
 * @example writeEmbset([spinConfigurationOf(parseConstrainedMoments(oszicar), { saxis: [1, 0, 0] })])
 */
export function spinConfigurationOf(
  run: ConstrainedMoments,
  options: SpinConfigurationOptions = {},
): SpinConfiguration {
  const { energyKind = "f", momentKind = "smoothed", saxis = [0, 0, 1] } = options;
  const { fieldScale = 1, source } = options;
  checkChoice("energyKind", energyKind, ["f", "e0"]);
  checkChoice("momentKind", momentKind, ["smoothed", "sphere"]);
  checkArgument(Number.isFinite(fieldScale), "the field scale must be a finite number");
  const frame = spinFrame(saxis);
  return {
    energy: energyKind === "f" ? run.freeEnergy : run.energy,
    moments: transformAll(momentKind === "sphere" ? run.sphereMoments : run.smoothedMoments, frame),
    fields: transformAll(run.fields, frame).map((field) => fieldScale * field),
    source,
  };
}

/**
 * A copy in a random order, so that the first few are a fair sample of all.
 * @example writeEmbset(shuffleSpinConfigurations(configurations, { seed: 7 }))
 */
export function shuffleSpinConfigurations(
  configurations: readonly SpinConfiguration[],
  { seed = 1 }: { readonly seed?: number | undefined } = {},
): SpinConfiguration[] {
  return new Random(seed).shuffled(configurations);
}
