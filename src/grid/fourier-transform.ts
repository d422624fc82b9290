import { BravaisError, checkArgument } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import { scale, type Vector3 } from "../core/vector.ts";
import { halfLength, inverseFft } from "../numeric/fft.ts";
import { rowStart, shareOf } from "../numeric/spectrum.ts";
import type { Structure } from "../structure/structure.ts";
import { isTriple } from "./box-average.ts";
import type { ComponentName, GridKind } from "./components.ts";
import { VolumetricGrid, checkGrid, type GridShape } from "./volumetric-grid.ts";
import { spectrumOf } from "./waves.ts";

/** A grid's plane waves: value(r) = Σ c(G) exp(iG·r), so that c(0) is the mean. */
export interface GridSpectrum {
  readonly structure: Structure;
  readonly kind: GridKind;
  readonly componentName?: ComponentName | undefined;
  /** Of the grid. */
  readonly shape: GridShape;
  /**
   * Real and imaginary parts in turn, in the unit of the grid. As c(−G) = c*(G), h runs only from 0
   * to ⌊N₁/2⌋: (h, k, l) starts at 2(h + (⌊N₁/2⌋ + 1)(k + N₂l)), with k and l modulo N₂ and N₃.
   */
  readonly coefficients: Float64Array;
  readonly warnings: readonly string[];
}

/** The coefficient of one plane wave, in the unit of the grid. */
export interface FourierCoefficient {
  readonly real: number;
  readonly imaginary: number;
}

/**
 * The Fourier transform of a grid's values, for any shape. For a spin component, transform
 * `grid.component("m")`.
 */
export function fourierTransform(grid: VolumetricGrid, options: TaskOptions = {}): GridSpectrum {
  checkGrid(grid);
  const { structure, kind, componentName, shape, warnings } = grid;
  const coefficients = spectrumOf(grid.values, shape, options).data;
  return { structure, kind, componentName, shape, coefficients, warnings };
}

/** The grid with these coefficients. Should they not be those of a real function, its real part. */
export function inverseFourierTransform(
  spectrum: GridSpectrum,
  options: TaskOptions = {},
): VolumetricGrid {
  checkSpectrum(spectrum);
  const { structure, kind, componentName, shape, coefficients, warnings } = spectrum;
  const values = inverseFft({ shape, data: coefficients }, options);
  return new VolumetricGrid({ structure, kind, componentName, shape, values, warnings });
}

/**
 * c(G) for G = h·b₁ + k·b₂ + l·b₃, with indices of either sign. On an even axis the indices N/2 and
 * −N/2 each have half of the coefficient that they share.
 * @example fourierCoefficient(fourierTransform(rho), [1, 1, 1]).real // e/Å³
 */
export function fourierCoefficient(spectrum: GridSpectrum, indices: Vector3): FourierCoefficient {
  checkSpectrum(spectrum);
  checkArgument(
    isTriple(indices) && indices.every(Number.isInteger),
    `a wave has three whole indices, not ${String(indices)}`,
  );
  const { shape, coefficients } = spectrum;
  const share = shape.reduce((total, count, d) => total * shareOf(indices[d], count), 1);
  if (share === 0) {
    const highest = shape.map((count) => Math.floor(count / 2)).join(", ");
    const message = `a ${shape.join("×")} grid holds waves up to ±(${highest}), not (${indices.join(", ")})`;
    throw new BravaisError("missing-data", message);
  }
  const sign = indices[0] < 0 ? -1 : 1;
  const [h, k, l] = scale(indices, sign);
  const at = rowStart(shape, k, l) + 2 * h;
  return { real: share * coefficients[at], imaginary: sign * share * coefficients[at + 1] };
}

export function checkSpectrum(spectrum: GridSpectrum): void {
  const { shape, coefficients } = (spectrum as Partial<GridSpectrum> | null | undefined) ?? {};
  checkArgument(
    shape !== undefined && coefficients instanceof Float64Array,
    "expected the result of fourierTransform",
  );
  const length = 2 * halfLength(shape[0]) * shape[1] * shape[2];
  checkArgument(
    coefficients.length === length,
    `the coefficients of a ${shape.join("×")} grid are ${length} numbers, not ${coefficients.length}`,
  );
}
