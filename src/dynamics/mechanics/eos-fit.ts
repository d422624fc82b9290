import { BravaisError, checkArgument } from "../../core/errors.ts";
import { GIGAPASCAL } from "../../core/units.ts";
import { leastSquares } from "../../numeric/linear/least-squares.ts";
import { linearCombination, sum } from "../../numeric/sum.ts";
import { checkNoOthers, checkPositive } from "../checks.ts";
import { EOS_SHAPES, checkEosForm, type EosForm, type EosParameters } from "./eos-forms.ts";

export interface EosFitOptions {
  /** `birch-murnaghan` by default. */
  readonly form?: EosForm | undefined;
}

export interface EquationOfState extends EosParameters {
  /** The points that were fitted, in Å³ and eV. */
  readonly volumes: Float64Array;
  readonly energies: Float64Array;
  /** Of the points from the curve, in eV. */
  readonly rmsError: number;
  readonly warnings: readonly string[];
}

const MAX_ITERATIONS = 100;

/** A relative step below this only follows the rounding. */
const SETTLED = 1e-9;

/** The share of the energies' range that the error may have without a warning. */
const POOR_FIT = 0.01;

/**
 * Fits an equation of state to energies, by least squares.
 * @param volumes - In Å³: four different ones or more, in any order.
 * @param energies - In eV.
 * @example fitEquationOfState(volumes, energies, { form: "vinet" }).bulkModulusGPa
 */
export function fitEquationOfState(
  volumes: ArrayLike<number>,
  energies: ArrayLike<number>,
  options: EosFitOptions = {},
): EquationOfState {
  checkNoOthers(options, ["form"]);
  const { form = "birch-murnaghan" } = options;
  checkEosForm(form);
  const [v, e] = [Float64Array.from(volumes), Float64Array.from(energies)];
  checkArgument(
    v.length === e.length,
    `${v.length} volumes need as many energies, not ${e.length}`,
  );
  for (const volume of v) checkPositive("a volume", volume);
  checkArgument(e.every(Number.isFinite), "the energies must be finite");
  const distinct = new Set(v).size;
  checkArgument(distinct >= 4, `a fit needs four different volumes or more, not ${distinct}`);

  const lowest = e.reduce((a, b) => Math.min(a, b));
  const heights = e.map((energy) => energy - lowest);
  // The parameters are E₀, V₀, B₀V₀ and B′.
  const missesOf = ([e0, v0, stiffness, derivative]: Float64Array) =>
    heights.map((y, n) => y - e0 - stiffness * EOS_SHAPES[form](v[n] / v0, derivative).energy);
  const best = refine(birchMurnaghanFit(v, heights), missesOf);
  const [e0, volume, stiffness, bulkModulusDerivative] = best;
  if (!(volume > 0 && stiffness > 0)) throw noMinimum();

  const rmsError = Math.sqrt(squareOf(missesOf(best)) / v.length);
  const warnings = [];
  if (v.every((x) => x > volume) || v.every((x) => x < volume))
    warnings.push(`the minimum, at ${volume.toPrecision(5)} Å³, lies outside the volumes given`);
  if (rmsError > POOR_FIT * heights.reduce((a, b) => Math.max(a, b)))
    warnings.push(
      `the points miss the curve by ${rmsError.toPrecision(2)} eV; are they converged, and all of one phase?`,
    );
  if (distinct === 4) warnings.push("four points fit any curve exactly, so its error is unknown");
  return {
    form,
    energy: lowest + e0,
    volume,
    bulkModulusGPa: stiffness / volume / GIGAPASCAL,
    bulkModulusDerivative,
    volumes: v,
    energies: e,
    rmsError,
    warnings,
  };
}

const squareOf = (values: Float64Array) => sum(values.map((x) => x * x));

const noMinimum = () =>
  new BravaisError("incompatible", "the energies have no minimum; add volumes on both sides of it");

/** This form is a cubic in V^(−2/3), so its fit is linear and needs no first guess. */
function birchMurnaghanFit(volumes: Float64Array, energies: Float64Array): Float64Array {
  const middle = sum(volumes) / volumes.length;
  const strains = volumes.map((volume) => (middle / volume) ** (2 / 3) - 1);
  const powers = [0, 1, 2, 3].map((n) => strains.map((x) => x ** n));
  const [c0, c1, c2, c3] = solve(powers, energies);
  const halfCurvature = Math.sqrt(c2 ** 2 - 3 * c1 * c3);
  const x = -c1 / (c2 + halfCurvature);
  if (!(halfCurvature > 0 && x > -1 && x < Infinity)) throw noMinimum();
  const spans = (at: number) => strains.some((s) => s <= at) && strains.some((s) => s >= at);
  const maximum = -(c2 + halfCurvature) / (3 * c3);
  if (spans(maximum) && !spans(x)) throw noMinimum();
  // About the minimum, x changes by 2(1 + x) times the Eulerian strain.
  const stretch = 2 * (1 + x);
  return Float64Array.of(
    c0 + x * (c1 + x * (c2 + x * c3)),
    middle * (1 + x) ** -1.5,
    (halfCurvature * stretch ** 2) / 4.5,
    4 + (c3 * stretch) / halfCurvature,
  );
}

/** Gauss and Newton's method, with each step halved until it helps. */
function refine(start: Float64Array, missesOf: (at: Float64Array) => Float64Array): Float64Array {
  let best = start;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const [from, misses] = [best, missesOf(best)];
    const sizes = [from[2], from[1], from[2], 10];
    const slopes = sizes.map((size, n) => {
      const h = 1e-5 * size;
      const [less, more] = [-h, h].map((change) => missesOf(from.with(n, from[n] + change)));
      return linearCombination(0.5 / h, less, -0.5 / h, more);
    });
    if (!slopes.every((slope) => slope.every(Number.isFinite))) break;
    const step = solve(slopes, misses);
    if (step.every((change, n) => Math.abs(change) < SETTLED * sizes[n])) return best;
    for (let share = 1; share > 1e-6 && best === from; share /= 2) {
      const trial = linearCombination(1, from, share, step);
      if (squareOf(missesOf(trial)) < (1 - 1e-12) * squareOf(misses)) best = trial;
    }
    if (best === from) return best;
  }
  throw new BravaisError("incompatible", "the fit does not converge; try the form birch-murnaghan");
}

function solve(columns: readonly Float64Array[], targets: Float64Array): Float64Array {
  const rows = Array.from(targets).flatMap((_, row) => columns.map((column) => column[row]));
  return leastSquares(Float64Array.from(rows), columns.length, targets).solution;
}
