import { BravaisError, checkArgument } from "../core/errors.ts";
import { inverse, matrixFrom, transform } from "../core/matrix.ts";
import { valueAt } from "../core/strided.ts";
import { norm, normalize, subtract, vectorAt, vectorFrom, type Vector3 } from "../core/vector.ts";
import type { BandIndex } from "./band-gap.ts";
import { checkBands, kpointsOfBands, type Bands } from "./bands.ts";
import { pointsOfSegment } from "./kpoint-path.ts";

export interface EffectiveMassOptions {
  /** The k-points to fit on each side; 2 by default. They must lie where the band is a parabola. */
  readonly points?: number | undefined;
}

/** The curvature of a band along one segment of the path. */
export interface EffectiveMass {
  /** ħ²/(d²E/dk²) in electron masses: negative at a maximum, where a hole has minus this. */
  readonly mass: number;
  /** The segment's Cartesian unit vector. */
  readonly direction: Vector3;
  /** The labels of its ends, such as `Γ-X`; empty if they have none. */
  readonly segment: string;
  /** The energies that were fitted span this, in eV. */
  readonly energyRange: number;
  readonly warnings: readonly string[];
}

/** ħ²/mₑ in eV Å² (CODATA 2018). */
const HBAR_SQUARED_OVER_MASS = 7.61996422;

/** Few bands stay parabolic over more than this many eV. */
const PARABOLIC_RANGE = 0.1;

/** Ten times the last digit that VASP prints, in eV. */
const RESOLVED_RANGE = 1e-3;

/** A cusp that moves a point off the parabola by this share of the range shifts the mass by 5 %. */
const LARGEST_MISFIT = 0.01;

/**
 * Fits a parabola to a band around one k-point, along each segment of the path that holds the point.
 * @example effectiveMasses(run.bands, gap.cbmIndex)
 */
export function effectiveMasses(
  levels: Bands | undefined,
  at: BandIndex,
  options: EffectiveMassOptions = {},
): EffectiveMass[] {
  const { points = 2 } = options;
  checkArgument(
    Number.isInteger(points) && points >= 1,
    "points must be a whole number, 1 or more",
  );
  checkArgument(
    typeof at === "object",
    "name a level by its spin, kpoint and band, as gap.cbmIndex does; a metal has no band edges",
  );
  const bands = checkBands(levels);
  const path = kpointsOfBands(bands);
  const energyAt = (k: number) => valueAt(bands.energies, at.spin, k, at.band);
  const [energy, target] = [energyAt(at.kpoint), vectorAt(path.points, at.kpoint)];
  const { distances, cartesian, labels } = path;
  // Time reversal makes a band even about a point that is half a reciprocal vector.
  const isEven = target.every((k) => Math.abs(2 * k - Math.round(2 * k)) < 1e-6);

  const masses = path.segments.map(pointsOfSegment).flatMap((segment) => {
    const middle = segment.findIndex(
      (k) => norm(subtract(vectorAt(path.points, k), target)) < 1e-6,
    );
    if (middle < 0) return [];
    const near = segment.slice(Math.max(0, middle - points), middle + points + 1);
    const samples = near.map((k) => [
      distances[k] - distances[segment[middle]],
      energyAt(k) - energy,
    ]);
    const isEnd = middle === 0 || middle === segment.length - 1;
    if (isEnd && isEven) samples.push(...samples.filter(([x]) => x !== 0).map(([x, y]) => [-x, y]));
    if (samples.length < 3) return [];
    const ends = [segment[0], segment[segment.length - 1]];
    const names = ends.map((k) => labels.find(({ index }) => index === k)?.label ?? "");
    const energyRange =
      Math.max(...samples.map(([, y]) => y)) - Math.min(...samples.map(([, y]) => y));
    const { secondDerivative, misfit } = fitParabola(samples);
    return {
      mass: HBAR_SQUARED_OVER_MASS / secondDerivative,
      direction: normalize(subtract(vectorAt(cartesian, ends[1]), vectorAt(cartesian, ends[0]))),
      segment: names.includes("") ? "" : names.join("-"),
      energyRange,
      warnings: fitWarnings(energyRange, misfit),
    };
  });
  if (masses.length > 0) return masses;
  throw new BravaisError(
    "missing-data",
    `k-point ${at.kpoint} lies on no straight segment of three points or more; a mass needs a path through it`,
  );
}

function fitWarnings(range: number, misfit: number): string[] {
  if (range < RESOLVED_RANGE)
    return ["the band is so flat here that the rounding of its energies matters: fit more points"];
  if (!(range <= PARABOLIC_RANGE))
    return [
      `the fit spans ${range.toFixed(2)} eV, where the band may be no parabola: use denser k-points`,
    ];
  if (misfit <= Math.max(LARGEST_MISFIT * range, RESOLVED_RANGE / 10)) return [];
  return [
    `the band is up to ${(1000 * misfit).toFixed(1)} meV off the parabola, as where bands cross ` +
      "or spin-orbit coupling splits them: the mass is doubtful",
  ];
}

/** The least-squares parabola's second derivative, and how far the worst sample is off it. */
function fitParabola(samples: readonly (readonly number[])[]) {
  const unit = Math.max(...samples.map(([x]) => Math.abs(x)));
  const moment = (power: number, withY = false) =>
    samples.reduce((sum, [x, y]) => sum + (x / unit) ** power * (withY ? y : 1), 0);
  const normal = matrixFrom((i) => vectorFrom((j) => moment(i + j)));
  const [c0, c1, c2] = transform(
    vectorFrom((i) => moment(i, true)),
    inverse(normal),
  );
  const misfits = samples.map(([x, y]) =>
    Math.abs(c0 + c1 * (x / unit) + c2 * (x / unit) ** 2 - y),
  );
  return { secondDerivative: (2 * c2) / unit ** 2, misfit: Math.max(...misfits) };
}
