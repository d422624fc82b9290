// The weight method: M. Yu and D. R. Trinkle, J. Chem. Phys. 134, 064111 (2011).
//
// A point's share in a basin is the flux-weighted mean of the shares of the neighbours above it.
// The integrals follow without storing any share: each point hands all that it holds to those
// neighbours, in proportion to the flux, and the maxima end up with their basins' totals. A point
// is ready once all neighbours below have handed over, so no sorting is needed either.

import type { Matrix3 } from "../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import type { Vector3 } from "../core/vector.ts";
import type { Labelling } from "./basins.ts";
import { WeightSlab, type BasinRows } from "./weight-slab.ts";

/** A neighbour with which a grid point's Voronoi cell shares a face. */
export interface FluxNeighbour {
  /** In grid steps. */
  readonly step: Vector3;
  /** The face's area over the distance to the neighbour. */
  readonly conductance: number;
}

export interface BasinProblem {
  readonly shape: Vector3;
  /** One grid step along each axis, as rows. */
  readonly voxel: Matrix3;
  /** At most 14, in opposite pairs. */
  readonly neighbours: readonly FluxNeighbour[];
  /** Makes the basins, and must be finite outside the vacuum. */
  readonly reference: Float64Array;
  /** Points whose reference is at most this belong to no basin; −∞ if there are none. */
  readonly vacuum: number;
}

/** For each basin, in the order of the maxima. */
export interface BasinSums {
  /** The flat index of its maximum. */
  readonly maxima: Int32Array;
  /** Its size in points. */
  readonly sizes: Float64Array;
  /** For each field, its sum over each basin. */
  readonly sums: readonly Float64Array[];
}

/** The basins, and further uses of the kernel's memory. Each call voids the labels of the last. */
export interface WeightBasins extends BasinSums {
  /** Each point gets the label, from 0 up, whose basins hold the largest share of it. */
  readonly label: (labelOfBasin: Int32Array) => Labelling;
  /** Each point's shares in the basins times their factors, added up. It needs a field of its own. */
  readonly share: (factorOfBasin: ArrayLike<number>) => Float64Array;
}

/**
 * Sums fields over every basin, in 14 bytes a point (22 unless the reference is the only field)
 * whatever the number of basins.
 */
export function weightBasins(
  problem: BasinProblem,
  fields: readonly Float64Array[],
  task: TaskOptions,
): WeightBasins {
  const { shape, reference } = problem;
  const slab = new WeightSlab(problem, [0, shape[2]], hasOtherField(problem, fields));
  const passes = (fields.length > 0 ? fields : [reference]).map((field, pass, { length }) => {
    const work = 5 * shape[2];
    for (const done of slab.drain(field)) checkpoint(task, pass * work + done, length * work);
    return slab.basins();
  });
  const { maxima, sizes, sums } = basinSums(passes);
  return {
    maxima,
    sizes,
    sums: sums.slice(0, fields.length),
    label: (labelOfBasin) => slab.label(maxima, labelOfBasin, task.signal),
    share: (factorOfBasin) => slab.share(maxima, factorOfBasin, task.signal),
  };
}

export function hasOtherField({ reference }: BasinProblem, fields: readonly Float64Array[]) {
  return fields.some((field) => field !== reference);
}

/** @param passes - One for each field. They find the basins in the same order. */
export function basinSums(passes: readonly BasinRows[]): BasinSums {
  const [first] = passes;
  const rows = new Int32Array(first.length / 3).map((_, n) => 3 * n);
  rows.sort((a, b) => first[a] - first[b]);
  const column = (table: BasinRows, n: number) =>
    new Float64Array(rows.length).map((_, basin) => table[rows[basin] + n]);
  return {
    maxima: rows.map((row) => first[row]),
    sizes: column(first, 2),
    sums: passes.map((table) => column(table, 1)),
  };
}
