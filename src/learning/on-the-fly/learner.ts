// A training set that grows frame by frame, and the Bayesian model of it.

import { addGram } from "../../numeric/linear/gram.ts";
import { packedLength } from "../../numeric/linear/packed.ts";
import { addRun, dotRuns } from "../../numeric/linear/rows.ts";
import type { Structure } from "../../structure/structure.ts";
import type { Design } from "../ace/design.ts";
import { acePotential, type AcePotential } from "../ace/potential.ts";
import { baselineOf } from "../fit/constants.ts";
import { divisorsOf } from "../fit/loss.ts";
import { KINDS, byKind, type Observation } from "../fit/observations.ts";
import { addFrames, designRowsOf, emptySums, type FrameSums } from "../fit/sums.ts";
import { Coverage } from "./coverage.ts";
import { maximizeEvidence } from "./regression.ts";
import type { LearningDecision } from "./types.ts";

export interface Model {
  readonly potential: AcePotential;
  readonly trainingErrors: LearningDecision["trainingErrors"];
  /** Nothing if the forces depend on a function on which no training force did. */
  assess(structure: Structure): { error: number; extrapolation: number } | undefined;
}

type Sums = Parameters<typeof maximizeEvidence>[0];

/** A force row below this is rounding error, as all are in a perfect crystal. */
const NO_SIGNAL = 1e-8;

/** The core is not fitted, so it must leave room for the closer pairs that are still to be learnt. */
const CORE_SHARE = 0.9;

export class Learner {
  readonly #design: Design;
  readonly #sums: FrameSums;
  readonly #coverage: Coverage;
  readonly #observations: Observation[] = [];
  /** The energy rows, per atom. They are few, and centring them before the product saves digits. */
  readonly #energies: { observation: Observation; row: Float64Array; target: number }[] = [];

  constructor(design: Design) {
    this.#design = design;
    this.#sums = emptySums(design);
    this.#coverage = new Coverage(design);
  }

  get frameCount(): number {
    return this.#observations.length;
  }

