// Y. Dan and D. R. Trinkle, Mater. Res. Lett. 10, 360 (2022).

import { checkArgument, checkChoice } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { sum } from "../numeric/sum.ts";
import { isMagnetic, type Components } from "./components.ts";
import { lowPassRecipe, sizeIn } from "./filters.ts";
import {
  checkDensity,
  checkFilterOptions,
  fitFilter,
  type FitFilterOptions,
  type GaussianDecay,
  type PowerLawCeiling,
} from "./fit-filter.ts";
import { gainFrom, type GainRecipe } from "./gains.ts";
import { VolumetricGrid } from "./volumetric-grid.ts";
import { filterComponents, partOf } from "./waves.ts";

/** A filter from `fitFilter`, or one written out. With `none` a density is only clipped and scaled. */
export type DensityFilter = (
  | GaussianDecay
  | PowerLawCeiling
  | { readonly kind: "low-pass"; readonly cutoff: number }
  | { readonly kind: "none" }
) & { readonly warnings?: readonly string[] | undefined };

/** What {@link applyFilter} takes. */
export interface ApplyFilterOptions extends TaskOptions {
  /** Divides a Gaussian's `l0`, so that a smaller one smooths more; 0.45 by default. */
  readonly multiplier?: number | undefined;
  /** Whether negative values become zero; true by default. */
  readonly clip?: boolean | undefined;
  /**
   * What the result is scaled to integrate to; the target's own count by default. With `false` it is
   * not scaled, and keeps the electrons that clipping adds.
   */
  readonly electrons?: number | false | undefined;
}

/** What {@link smoothDensity} takes. */
export interface SmoothDensityOptions extends FitFilterOptions, ApplyFilterOptions {}

const DEFAULT_MULTIPLIER = 0.45;

/** As a share of the electrons. The negative part of silicon's pseudo-density is 0.0014. */
const HEAVY_CLIPPING = 0.01;

/**
 * Smooths a density with the filter that fits a reference, such as a defect cell with the bulk. The
 * two may differ in cell and grid.
 * @example smoothDensity(bulk, dislocation, { filter: "power-law" })
 */
export function smoothDensity(
  reference: VolumetricGrid,
  target: VolumetricGrid,
  options: SmoothDensityOptions = {},
): VolumetricGrid {
  checkFilterOptions(options);
  const fit = fitFilter(reference, { ...options, ...partOf(options, 0, 2) });
  return applyFilter(target, fit, { ...options, ...partOf(options, 1, 2) });
}

/**
 * Filters a density, sets negative values to zero and restores the count of electrons. The
 * magnetisation goes through the same filter, but is neither clipped nor scaled.
 * @example applyFilter(rho, { kind: "gaussian", l0: 0.97 }, { multiplier: 0.6 })
 */
export function applyFilter(
  target: VolumetricGrid,
  filter: DensityFilter,
  options: ApplyFilterOptions = {},
): VolumetricGrid {
  const { given, gain, finish } = planFilter(target, filter, options);
  return finish(gain && filterComponents(target, given, gainFrom(gain), options));
}

/** What {@link applyFilter} does before the transforms, and after them. */
export function planFilter(
  target: VolumetricGrid,
  filter: DensityFilter,
  options: ApplyFilterOptions,
) {
  const mean = checkDensity(target, "target");
  const { structure, pointCount } = target;
  const { volume } = structure.lattice;
  const { multiplier = DEFAULT_MULTIPLIER, clip = true, electrons = mean * volume } = options;
  checkArgument(
    electrons === false || (Number.isFinite(electrons) && electrons > 0),
    `the count of electrons must be positive, not ${electrons}`,
  );
  const gain = gainOf(filter, mean, multiplier);
  const magnetisation = target.components
    .filter(isMagnetic)
    .map((name) => [name, target.component(name).values] as const);
  const given: Components = { total: target.values, ...Object.fromEntries(magnetisation) };

  const finish = (filtered: Components | undefined) => {
    const total = filtered?.total ?? target.values.slice();

    const warnings = new Set([...target.warnings, ...(filter.warnings ?? [])]);
    if (clip) for (let i = 0; i < pointCount; i++) total[i] = Math.max(total[i], 0);
    const clippedMean = sum(total) / pointCount;
    if (clippedMean > (1 + HEAVY_CLIPPING) * mean) {
      const percent = (100 * (clippedMean / mean - 1)).toFixed(1);
      warnings.add(`clipping removed a negative density worth ${percent} % of the electrons`);
    }
    if (electrons !== false) {
      const factor = electrons / (clippedMean * volume);
      for (let i = 0; i < pointCount; i++) total[i] *= factor;
    }
    const values = { ...(filtered ?? given), total };
    return target.with({ values, warnings: [...warnings] });
  };
  return { given, gain, finish };
}

/** The `sigma`, in Å, of the blur that a fitted Gaussian makes: l0/(√2·π·multiplier). */
export function filterSigma(filter: GaussianDecay, multiplier = DEFAULT_MULTIPLIER): number {
  checkArgument(
    Number.isFinite(multiplier) && multiplier > 0,
    `the multiplier must be positive, not ${multiplier}`,
  );
  return sizeIn(filter, "l0", "Å") / (Math.SQRT2 * Math.PI * multiplier);
}

function gainOf(filter: DensityFilter, mean: number, multiplier: number): GainRecipe | undefined {
  checkArgument(
    typeof (filter as Partial<DensityFilter> | null | undefined)?.kind === "string",
    'expected a filter, from fitFilter or such as { kind: "gaussian", l0: 1 }',
  );
  checkChoice("the filter", filter.kind, ["gaussian", "power-law", "low-pass", "none"]);
  if (filter.kind === "none") return undefined;
  if (filter.kind === "low-pass") return lowPassRecipe(filter);
  if (filter.kind === "gaussian")
    return { kind: "gaussian", sigma: filterSigma(filter, multiplier) };
  const { prefactor, exponent } = filter;
  checkArgument(
    Number.isFinite(prefactor) && prefactor > 0 && Number.isFinite(exponent),
    `a power law needs a positive prefactor and an exponent, not ${prefactor} and ${exponent}`,
  );
  return { kind: "ceiling", prefactor: mean * prefactor, exponent };
}
