// The weight method: M. Yu and D. R. Trinkle, J. Chem. Phys. 134, 064111 (2011).
//
// A point's share in a basin is the flux-weighted mean of the shares of the neighbours above it.
// The integrals follow without storing any share: each point hands all that it holds to those
// neighbours, in proportion to the flux, and the maxima end up with their basins' totals. A point
// is ready once all neighbours below have handed over, so no sorting is needed either.

import type { Matrix3 } from "../core/matrix.ts";
import { checkpoint, type TaskOptions } from "../core/progress.ts";
import type { Vector3 } from "../core/vector.ts";
import { surfaceSearch, tooLargeForKernel, type Labelling, type SurfaceExports } from "./basins.ts";
import binary from "./generated/weight.ts";
import { compileKernel } from "./load.ts";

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

/** For each basin, in an order that the reference alone decides. */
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

type Global =
  "STEPS" | "CONDUCTANCES" | "OFFSETS" | "reference" | "values" | "states" | "leftBehind";

type Exports = Record<Global, { readonly value: number }> &
  Record<"labelRun" | "shareRun", (from: number, to: number) => void> & SurfaceExports & {
    readonly prepare: (
      nx: number,
      ny: number,
      nz: number,
      neighbours: number,
      separate: boolean,
 vacuum: number,
    ) => number;
    readonly labelMaximum: (point: number, label: number) => void;
    readonly prepareLabels: (points: number, count: number) => number;
    readonly comparePlane: (k: number) => void;
    readonly drainPlane: (k: number) => number;
  };

/** As in the kernel's descend.ts. */
const UNSEEN = -2;

let compiled: WebAssembly.Module | undefined;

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
  let found = { maxima: [] as number[], totals: [] as number[], sizes: [] as number[] };
  const separate = fields.some((field) => field !== reference);
  const kernel = startKernel(problem, separate, (maximum, total, size) => {
    found.maxima.push(maximum);
    found.totals.push(total);
    found.sizes.push(size);
  });
  const values = () =>
    new Float64Array(kernel.memory.buffer, kernel.values.value >>> 0, reference.length);

  const passes = fields.length > 0 ? fields : [reference];
  const sums = passes.map((field, pass) => {
    found = { maxima: [], totals: [], sizes: [] };
    if (separate) values().set(field);
    const work = 5 * shape[2];
    drain(kernel, problem, (done) => {
      checkpoint(task, pass * work + done, passes.length * work);
    });
    return Float64Array.from(found.totals);
  });
  const maxima = Int32Array.from(found.maxima);

  let isSpent = false;
  const seed = (labelOfBasin: (basin: number) => number) => {
    // Labelling overwrites the outcome of the comparisons.
    if (isSpent) compare(kernel, problem, () => task.signal?.throwIfAborted());
    isSpent = true;
    const states = new Int32Array(kernel.memory.buffer, kernel.states.value >>> 0, reference.length).fill(UNSEEN);
    for (let basin = 0; basin < maxima.length; basin++)
      kernel.labelMaximum(maxima[basin], labelOfBasin(basin));
    return states;
  };
  return {
    maxima,
    sizes: Float64Array.from(found.sizes),
    sums: sums.slice(0, fields.length),
    label(labelOfBasin) {
      const count = labelOfBasin.reduce((most, label) => Math.max(most, label + 1), 0);
      if (!kernel.prepareLabels(reference.length, count)) throw tooLargeForKernel(shape);
      const labels = seed((basin) => labelOfBasin[basin]);
      return {
        all: () => (kernel.labelRun(0, labels.length), labels),
        surfaceDistance: surfaceSearch(kernel, problem, labels),
      };
    },
    share(factorOfBasin) {
      seed(() => 0);
      const shares = values().fill(0);
      maxima.forEach((point, basin) => (shares[point] = factorOfBasin[basin]));
      kernel.shareRun(0, shares.length);
      return shares.slice();
    },
  };
}

function startKernel(
  { shape, neighbours, reference, vacuum }: BasinProblem,
  separate: boolean,
  visitBasin: (maximum: number, total: number, size: number) => void,
): Exports {
  const [nx, ny, nz] = shape;
  // An instance of its own, since only then is its memory given back.
  const instance = new WebAssembly.Instance((compiled ??= compileKernel(binary)), {
    drain: { visitBasin },
  });
  const kernel = instance.exports as unknown as Exports;
  if (!kernel.prepare(nx, ny, nz, neighbours.length, separate, vacuum)) throw tooLargeForKernel(shape);

  const { buffer } = kernel.memory;
  const doubles = (name: Global) => new Float64Array(buffer, kernel[name].value >>> 0);
  const integers = (name: Global) =>
    new Int32Array(buffer, kernel[name].value, 3 * neighbours.length);
  const forwards = (step: Vector3) =>
    step.map((n, axis) => ((n % shape[axis]) + shape[axis]) % shape[axis]);
  integers("STEPS").set(neighbours.flatMap(({ step }) => forwards(step)));
  integers("OFFSETS").set(neighbours.map(({ step: [i, j, k] }) => i + nx * (j + ny * k)));
  doubles("CONDUCTANCES").set(neighbours.map(({ conductance }) => conductance));
  doubles("reference").set(reference);
  return kernel;
}

function compare(kernel: Exports, problem: BasinProblem, report: (planes: number) => void): void {
  for (let k = 0; k < problem.shape[2]; k++) {
    kernel.comparePlane(k);
    report(k + 1);
  }
}

/** Reports up to five units of work a plane: draining takes about four times as long as comparing. */
function drain(kernel: Exports, problem: BasinProblem, report: (done: number) => void): void {
  const { shape } = problem;
  const nz = shape[2];
  compare(kernel, problem, report);
  let swept = 0;
  do {
    for (let k = 0; k < nz; k++) {
      if (!kernel.drainPlane(k)) throw tooLargeForKernel(shape);
      report(nz + 4 * Math.min(++swept, nz));
    }
  } while (kernel.leftBehind.value);
}
