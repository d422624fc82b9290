import { checkChoice } from "../../core/errors.ts";
import { indices } from "../../core/strided.ts";
import { norm } from "../../core/vector.ts";
import { linearCombination, sum } from "../../numeric/sum.ts";
import { checkCount, checkPositive } from "../checks.ts";
import { atomsBySpecies } from "../species.ts";
import { Clock } from "./clock.ts";
import {
  analyseFrames,
  checkFrameCount,
  type Accumulator,
  type FrameResult,
  type FrameSource,
  type TrajectoryFrame,
} from "./frames.ts";
import { fromFirstOrigin, overAllOrigins } from "./lag-tables.ts";
import { Unwrapper, type UnwrapOptions } from "./unwrap.ts";

export interface MsdOptions extends UnwrapOptions {
  /**
   * The time from one frame to the next before any stride, in fs: POTIM × NBLOCK for an XDATCAR.
   * By default it comes from the frames, if they have a `time`.
   */
  readonly frameInterval?: number | undefined;
  /** `all` by default; `first` measures from the first frame alone, and holds no others. */
  readonly origins?: "all" | "first" | undefined;
  /** The longest lag, in frames before any stride. It bounds the frames held; all by default. */
  readonly maxLag?: number | undefined;
  /** Whether to take off the motion of the centre of mass; false by default. */
  readonly removeDrift?: boolean | undefined;
}

/** The mean squared displacement of some atoms at each lag, in Å². */
export interface MsdCurve {
  readonly atomCount: number;
  readonly values: Float64Array;
  /** Along x, y and z; they add up to `values`. */
  readonly components: readonly Float64Array[];
}

export interface SpeciesMsd extends MsdCurve {
  readonly species: string;
  /** The atoms dealt into up to eight sets, whose scatter gives the error of a diffusion coefficient. */
  readonly subsets: readonly MsdCurve[];
}

export interface MeanSquaredDisplacement {
  /** In frames before any stride, from 0. */
  readonly lags: Float64Array;
  /** The lags in fs, if the time between frames is known. */
  readonly times: Float64Array | undefined;
  readonly total: MsdCurve;
  readonly bySpecies: readonly SpeciesMsd[];
  /** The frames used. */
  readonly frameCount: number;
  readonly warnings: readonly string[];
}

const SUBSETS = 8;

/** The share of the displacement that the centre of mass may have without a warning. */
const NOTABLE_DRIFT = 0.1;

/**
 * ⟨|r(t + lag) − r(t)|²⟩ over atoms and all time origins, for wrapped or unwrapped frames in a cell
 * that may vary.
 * @example
 * const msd = meanSquaredDisplacement(parseXdatcar(bytes), { frameInterval: 2, from: 1000 });
 * diffusionCoefficients(msd).bySpecies[0].coefficientCm2PerS;
 */
export function meanSquaredDisplacement<Source extends FrameSource>(
  frames: Source,
  options: MsdOptions = {},
): FrameResult<Source, MeanSquaredDisplacement> {
  const { frameInterval = 1, origins = "all", maxLag, stride = 1 } = options;
  checkPositive("frameInterval", frameInterval);
  checkChoice("the option origins", origins, ["all", "first"]);
  if (maxLag !== undefined) checkCount("maxLag", maxLag, stride);
  const known = ["frameInterval", "origins", "maxLag", "removeDrift", "unwrap"];
  return analyseFrames(frames, options, known, (first) => accumulator(first, options));
}

function accumulator(
  start: TrajectoryFrame,
  options: MsdOptions,
): Accumulator<MeanSquaredDisplacement> {
  const first = start.structure;
  const { frameInterval, origins, maxLag = Infinity, stride = 1, removeDrift = false } = options;
  const species = atomsBySpecies(first).map(({ symbol, atoms }) => ({
    symbol,
    subsets: indices(Math.min(SUBSETS, atoms.length)).map((n) =>
      atoms.filter((_, place) => place % SUBSETS === n),
    ),
  }));
  const sets = species
    .flatMap(({ subsets }) => subsets)
    .flatMap((atoms) => [0, 1, 2].map((axis) => atoms.map((atom) => 3 * atom + axis)));
  const tabulate = origins === "first" ? fromFirstOrigin : overAllOrigins;
  const table = tabulate(sets, Math.floor(maxLag / stride));
  const [path, clock] = [new Unwrapper(start, options), new Clock()];
  let frameCount = 0;
  return {
    follow: path.follow,
    add({ time }) {
      if (!clock.accepts(time)) return;
      const { displacements } = path;
      const drift = removeDrift && path.centreOf(displacements);
      table.add(drift ? displacements.map((x, i) => x - drift[i % 3]) : displacements);
      frameCount++;
    },
    finish() {
      checkFrameCount(frameCount, 2, "a mean squared displacement");
      const sums = table.finish();
      const lags = sums[0].map((_, n) => n * stride);
      const bySpecies = species.map(({ symbol, subsets: lists }) => {
        const subsets = lists.map(({ length }) => curveOf(length, sums.splice(0, 3)));
        return { species: symbol, ...merge(subsets), subsets };
      });
      const interval = frameInterval ?? (clock.interval && clock.interval / stride);
      return {
        lags,
        times: interval === undefined ? undefined : lags.map((lag) => lag * interval),
        total: merge(bySpecies),
        bySpecies,
        frameCount,
        warnings: [
          ...path.warnings,
          ...clock.warnings,
          ...(removeDrift ? [] : driftWarnings(path)),
        ],
      };
    },
  };
}

/** @param sums - Over the atoms, for each axis. */
function curveOf(atomCount: number, sums: readonly Float64Array[]): MsdCurve {
  const components = sums.map((axis) => axis.map((total) => total / atomCount));
  const values = components.reduce<Float64Array>(
    (a, b) => linearCombination(1, a, 1, b),
    new Float64Array(sums[0].length),
  );
  return { atomCount, values, components };
}

function merge(curves: readonly MsdCurve[]): MsdCurve {
  const along = (axis: number) =>
    curves.reduce<Float64Array>(
      (total, { atomCount, components }) =>
        linearCombination(1, total, atomCount, components[axis]),
      new Float64Array(curves[0].values.length),
    );
  const count = curves.reduce((total, { atomCount }) => total + atomCount, 0);
  return curveOf(count, [0, 1, 2].map(along));
}

function driftWarnings(path: Unwrapper): string[] {
  const { displacements } = path;
  const drift = norm(path.centreOf(displacements));
  const share = drift ** 2 / (sum(displacements.map((x) => x * x)) / (displacements.length / 3));
  if (!(share > NOTABLE_DRIFT)) return [];
  return [
    `the centre of mass moves ${drift.toPrecision(2)} Å, which makes ${Math.round(100 * share)} % of the last squared displacement; consider removing the drift`,
  ];
}
