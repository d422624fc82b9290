import { checkArgument } from "../core/errors.ts";
import { transformAll, type Matrix3 } from "../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import { Random } from "../core/random.ts";
import { spinFrame } from "../core/spin-frame.ts";
import { addScaled, cross, norm, scale, vectorAt, type Vector3 } from "../core/vector.ts";
import { meanFieldState, type MeanFieldPoint, type MeanFieldState } from "./mean-field.ts";

export interface SpinSamplingOptions extends TaskOptions {
  /** Samples at each point; 1 by default. */
  readonly count?: number | undefined;
  /** Atoms, from 0, whose direction is drawn uniformly at every temperature. */
  readonly uniformAtoms?: readonly number[] | undefined;
  /** Atoms, from 0, that keep their moments. This counts before `uniformAtoms`. */
  readonly fixedAtoms?: readonly number[] | undefined;
  /** Turns each sample as a whole, fixed atoms too, by a uniformly random rotation. */
  readonly randomAxis?: boolean | undefined;
  /** 1 by default. */
  readonly seed?: number | undefined;
}

export interface SpinSample extends MeanFieldState {
  /** Flat (3N), in μB. */
  readonly moments: Float64Array;
}

const MAX_SAMPLES = 1e6;
const MAX_NUMBERS = 1e8;

export function checkMoments(moments: ArrayLike<number>): void {
  checkArgument(
    moments.length > 0 && moments.length % 3 === 0 && Array.from(moments).every(Number.isFinite),
    "the moments must be three finite numbers for each atom",
  );
}

/** Refuses an index, from 0, that is not among `count` items. */
export function checkIndices(chosen: readonly number[], count: number, what: string): void {
  for (const n of chosen) {
    const isThere = Number.isInteger(n) && n >= 0 && n < count;
    checkArgument(isThere, `there is no ${what} ${n + 1} (index ${n}) among ${count}`);
  }
}

/**
 * Thermal spin configurations in mean field. Each moment keeps its length, and is drawn about its
 * own direction from the von Mises–Fisher density ∝ exp(κ cos θ), so that ⟨cos θ⟩ = m.
 * @param moments - The ordered state: flat (3N), in μB.
 * @returns `count` samples for the first point, then for the second, and so on.
 * @example sampleSpins(incarMoments(tags), [{ tau: 0.3 }, { tau: 0.6 }], { count: 10, seed: 7 })
 */
export function sampleSpins(
  moments: ArrayLike<number>,
  points: readonly MeanFieldPoint[],
  options: SpinSamplingOptions = {},
): SpinSample[] {
  const { count = 1, uniformAtoms = [], fixedAtoms = [], randomAxis = false, seed = 1 } = options;
  checkMoments(moments);
  checkArgument(Array.isArray(points), "the points are a list, such as [{ tau: 0.5 }]");
  checkArgument(Number.isInteger(count) && count > 0, `cannot draw ${count} samples`);
  const total = count * points.length;
  checkArgument(
    total <= MAX_SAMPLES && total * moments.length <= MAX_NUMBERS,
    `${total} samples are too many to hold at once`,
  );
  checkIndices([...uniformAtoms, ...fixedAtoms], moments.length / 3, "atom");
  const [uniform, fixed, random] = [new Set(uniformAtoms), new Set(fixedAtoms), new Random(seed)];

  const draw = (kappa: number) => {
    const sample = Float64Array.from(moments);
    for (let atom = 0; 3 * atom < sample.length; atom++) {
      if (fixed.has(atom)) continue;
      sample.set(tilted(vectorAt(moments, atom), uniform.has(atom) ? 0 : kappa, random), 3 * atom);
    }
    return randomAxis ? transformAll(sample, randomRotation(random)) : sample;
  };
  return points.map(meanFieldState).flatMap((state, point) =>
    Array.from({ length: count }, (_, n) => {
      checkpoint(options, point * count + n, total);
      return { ...state, moments: draw(state.kappa) };
    }),
  );
}

function tilted(moment: Vector3, kappa: number, random: Random): Vector3 {
  const length = norm(moment);
  if (length === 0 || kappa === Infinity) return moment;
  // 1 − cos θ by inverting its distribution, in a form that keeps its digits at every κ.
  const u = random.uniform();
  const drop = kappa === 0 ? 2 * u : -Math.log1p(u * Math.expm1(-2 * kappa)) / kappa;
  const sine = Math.sqrt(Math.max(0, drop * (2 - drop)));
  return addScaled(scale(moment, 1 - drop), anyNormal(moment, random), length * sine);
}

/** A unit vector at right angles to an axis, with a uniform azimuth. */
function anyNormal(axis: Vector3, random: Random): Vector3 {
  const [first, second] = spinFrame(axis);
  const azimuth = 2 * Math.PI * random.uniform();
  return addScaled(scale(first, Math.cos(azimuth)), second, Math.sin(azimuth));
}

function randomRotation(random: Random): Matrix3 {
  const z = tilted([0, 0, 1], 0, random);
  const x = anyNormal(z, random);
  return [x, cross(z, x), z];
}
