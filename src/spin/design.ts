// Configurations as linear equations for the coefficients.

import { allocate } from "../core/allocate.ts";
import { leastSquares } from "../numeric/linear/least-squares.ts";
import { dotRuns } from "../numeric/linear/rows.ts";
import { observedTorques, type SpinConfiguration } from "./configuration.ts";
import { SpinEvaluator } from "./evaluator.ts";
import type { SpinBasis } from "./model.ts";

/** Rows that hold a number for each basis function, and then the observed value. */
export interface Design {
  readonly functionCount: number;
  readonly atomCount: number;
  /** One row for each configuration. */
  readonly energies: readonly Float64Array[];
  /** Flat. They are few, but give every sum of squares that the 3N rows of each configuration do. */
  readonly torques: Float64Array;
}

/** The most numbers of torque rows that are held before they are condensed: 128 MiB. */
const BATCH = 2 ** 24;

/** Makes a function that gives the design of the configurations at some indices. */
export function designer(
  basis: SpinBasis,
  configurations: readonly SpinConfiguration[],
  onEach: () => void,
) {
  const evaluator = new SpinEvaluator(basis);
  const functionCount = basis.functions.length;
  const { atomCount } = basis.structure;
  const width = functionCount + 1;
  const blockSize = 3 * atomCount * width;
  return (indices: readonly number[]): Design => {
    const energies: Float64Array[] = [];
    let torques: Float64Array = new Float64Array(0);
    const batchSize = Math.ceil(BATCH / blockSize);
    for (let first = 0; first < indices.length; first += batchSize) {
      const batch = indices.slice(first, first + batchSize);
      const rows = allocate(batch.length * blockSize + torques.length, "the fit");
      rows.set(torques, batch.length * blockSize);
      batch.forEach((index, n) => {
        const configuration = configurations[index];
        const row = new Float64Array(width).fill(configuration.energy);
        evaluator.setMoments(configuration.moments, `configuration ${index + 1}`);
        for (let column = 0; column < functionCount; column++) {
          row[column] = evaluator.add(column, 1);
          evaluator.takeTorques(rows, n * blockSize + column, width);
        }
        observedTorques(configuration).forEach((torque, k) => {
          rows[n * blockSize + k * width + functionCount] = torque;
        });
        energies.push(row);
        onEach();
      });
      torques = condense(rows, width);
    }
    return { functionCount, atomCount, energies, torques };
  };
}

export function joinDesigns(designs: readonly Design[]): Design {
  const [first] = designs;
  const rows = allocate(
    designs.reduce((length, { torques }) => length + torques.length, 0),
    "the fit",
  );
  designs.reduce((at, { torques }) => (rows.set(torques, at), at + torques.length), 0);
  return {
    ...first,
    energies: designs.flatMap(({ energies }) => energies),
    torques: condense(rows, first.functionCount + 1),
  };
}

/** Σ Vᵀ in place of U Σ Vᵀ, if that is clearly smaller. */
function condense(rows: Float64Array, width: number): Float64Array {
  const count = rows.length / width;
  if (count <= 4 * width) return rows;
  const { singularValues, vectors } = leastSquares(rows, width, new Float64Array(count));
  return vectors.map((value, at) => value * singularValues[Math.floor(at / width)]);
}

/** Σ j_ν Φ_ν of each configuration. */
export function energiesOf({ energies }: Design, coefficients: Float64Array): Float64Array {
  return Float64Array.from(energies, (row) =>
    dotRuns(row, 0, coefficients, 0, coefficients.length),
  );
}

export function observedEnergies({ energies, functionCount }: Design): Float64Array {
  return Float64Array.from(energies, (row) => row[functionCount]);
}

/** The sum over flat rows of (observed − predicted)². */
export function squaredMisfit(rows: Float64Array, coefficients: Float64Array): number {
  const count = coefficients.length;
  let total = 0;
  for (let at = 0; at < rows.length; at += count + 1) {
    total += (rows[at + count] - dotRuns(rows, at, coefficients, 0, count)) ** 2;
  }
  return total;
}

/** In eV: for each supercell, and for each component of a torque. */
export function errorsOf(design: Design, referenceEnergy: number, coefficients: Float64Array) {
  const observed = observedEnergies(design);
  const squares = energiesOf(design, coefficients).reduce(
    (total, energy, n) => total + (observed[n] - referenceEnergy - energy) ** 2,
    0,
  );
  const torqueCount = 3 * design.atomCount * observed.length;
  return {
    energyRmse: Math.sqrt(squares / observed.length),
    torqueRmse: Math.sqrt(squaredMisfit(design.torques, coefficients) / torqueCount),
  };
}