  add(observation: Observation): void {
    const rules = { baseline: [], totalEnergies: false, meanForces: false };
    addFrames(this.#sums, this.#design, [{ ...observation, energy: undefined }], rules);
    const { atomCount, species } = observation.structure;
    const bare = { ...observation, force: undefined, stress: undefined };
    const { energy, descriptors } = designRowsOf(this.#design, bare);
    this.#coverage.add(species, descriptors);
    this.#observations.push(observation);
    if (!observation.energy) return;
    const row = energy.map((value) => value / atomCount);
    this.#energies.push({ observation, row, target: observation.energy[0] / atomCount });
  }

  fit(): Model {
    const design = this.#design;
    const { functions, functionColumns, columnCount } = design;
    const { force, stress } = this.#sums;
    const parts = { energy: this.#centredEnergies(), force, stress };
    // The prior is that of the ordinary fit: smooth functions may have larger coefficients.
    const scales = Float64Array.from({ length: columnCount }, (_, b) => {
      if (!force || b >= functionColumns || force.columnSquares[b] < NO_SIGNAL ** 2) return 0;
      const { degree } = functions[b % functions.length];
      return 1 / (degree ** 2 * Math.sqrt(force.columnSquares[b] / force.rowCount));
    });
    const variances = divisorsOf("vasp", this.#observations, undefined);
    const total = emptyEquations(columnCount);
    for (const kind of KINDS) addScaled(total, parts[kind], scales, 1 / variances[kind]);
    const posterior = maximizeEvidence(total);
    const coefficients = posterior.weights.map((weight, b) => weight * scales[b]);
    const counted = { ...parts, energy: { ...parts.energy, rowCount: this.#energies.length } };
    const extrapolationOf = this.#coverage.measure();
    return {
      potential: this.#potentialOf(coefficients.slice(0, functionColumns)),
      trainingErrors: byKind((kind) => rootMeanSquareError(counted[kind], coefficients)),
      assess(structure) {
        const { forces, descriptors } = design.rows(structure);
        if (!scaleRows(forces, scales)) return undefined;
        const variance = posterior.variances(forces).reduce((a, b) => Math.max(a, b));
        const extrapolation = extrapolationOf(structure.species, descriptors);
        return { error: Math.sqrt(variance), extrapolation };
      },
    };
  }

  /** Without all that composition explains, so that the constants have no prior. */
  #centredEnergies(): Sums {
    const { functionColumns, columnCount } = this.#design;
    const rows = this.#energies.map(({ row, target }) => Float64Array.of(...row, target));
    const sums = { ...emptyEquations(columnCount), rowCount: rows.length };
    for (let column = functionColumns; column < columnCount; column++) {
      const overlaps = new Float64Array(columnCount + 1);
      for (const row of rows) addRun(row[column], row, 0, overlaps, 0, row.length);
      if (overlaps[column] < NO_SIGNAL ** 2) continue;
      for (const row of rows)
        addRun(-row[column] / overlaps[column], overlaps, 0, row, 0, row.length);
      sums.rowCount--;
    }
    const flat = new Float64Array(rows.length * columnCount);
    rows.forEach((row, n) => {
      flat.set(row.subarray(0, columnCount), n * columnCount);
      addRun(row[columnCount], row, 0, sums.right, 0, columnCount);
      sums.targetSquares += row[columnCount] ** 2;
    });
    addGram(sums.matrix, flat, columnCount);
    return sums;
  }

  #potentialOf(coefficients: Float64Array): AcePotential {
    const { basis } = this.#design;
    const { species } = basis;
    const rests = this.#energies.map(({ observation, row, target }) => {
      const rest = target - dotRuns(row, 0, coefficients, 0, coefficients.length);
      return { ...observation, energy: [rest * observation.structure.atomCount] };
    });
    const constants = baselineOf(species, Array.from<undefined>({ length: species.length }), rests);
    const coreRadii = species.map((_, i) =>
      species.map((__, j) => CORE_SHARE * this.#sums.shortest[i * species.length + j]),
    );
    return acePotential({ basis, coefficients, constants: constants.energies, coreRadii });
  }
}

function emptyEquations(size: number): Sums {
  const matrix = new Float64Array(packedLength(size));
  return { matrix, right: new Float64Array(size), targetSquares: 0, rowCount: 0 };
}

function addScaled(total: Sums, part: Sums | undefined, scales: Float64Array, weight: number) {
  if (!part) return;
  for (let i = 0, at = 0; i < scales.length; i++) {
    const factor = weight * scales[i];
    total.right[i] += factor * part.right[i];
    for (let j = 0; j <= i; j++, at++) total.matrix[at] += factor * scales[j] * part.matrix[at];
  }
  total.targetSquares += weight * part.targetSquares;
  total.rowCount += part.rowCount;
}

/** In place. False if a column that has no scale holds more than rounding error. */
function scaleRows(rows: Float64Array, scales: Float64Array): boolean {
  for (let at = 0; at < rows.length;) {
    for (let b = 0; b < scales.length; b++, at++) {
      if (scales[b] === 0 && Math.abs(rows[at]) > 2 * NO_SIGNAL) return false;
      rows[at] *= scales[b];
    }
  }
  return true;
}

function rootMeanSquareError(sums: Sums | undefined, c: Float64Array): number | undefined {
  if (!sums?.rowCount) return undefined;
  const { matrix, right, rowCount } = sums;
  let squares = sums.targetSquares;
  for (let i = 0; i < c.length; i++) {
    const start = packedLength(i);
    squares += c[i] * (2 * (dotRuns(matrix, start, c, 0, i) - right[i]) + matrix[start + i] * c[i]);
  }
  return Math.sqrt(Math.max(squares, 0) / rowCount);
}
