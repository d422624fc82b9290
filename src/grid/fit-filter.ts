// Y. Dan and D. R. Trinkle, Mater. Res. Lett. 10, 360 (2022).

import { BravaisError, checkArgument, checkChoice } from "../core/errors.ts";
import type { TaskOptions } from "../core/progress.ts";
import type { Spectrum } from "../numeric/fft.ts";
import { sum } from "../numeric/sum.ts";
import { findShells, type SpectrumShells } from "./shells.ts";
import { isMagnetic } from "./components.ts";
import { checkGrid, describeGrid, type VolumetricGrid } from "./volumetric-grid.ts";
import { checkFinite, spectrumOf } from "./waves.ts";

/** The reference's waves fall off as exp(−|G|²l0²/4π²). */
export interface GaussianDecay {
  readonly kind: "gaussian";
  /** In Å. */
  readonly l0: number;
}

/**
 * No wave is stronger than |c(G)|/c(0) = prefactor · |G|^exponent, with |G| in 1/Å. Being relative to
 * c(0), the ceiling holds for a cell and a grid of any size.
 */
export interface PowerLawCeiling {
  readonly kind: "power-law";
  readonly prefactor: number;
  readonly exponent: number;
}

/** A filter, and the points that it was fitted to. */
export type FilterFit = (GaussianDecay | PowerLawCeiling) & {
  readonly shells: SpectrumShells;
  readonly warnings: readonly string[];
};

/** What {@link fitFilter} takes. */
export interface FitFilterOptions extends TaskOptions {
  /** `gaussian` by default. */
  readonly filter?: FilterFit["kind"] | undefined;
  /**
   * The gap that starts a new shell, in |G|² (1/Å²) for the Gaussian and in ln|G| for the power law;
   * 10⁻⁷ by default. A cell that is symmetric only to its printed decimals needs about 10⁻⁴.
   */
  readonly tolerance?: number | undefined;
}

const DEFAULT_TOLERANCE = 1e-7;

/** Joins the shells that the six decimals of a CHGCAR's cell have split. */
const LOOSE_TOLERANCE = 1e-4;

/** Among this many shells, the loose tolerance would also join ones that truly differ. */
const CROWDED = 1000;

/** Of ∫|ρ|. An orbital or a difference of densities integrates to less, of either sign. */
const NET_SHARE = 0.01;

/**
 * Fits the decay of a smooth density's waves, to be given to `applyFilter`. Both forms are straight
 * lines through the logarithm of the strongest amplitude in each shell of equal |G|.
 * @example applyFilter(noisy, fitFilter(bulk, { filter: "power-law" }))
 */
export function fitFilter(reference: VolumetricGrid, options: FitFilterOptions = {}): FilterFit {
  const fit = planFit(reference, options);
  return fit(spectrumOf(reference.values, reference.shape, options));
}

/** Checks the arguments of {@link fitFilter}, and gives what it does with the reference's spectrum. */
export function planFit(reference: VolumetricGrid, options: FitFilterOptions) {
  checkFilterOptions(options);
  const { filter: kind = "gaussian", tolerance = DEFAULT_TOLERANCE } = options;
  checkChoice("the filter", kind, ["gaussian", "power-law"]);
  checkArgument(
    Number.isFinite(tolerance) && tolerance > 0,
    `the tolerance must be positive, not ${tolerance}`,
  );
  checkDensity(reference, "reference");
  return (spectrum: Spectrum) => fitSpectrum(reference, spectrum, kind, options.tolerance);
}

function fitSpectrum(
  reference: VolumetricGrid,
  spectrum: Spectrum,
  kind: FilterFit["kind"],
  tolerance: number | undefined,
): FilterFit {
  const abscissa = (gSquared: number) => (kind === "gaussian" ? gSquared : Math.log(gSquared) / 2);
  const fitWith = (gap: number) => {
    const shells = findShells(spectrum, reference.structure.lattice, abscissa, gap);
    const x = shells.waveNumbers.map((g) => abscissa(g * g));
    return { shells, slope: leastSquaresSlope(x, shells.amplitudes.map(Math.log)) };
  };

  const { shells, slope } = fitWith(tolerance ?? DEFAULT_TOLERANCE);
  if (shells.amplitudes.length < 2) {
    throw new BravaisError("missing-data", "the reference is too uniform to fit a filter to");
  }
  const warnings = [...reference.warnings];
  if (!(slope < 0)) {
    const message = "the reference's waves do not fall off with |G|; is it a smooth density?";
    if (kind === "gaussian") throw new BravaisError("incompatible", message);
    warnings.push(message);
  }
  const mayBeSplit = tolerance === undefined && shells.amplitudes.length < CROWDED;
  const change = mayBeSplit ? Math.abs(fitWith(LOOSE_TOLERANCE).slope / slope - 1) : 0;
  if (change > 0.01) {
    warnings.push(
      `the fit's slope changes by ${(100 * change).toFixed(1)} % with a tolerance of ${LOOSE_TOLERANCE}, ` +
        "which is the better one if the reference's cell is symmetric only to its printed decimals",
    );
  }
  if (kind === "gaussian") return { kind, l0: 2 * Math.PI * Math.sqrt(-slope), shells, warnings };
  const prefactor = shells.amplitudes.reduce(
    (most, amplitude, i) => Math.max(most, amplitude / shells.waveNumbers[i] ** slope),
    0,
  );
  return { kind, prefactor, exponent: slope, shells, warnings };
}

export function checkFilterOptions(options: FitFilterOptions): void {
  checkArgument(typeof options === "object", 'the options are an object: { filter: "gaussian" }');
}

/** Refuses what has no electrons to be measured against, and gives the mean density. */
export function checkDensity(grid: VolumetricGrid, role: string): number {
  checkGrid(grid);
  const advice = "a Gaussian of a given sigma or a low-pass filter suits any grid";
  if (grid.kind === "potential" || grid.kind === "elf" || isMagnetic(grid.componentName)) {
    const message = `the ${role} must be a density, but ${describeGrid(grid)}; ${advice}`;
    throw new BravaisError("incompatible", message);
  }
  const mean = grid.mean();
  checkFinite(grid.values, mean);
  const { values } = grid;
  let absolute = 0;
  for (let i = 0; i < values.length; i++) absolute += Math.abs(values[i]);
  if (mean * values.length > NET_SHARE * absolute) return mean;
  const message = `the ${role} integrates to ${grid.integrate().toPrecision(3)}, which is no count of electrons, as for an orbital or a difference of densities; ${advice}`;
  throw new BravaisError("incompatible", message);
}

function leastSquaresSlope(x: Float64Array, y: Float64Array): number {
  const middle = sum(x) / x.length;
  const offsets = x.map((value) => value - middle);
  return sum(offsets.map((dx, i) => dx * y[i])) / sum(offsets.map((dx) => dx * dx));
}
