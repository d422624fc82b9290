import { BravaisError, checkArgument } from "../core/errors.ts";
import { evaluateSeries } from "../numeric/fourier-series.ts";
import { widestGap } from "../structure/gaps.ts";
import { axisIndex, type Axis } from "../structure/lattice.ts";
import { macroscopicSeries, planarAverage } from "./profile.ts";
import type { VolumetricGrid } from "./volumetric-grid.ts";

export interface VacuumOptions {
  /** By default, the axis with the widest gap between atoms. */
  readonly axis?: Axis | undefined;
  /** The averaging window in Å; 1 by default. */
  readonly window?: number | undefined;
  /** How much the potential may vary over a plateau, in eV; 0.05 by default. */
  readonly tolerance?: number | undefined;
}

/** The potential in the middle of the vacuum, and whether it can be trusted. */
export interface VacuumLevel {
  /** In eV, on the scale of the potential. */
  readonly vacuumLevel: number;
  readonly axis: "a" | "b" | "c";
  /** The fractional coordinate of the middle of the vacuum. */
  readonly position: number;
  /** The widest distance between planes of atoms, in Å. */
  readonly vacuumWidth: number;
  /** Across the vacuum, in eV/Å. A polar slab without a dipole correction has a field there. */
  readonly slope: number;
  /** The highest minus the lowest potential in the vacuum, 4 Å or more from the atoms, in eV. */
  readonly variation: number;
  /** False if the vacuum is too thin or not flat. The level then means little; see `warnings`. */
  readonly plateau: boolean;
  readonly warnings: readonly string[];
}

export interface WorkFunction extends VacuumLevel {
  /** The vacuum level minus the Fermi energy, in eV. */
  readonly energy: number;
}

/** Within this many Å of a surface's atoms the electrostatic potential is still rising. */
const SURFACE_REACH = 4;

/** The flat part must be at least this wide, in Å, to count as a plateau. */
const MIN_PLATEAU_WIDTH = 1;

/**
 * The macroscopic average of a potential in the middle of the widest atom-free interval.
 * Use the electrostatic potential (LVHAR): exchange and correlation are noisy in vacuum.
 */
export function vacuumLevel(potential: VolumetricGrid, options: VacuumOptions = {}): VacuumLevel {
  const { window = 1, tolerance = 0.05 } = options;
  if (potential.kind !== "potential") {
    const message = `a vacuum level needs a potential, such as LOCPOT; this grid's kind is ${potential.kind}`;
    throw new BravaisError("incompatible", message);
  }
  checkArgument(tolerance > 0, `the tolerance must be positive, not ${tolerance}`);
  const axes = options.axis === undefined ? ([2, 1, 0] as const) : [axisIndex(options.axis)];
  const { axis, middle, width } = axes
    .map((index) => widestGap(potential.structure, index))
    .reduce((widest, gap) => (gap.width > widest.width + 1e-3 ? gap : widest));

  const profile = planarAverage(potential, axis);
  const series = macroscopicSeries(profile, window);
  const levelAt = (offset: number) => evaluateSeries(series, middle + offset / profile.height);
  const reach = Math.max(width / 2 - SURFACE_REACH, MIN_PLATEAU_WIDTH / 2);
  const steps = Math.ceil((reach / profile.height) * profile.values.length);
  const levels = Array.from({ length: 2 * steps + 1 }, (_, n) => levelAt(reach * (n / steps - 1)));
  const variation = Math.max(...levels) - Math.min(...levels);
  if (Number.isNaN(variation)) {
    throw new BravaisError("missing-data", "the potential holds NaN, so it has no vacuum level");
  }

  const doubt = plateauDoubt(width, variation, tolerance);
  return {
    vacuumLevel: levelAt(0),
    axis: (["a", "b", "c"] as const)[axis],
    position: middle,
    vacuumWidth: width,
    slope: (levelAt(reach) - levelAt(-reach)) / (2 * reach),
    variation,
    plateau: doubt === undefined,
    warnings: doubt === undefined ? potential.warnings : [...potential.warnings, doubt],
  };
}

/**
 * The energy that takes an electron from the Fermi level into the vacuum. Check `plateau`.
 * @param fermiEnergy - In eV, from the run that wrote the potential.
 * @example workFunction(parseLocpot(bytes), run.fermiEnergy).energy // eV
 */
export function workFunction(
  potential: VolumetricGrid,
  fermiEnergy: number | undefined,
  options: VacuumOptions = {},
): WorkFunction {
  checkArgument(
    fermiEnergy !== undefined && Number.isFinite(fermiEnergy),
    "a work function needs the Fermi energy in eV as its second argument",
  );
  const vacuum = vacuumLevel(potential, options);
  return { energy: vacuum.vacuumLevel - fermiEnergy, ...vacuum };
}

function plateauDoubt(width: number, variation: number, tolerance: number): string | undefined {
  if (width < 2 * SURFACE_REACH + MIN_PLATEAU_WIDTH) {
    return `no plateau: the widest gap between atoms is ${width.toFixed(1)} Å, too little vacuum`;
  }
  if (variation <= tolerance) return undefined;
  return (
    `no plateau: the potential varies by ${variation.toFixed(3)} eV in the vacuum. A polar slab ` +
    "has a slope there, a dipole correction a step, and LVTOT a slow tail"
  );
}
