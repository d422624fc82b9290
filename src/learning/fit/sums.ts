// All that a fit needs to know of some frames. Its size does not depend on their number, it is plain
// data, and the sums of separate batches add up, so frames can come singly or from several workers.

import { allocate } from "../../core/allocate.ts";
import { addGram } from "../../numeric/linear/gram.ts";
import { packedLength } from "../../numeric/linear/packed.ts";
import type { Design, DesignRows } from "../ace/design.ts";
import { KINDS, byKind, inFrame, type Kind, type Observation } from "./observations.ts";

/** The normal equations of one kind of row Φ with targets y, before any weight. */
export interface NormalSums {
  /** ΦᵀΦ, packed. */
  readonly matrix: Float64Array;
  /** Φᵀy. */
  readonly right: Float64Array;
  /** yᵀy. */
  targetSquares: number;
  /** The sum of the squares of each column, with energies per atom, whatever the scaling. */
  readonly columnSquares: Float64Array;
  rowCount: number;
  frameCount: number;
}

export interface FrameSums extends Partial<Record<Kind, NormalSums>> {
  /** See {@link DesignRows.shortest}. */
  readonly shortest: Float64Array;
}

/** How a frame turns into rows. */
export interface RowRules {
  /** For each species, an energy that is taken off the targets. */
  readonly baseline: readonly number[];
  /** Whether the energy row is for the whole cell, and not for one atom. */
  readonly totalEnergies: boolean;
  /** Whether the forces of each frame count as much in all, however many they are. */
  readonly meanForces: boolean;
}

/** Rows of small frames wait until there are so many, since each product passes over the matrix. */
const BATCH = 512;

export function emptySums({ basis }: Design): FrameSums {
  return { shortest: new Float64Array(basis.species.length ** 2).fill(basis.cutoff) };
}

function emptyNormalSums(columns: number): NormalSums {
  return {
    matrix: allocate(packedLength(columns), "a normal matrix"),
    right: new Float64Array(columns),
    targetSquares: 0,
    columnSquares: new Float64Array(columns),
    rowCount: 0,
    frameCount: 0,
  };
}

/** A frame's rows of one kind and their targets, with the energy per atom and less the baseline. */
export function rowsOfKind(
  kind: Kind,
  all: DesignRows,
  observation: Observation,
  baseline: readonly number[],
): { rows: Float64Array; targets: ArrayLike<number> } | undefined {
  const targets = observation[kind];
  if (targets === undefined) return undefined;
  if (kind !== "energy") return { rows: kind === "force" ? all.forces : all.stress, targets };
  const { atomCount } = observation.structure;
  const counts = all.energy.subarray(-baseline.length);
  const rest = baseline.reduce((energy, own, type) => energy - own * counts[type], targets[0]);
  return { rows: all.energy.map((value) => value / atomCount), targets: [rest / atomCount] };
}

export function designRowsOf(design: Design, observation: Observation): DesignRows {
  const derivatives = observation.force !== undefined || observation.stress !== undefined;
  return inFrame(observation, () => design.rows(observation.structure, derivatives));
}

/** Adds frames to `sums`, which is of no more use if this throws. */
export function addFrames(
  sums: FrameSums,
  design: Design,
  observations: readonly Observation[],
  rules: RowRules,
  afterFrame?: () => void,
): FrameSums {
  for (const adding = addingFrames(sums, design, observations, rules); !adding.next().done;)
    afterFrame?.();
  return sums;
}

/** {@link addFrames}, which yields after each frame. */
export function* addingFrames(
  sums: FrameSums,
  design: Design,
  observations: readonly Observation[],
  rules: RowRules,
): Generator<void, void> {
  const columns = design.columnCount;
  const batches = byKind((kind) => {
    const rowCount = observations.reduce((total, frame) => total + (frame[kind]?.length ?? 0), 0);
    if (rowCount === 0) return undefined;
    return new Batch((sums[kind] ??= emptyNormalSums(columns)), Math.min(rowCount, BATCH));
  });
  for (const observation of observations) {
    const all = designRowsOf(design, observation);
    keepShortest(sums.shortest, all.shortest);
    const { atomCount } = observation.structure;
    const scales = {
      energy: rules.totalEnergies ? atomCount : 1,
      force: rules.meanForces ? 1 / Math.sqrt(3 * atomCount) : 1,
      stress: 1,
    };
    for (const kind of KINDS) {
      const own = rowsOfKind(kind, all, observation, rules.baseline);
      if (own) batches[kind]?.addFrame(own.rows, own.targets, scales[kind]);
    }
    yield;
  }
  for (const kind of KINDS) batches[kind]?.flush();
}

/** Adds `more` to `sums`. */
export function mergeSums(sums: FrameSums, more: FrameSums): void {
  keepShortest(sums.shortest, more.shortest);
  for (const kind of KINDS) {
    const from = more[kind];
    if (from === undefined) continue;
    const to = (sums[kind] ??= emptyNormalSums(from.right.length));
    for (const key of ["matrix", "right", "columnSquares"] as const)
      for (let i = 0, [a, b] = [to[key], from[key]]; i < a.length; i++) a[i] += b[i];
    for (const key of ["targetSquares", "rowCount", "frameCount"] as const) to[key] += from[key];
  }
}

export function keepShortest(shortest: Float64Array, more: Float64Array): void {
  more.forEach((distance, pair) => (shortest[pair] = Math.min(shortest[pair], distance)));
}

class Batch {
  readonly #sums: NormalSums;
  readonly #rows: Float64Array;
  #filled = 0;

  constructor(sums: NormalSums, capacity: number) {
    this.#sums = sums;
    this.#rows = new Float64Array(capacity * sums.right.length);
  }

  addFrame(rows: Float64Array, targets: ArrayLike<number>, scale: number): void {
    const [sums, waiting] = [this.#sums, this.#rows];
    const { right, columnSquares } = sums;
    const columns = right.length;
    for (let row = 0; row < targets.length; row++) {
      const target = scale * targets[row];
      const pull = scale * target;
      for (let k = 0, from = row * columns, to = this.#filled; k < columns; k++) {
        const value = rows[from + k];
        waiting[to + k] = scale * value;
        right[k] += pull * value;
        columnSquares[k] += value * value;
      }
      sums.targetSquares += target * target;
      if ((this.#filled += columns) === waiting.length) this.flush();
    }
    sums.rowCount += targets.length;
    sums.frameCount++;
  }

  flush(): void {
    const { matrix, right } = this.#sums;
    if (this.#filled > 0) addGram(matrix, this.#rows.subarray(0, this.#filled), right.length);
    this.#filled = 0;
  }
}
