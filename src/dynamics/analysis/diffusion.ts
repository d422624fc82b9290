import { BravaisError, checkArgument } from "../../core/errors.ts";
import { vectorFrom, type Vector3 } from "../../core/vector.ts";
import { fitLine } from "../../numeric/line-fit.ts";
import { checkNoOthers } from "../checks.ts";
import type { MeanSquaredDisplacement, MsdCurve, SpeciesMsd } from "./msd.ts";

export interface DiffusionOptions {
  /**
   * The lags to fit, in fs. By default they end at half the run, beyond which origins are few, and
   * begin at a fifth of that, to leave out the ballistic start.
   */
  readonly fitRange?: readonly [number, number] | undefined;
}

/** The line MSD = 6 D t + intercept. */
export interface DiffusionFit {
  /** D, in Å²/fs. */
  readonly coefficient: number;
  readonly coefficientCm2PerS: number;
  /** One standard error from the scatter among atoms, in Å²/fs. Unknown for a single atom. */
  readonly error: number | undefined;
  readonly errorCm2PerS: number | undefined;
  /** D along x, y and z, in Å²/fs; `coefficient` is their mean. */
  readonly components: Vector3;
  /** In Å². */
  readonly intercept: number;
  /** The slope of log MSD against log t: 1 for diffusion, 0 in a solid and 2 in free flight. */
  readonly exponent: number;
}

export interface Diffusion {
  readonly total: DiffusionFit;
  readonly bySpecies: readonly (DiffusionFit & { readonly species: string })[];
  /** The first and the last lag that were fitted, in fs. */
  readonly fitRange: readonly [number, number];
  readonly warnings: readonly string[];
}

/** One Å²/fs, in cm²/s. */
const CM2_PER_S = 0.1;

/** How far from 1 the exponent may be without a warning. */
const EXPONENT_TOLERANCE = 0.25;

/**
 * Self-diffusion coefficients by Einstein's relation, D = slope / 6, with no correction for the
 * size of the cell.
 * @example diffusionCoefficients(msd, { fitRange: [1000, 5000] }).total.coefficientCm2PerS
 */
export function diffusionCoefficients(
  msd: MeanSquaredDisplacement,
  options: DiffusionOptions = {},
): Diffusion {
  checkNoOthers(options, ["fitRange"]);
  const { times, frameCount } = msd;
  if (!times) {
    const message = "diffusion needs the time between frames: give the option frameInterval";
    throw new BravaisError("missing-data", message);
  }
  const end = times[Math.min(times.length - 1, Math.max(2, Math.floor(frameCount / 2)))];
  const [from, to] = options.fitRange ?? [end / 5, end];
  const slack = 1e-9 * times[1];
  const first = times.findIndex((time) => time > 0 && time >= from - slack);
  const last = times.findLastIndex((time) => time <= to + slack);
  checkArgument(
    first > 0 && last > first,
    `the fit needs two lags or more between ${from} and ${to} fs; they go in steps of ${times[1]} to ${times[times.length - 1]} fs`,
  );
  const part = (values: Float64Array) => values.subarray(first, last + 1);
  const lineOf = (values: Float64Array) => fitLine(part(times), part(values));

  const fitOf = ({ values, components }: MsdCurve, error: number): DiffusionFit => {
    const { slope, intercept } = lineOf(values);
    return {
      coefficient: slope / 6,
      coefficientCm2PerS: (CM2_PER_S * slope) / 6,
      error: Number.isFinite(error) ? error : undefined,
      errorCm2PerS: Number.isFinite(error) ? CM2_PER_S * error : undefined,
      components: vectorFrom((axis) => lineOf(components[axis]).slope / 2),
      intercept,
      exponent:
        values[first] && fitLine(part(times).map(Math.log), part(values).map(Math.log)).slope,
    };
  };
  const errorOf = ({ values, subsets, atomCount }: SpeciesMsd) => {
    const { slope } = lineOf(values);
    const scatter = subsets.reduce(
      (total, subset) => total + subset.atomCount * (lineOf(subset.values).slope - slope) ** 2,
      0,
    );
    return Math.sqrt(scatter / (subsets.length - 1) / atomCount) / 6;
  };

  const bySpecies = msd.bySpecies.map((curve) => ({
    species: curve.species,
    ...fitOf(curve, errorOf(curve)),
  }));
  const shares = msd.bySpecies.map((one) => (errorOf(one) * one.atomCount) / msd.total.atomCount);
  const doubts = bySpecies
    .filter(({ exponent }) => !(Math.abs(exponent - 1) <= EXPONENT_TOLERANCE))
    .map(
      ({ species, exponent }) =>
        `the squared displacement of ${species} grows as t^${exponent.toFixed(2)}, not as t: it does not diffuse over the fitted times, and its coefficient means little`,
    );
  return {
    total: fitOf(msd.total, Math.hypot(...shares)),
    bySpecies,
    fitRange: [times[first], times[last]],
    warnings: [...msd.warnings, ...doubts],
  };
}
