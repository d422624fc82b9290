// Linear filters. They treat every spin component alike and clip nothing, so they suit any grid.

import { BravaisError, checkArgument } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { gainFrom, type GainRecipe } from "./gains.ts";
import { checkGrid, type VolumetricGrid } from "./volumetric-grid.ts";
import { filterComponents, type Gain } from "./waves.ts";

/** What {@link gaussianFilter} takes. */
export interface GaussianFilterOptions extends TaskOptions {
  /** The Gaussian's standard deviation along any one direction, in Å. */
  readonly sigma: number;
}

/** What {@link lowPassFilter} takes. */
export interface LowPassFilterOptions extends TaskOptions {
  /** The largest |G| to keep, in 1/Å: 2π over the shortest wavelength. */
  readonly cutoff: number;
}

/**
 * The convolution with a normalised Gaussian, which keeps the integral.
 * @example gaussianFilter(rho, { sigma: 0.3 })
 */
export function gaussianFilter(
  grid: VolumetricGrid,
  options: GaussianFilterOptions,
): VolumetricGrid {
  return filterGrid(grid, gainFrom(gaussianRecipe(options)), options);
}

/**
 * Removes every wave above a cutoff, which keeps the integral. The sharp edge makes peaks ring.
 * @example lowPassFilter(rho, { cutoff: 6 })
 */
export function lowPassFilter(grid: VolumetricGrid, options: LowPassFilterOptions): VolumetricGrid {
  return filterGrid(grid, gainFrom(lowPassRecipe(options)), options);
}

/**
 * Multiplies every wave by a factor of your own.
 * @param gain - The factor for |G| in 1/Å. The integral is multiplied by `gain(0)`.
 * @example fourierFilter(rho, (g) => -g * g) // the Laplacian
 */
export function fourierFilter(
  grid: VolumetricGrid,
  gain: (waveNumber: number) => number,
  options: TaskOptions = {},
): VolumetricGrid {
  return filterGrid(grid, checkedGain(gain), options);
}

export function checkedGain(gain: (waveNumber: number) => number): Gain {
  checkArgument(typeof gain === "function", "the gain must be a function of |G|");
  return (gSquared) => {
    const factor = gain(Math.sqrt(gSquared));
    if (Number.isFinite(factor)) return factor;
    const message = `the gain is ${factor} at |G| = ${Math.sqrt(gSquared)} 1/Å; it must be finite`;
    throw new BravaisError("invalid-argument", message);
  };
}

export function gaussianRecipe(options: GaussianFilterOptions): GainRecipe {
  return { kind: "gaussian", sigma: sizeIn(options, "sigma", "Å") };
}

export function lowPassRecipe(options: LowPassFilterOptions): GainRecipe {
  return { kind: "low-pass", cutoff: sizeIn(options, "cutoff", "1/Å") };
}

/** An option that must be there, and be a finite number from zero up. */
export function sizeIn<Name extends string>(
  options: Readonly<Record<Name, number>>,
  name: Name,
  unit: string,
): number {
  const size = (options as Partial<typeof options> | null | undefined)?.[name];
  checkArgument(size !== undefined, `the filter needs { ${name} }, in ${unit}`);
  checkArgument(
    Number.isFinite(size) && size >= 0,
    `${name} must be a number from 0 up, in ${unit}, not ${String(size)}`,
  );
  return size;
}

function filterGrid(grid: VolumetricGrid, gain: Gain, task: TaskOptions): VolumetricGrid {
  checkGrid(grid);

  const values = filterComponents(grid, grid.storedComponents, gain, task);
  return grid.with({ values });
}
