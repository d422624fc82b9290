// Minimises (1 − w)/n_E Σ (E − j₀ − X_E j)² + w/n_T Σ (τ − X_T j)² + λ ‖j‖².

import { leastSquares } from "../numeric/linear/least-squares.ts";
import { addRun, dotRuns } from "../numeric/linear/rows.ts";
import { sum } from "../numeric/sum.ts";
import { energiesOf, observedEnergies, squaredMisfit, type Design } from "./design.ts";

export interface Regression {
  readonly referenceEnergy: number;
  readonly coefficients: Float64Array;
  readonly ridge: number;
  readonly rank: number;
  /** The least singular value that counts, over the size that one would expect of it. */
  readonly weakest: number;
  readonly gcv: number;
  readonly gcvR2: number;
}

/** A singular value below this share of the basis functions' size counts as zero. */
const ROUNDING = 1e-10;

/** The λ that are tried, in decades below the largest singular value's square. */
const RIDGE_DECADES = 16;
const RIDGES_PER_DECADE = 50;

export function regress(design: Design, torqueWeight: number, ridge: number | "gcv"): Regression {
  const { functionCount: count, atomCount, energies } = design;
  const stacked = stackedRows(design, torqueWeight);
  const rows = stacked.filter((_, at) => at % (count + 1) < count);
  const targets = stacked.filter((_, at) => at % (count + 1) === count);
  // If nothing varies, the rows are all rounding, and their own size would not tell.
  const perAtom =
    energies.reduce((most, row) => Math.max(most, Math.sqrt(dotRuns(row, 0, row, 0, count))), 0) /
    atomCount;
  const size = Math.sqrt(dotRuns(rows, 0, rows, 0, rows.length));
  const tolerance = size > 0 ? ROUNDING * Math.max(1, perAtom / size) : 1;
  const { solution, rank, singularValues, vectors } = leastSquares(rows, count, targets, {
    tolerance,
  });

  // A ridge shrinks the solution along each singular vector by σ²/(σ² + λ).
  const squares = singularValues.slice(0, rank).map((value) => value * value);
  const parts = squares.map((_, k) => dotRuns(vectors, k * count, solution, 0, count));
  const leastMisfit = squaredMisfit(stacked, solution);
  const rowCount =
    energies.length * ((torqueWeight < 1 ? 1 : 0) + (torqueWeight > 0 ? 3 * atomCount : 0));
  /** @see G. H. Golub, M. Heath and G. Wahba, Technometrics 21, 215 (1979) */
  const gcvOf = (lambda: number) => {
    const misfit =
      leastMisfit + sum(squares.map((s, k) => s * ((parts[k] * lambda) / (s + lambda)) ** 2));
    const freedom = sum(squares.map((s) => s / (s + lambda))) + (torqueWeight < 1 ? 1 : 0);
    return freedom < rowCount ? misfit / rowCount / (1 - freedom / rowCount) ** 2 : NaN;
  };
  const lambda = ridge === "gcv" ? bestRidge(gcvOf, squares.at(0) ?? 0) : ridge;
  const coefficients = new Float64Array(count);
  squares.forEach((s, k) => {
    addRun((parts[k] * s) / (s + lambda), vectors, k * count, coefficients, 0, count);
  });

  const observed = observedEnergies(design);
  const offsets = energiesOf(design, coefficients).map((energy, n) => observed[n] - energy);
  const gcv = gcvOf(lambda);
  return {
    referenceEnergy: sum(offsets) / offsets.length,
    coefficients,
    ridge: lambda,
    rank,
    weakest: rank > 0 ? singularValues[rank - 1] / Math.max(singularValues[0], perAtom) : 0,
    gcv,
    gcvR2: 1 - (gcv * rowCount) / dotRuns(targets, 0, targets, 0, targets.length),
  };
}

/** The energies less their means, which takes j₀ out, and then the torques; each with its weight. */
function stackedRows(
  { functionCount, atomCount, energies, torques }: Design,
  torqueWeight: number,
) {
  const width = functionCount + 1;
  const [energyRows, torqueRows] = [
    torqueWeight < 1 ? energies : [],
    torqueWeight > 0 ? torques : [],
  ];
  const stacked = new Float64Array(energyRows.length * width + torqueRows.length);
  const means = new Float64Array(width).map(
    (_, column) => sum(Float64Array.from(energies, (row) => row[column])) / energies.length,
  );
  const energyScale = Math.sqrt((1 - torqueWeight) / energies.length);
  energyRows.forEach((row, n) => {
    stacked.set(
      row.map((value, column) => energyScale * (value - means[column])),
      n * width,
    );
  });
  const torqueScale = Math.sqrt(torqueWeight / (3 * atomCount * energies.length));
  addRun(torqueScale, torques, 0, stacked, energyRows.length * width, torqueRows.length);
  return stacked;
}

/** The score can have several minima, so all the candidates are tried. */
function bestRidge(gcvOf: (lambda: number) => number, largest: number): number {
  let [best, least] = [0, Infinity];
  for (let n = RIDGE_DECADES * RIDGES_PER_DECADE; n >= -RIDGES_PER_DECADE; n--) {
    const lambda =
      n === RIDGE_DECADES * RIDGES_PER_DECADE ? 0 : largest * 10 ** (-n / RIDGES_PER_DECADE);
    const score = gcvOf(lambda);
    if (score < least) [best, least] = [lambda, score];
  }
  return best;
}
